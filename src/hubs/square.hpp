#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace tiernet::hubs {

/// A dense square table, indexed as `table[row][column]`.
template <class T>
class Square {
 public:
  Square() = default;
  Square(int size, T value) { assign(size, value); }

  void assign(int size, T value) {
    size_ = size;
    cells_.assign(static_cast<std::size_t>(size) * size, value);
  }
  int size() const { return size_; }
  T* operator[](int row) { return cells_.data() + static_cast<std::size_t>(row) * size_; }
  const T* operator[](int row) const { return cells_.data() + static_cast<std::size_t>(row) * size_; }
  void set_both(int a, int b, T value) { (*this)[a][b] = (*this)[b][a] = value; }

 private:
  int size_ = 0;
  std::vector<T> cells_;
};

using Table = Square<double>;

/// One step of Floyd's algorithm: lets every path pass through `via`.
inline void shorten_through(Table& distance, int via) {
  const int size = distance.size();
  const double* onward = distance[via];
  for (int from = 0; from < size; ++from) {
    if (from == via) continue;
    double* row = distance[from];
    const double first = row[via];
    for (int to = 0; to < size; ++to) row[to] = std::min(row[to], first + onward[to]);
  }
}

/// Turns the lengths of links into those of shortest paths.
inline void shorten_all(Table& distance) {
  for (int node = 0; node < distance.size(); ++node) distance[node][node] = 0;
  for (int via = 0; via < distance.size(); ++via) shorten_through(distance, via);
}

}  // namespace tiernet::hubs
