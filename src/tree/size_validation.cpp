#include "tree/size_validation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "core/display.hpp"
#include "core/validation.hpp"
#include "tiernet/error.hpp"
#include "tree/topology.hpp"

namespace tiernet::tree {
namespace {

constexpr std::size_t kMostTypes = 1000;
constexpr double kLargestDropExponent = 8;

template <class List, class Test>
void each_entry(const List& list, std::size_t count, std::string_view field, std::string_view each,
                const Test& test) {
  if (!list.empty() && list.size() != count) {
    throw InputError(
        fmt::format("{} has {} entries, but needs {}: one per {}", field, list.size(), count, each));
  }
  validation::each(field, list.size(), [&](int index) { test(list[index]); });
}

void at_most(double value, double most, std::string_view field) {
  validation::amount(value, field);
  if (value > most) {
    throw InputError(
        fmt::format("{} is {}, but must lie between 0 and {}", field, display_amount(value), most));
  }
}

template <class Type, class Test>
void catalogue(const std::vector<Type>& types, const Test& test) {
  validation::at_most(types.size(), kMostTypes, "types");
  std::unordered_set<std::string_view> names;
  for (std::size_t index = 0; index < types.size(); ++index) {
    const Type& type = types[index];
    if (type.name.empty()) throw InputError(fmt::format("type {} has no name", index));
    if (!names.insert(type.name).second) {
      throw InputError(fmt::format("two types are named {}", in_quotes(type.name)));
    }
    const auto field = [&](std::string_view name) {
      return fmt::format("{} of {}", name, in_quotes(type.name));
    };
    if (type.capacity != kNoLimit) validation::ceiling(type.capacity, field("capacity"));
    validation::amount(type.cost, field("cost"));
    test(type, field);
  }
}

double most_added_cost(const TreeSpec& spec, const TreeSizes& sizes) {
  const double load = load_of_customers(spec);
  double length = 0;
  for (const TreeEdge& edge : spec.edges) length += edge.length;
  double total = 0;
  for (const auto& types : sizes.link_types) {
    double dearest = 0;
    for (const LinkType& type : types) {
      dearest = std::max(dearest, type.cost + type.load_cost * std::min(load, type.capacity));
    }
    total += dearest * length;
  }
  for (const auto& types : sizes.facility_types) {
    double dearest = 0;
    for (const FacilityType& type : types) dearest = std::max(dearest, type.cost);
    total += dearest * static_cast<double>(spec.nodes.size());
  }
  return total;
}

}  // namespace

double validate_sizes(const TreeSpec& spec, const TreeSizes& sizes) {
  const std::size_t levels = spec.levels.size();
  each_entry(sizes.link_types, levels, "link_types", "level", [](const std::vector<LinkType>& types) {
    catalogue(types, [](const LinkType& type, const auto& field) {
      validation::amount(type.load_cost, field("load_cost"));
      validation::amount(type.drop, field("drop"));
    });
  });
  each_entry(
      sizes.facility_types, levels - 1, "facility_types", "step between levels",
      [](const std::vector<FacilityType>& types) { catalogue(types, [](const auto&, const auto&) {}); });
  each_entry(sizes.simultaneity, levels, "simultaneity", "level", [](const Simultaneity& rule) {
    at_most(rule.floor, 1, "floor");
    at_most(rule.exponent, 1, "exponent");
  });
  each_entry(sizes.max_drop, levels, "max_drop", "level", [](double limit) {
    if (limit != kNoLimit) validation::ceiling(limit, "the limit");
  });
  each_entry(sizes.drop_exponent, levels, "drop_exponent", "level",
             [](double exponent) { at_most(exponent, kLargestDropExponent, "the exponent"); });
  return most_added_cost(spec, sizes);
}

}  // namespace tiernet::tree
