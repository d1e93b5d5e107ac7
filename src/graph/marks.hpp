#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace tiernet {

/// A set of indices that empties in constant time, for many small searches in a large graph.
class Marks {
 public:
  explicit Marks(int size) : stamp_(size, 0) {}

  bool has(int item) const { return stamp_[item] == current_; }
  /// False if it was there already.
  bool add(int item) {
    if (has(item)) return false;
    stamp_[item] = current_;
    return true;
  }
  void clear() {
    if (++current_ != 0) return;
    std::fill(stamp_.begin(), stamp_.end(), 0);
    current_ = 1;
  }

 private:
  std::vector<std::uint32_t> stamp_;
  std::uint32_t current_ = 1;
};

}  // namespace tiernet
