#include "plan/drawn_sizes.hpp"

#include <algorithm>
#include <cassert>

#include "plan/physics/physics.hpp"
#include "tree/resources.hpp"

namespace tiernet::geo {
namespace {

// The cheapest type that holds `needed` and drops no more than `present`; failing that, the largest of those
// that drop no more.
int thicker_type(std::span<const LinkType> types, int present, double needed) {
  const auto rank = [&](int type) {
    const bool holds = needed <= tree::with_tolerance(types[type].capacity);
    return std::pair(!holds, holds ? types[type].cost : -types[type].capacity);
  };
  int best = present;
  if (!rank(present).first) return present;
  for (int type = 0; type < std::ssize(types); ++type) {
    if (types[type].drop <= types[present].drop && rank(type) < rank(best)) best = type;
  }
  return best;
}

}  // namespace

TreeDesign with_drawn_sizes(const Rules& rules, const TreeProblem& problem, TreeDesign design) {
  if (problem.sizes().link_types.empty()) return design;
  const Ledger ledger(problem, design);
  const auto& links = ledger.links();
  const auto types_of = [&](int link) { return problem.link_types(design.links[link].level); };
  std::vector<double> needed = needed_capacities({rules, problem, design, ledger, {}});
  std::vector<int> type(links.size(), -1);

  for (const int i : inwards(ledger.outward_order())) {
    const std::optional<int> present = links[i].type, before = links[i].feed.link;
    if (!present) continue;
    type[i] = thicker_type(types_of(i), *present, needed[i]);
    if (before) needed[*before] = std::max(needed[*before], types_of(i)[type[i]].capacity);
  }

  std::vector<double> run(links.size());  // How long the type has run at the link's far end.
  for (const int i : ledger.outward_order()) {
    run[i] = links[i].length;
    const std::optional<int> before = links[i].feed.link;
    if (type[i] < 0 || !before) continue;
    const LinkType &own = types_of(i)[type[i]], &earlier = types_of(i)[type[*before]];
    const bool is_too_soon = run[*before] < rules.levels[design.links[i].level].min_type_length &&
                             !problem.edge(design.links[i].edge).oneway;
    if (is_too_soon && earlier.capacity >= own.capacity && earlier.drop <= own.drop) type[i] = type[*before];
    if (type[i] == type[*before]) run[i] += run[*before];
  }

  double extra_cost = 0;
  design.link_sizes.assign(links.size(), {});
  for (int i = 0; i < std::ssize(links); ++i) {
    const std::optional<int> present = links[i].type;
    if (!present) continue;
    design.link_sizes[i] = {type[i], links[i].load};
    extra_cost += links[i].length * (types_of(i)[type[i]].cost - types_of(i)[*present].cost);
  }
  design.objective = design.objective.value_or(0) + extra_cost;
  design.bound = std::min(design.bound, design.objective);
  assert(check(problem, design).violations.empty());
  return design;
}

}  // namespace tiernet::geo
