// Verifies and prices a ring, with no code of the solver. The links may come in any order.
#include <cmath>

#include "core/display.hpp"
#include "core/inspection.hpp"
#include "graph/union_find.hpp"
#include "tiernet/ring.hpp"

namespace tiernet {
namespace {

class RingChecker : Inspection {
 public:
  explicit RingChecker(const RingSpec& spec)
      : Inspection(NetworkView(spec)), spec_(spec), degree_(spec.nodes.size()) {}

  CheckResult run(const RingDesign& design) {
    take_links(design.links);
    check_nodes();
    earn_revenue();
    return finish(design);
  }

 private:
  void take_links(const std::vector<Link>& links) {
    std::vector<bool> taken(spec_.edges.size());
    UnionFind pieces(network().node_count);
    int cycles = 0;
    double length = 0;
    double extent = 0;  // Lengths of both signs can cancel.
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (!admit(links[i], i, taken)) continue;
      const RingEdge& edge = spec_.edges[links[i].edge];
      pay(edge.cost);
      length += edge.length.value_or(edge.cost);
      extent += std::abs(edge.length.value_or(edge.cost));
      ++degree_[edge.from];
      ++degree_[edge.to];
      cycles += pieces.unite(edge.from, edge.to) ? 0 : 1;
    }
    if (cycles > 1) report("several-rings", "the links close {} cycles, but must form one", cycles);
    if (exceeds(length - kRounding * extent, spec_.max_length)) {
      report("max-length", "the ring has a length of {}, above the limit of {}", display_amount(length),
             display_amount(spec_.max_length));
    }
  }

  void check_nodes() {
    int size = 0;
    std::vector<int> members(spec_.groups.size());
    for (int node = 0; node < network().node_count; ++node) {
      const RingNode& item = spec_.nodes[node];
      if (degree_[node] == 0) {
        if (item.required) report("required-node", "{} is required, but is not on the ring", node_name(node));
        continue;
      }
      ++size;
      if (item.group) ++members[*item.group];
      if (degree_[node] != 2) {
        report("not-a-ring", "{} has {}, but a node of a ring has two", node_name(node),
               counted(degree_[node], "link"));
      }
    }
    if (size == 2) report("not-a-ring", "the links join two nodes, but a ring has three or more");
    if (size < spec_.min_nodes)
      report("min-nodes", "the ring has {} nodes, but needs {}", size, spec_.min_nodes);
    if (size > spec_.max_nodes.value_or(size)) {
      report("max-nodes", "the ring has {} nodes, above the limit of {}", size, *spec_.max_nodes);
    }
    const bool exactly = spec_.per_group == PerGroup::exactly_one;
    for (std::size_t group = 0; group < members.size(); ++group) {
      if (members[group] == 1 || (members[group] > 1 && !exactly)) continue;
      report("per-group", "the ring has {} nodes of group {}, but needs {} one", members[group],
             in_quotes(spec_.groups[group]), exactly ? "exactly" : "at least");
    }
  }

  void earn_revenue() {
    double revenue = 0;
    double extent = 0;
    const auto earn = [&](double amount) {
      pay(-amount);
      revenue += amount;
      extent += std::abs(amount);
    };
    for (int node = 0; node < network().node_count; ++node) {
      if (degree_[node] > 0) earn(spec_.nodes[node].revenue);
    }
    for (const Pair& pair : spec_.pairs) {
      if (degree_[pair.from] > 0 && degree_[pair.to] > 0) earn(pair.revenue);
    }
    if (spec_.min_revenue && exceeds(-revenue - kRounding * extent, -*spec_.min_revenue)) {
      report("min-revenue", "the ring earns {}, but must earn {}", display_amount(revenue),
             display_amount(*spec_.min_revenue));
    }
  }

  static constexpr double kRounding = 1e-14;  // For a limit of 0, which has no relative tolerance.

  const RingSpec& spec_;
  std::vector<int> degree_;
};

}  // namespace

CheckResult check(const RingProblem& problem, const RingDesign& design) {
  return RingChecker(problem.spec()).run(design);
}

}  // namespace tiernet
