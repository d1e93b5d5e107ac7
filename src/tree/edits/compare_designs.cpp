#include <algorithm>
#include <map>

#include "tiernet/edits.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {
namespace {

// What makes two parts the same one.
std::pair<int, int> place_of(const TreeLink& link) {
  return {link.edge, link.level};
}
std::pair<int, int> place_of(const SpareLink& spare) {
  return {spare.edge, 0};
}
std::pair<int, int> place_of(const TreeFacility& facility) {
  return {facility.node, facility.level};
}

template <class Part, class Entry>
TreeChanges::Parts compare_parts(const std::vector<Part>& before, const std::vector<Entry>& entries_before,
                                 const std::vector<Part>& after, const std::vector<Entry>& entries_after) {
  std::map<std::pair<int, int>, int> unmatched;
  for (int index = 0; index < std::ssize(before); ++index) unmatched.emplace(place_of(before[index]), index);
  TreeChanges::Parts parts;
  for (int index = 0; index < std::ssize(after); ++index) {
    const auto earlier = unmatched.extract(place_of(after[index]));
    if (!earlier) {
      parts.added.push_back(index);
    } else if (entries_before[earlier.mapped()].type != entries_after[index].type) {
      parts.resized.push_back({earlier.mapped(), index});
    }
  }
  for (const auto& [place, index] : unmatched) parts.removed.push_back(index);
  std::ranges::sort(parts.removed);
  return parts;
}

}  // namespace

TreeChanges compare_designs(const TreeProblem& problem, const TreeDesign& before, const TreeDesign& after) {
  const Ledger earlier(problem, before), later(problem, after);
  TreeChanges changes;
  changes.links = compare_parts(before.links, earlier.links(), after.links, later.links());
  changes.spare_links =
      compare_parts(before.spare_links, earlier.spare_links(), after.spare_links, later.spare_links());
  changes.facilities =
      compare_parts(before.facilities, earlier.facilities(), after.facilities, later.facilities());
  changes.build_cost_difference = later.build_cost() - earlier.build_cost();

  std::vector<const Ledger::CustomerEntry*> was_served(problem.node_count());
  for (const Ledger::CustomerEntry& customer : earlier.customers()) {
    if (customer.level) was_served[customer.node] = &customer;
  }
  const auto site = [](const TreeDesign& design, std::optional<int> facility) {
    return facility ? std::optional(place_of(design.facilities[*facility])) : std::nullopt;
  };
  for (const Ledger::CustomerEntry& now : later.customers()) {
    const Ledger::CustomerEntry* then = was_served[now.node];
    if (now.level && !then) changes.customers_joined.push_back(now.node);
    if (!now.level && then) changes.customers_dropped.push_back(now.node);
    if (!now.level || !then) continue;
    // Behind a break in the earlier design, its facility is not known.
    const bool is_known = then->level == 0 || then->feed.facility;
    if (is_known && site(before, then->feed.facility) != site(after, now.feed.facility))
      changes.customers_moved.push_back({now.node, then->feed.facility, now.feed.facility});
  }
  return changes;
}

}  // namespace tiernet
