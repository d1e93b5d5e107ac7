#include "plan/physics/physics.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "plan/physics/fibre.hpp"
#include "plan/physics/heat.hpp"
#include "plan/physics/power.hpp"

namespace tiernet::geo {
namespace {

constexpr std::size_t kMostBreaches = 20;

bool has_physics(const Network& network) {
  return network.design.objective && std::ranges::none_of(network.rules.levels, [](const LevelRules& level) {
           return level.products.empty();
         });
}

}  // namespace

void Assessment::require(const Network& network, int node, std::string_view what, double value, double limit,
                         std::string_view unit) {
  constexpr double kRounding = 1e-6;
  if (value <= limit * (1 + kRounding) || breaches.size() == kMostBreaches) return;
  const TreeNode& place = network.problem.node(node);
  breaches.push_back({"limit-broken",
                      fmt::format("{} is {:.4g} {}, above the limit of {:.4g}", what, value, unit, limit),
                      {.id = place.id, .position = Position{place.x.value_or(0), place.y.value_or(0)}}});
}

LevelSizes level_sizes(const Rules& rules, int level) {
  switch (rules.utility) {
    case Utility::power:
      return power_sizes(rules, level);
    case Utility::heat:
      return heat_sizes(rules, level);
    case Utility::fibre:
      break;
  }
  return fibre_sizes(rules, level);
}

std::vector<double> needed_capacities(const Network& network) {
  if (network.rules.utility == Utility::fibre) return homes_on_whole_fibres(network);
  std::vector<double> loads;
  loads.reserve(network.ledger.links().size());
  for (const auto& link : network.ledger.links()) loads.push_back(link.load);
  return loads;
}

Assessment assess(const Network& network) {
  if (!has_physics(network)) return {};
  switch (network.rules.utility) {
    case Utility::power:
      return assess_power(network);
    case Utility::heat:
      return assess_heat(network);
    case Utility::fibre:
      break;
  }
  return assess_fibre(network);
}

PlanFiles model_files(const Network& network) {
  if (!has_physics(network) || network.rules.utility == Utility::fibre) return {};
  if (network.rules.utility == Utility::power) return {{"network.pgm.json", power_grid_model(network)}};
  return {{"network.inp", epanet_model(network)}};
}

std::vector<double> loads_at_source_peak(const Network& network) {
  const Ledger& ledger = network.ledger;
  std::vector<double> factors(ledger.links().size());
  // That of the part which leaves the source.
  const auto factor_behind = [&](Ledger::Feed feed, double own) {
    while (!feed.link && feed.facility) {
      own = coincidence(ledger.facilities()[*feed.facility]);
      feed = ledger.facilities()[*feed.facility].feed;
    }
    return feed.link ? factors[*feed.link] : own;
  };
  for (const int i : ledger.outward_order())
    factors[i] = factor_behind(ledger.links()[i].feed, coincidence(ledger.links()[i]));
  std::vector<double> loads;
  loads.reserve(ledger.customers().size());
  for (const auto& customer : ledger.customers())
    loads.push_back(
        customer.level ? network.problem.node(customer.node).load * factor_behind(customer.feed, 1) : 0);
  return loads;
}

}  // namespace tiernet::geo
