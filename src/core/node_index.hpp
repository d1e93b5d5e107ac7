#pragma once

#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace tiernet {

/// Finds nodes by id. It is one flat table, as the cache misses of std::unordered_map dominate large reads.
class NodeIndex {
 public:
  /// Empty, with room for this many ids.
  explicit NodeIndex(std::size_t capacity) : slots_(std::bit_ceil(2 * capacity + 1)) {
    ids_.reserve(capacity);
  }
  /// The nodes must outlive this, unmoved. Of two with one id, the first is found.
  template <class Node>
  explicit NodeIndex(const std::vector<Node>& nodes) : NodeIndex(nodes.size()) {
    for (const Node& node : nodes) add(node.id);
  }

  /// False if the id was there already.
  bool add(std::string_view id) {
    const std::uint32_t hash = hash_of(id);
    Slot& slot = slots_[place(id, hash)];
    const bool is_new = slot.node < 0;
    if (is_new) slot = {hash, static_cast<int>(ids_.size())};
    ids_.push_back(id);
    return is_new;
  }
  const std::vector<std::string_view>& ids() const { return ids_; }

  std::optional<int> find(std::string_view id) const {
    const int node = slots_[place(id, hash_of(id))].node;
    return node < 0 ? std::nullopt : std::optional(node);
  }

  /// Also as a spreadsheet or pandas gives an id back: a whole number with ".0", or with other line breaks.
  std::optional<int> find_as_typed(std::string_view id) const {
    if (const auto node = find(id)) return node;
    if (id.ends_with(".0")) return find(id.substr(0, id.size() - 2));
    std::string with_returns;
    for (const char c : id) with_returns += c == '\n' ? "\r\n" : std::string_view(&c, 1);
    return find(with_returns);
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
      if (slot.node < 0 || (slot.hash == hash && ids_[slot.node] == id)) return i;
    }
  }

  std::vector<std::string_view> ids_;
  std::vector<Slot> slots_;
};

}  // namespace tiernet
