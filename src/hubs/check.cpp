// Verifies and prices clusters, hubs and their two layers, with no code of the solver.
#include <algorithm>

#include "core/display.hpp"
#include "core/inspection.hpp"
#include "graph/union_find.hpp"
#include "tiernet/hubs.hpp"

namespace tiernet {
namespace {

class HubsChecker : Inspection {
 public:
  explicit HubsChecker(const HubsSpec& spec)
      : Inspection(NetworkView(spec)),
        spec_(spec),
        cluster_of_(spec.nodes.size(), kNoCluster),
        is_hub_(spec.nodes.size()),
        layers_{LayerLinks(spec), LayerLinks(spec)} {}

  CheckResult run(const HubsDesign& design) {
    check_count("cluster-count", "the design", design.clusters.size(), "cluster", spec_.clusters);
    for (const Cluster& cluster : design.clusters) take_cluster(cluster);
    check_nodes();
    for (std::size_t i = 0; i < design.links.size(); ++i) take_link(design.links[i], i);
    if (spec_.backbone != Topology::none) check_layer(kBackbone, hubs_, "the backbone");
    for (std::size_t i = 0; i < members_.size(); ++i)
      check_layer(kAccess, members_[i], fmt::format("clusters[{}]", i));
    route_cheapest(priced_, spec_.demands);
    for (const Pair& pair : spec_.pairs) {
      if (together(pair.from, pair.to)) pay(-pair.revenue);
    }
    return finish(design);
  }

 private:
  static constexpr int kNoCluster = -1;

  struct LayerLinks {
    explicit LayerLinks(const HubsSpec& spec)
        : taken(spec.edges.size()),
          neighbours(spec.nodes.size()),
          pieces(static_cast<int>(spec.nodes.size())) {}
    std::vector<bool> taken;
    std::vector<std::vector<int>> neighbours;
    UnionFind pieces;
  };

  bool together(int a, int b) const {
    return cluster_of_[a] != kNoCluster && cluster_of_[a] == cluster_of_[b];
  }

  void check_count(const char* rule, std::string_view owner, std::size_t count, std::string_view thing,
                   const CountRange& range) {
    const auto size = static_cast<int>(count);
    if (size < range.min) report(rule, "{} has {}, but needs {}", owner, counted(count, thing), range.min);
    if (size > range.max.value_or(size)) {
      report(rule, "{} has {}, above the limit of {}", owner, counted(count, thing), *range.max);
    }
  }

  void take_cluster(const Cluster& cluster) {
    const auto index = static_cast<int>(members_.size());
    const std::string name = fmt::format("clusters[{}]", index);
    std::vector<int>& members = members_.emplace_back();
    for (const int node : cluster.nodes) {
      if (!network().is_node(node)) {
        report("bad-index", "{} names a node that does not exist", name);
      } else if (cluster_of_[node] != kNoCluster) {
        report("partition", "{} is in clusters[{}], and again in {}", node_name(node), cluster_of_[node],
               name);
      } else {
        cluster_of_[node] = index;
        members.push_back(node);
      }
    }
    const std::size_t earlier_hubs = hubs_.size();
    for (const int hub : cluster.hubs) {
      if (!network().is_node(hub)) {
        report("bad-index", "{} names a hub that does not exist", name);
      } else if (cluster_of_[hub] != index || is_hub_[hub]) {
        report("stray-hub", "hub {} of {} is {}", node_name(hub), name,
               is_hub_[hub] ? "listed twice" : "not among its nodes");
      } else {
        is_hub_[hub] = true;
        hubs_.push_back(hub);
        pay(spec_.nodes[hub].hub_cost);
      }
    }
    check_count("cluster-size", name, members.size(), "node", spec_.cluster_size);
    check_count("hubs-per-cluster", name, hubs_.size() - earlier_hubs, "hub", spec_.hubs_per_cluster);
  }

  void check_nodes() {
    for (int node = 0; node < network().node_count; ++node) {
      if (cluster_of_[node] == kNoCluster) report("partition", "{} is in no cluster", node_name(node));
      const std::optional<bool> wanted = spec_.nodes[node].hub;
      if (!wanted || *wanted == is_hub_[node]) continue;
      report(*wanted ? "required-hub" : "forbidden-hub", "{} {} be a hub", node_name(node),
             *wanted ? "must" : "may not");
    }
  }

  void take_link(const HubsLink& link, std::size_t index) {
    if (link.layer != kBackbone && link.layer != kAccess) {
      return report("bad-index", "links[{}] names a layer that does not exist", index);
    }
    LayerLinks& layer = layers_[link.layer];
    if (!admit(link, index, layer.taken)) return;
    const HubsEdge& edge = spec_.edges[link.edge];
    const bool backbone = link.layer == kBackbone;
    if (edge.cost[link.layer] == kNotAllowed || (backbone && spec_.backbone == Topology::none)) {
      report("link-not-allowed", "{} is not allowed in the {} layer", edge_name(link.edge),
             backbone ? "backbone" : "access");
    } else {
      pay(edge.cost[link.layer]);
    }
    priced_.push_back({link.from, link.to, edge.unit_cost[link.layer]});
    if (backbone && !(is_hub_[link.from] && is_hub_[link.to])) {
      return report("not-a-hub", "{} is in the backbone, but {} is no hub", edge_name(link.edge),
                    node_name(is_hub_[link.from] ? link.to : link.from));
    }
    if (!backbone && !together(link.from, link.to)) {
      return report("leaves-cluster", "{} is an access link between clusters", edge_name(link.edge));
    }
    layer.neighbours[link.from].push_back(link.to);
    layer.neighbours[link.to].push_back(link.from);
    layer.pieces.unite(link.from, link.to);
  }

  void check_layer(Layer layer, const std::vector<int>& nodes, std::string_view name) {
    if (nodes.empty()) return;
    const Topology topology = layer == kBackbone ? spec_.backbone : spec_.access;
    const std::string flaw = layer == kAccess && topology == Topology::star
                                 ? access_star_flaw(nodes)
                                 : shape_flaw(topology, layers_[layer], nodes);
    if (!flaw.empty())
      report(layer == kBackbone ? "backbone-topology" : "access-topology", "{} {}", name, flaw);
  }

  // With several hubs it is several stars, which only the backbone joins.
  std::string access_star_flaw(const std::vector<int>& nodes) const {
    for (const int node : nodes) {
      const std::vector<int>& next = layers_[kAccess].neighbours[node];
      const auto hubs = std::ranges::count_if(next, [&](int other) { return is_hub_[other]; });
      if (is_hub_[node] && hubs > 0)
        return fmt::format("is no star: hub {} is linked to another", node_name(node));
      if (!is_hub_[node] && (next.size() != 1 || hubs != 1)) {
        return fmt::format("is no star: {} must have one link, to a hub", node_name(node));
      }
    }
    return {};
  }

  std::string shape_flaw(Topology topology, LayerLinks& layer, const std::vector<int>& nodes) const {
    const std::size_t size = nodes.size();
    if (topology == Topology::ring && size < 3) return "is no ring: it has fewer than three nodes";
    std::size_t ends = 0;
    std::size_t most = 0;
    for (const int node : nodes) {
      std::vector<int>& next = layer.neighbours[node];
      ends += next.size();
      most = std::max(most, next.size());
      if (layer.pieces.find(node) != layer.pieces.find(nodes[0])) {
        return fmt::format("is not connected: no path joins {} and {}", node_name(nodes[0]), node_name(node));
      }
      if (topology == Topology::ring && next.size() != 2) {
        return fmt::format("is no ring: {} has {}", node_name(node), counted(next.size(), "link"));
      }
      if (topology != Topology::full) continue;
      std::ranges::sort(next);
      if (std::unique(next.begin(), next.end()) - next.begin() + 1 != std::ssize(nodes)) {
        return fmt::format("is not full: {} is not linked to every other node", node_name(node));
      }
    }
    const bool acyclic = ends == 2 * (size - 1);
    if (topology == Topology::tree && !acyclic) return "is no tree: its links close a cycle";
    if (topology == Topology::star && !(acyclic && most == size - 1))
      return "is no star: no hub is an end of all its links";
    return {};
  }

  const HubsSpec& spec_;
  std::vector<int> cluster_of_;
  std::vector<bool> is_hub_;
  std::vector<int> hubs_;
  std::vector<std::vector<int>> members_;  // By cluster.
  std::array<LayerLinks, 2> layers_;
  std::vector<PricedLink> priced_;
};

}  // namespace

CheckResult check(const HubsProblem& problem, const HubsDesign& design) {
  return HubsChecker(problem.spec()).run(design);
}

}  // namespace tiernet
