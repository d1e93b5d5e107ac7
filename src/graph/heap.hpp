#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace tiernet {

/// A four-way min-heap with no decrease-key: push the item again, and skip stale entries when they come up.
template <class Key, class Item = int>
class Heap {
 public:
  struct Entry {
    Key key;
    Item item;
  };

  bool empty() const { return entries_.empty(); }
  const Entry& top() const { return entries_.front(); }
  void clear() { entries_.clear(); }

  void push(Key key, Item item) {
    std::size_t hole = entries_.size();
    entries_.emplace_back();
    while (hole > 0 && key < entries_[(hole - 1) / 4].key) {
      entries_[hole] = entries_[(hole - 1) / 4];
      hole = (hole - 1) / 4;
    }
    entries_[hole] = {key, item};
  }

  Entry pop() {
    const Entry first = entries_.front();
    const Entry last = entries_.back();
    entries_.pop_back();
    const std::size_t size = entries_.size();
    if (size == 0) return first;
    std::size_t hole = 0;
    for (std::size_t child = 1; child < size; child = 4 * hole + 1) {
      std::size_t least = child;
      const std::size_t end = std::min(child + 4, size);
      for (++child; child < end; ++child) least = entries_[child].key < entries_[least].key ? child : least;
      if (!(entries_[least].key < last.key)) break;
      entries_[hole] = entries_[least];
      hole = least;
    }
    entries_[hole] = last;
    return first;
  }

 private:
  std::vector<Entry> entries_;
};

}  // namespace tiernet
