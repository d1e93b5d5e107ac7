#include "plan/physics/fibre.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/display.hpp"

namespace tiernet::geo {
namespace {

constexpr double kCountingNoise = 1e-9;

double whole_things(double share) {
  return std::ceil(share - kCountingNoise);
}

// A customer of a higher level has the splitters of the levels below in its own building.
double homes_per_fibre(const Rules& rules, int level) {
  double homes = 1;
  for (int below = level + 1; below < rules.level_count(); ++below) homes *= rules.levels[below].split;
  return homes;
}

// Of so many fibres or ports, the whole ones that the reserve leaves.
double usable(const LevelRules& level, double count) {
  return std::floor((1 - level.reserve) * count + kCountingNoise);
}

double usable_fibres(const LevelRules& level, const LinkProduct& cable) {
  return usable(level, cable.size * cable.runs);
}

double loss_over(const FibreRules& fibre, double metres) {
  constexpr double kMetresPerKm = 1000;
  return metres * fibre.loss_per_km / kMetresPerKm;
}

// What the way to every home loses, however long it is.
double fixed_loss(const Rules& rules) {
  const FibreRules& fibre = rules.fibre;
  double loss = fibre.connectors * fibre.connector_loss + fibre.splices * fibre.splice_loss;
  for (int level = 1; level < rules.level_count(); ++level) loss += rules.levels[level].splitter_loss;
  return loss;
}

// The budget limits the length over all levels. A level with a short reach takes what that can lose, and the
// others share the rest evenly.
double allowed_loss(const Rules& rules, int level) {
  const FibreRules& fibre = rules.fibre;
  double left = fibre.budget - fibre.margin - fixed_loss(rules);
  if (left <= 0) {
    throw InputError(
        fmt::format("splitters, connectors, splices and the margin take {:.4g} dB of a budget of {:g}, which "
                    "leaves nothing for the fibre; lower the split, or raise the budget",
                    fibre.budget - left, fibre.budget),
        {.field = "fibre.budget"});
  }
  std::vector<std::pair<double, int>> wishes;
  for (int i = 0; const LevelRules& each : rules.levels)
    wishes.emplace_back(each.reach == kNoLimit ? kNoLimit : loss_over(fibre, each.reach), i++);
  std::ranges::sort(wishes);
  for (std::size_t served = 0;; ++served) {
    const double even = left / static_cast<double>(wishes.size() - served);
    if (wishes[served].second == level) return wishes[served].first <= even ? kNoLimit : even;
    left -= std::min(even, wishes[served].first);
  }
}

const Duct* duct_for(const LevelRules& level, const LinkProduct& cable) {
  const Duct* cheapest = nullptr;
  for (const Duct& duct : level.ducts) {
    if (duct.fibres >= cable.size && (!cheapest || duct.cost_per_metre < cheapest->cost_per_metre))
      cheapest = &duct;
  }
  if (cheapest || level.ducts.empty()) return cheapest;
  throw InputError(
      fmt::format("no duct takes the {:g} fibres of the cable {}", cable.size, in_quotes(cable.name)),
      {.field = "level." + level.name + ".ducts"});
}

struct FibreCounts {
  std::vector<double> fibres;            // By link.
  std::vector<double> ports, splitters;  // By facility.
};

FibreCounts count_fibres(const Network& network) {
  const Ledger& ledger = network.ledger;
  FibreCounts counts{std::vector<double>(ledger.links().size()),
                     std::vector<double>(ledger.facilities().size()),
                     std::vector<double>(ledger.facilities().size())};
  const auto draw = [&](const Ledger::Feed& feed, double fibres) {
    if (feed.link) {
      counts.fibres[*feed.link] += fibres;
    } else if (feed.facility) {
      counts.ports[*feed.facility] += fibres;
    }
  };
  for (const auto& customer : ledger.customers()) {
    if (!customer.level) continue;
    draw(customer.feed, whole_things(network.problem.node(customer.node).load /
                                     homes_per_fibre(network.rules, *customer.level)));
  }
  for (int level = network.rules.level_count() - 1; level >= 0; --level) {
    for (const int i : inwards(ledger.outward_order())) {
      if (network.design.links[i].level == level) draw(ledger.links()[i].feed, counts.fibres[i]);
    }
    for (std::size_t i = 0; i < counts.ports.size(); ++i) {
      if (network.design.facilities[i].level != level) continue;
      counts.splitters[i] = whole_things(counts.ports[i] / network.rules.levels[level].split);
      draw(ledger.facilities()[i].feed, counts.splitters[i]);
    }
  }
  return counts;
}

}  // namespace

LevelSizes fibre_sizes(const Rules& rules, int level) {
  const LevelRules& own = rules.levels[level];
  const double homes = homes_per_fibre(rules, level);
  LevelSizes sizes;
  for (const LinkProduct& cable : own.products) {
    const Duct* duct = duct_for(own, cable);
    const double duct_cost = duct ? cable.runs * duct->cost_per_metre : 0;
    sizes.links.push_back({cable.name, homes * usable_fibres(own, cable), cable.cost_per_metre + duct_cost, 0,
                           loss_over(rules.fibre, 1)});
    auto& shares = sizes.shares.emplace_back();
    if (duct)
      shares.push_back(
          {"duct", cable.runs > 1 ? fmt::format("{} x {}", cable.runs, duct->name) : duct->name, duct_cost});
    sizes.max_drop = allowed_loss(rules, level);
    sizes.drop_exponent = 0;
  }
  for (const FacilityProduct& cabinet : own.facility_products)
    sizes.facilities.push_back({cabinet.name, homes * usable(own, cabinet.size), cabinet.cost});
  return sizes;
}

std::vector<double> homes_on_whole_fibres(const Network& network) {
  std::vector<double> homes = count_fibres(network).fibres;
  for (std::size_t i = 0; i < homes.size(); ++i)
    homes[i] *= homes_per_fibre(network.rules, network.design.links[i].level);
  return homes;
}

Assessment assess_fibre(const Network& network) {
  const FibreRules& fibre = network.rules.fibre;
  const Ledger& ledger = network.ledger;
  FibreCounts counts = count_fibres(network);
  Assessment found;
  found.reading_name = "Optical loss";
  found.reading_unit = "dB";
  found.reading_column = "db";
  for (int i = 0; i < std::ssize(ledger.links()); ++i) {
    const LinkProduct& cable = network.product_of(i);
    found.link_use.push_back(counts.fibres[i] / (cable.size * cable.runs));
    found.link_drop.push_back(loss_over(fibre, ledger.links()[i].length));
    found.require(network, network.design.links[i].to, "the cable's use", counts.fibres[i],
                  usable_fibres(network.level_of(i), cable), "fibres");
  }
  double splitters = 0, worst = 0;
  for (int i = 0; i < std::ssize(ledger.facilities()); ++i) {
    const auto& facility = ledger.facilities()[i];
    const FacilityProduct* cabinet = network.facility_product(i);
    found.facility_use.push_back(cabinet ? counts.ports[i] / cabinet->size
                                         : facility.load / facility.capacity);
    if (cabinet)
      found.require(network, network.design.facilities[i].node, "the cabinet's use", counts.ports[i],
                    cabinet->size, "ports");
    splitters += counts.splitters[i];
  }
  for (const auto& customer : ledger.customers()) {
    auto& reading = found.readings.emplace_back();
    if (!customer.level) continue;
    const double loss = fixed_loss(network.rules) + loss_over(fibre, customer.route_length);
    reading = loss;
    worst = std::max(worst, loss);
    found.require(network, customer.node, "the optical loss", loss, fibre.budget - fibre.margin, "dB");
  }
  found.link_columns = {{"fibres_used", std::move(counts.fibres)}};
  found.facility_columns = {{"splitters", std::move(counts.splitters)}};
  found.figures = {{"worst_loss_db", "Worst optical loss", worst, "dB"},
                   {"splitters", "Splitters in cabinets", splitters, ""}};
  return found;
}

}  // namespace tiernet::geo
