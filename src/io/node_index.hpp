#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet {

/// Finds nodes by id. It is one flat table, as the cache misses of std::unordered_map dominate large reads.
class NodeIndex {
 public:
  /// The nodes must outlive this. Of two with one id, the first is found.
  explicit NodeIndex(const std::vector<TreeNode>& nodes)
      : nodes_(&nodes), slots_(std::bit_ceil(2 * nodes.size() + 1)) {
    for (int node = 0; node < std::ssize(nodes); ++node) {
      const std::uint32_t hash = hash_of(nodes[node].id);
      Slot& slot = slots_[place(nodes[node].id, hash)];
      if (slot.node < 0) slot = {hash, node};
    }
  }

  std::optional<int> find(std::string_view id) const {
    const int node = slots_[place(id, hash_of(id))].node;
    return node < 0 ? std::nullopt : std::optional(node);
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    int node = -1;
  };

  static std::uint32_t hash_of(std::string_view id) { return std::hash<std::string_view>()(id); }

  // The id's slot, or the empty one where it belongs.
  std::size_t place(std::string_view id, std::uint32_t hash) const {
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t i = hash & mask;; i = (i + 1) & mask) {
      const Slot& slot = slots_[i];
      if (slot.node < 0 || (slot.hash == hash && (*nodes_)[slot.node].id == id)) return i;
    }
  }

  const std::vector<TreeNode>* nodes_;
  std::vector<Slot> slots_;
};

}  // namespace tiernet
