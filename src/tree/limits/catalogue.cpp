#include "tree/limits/catalogue.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace tiernet::tree {

Catalogue Catalogue::of_links(const TreeProblem& problem, int level) {
  Catalogue catalogue;
  catalogue.rule_ = LoadRule(problem.simultaneity(level));
  const std::span<const LinkType> types = problem.link_types(level);
  if (types.empty()) return catalogue;
  if (std::ranges::any_of(types, [](const LinkType& type) { return type.drop > 0; }))
    catalogue.max_drop_ = problem.max_drop(level);
  catalogue.drop_exponent_ = problem.drop_exponent(level);
  catalogue.sizes_.clear();
  for (const LinkType& type : types) {
    catalogue.sizes_.push_back({type.capacity, type.cost, type.load_cost,
                                catalogue.limits_drop() ? type.drop : 0,
                                static_cast<int>(&type - types.data())});
  }
  catalogue.tidy();
  return catalogue;
}

Catalogue Catalogue::of_facilities(const TreeProblem& problem, int fed_level) {
  Catalogue catalogue;
  catalogue.rule_ = LoadRule(problem.simultaneity(fed_level));
  const double capacity = problem.facility_capacity(fed_level - 1);
  const std::span<const FacilityType> types = problem.facility_types(fed_level - 1);
  catalogue.sizes_.assign(types.empty() ? 1 : 0, {.capacity = capacity});
  for (const FacilityType& type : types) {
    catalogue.sizes_.push_back({.capacity = std::min(capacity, type.capacity),
                                .cost = type.cost,
                                .type = static_cast<int>(&type - types.data())});
  }
  catalogue.tidy();
  return catalogue;
}

bool Catalogue::feels_load() const {
  return std::ranges::any_of(sizes_, [&](const Size& size) {
    return size.capacity != kNoLimit || size.load_cost > 0 || (size.drop > 0 && drop_exponent_ > 0);
  });
}

void Catalogue::tidy() {
  std::vector<Size> all = std::exchange(sizes_, {});
  std::ranges::stable_sort(all, {}, [](const Size& size) {
    return std::tuple(-size.capacity, size.cost, size.load_cost, size.drop);
  });
  for (const Size& size : all) {
    const auto beats_it = [&](const Size& other) {
      return other.cost <= size.cost && other.load_cost <= size.load_cost && other.drop <= size.drop;
    };
    if (std::ranges::none_of(sizes_, beats_it)) sizes_.push_back(size);
  }
  std::ranges::stable_sort(sizes_, {}, &Size::capacity);
  costs_rise_ =
      std::ranges::is_sorted(sizes_, {}, &Size::cost) && std::ranges::is_sorted(sizes_, {}, &Size::load_cost);
}

}  // namespace tiernet::tree
