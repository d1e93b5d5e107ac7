#include "tree/certificate/certify.hpp"

#include <algorithm>
#include <cmath>

#include "tree/certificate/duals.hpp"
#include "tree/certificate/verify.hpp"

namespace tiernet {
namespace {

// Rounding loses a tick for each moat. More bits would only lengthen the file.
constexpr int kBitsOfObjective = 34;

double cheapest_level(const TreeEdge& edge) {
  return std::ranges::min(edge.cost);
}

// The share of the design's cost that counts with the trenches.
int trench_percent(const TreeProblem& problem, const TreeDesign& design) {
  double trenches = 0, total = 0;
  for (const TreeLink& link : design.links) {
    const TreeEdge& edge = problem.edge(link.edge);
    trenches += edge.trench_cost + cheapest_level(edge);
    total += edge.trench_cost + edge.cost[link.level];
  }
  return total > 0 ? static_cast<int>(95 * trenches / total) : 50;
}

// One of the two problems whose bounds add up, as `verify` prices it.
TreeProblem share_of(const TreeProblem& problem, const TrenchDuals& split, bool of_trenches) {
  TreeSpec spec = problem.spec();
  for (TreeEdge& edge : spec.edges) {
    const double cheapest = cheapest_level(edge);
    const double moved = split.takes_cheapest_level && cheapest != kNotAllowed ? cheapest : 0;
    for (double& cost : edge.cost) cost -= moved;
    if (of_trenches) edge.cost = {cheapest == kNotAllowed ? kNotAllowed : edge.trench_cost + moved};
    edge.trench_cost = 0;
  }
  for (TreeNode& node : spec.nodes) {
    if (node.prize) *node.prize *= (of_trenches ? split.prize_percent : 100 - split.prize_percent) / 100.0;
    if (of_trenches && node.level) node.level = 0;
    if (of_trenches) node.facility_cost.clear();
  }
  if (of_trenches) {
    spec.levels.resize(1);
    spec.strict_tree = false;
    spec.facility_cost = spec.facility_capacity = spec.reach = {};
  }
  return TreeProblem(std::move(spec));
}

TreeDesign trenches_of(TreeDesign design) {
  design.facilities.clear();
  for (TreeLink& link : design.links) link.level = 0;
  for (TreeCustomer& customer : design.customers) {
    if (customer.level) customer.level = 0;
  }
  return design;
}

void seal(const TreeProblem& problem, TreeCertificate& certificate) {
  const CertificateVerdict verdict = verify(problem, certificate);
  if (!verdict.bound) throw std::logic_error(verdict.violations.front().message);
  certificate.bound = *verdict.bound;
  certificate.checksum = checksum_of(certificate);
}

}  // namespace

TreeCertificate certify(const TreeProblem& problem, const TreeDesign& design, double gap, const Stop& stop) {
  const double objective = design.objective.value_or(0);
  TreeCertificate best;
  if (objective > 0) best.scale = std::min(kBitsOfObjective - std::ilogb(objective), 900);
  const tree::DualSettings settings{best.scale, 2 * objective, gap, true};
  if (std::ranges::none_of(problem.spec().edges, [](const TreeEdge& edge) { return edge.trench_cost > 0; })) {
    best.links = tree::find_duals(problem, design, settings, stop);
    seal(problem, best);
    return best;
  }
  // Moving link cost to the trenches makes the two agree on their routes, but counts it once where levels
  // share one.
  for (const bool moves : {true, false}) {
    const Stop turn = stop.portion(moves ? 0.6 : 1);
    TreeCertificate certificate{.scale = best.scale, .links = {}, .trenches = {}, .checksum = {}};
    TrenchDuals& split =
        certificate.trenches.emplace(TrenchDuals{moves, trench_percent(problem, design), {}});
    split.duals = tree::find_duals(share_of(problem, split, true), trenches_of(design),
                                   {best.scale, 2 * objective, gap, false}, turn.portion(0.5));
    certificate.links = tree::find_duals(share_of(problem, split, false), design, settings, turn);
    seal(problem, certificate);
    if (moves || certificate.bound > best.bound) best = std::move(certificate);
    if (stop.requested() || best.bound >= (1 - gap) * objective) break;
  }
  return best;
}

}  // namespace tiernet
