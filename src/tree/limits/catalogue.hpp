// The sizes in which one kind of part can be built: the links of a level, or the facilities of a step. A kind
// without types has one free size, so the engine needs no second way for flat problems.
#pragma once

#include <span>
#include <vector>

#include "tree/resources.hpp"

namespace tiernet::tree {

/// A bound must hold for every design that `check` accepts, so it widens each limit by more than `check`
/// does.
inline double widened(double limit) {
  return limit * (1 + 4e-9);
}

struct Size {
  double capacity = kNoLimit;
  double cost = 0;  ///< Per unit of length for a link, like the next two.
  double load_cost = 0;
  double drop = 0;  ///< 0 on a level with no max_drop.
  int type = -1;    ///< In the problem's catalogue, if there is one.

  double cost_at(double load) const { return cost + load_cost * load; }
};

class Catalogue {
 public:
  /// For what is neither a link nor a facility.
  Catalogue() : sizes_(1) {}
  static Catalogue of_links(const TreeProblem& problem, int level);
  static Catalogue of_facilities(const TreeProblem& problem, int fed_level);

  /// By rising capacity, without those that another beats in every way.
  std::span<const Size> sizes() const { return sizes_; }
  const LoadRule& rule() const { return rule_; }
  double largest_capacity() const { return sizes_.back().capacity; }
  double max_drop() const { return max_drop_; }
  double drop_exponent() const { return drop_exponent_; }
  bool limits_drop() const { return max_drop_ != kNoLimit; }
  /// Whether the load decides anything: what a part costs or drops, or whether it can be built.
  bool feels_load() const;

  /// The first size that holds the load, or else the largest.
  int first_holding(double load) const {
    int index = 0;
    while (index + 1 < static_cast<int>(sizes_.size()) && load > with_tolerance(sizes_[index].capacity))
      ++index;
    return index;
  }
  /// The cheapest of the sizes from `first_holding` on.
  const Size& cheapest(double load) const { return cheapest(load, load); }
  /// The same for a part that carries `load`, and must be able to hold `held`.
  const Size& cheapest(double load, double held) const {
    const Size* best = &sizes_[first_holding(held)];
    if (costs_rise_) return *best;
    for (const Size& size : std::span(best, sizes_.data() + sizes_.size())) {
      if (size.cost_at(load) < best->cost_at(load)) best = &size;
    }
    return *best;
  }

 private:
  void tidy();

  std::vector<Size> sizes_;
  LoadRule rule_;
  double max_drop_ = kNoLimit;
  double drop_exponent_ = 1;
  bool costs_rise_ = true;  // With the capacity, at any load.
};

}  // namespace tiernet::tree
