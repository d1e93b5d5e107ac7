// Verifies and prices protection cycles, with no code of the solver.
#include <algorithm>
#include <cmath>

#include "core/display.hpp"
#include "core/inspection.hpp"
#include "tiernet/protection.hpp"

namespace tiernet {
namespace {

class ProtectionChecker : Inspection {
 public:
  explicit ProtectionChecker(const ProtectionSpec& spec)
      : Inspection(NetworkView(spec)), spec_(spec), spare_(spec.edges.size()) {
    for (const ProtectionEdge& edge : spec.edges) working_.push_back(edge.working);
  }

  CheckResult run(const ProtectionDesign& design) {
    take_routes(design.routes);
    for (std::size_t i = 0; i < design.cycles.size(); ++i) take_cycle(design.cycles[i], i);
    for (int edge = 0; edge < network().edge_count; ++edge) {
      pay((working_[edge] + spare_[edge]) * spec_.edges[edge].unit_cost);
      if (working_[edge] > 0) fail_link(edge);
    }
    if (!design.links.empty()) compare_figures(design.links);
    return finish(design);
  }

 private:
  struct SoundCycle {
    const Cycle* cycle;
    std::vector<bool> passes;  // By node.
  };

  void take_routes(const std::vector<Route>& routes) {
    std::vector<double> cheapest;
    if (spec_.routing == Routing::shortest) {
      std::vector<PricedLink> links;
      links.reserve(spec_.edges.size());
      for (const ProtectionEdge& edge : spec_.edges) links.push_back({edge.from, edge.to, edge.unit_cost});
      cheapest = cheapest_path_costs(network().node_count, links, spec_.demands);
    }
    for (const Route* route : admit(routes, spec_.demands, 0)) {
      const auto name = [&] { return demand_name(route->demand, spec_.demands[route->demand]); };
      if (route->volume != std::floor(route->volume)) {
        report("route-volume", "a route of {} carries {}, but units are whole", name(), route->volume);
      }
      double cost = 0;
      for (const int edge : route->edges) {
        working_[edge] += route->volume;
        cost += spec_.edges[edge].unit_cost;
      }
      if (!cheapest.empty() && exceeds(cost, cheapest[route->demand])) {
        report("not-shortest", "a route of {} costs {} a unit, but the cheapest path costs {}", name(),
               display_amount(cost), display_amount(cheapest[route->demand]));
      }
    }
  }

  void take_cycle(const Cycle& cycle, std::size_t index) {
    if (!std::isfinite(cycle.copies) || cycle.copies < 0 || cycle.copies != std::floor(cycle.copies)) {
      return report("cycle-copies", "cycles[{}] has {} copies, but needs a whole number, 0 or more", index,
                    cycle.copies);
    }
    const auto nodes = network().closed_walk(cycle.edges);
    if (!nodes || nodes->size() < 3) {
      return report("not-a-cycle", "the edges of cycles[{}] do not run in order round three nodes or more",
                    index);
    }
    std::vector<bool> passes(spec_.nodes.size());
    for (const int node : *nodes) {
      if (passes[node]) return report("not-a-cycle", "cycles[{}] passes {} twice", index, node_name(node));
      passes[node] = true;
    }
    if (spec_.max_cycle_links && std::ssize(cycle.edges) > *spec_.max_cycle_links) {
      report("max-cycle-links", "cycles[{}] has {} links, above the limit of {}", index, cycle.edges.size(),
             *spec_.max_cycle_links);
    }
    for (const int edge : cycle.edges) spare_[edge] += cycle.copies;
    cycles_.push_back({&cycle, std::move(passes)});
  }

  // A cycle through both ends offers two ways between them, less the one that the failed link itself was.
  void fail_link(int failed) {
    const ProtectionEdge& edge = spec_.edges[failed];
    double restored = 0;
    for (const auto& [cycle, passes] : cycles_) {
      if (!passes[edge.from] || !passes[edge.to]) continue;
      if (std::ranges::find(cycle->edges, failed) != cycle->edges.end()) {
        restored += cycle->copies;
      } else if (spec_.scheme == Scheme::p_cycle) {
        restored += 2 * cycle->copies;
      }
    }
    if (restored < working_[failed]) {
      report("unprotected-link", "if {} fails, the cycles restore {} of its {} units", edge_name(failed),
             display_amount(restored), display_amount(working_[failed]));
    }
  }

  void compare_figures(const std::vector<ProtectedLink>& links) {
    std::vector<bool> listed(spec_.edges.size());
    const auto compare = [&](int edge, double working, double spare) {
      if (working == working_[edge] && spare == spare_[edge]) return;
      report("wrong-capacity", "{} is stated to have {} working and {} spare units, but has {} and {}",
             edge_name(edge), working, spare, working_[edge], spare_[edge]);
    };
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (admit(links[i], i, listed)) compare(links[i].edge, links[i].working, links[i].spare);
    }
    for (int edge = 0; edge < network().edge_count; ++edge) {
      if (!listed[edge]) compare(edge, 0, 0);
    }
  }

  const ProtectionSpec& spec_;
  std::vector<double> working_, spare_;  // By edge.
  std::vector<SoundCycle> cycles_;
};

}  // namespace

CheckResult check(const ProtectionProblem& problem, const ProtectionDesign& design) {
  return ProtectionChecker(problem.spec()).run(design);
}

}  // namespace tiernet
