// Verifies and prices a mesh, with no code of the solver.
#include <algorithm>

#include "core/display.hpp"
#include "core/inspection.hpp"
#include "tiernet/mesh.hpp"

namespace tiernet {
namespace {

class MeshChecker : Inspection {
 public:
  explicit MeshChecker(const MeshSpec& spec)
      : Inspection(NetworkView(spec)),
        spec_(spec),
        hub_of_(spec.groups.size(), kNoHub),
        built_(spec.edges.size()) {}

  CheckResult run(const MeshDesign& design) {
    const bool hubs_known = take_hubs(design.hubs);
    take_links(design.links);
    if (!hubs_known) return finish(design);
    std::vector<Demand> demands = spec_.demands;
    if (!spec_.groups.empty()) {
      for (Demand& demand : demands) demand = {hub_of_[demand.from], hub_of_[demand.to], demand.volume};
    }
    const auto unlimited = [](const MeshEdge& edge) { return edge.capacity == kNoLimit; };
    if (design.routes.empty() && std::ranges::all_of(spec_.edges, unlimited)) {
      route_cheapest(links_, demands);
    } else {
      take_routes(design.routes, demands);
    }
    return finish(design);
  }

 private:
  static constexpr int kNoHub = -1;
  static constexpr double kSplitTolerance = 1e-7;  // Split flows come from linear programs.

  // Whether every group has a hub, so that the demands have ends.
  bool take_hubs(const std::vector<int>& hubs) {
    for (std::size_t i = 0; i < hubs.size(); ++i) {
      if (!network().is_node(hubs[i])) {
        report("bad-index", "hubs[{}] names a node that does not exist", i);
        continue;
      }
      const MeshNode& node = spec_.nodes[hubs[i]];
      pay(node.hub_cost);
      if (!node.group) {
        report("group-hub", "{} is listed as a hub, but has no group", node_name(hubs[i]));
      } else if (hub_of_[*node.group] != kNoHub) {
        report("group-hub", "group {} has two hubs, {} and {}", in_quotes(spec_.groups[*node.group]),
               node_name(hub_of_[*node.group]), node_name(hubs[i]));
      } else {
        hub_of_[*node.group] = hubs[i];
      }
    }
    for (std::size_t group = 0; group < hub_of_.size(); ++group) {
      if (hub_of_[group] == kNoHub)
        report("group-hub", "group {} has no hub", in_quotes(spec_.groups[group]));
    }
    return std::ranges::count(hub_of_, kNoHub) == 0;
  }

  void take_links(const std::vector<Link>& links) {
    for (std::size_t i = 0; i < links.size(); ++i) {
      if (!admit(links[i], i, built_)) continue;
      const MeshEdge& edge = spec_.edges[links[i].edge];
      pay(edge.cost);
      links_.push_back({edge.from, edge.to, edge.unit_cost});
      for (const int end : {edge.from, edge.to}) {
        const auto group = spec_.nodes[end].group;
        if (group && hub_of_[*group] != end) {
          report("not-a-hub", "{} ends at {}, which is no hub", edge_name(links[i].edge), node_name(end));
        }
      }
    }
  }

  void take_routes(const std::vector<Route>& routes, const std::vector<Demand>& demands) {
    const double tolerance = spec_.splittable ? kSplitTolerance : kTolerance;
    std::vector<double> traffic(spec_.edges.size());
    std::vector<int> paths(demands.size());
    for (const Route* route : admit(routes, demands, tolerance)) {
      if (++paths[route->demand] == 2 && !spec_.splittable) {
        report("split-demand", "{} takes several paths, but splittable is false",
               demand_name(route->demand, demands[route->demand]));
      }
      for (const int edge : route->edges) traffic[edge] += route->volume;
    }
    for (int edge = 0; edge < network().edge_count; ++edge) {
      if (traffic[edge] == 0) continue;
      const MeshEdge& item = spec_.edges[edge];
      pay(traffic[edge] * item.unit_cost);
      if (!built_[edge]) report("unbuilt-link", "{} carries traffic, but is not built", edge_name(edge));
      if (exceeds(traffic[edge], item.capacity, tolerance)) {
        report("link-capacity", "{} carries {}, above its capacity of {}", edge_name(edge),
               display_amount(traffic[edge]), display_amount(item.capacity));
      }
    }
  }

  const MeshSpec& spec_;
  std::vector<int> hub_of_;  // By group.
  std::vector<bool> built_;
  std::vector<PricedLink> links_;
};

}  // namespace

CheckResult check(const MeshProblem& problem, const MeshDesign& design) {
  return MeshChecker(problem.spec()).run(design);
}

}  // namespace tiernet
