#include "plan/results/figures.hpp"

#include <cmath>

#include "plan/goals.hpp"
#include "report/bill_of_materials.hpp"

namespace tiernet::geo {
namespace {

// A home is passed if its level reaches the start of one of its drops. Drops are the one-way edges, and one
// that shares a trench or an entrance is several in a row.
double load_passed(const Network& network, int level) {
  const TreeProblem& problem = network.problem;
  std::vector<std::vector<int>> drops_from(problem.node_count());
  for (const TreeEdge& edge : problem.spec().edges) {
    if (edge.oneway) drops_from[edge.from].push_back(edge.to);
  }
  std::vector<int> open;
  for (const TreeLink& link : network.design.links) {
    if (link.level == level) open.insert(open.end(), {link.from, link.to});
  }
  std::vector<bool> is_reached(problem.node_count());
  double load = 0;
  while (!open.empty()) {
    const int node = open.back();
    open.pop_back();
    if (is_reached[node]) continue;
    is_reached[node] = true;
    if (problem.node(node).level == level) load += problem.node(node).load;
    open.insert(open.end(), drops_from[node].begin(), drops_from[node].end());
  }
  return load;
}

}  // namespace

void add_results(const Network& network, const TownProblem& town, const Assessment& assessment,
                 DesignExtras& extras) {
  if (!network.design.objective) return;
  extras.prizes = town.prizes;
  if (town.prizes == Prizes::weights)
    extras.most_served_load =
        std::max(network.ledger.served_load(),
                 most_served_load(town, network.rules.budget, network.design.bound.value_or(0)));
  extras.link_use = assessment.link_use;
  extras.facility_use = assessment.facility_use;
  extras.readings = assessment.readings;
  extras.reading_name = assessment.reading_name;
  extras.reading_unit = assessment.reading_unit;

  double trench = 0, connected = network.ledger.served_load(), peak = 0,
         investment = network.ledger.build_cost();
  for (const auto& link : network.ledger.links()) {
    if (link.digs) trench += link.length;
    if (!link.feed.link && !link.feed.facility) peak += link.load;
  }
  for (const auto& spare : network.ledger.spare_links()) trench += spare.digs ? spare.length : 0;
  for (const auto& facility : network.ledger.facilities()) {
    if (!facility.feed.link && !facility.feed.facility) peak += facility.load;
  }
  for (const BillItem& row : bill_of_materials(network.problem, network.design, town.map, extras)) {
    if (row.item == kLostHeatItem) investment -= row.cost;
  }

  const Rules& rules = network.rules;
  std::vector<Figure>& figures = extras.figures = assessment.figures;
  figures.push_back({"route_length", "Length of the routes", trench, "m"});
  figures.push_back({"investment", "Investment", investment, rules.currency});
  if (rules.counts_homes()) {
    double passed = 0;
    for (int level = 0; level < rules.level_count(); ++level) passed += load_passed(network, level);
    figures.push_back({"homes_passed", "Homes passed", passed, ""});
    figures.push_back({"homes_connected", "Homes connected", connected, ""});
    if (connected > 0)
      figures.push_back({"cost_per_home", "Investment per home", investment / connected, rules.currency});
  } else {
    figures.push_back({"connected_load", "Connected load", connected, rules.load_unit});
    figures.push_back({"peak_load", "Design load at the sources", peak, rules.load_unit});
    if (connected > 0)
      figures.push_back({"cost_per_load", "Investment per connected " + rules.load_unit,
                         investment / connected, rules.currency});
  }
  for (Figure& figure : figures) figure.value = std::round(figure.value * 1000) / 1000;
}

std::vector<UnservedCustomer> unserved_customers(const FinishedPlan& plan) {
  const TownProblem& town = plan.town->posed;
  std::vector<UnservedCustomer> unserved = town.map.unserved;
  for (std::size_t i = 0; i < plan.ledger.customers().size(); ++i) {
    const Ledger::CustomerEntry& customer = plan.ledger.customers()[i];
    if (customer.level) continue;

    unserved.push_back(
        {town.user_ids[customer.node], left_out_reason(town.prizes, town.problem.goals().budget != kNoLimit),
         position_of(town.problem.node(customer.node)), entry_of(plan.extras.joining_costs, i)});
  }
  return unserved;
}

}  // namespace tiernet::geo
