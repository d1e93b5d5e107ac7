#include "tree/design/first_drafts.hpp"

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"
#include "graph/heap.hpp"
#include "tree/design/placement.hpp"
#include "tree/limits/face_value.hpp"

namespace tiernet::tree {
namespace {

// Of the load that a facility or source supplies: what a typical link carries, and what a feeder starts with.
constexpr double kTypicalShare = 1.0 / 8;
constexpr double kFeederShare = 1.0 / 3;

constexpr double kSumPrecision = 1e-3;
constexpr int kMostHalvings = 30;

// What customers who are a fair sample of all draw from the parts of one catalogue.
class FairSample {
 public:
  FairSample(const LimitedInstance& limited, const Catalogue& catalogue)
      : catalogue_(catalogue), total_(limited.total_load()) {
    for (const int terminal : limited.terminals())
      all_ = catalogue.rule().merge(all_, Draw::of(limited.load(terminal)));
  }

  double load(double sum) const {
    const LoadRule& rule = catalogue_.rule();
    if (rule.is_plain_sum() || total_ == 0) return sum;
    return rule.load({sum, std::min(sum, all_.norm * std::pow(sum / total_, 1 / rule.power()))});
  }

  // That the largest size holds.
  double most_sum() const {
    const auto fits = [&](double sum) { return load(sum) <= catalogue_.largest_capacity(); };
    if (fits(total_)) return kNoLimit;
    if (catalogue_.rule().is_plain_sum()) return catalogue_.largest_capacity();
    double low = 0;
    double high = total_;
    for (int halving = 0; halving < kMostHalvings && high - low > kSumPrecision * high; ++halving)
      (fits((low + high) / 2) ? low : high) = (low + high) / 2;
    return low;
  }

 private:
  const Catalogue& catalogue_;
  double total_;
  Draw all_;
};

// A customer's worth may be far above any prize, and a problem's costs may only add up to so much.
void shrink_costs_into_range(TreeSpec& spec) {
  const auto for_each_cost = [&](const auto& visit) {
    std::ranges::for_each(spec.facility_cost, visit);
    for (TreeNode& node : spec.nodes) {
      std::ranges::for_each(node.facility_cost, visit);
      if (node.prize) visit(*node.prize);
    }
    for (TreeEdge& edge : spec.edges) {
      std::ranges::for_each(edge.cost, visit);
      visit(edge.trench_cost);
    }
  };
  double total = 0;
  const auto add = [&](double cost) { total += cost == kNotAllowed ? 0 : cost; };
  for_each_cost(add);
  for (const TreeNode& node : spec.nodes) {
    if (node.facility_cost.empty()) std::ranges::for_each(spec.facility_cost, add);
  }
  const double room = kLargestAmount / 2;
  if (total > room) for_each_cost([&](double& cost) { cost *= room / total; });
}

TreeProblem flattened(const LimitedInstance& limited, const Flattening& flattening) {
  const TreeProblem& problem = limited.problem();
  const int levels = problem.level_count();
  TreeSpec spec = problem.spec();
  spec.facility_capacity.assign(levels - 1, kNoLimit);
  spec.reach.resize(levels, kNoLimit);
  for (TreeNode& node : spec.nodes) {
    if (node.prize) node.prize = limited.terms().worth(*node.prize, node.load);
  }
  double supplied = limited.total_load();
  for (int level = 0; level < levels; ++level) {
    if (level > 0) {
      const Catalogue& facilities = limited.facilities_feeding(level);
      const FairSample sample(limited, facilities);
      spec.facility_capacity[level - 1] = flattening.fill * sample.most_sum();
      supplied = std::min(supplied, spec.facility_capacity[level - 1]);
      add_to_facility_costs(spec, level - 1, facilities.cheapest(sample.load(supplied) / 2).cost);
    }
    const Catalogue& links = limited.links_of(level);
    const FairSample sample(limited, links);
    const double typical = sample.load(kTypicalShare * supplied);
    const double unit_cost = links.cheapest(typical).cost_at(typical);
    for (TreeEdge& edge : spec.edges) edge.cost[level] += edge.length * unit_cost;
    const double feeder = sample.load(kFeederShare * supplied);
    const double drop = links.cheapest(feeder).drop * drop_factor(feeder / 2, links.drop_exponent());
    if (drop > 0)
      spec.reach[level] = std::min(spec.reach[level], flattening.stretch * links.max_drop() / drop);
  }
  shrink_costs_into_range(spec);
  return TreeProblem(std::move(spec));
}

}  // namespace

std::vector<int> place_along(const LimitedInstance& limited, std::span<const int> routes,
                             const Flattening& flattening, Random& random, const Stop& stop) {
  const TreeProblem flat = flattened(limited, flattening);
  std::vector<int> edges;
  std::vector<char> listed(flat.edge_count(), 0);
  for (const int arc : routes) {
    const int edge = limited.layering().meaning(arc).edge;
    if (edge >= 0 && std::exchange(listed[edge], 1) == 0) edges.push_back(edge);
  }
  // Where the edges hold a cycle, the order decides which one is left out. The other edges follow, cheapest
  // first, so that sites and optional customers off the tree can be reached.
  random.shuffle(edges);
  std::vector<std::pair<double, int>> others;
  for (int edge = 0; edge < flat.edge_count(); ++edge) {
    const double cost = flat.edge(edge).trench_cost + std::ranges::min(flat.edge(edge).cost);
    if (listed[edge] == 0 && cost != kNotAllowed) others.emplace_back(cost, edge);
  }
  std::ranges::sort(others);
  for (const auto& other : others) edges.push_back(other.second);
  return limited.layering().arcs_of(
      place_facilities(flat, edges, sources_of(flat), flattening.grid_size, stop));
}

std::vector<int> straightened(const LimitedInstance& limited, std::span<const int> arcs, double reluctance) {
  std::vector<int> arc_into(limited.state_count(), kNoArc);
  std::vector<char> is_dug(limited.problem().edge_count(), 0);
  for (const int arc : arcs) {
    arc_into[limited.arc(arc).head] = arc;
    if (limited.arc(arc).is_link()) is_dug[limited.layering().meaning(arc).edge] = 1;
  }
  std::vector<double> distance(limited.state_count(), kNoLimit);
  Heap<double> heap;
  heap.push(distance[kRoot] = 0, kRoot);
  while (!heap.empty()) {
    const auto [length, state] = heap.pop();
    if (length > distance[state]) continue;
    for (const int index : limited.graph().out(state)) {
      const LimitedArc& arc = limited.arc(index);
      if (!arc.is_link() || !limited.is_usable(index)) continue;
      const double through =
          length + arc.length * (is_dug[limited.layering().meaning(index).edge] != 0 ? 1 : reluctance);
      if (through >= distance[arc.head]) continue;
      arc_into[arc.head] = index;
      heap.push(distance[arc.head] = through, arc.head);
    }
  }
  std::erase(arc_into, kNoArc);
  return arc_into;
}

}  // namespace tiernet::tree
