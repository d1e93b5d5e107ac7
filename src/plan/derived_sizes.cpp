#include "plan/derived_sizes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/display.hpp"
#include "plan/physics/physics.hpp"
#include "tree/resources.hpp"

namespace tiernet::geo {
namespace {

void require_rule(bool holds, const std::string& field, std::string_view wanted) {
  if (!holds) throw InputError(fmt::format("it must be {}", wanted), {.field = field});
}

void require_consistent(const Rules& rules) {
  constexpr double kNarrowestPipe = 5;  // In millimetres. Less is surely meant as metres.
  const HeatRules& heat = rules.heat;
  require_rule(rules.power.cos_phi >= 0.5, "power.cos_phi", "from 0.5 to 1");
  require_rule(heat.supply_temperature >= heat.return_temperature + 1, "heat.supply_temperature",
               "at least 1 degree above return_temperature");
  require_rule(heat.pump_head > heat.customer_pressure, "heat.pump_head", "above customer_pressure");
  require_rule(heat.max_gradient >= 1, "heat.max_gradient", "1 Pa/m or more");
  require_rule(heat.max_velocity >= 0.01, "heat.max_velocity", "0.01 m/s or more");
  for (const LevelRules& level : rules.levels) {
    const std::string table = "level." + level.name + ".";
    if (rules.utility == Utility::power && !level.products.empty())
      require_rule(level.voltage >= 100, table + "voltage", "given in volts between lines, and 100 or more");
    for (const LinkProduct& pipe : level.products) {
      require_rule(rules.utility != Utility::heat || pipe.size >= kNarrowestPipe,
                   table + "pipes.inner_diameter", "given in millimetres, and 5 or more");
    }
    for (const FacilityProduct& product : level.facility_products) {
      require_rule(product.load_loss_percent < product.uk_percent && product.uk_percent < 100,
                   table + "transformers.uk_percent", "above load_loss_percent, and below 100");
    }
  }
}

// Only the largest product is laid side by side, as on site.
void add_parallel_runs(LevelRules& level) {
  if (level.products.empty()) return;
  std::ranges::stable_sort(level.products, {}, &LinkProduct::size);
  const LinkProduct largest = level.products.back();
  for (int runs = 2; runs <= level.parallel_runs; ++runs) {
    const std::string name = fmt::format("{} x {}", runs, largest.name);
    if (std::ranges::count(level.products, name, &LinkProduct::name) > 0) continue;
    LinkProduct& bundle = level.products.emplace_back(largest);
    bundle.name = name;
    bundle.cost_per_metre *= runs;
    bundle.runs = runs;
  }
}

// Takes the cheapest type's price out of all types, and returns it. On a route or site that exists already,
// only what is left must be paid.
template <class Type>
double take_base_price(std::vector<Type>& types) {
  const auto to_cents = [](double price) { return std::round(price * 100) / 100; };
  const double base = to_cents(std::ranges::min(types, {}, &Type::cost).cost);
  for (Type& type : types) type.cost = to_cents(to_cents(type.cost) - base);
  return base;
}

template <class Type>
double largest_capacity(const std::vector<std::vector<Type>>& catalogues, int index) {
  if (catalogues.empty() || catalogues[index].empty()) return kNoLimit;
  return std::ranges::max(catalogues[index], {}, &Type::capacity).capacity;
}

}  // namespace

void derive_sizes(Rules& rules) {
  require_consistent(rules);
  for (LevelRules& level : rules.levels) add_parallel_runs(level);
  TreeSizes& sizes = rules.sizes;
  for (int index = 0; index < rules.level_count(); ++index) {
    LevelSizes derived = level_sizes(rules, index);
    LevelRules& level = rules.levels[index];
    if (!derived.links.empty()) level.cost_per_metre = take_base_price(derived.links);
    if (!derived.facilities.empty()) {
      level.facility_cost = level.site_cost + take_base_price(derived.facilities);
      level.facility_capacity = kNoLimit;
    }
    derived.shares.resize(derived.links.size());
    rules.price_shares.push_back(std::move(derived.shares));
    sizes.link_types.push_back(std::move(derived.links));
    if (index > 0) sizes.facility_types.push_back(std::move(derived.facilities));
    sizes.simultaneity.push_back(level.simultaneity);
    sizes.max_drop.push_back(derived.max_drop);
    sizes.drop_exponent.push_back(derived.drop_exponent);
  }
  const auto clear_if_all = [](auto& entries, const auto& is_idle) {
    if (std::ranges::all_of(entries, is_idle)) entries.clear();
  };
  clear_if_all(sizes.link_types, [](const auto& types) { return types.empty(); });
  clear_if_all(sizes.facility_types, [](const auto& types) { return types.empty(); });
  clear_if_all(sizes.simultaneity, [](Simultaneity rule) { return tree::LoadRule(rule).is_plain_sum(); });
  clear_if_all(sizes.max_drop, [](double limit) { return limit == kNoLimit; });
  clear_if_all(sizes.drop_exponent, [](double exponent) { return exponent == 1; });
}

double most_load(const Rules& rules, int level) {
  const double own = largest_capacity(rules.sizes.link_types, level);
  if (level == 0) return own;
  return std::min({own, rules.levels[level].facility_capacity,
                   largest_capacity(rules.sizes.facility_types, level - 1), most_load(rules, level - 1)});
}

double reach_within_drop(const Rules& rules, int level, double load) {
  const TreeSizes& sizes = rules.sizes;
  if (sizes.max_drop.empty() || sizes.link_types[level].empty()) return kNoLimit;
  const LinkType& best = *std::ranges::min_element(sizes.link_types[level], {}, &LinkType::drop);
  const double per_metre =
      tree::link_drop(best, 1, load, sizes.drop_exponent.empty() ? 1 : sizes.drop_exponent[level]);
  return per_metre > 0 ? sizes.max_drop[level] / per_metre : kNoLimit;
}

}  // namespace tiernet::geo
