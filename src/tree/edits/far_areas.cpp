#include "tree/edits/far_areas.hpp"

#include <algorithm>
#include <set>

#include "tiernet/ledger.hpp"
#include "tree/resources.hpp"

namespace tiernet::tree {
namespace {

// By facility: whether its area is out of the revision's way, and keeps its limits as it stands.
std::vector<bool> far_facilities(const TreeProblem& problem, const TreeDesign& start, const Ledger& ledger,
                                 const Pins& pins) {
  const int lowest = problem.level_count() - 1;
  std::vector<bool> is_far;
  for (int i = 0; const auto& [node, level] : start.facilities) {
    const Ledger::FacilityEntry& entry = ledger.facilities()[i++];
    is_far.push_back(level == lowest && !pins.is_free[node] && entry.load <= with_tolerance(entry.capacity));
  }
  for (int i = 0; const TreeLink& link : start.links) {
    const Ledger::LinkEntry& entry = ledger.links()[i++];
    if (entry.feed.facility && (pins.is_free[link.to] || entry.load > with_tolerance(entry.capacity)))
      is_far[*entry.feed.facility] = false;
  }
  for (const Ledger::CustomerEntry& customer : ledger.customers()) {
    if (customer.feed.facility && (customer.drop > with_tolerance(problem.max_drop(lowest)) ||
                                   customer.distance > with_tolerance(problem.reach(lowest))))
      is_far[*customer.feed.facility] = false;
  }
  return is_far;
}

// By facility: a single load that adds no more to any part above than its customers do together.
std::vector<double> single_loads(const TreeProblem& problem, const Ledger& ledger) {
  std::vector<double> loads(ledger.facilities().size(), kNoLimit);
  for (int level = 0; level + 1 < problem.level_count(); ++level) {
    const LoadRule rule(problem.simultaneity(level));
    std::vector<Draw> draws(loads.size());
    for (const Ledger::CustomerEntry& customer : ledger.customers()) {
      if (const auto facility = customer.feed.facility)
        draws[*facility] = rule.merge(draws[*facility], Draw::of(problem.node(customer.node).load));
    }
    for (std::size_t i = 0; i < loads.size(); ++i) loads[i] = std::min(loads[i], rule.load(draws[i]));
  }
  return loads;
}

}  // namespace

Pins with_far_areas_aside(const TreeProblem& problem, const TreeDesign& start, Pins pins) {
  const int lowest = problem.level_count() - 1;
  // A trunk path has no branches for stand-ins.
  if (pins.is_free.empty() || lowest == 0 || (lowest == 1 && problem.spec().trunk_path)) return pins;
  const Ledger ledger(problem, start);
  std::vector<bool> is_far = far_facilities(problem, start, ledger, pins);
  const std::vector<double> loads = single_loads(problem, ledger);
  const auto types = problem.link_types(lowest - 1);
  FarAreas& far = pins.far;
  std::set<int> supplied, customers;  // On the lowest level, by the parts set aside.
  for (int i = 0; i < std::ssize(start.facilities); ++i) {
    const Ledger::FacilityEntry& entry = ledger.facilities()[i];
    // What a cut loses is a plain sum, for which a smaller load would not do.
    const bool is_too_small = problem.is_protected() && with_tolerance(loads[i]) < entry.total_load;
    if (is_too_small || (!types.empty() && cheapest_type(types, loads[i]) < 0)) is_far[i] = false;
    if (!is_far[i]) continue;
    far.parts.facilities.push_back(start.facilities[i]);
    far.parts.facility_sizes.push_back({entry.type});
    far.loads.push_back(loads[i]);
    far.hidden_load += entry.total_load - loads[i];
    far.cost += entry.cost;
    supplied.insert(start.facilities[i].node);
    pins.edits.forbid_facilities.push_back(start.facilities[i]);
  }
  for (int i = 0; i < std::ssize(start.links); ++i) {
    const Ledger::LinkEntry& entry = ledger.links()[i];
    if (!entry.feed.facility || !is_far[*entry.feed.facility]) continue;
    far.parts.links.push_back(start.links[i]);
    far.parts.link_sizes.push_back({entry.type});
    far.cost += entry.cost;
    supplied.insert(start.links[i].to);
    pins.edits.forbid_links.push_back(start.links[i]);
  }
  for (const Ledger::CustomerEntry& customer : ledger.customers()) {
    if (!customer.feed.facility || !is_far[*customer.feed.facility]) continue;
    far.parts.customers.push_back({customer.node, customer.level});
    customers.insert(customer.node);
  }
  std::erase_if(pins.edits.keep_links,
                [&](const TreeLink& link) { return link.level == lowest && supplied.contains(link.to); });
  std::erase_if(pins.edits.keep_facilities, [&](const TreeFacility& kept) {
    return kept.level == lowest && supplied.contains(kept.node);
  });
  std::erase_if(pins.keep_customers,
                [&](const TreeCustomer& customer) { return customers.contains(customer.node); });
  return pins;
}

}  // namespace tiernet::tree
