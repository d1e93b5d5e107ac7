// The backbone joins the hubs of any two nodes r and i. So a unit can flow from r, by z(r, .), over the links
// at half their value for a ring, and by z(i, .) to i. A smaller cut, with the hubs S on the side of i, gives
//     x(links that enter S) + z(r, S) + z(i, not S) >= 1.
// The degree rows turn the first term into y(S) - x(links within S), which has fewer columns.
#include "graph/max_flow.hpp"
#include "hubs/lp/backbone_model.hpp"

namespace tiernet::hubs {
namespace {

constexpr int kRootsByRound = 3;

// Hubs are the vertices below n. Node i is the sink n + i, and the root is the source 2n.
ArcList backbone_flow_network(const BackboneModel& model, const MasterPoint& point, int root) {
  const int nodes = point.z.size();
  ArcList arcs;
  for (int hub = 0; hub < nodes; ++hub) {
    arcs.add(2 * nodes, hub, point.z[root][hub]);
    for (int other = 0; other < nodes; ++other) arcs.add(other, hub, model.links.as_arc(point.x, other, hub));
  }
  for (int node = 0; node < nodes; ++node) {
    for (int hub = 0; hub < nodes; ++hub) arcs.add(hub, nodes + node, point.z[node][hub]);
  }
  return arcs;
}

MasterRow connectivity_cut(const BackboneModel& model, const std::vector<char>& in_set, int root, int node) {
  const int nodes = static_cast<int>(in_set.size());
  const bool writes_set = model.links.directed || 2 * std::count(in_set.begin(), in_set.end(), 1) <= nodes;
  // A ring's cut is the same from the other side, with the two nodes exchanged.
  if (!writes_set) std::swap(root, node);
  std::vector<int> side;
  for (int hub = 0; hub < nodes; ++hub) {
    if ((in_set[hub] != 0) == writes_set) side.push_back(hub);
  }
  MasterRow row(0, mip::kInfinity);
  for (const int hub : side) {
    row.add(hub, 1);
    row.members.push_back({node, hub, -1});
    if (!model.links.directed) row.members.push_back({root, hub, 1});
    for (const int other : side) {
      if (model.links.directed || other < hub) model.links.add_term(row, other, hub, -1);
    }
  }
  return row;
}

// The point has no stake in the side of a node that it never makes a hub. Such a node joins the set if the
// next point would likely use it to slip past the cut: it is served from the set, or is as near as the hubs
// of `node`.
std::vector<char> sink_side_set(const BackboneModel& model, const MasterPoint& point, const MaxFlow& flow,
                                int node) {
  const int nodes = point.z.size();
  const double* distance = model.instance.access().cost[node];
  double reach = 0;
  for (int hub = 0; hub < nodes; ++hub) {
    if (hub != node && flow.on_sink_side(hub) && point.z[node][hub] > 1e-9)
      reach = std::max(reach, distance[hub]);
  }
  std::vector<char> in_set(nodes, 0);
  for (int other = 0; other < nodes; ++other) {
    const double* share = point.z[other];
    const bool is_inside =
        point.x[other] > 1e-9
            ? flow.on_sink_side(other)
            : distance[other] < reach ||
                  flow.on_sink_side(static_cast<int>(std::max_element(share, share + nodes) - share));
    in_set[other] = is_inside ? 1 : 0;
  }
  return in_set;
}

void separate_from_root(const BackboneModel& model, const MasterPoint& point, int root, int round, Pace& pace,
                        std::vector<MasterRow>& cuts) {
  const int nodes = point.z.size();
  ArcList arcs = backbone_flow_network(model, point, root);
  const Digraph graph(2 * nodes + 1, std::move(arcs.tails), std::move(arcs.heads));
  MaxFlow flow(graph, arcs.capacities);
  flow.add_source(2 * nodes);
  std::vector<char> covered(nodes, 0);
  for (int turn = 0; turn < nodes && pace.spend(20L * nodes); ++turn) {
    const int node = (turn + 7 * round) % nodes;
    const int sink = nodes + node;
    if (node == root || covered[node] != 0) continue;
    if (flow.push({&sink, 1}, 1) < 1 - 5 * kLeastViolation) {
      const std::vector<char> in_set = sink_side_set(model, point, flow, node);
      cuts.push_back(connectivity_cut(model, in_set, root, node));
      // Nodes that are surely hubs would mostly repeat this cut.
      for (int hub = 0; hub < nodes; ++hub) {
        if (in_set[hub] != 0 && point.x[hub] > 0.99) covered[hub] = 1;
      }
    }
    flow.undo();
  }
  pace.spend(5 * flow.work() + 5L * nodes * nodes);
}

}  // namespace

void separate_connectivity(const BackboneModel& model, const MasterPoint& point, int round, Pace& pace,
                           std::vector<MasterRow>& cuts) {
  if (model.links.directed || model.instance.must_be_hub(model.root))
    return separate_from_root(model, point, model.root, round, pace, cuts);
  for (int turn = 0; turn < kRootsByRound; ++turn)
    separate_from_root(model, point, (kRootsByRound * round + turn) % point.z.size(), round, pace, cuts);
}

}  // namespace tiernet::hubs
