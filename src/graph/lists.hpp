#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace tiernet {

/// Many short lists of indices in one flat array. Items are pushed onto the open list until it is closed.
class Lists {
 public:
  int size() const { return static_cast<int>(start_.size()) - 1; }
  std::size_t item_count() const { return start_.back(); }
  std::span<const int> operator[](int list) const {
    return {items_.data() + start_[list], start_[list + 1] - start_[list]};
  }

  void push(int item) { items_.push_back(item); }
  void push(std::span<const int> items) { items_.insert(items_.end(), items.begin(), items.end()); }
  void close() { start_.push_back(items_.size()); }
  void add(std::span<const int> items) {
    push(items);
    close();
  }

  /// List k of the result holds, in order, the i with `keys[i] == k`. Negative keys are left out.
  static Lists by_key(std::span<const int> keys, int key_count) {
    return gather(key_count, [&](const auto& put) {
      for (int i = 0; i < static_cast<int>(keys.size()); ++i) {
        if (keys[i] >= 0) put(keys[i], i);
      }
    });
  }

  /// List k of the result holds, in order, the lists that hold k.
  Lists transposed(int item_bound) const {
    return gather(item_bound, [&](const auto& put) {
      for (int list = 0; list < size(); ++list) {
        for (const int item : (*this)[list]) put(item, list);
      }
    });
  }

  /// Builds `count` lists from a function that calls `put(list, item)` for each entry. It is run twice.
  template <class Entries>
  static Lists gather(int count, const Entries& entries) {
    Lists result;
    result.start_.assign(count + 2, 0);
    entries([&](int list, int) { ++result.start_[list + 2]; });
    for (int list = 0; list < count; ++list) result.start_[list + 2] += result.start_[list + 1];
    result.items_.resize(result.start_.back());
    entries([&](int list, int item) { result.items_[result.start_[list + 1]++] = item; });
    result.start_.pop_back();
    return result;
  }

 private:
  std::vector<std::size_t> start_{0};
  std::vector<int> items_;
};

/// List k of the result holds the indices of the items that have k as their `from` or their `to`.
template <class Items>
Lists by_ends(const Items& items, int node_count) {
  return Lists::gather(node_count, [&](const auto& put) {
    for (int index = 0; index < static_cast<int>(items.size()); ++index) {
      put(items[index].from, index);
      put(items[index].to, index);
    }
  });
}

}  // namespace tiernet
