#include "hubs/obstacles.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "graph/union_find.hpp"

namespace tiernet::hubs {
namespace {

constexpr std::size_t kMostObstacles = 10;

std::string range_text(int min, int max) {
  return min == max ? std::to_string(min) : fmt::format("{} to {}", min, max);
}

std::string count_obstacle(const Instance& instance) {
  const HubsSpec& spec = instance.spec;
  const int nodes = instance.node_count;
  int required = 0;
  int allowed = 0;
  for (int node = 0; node < nodes; ++node) {
    required += instance.must_be_hub(node) ? 1 : 0;
    allowed += instance.may_be_hub(node) ? 1 : 0;
  }
  const int least = std::max(spec.cluster_size.min, instance.cluster_size.min);
  const int most = instance.cluster_size.max;
  if (least > most) {
    const char* cause = least == spec.cluster_size.min       ? "cluster_size.min"
                        : spec.hubs_per_cluster.min >= least ? "hubs_per_cluster.min"
                                                             : "an access ring";
    return fmt::format("{} needs {} in a cluster, but a cluster can hold {} at most", cause,
                       counted(std::max(least, spec.hubs_per_cluster.min), "node"), most);
  }
  const int fewest = std::max(spec.clusters.min, (nodes - 1) / most + 1);
  const int most_clusters = std::min(spec.clusters.max.value_or(nodes), nodes / least);
  if (fewest > most_clusters) {
    return fmt::format(
        "{} cannot be split into clusters of {} nodes: that takes {} or more, and allows {} at most",
        counted(nodes, "node"), range_text(least, most), counted(fewest, "cluster"), most_clusters);
  }
  const int ring_hubs = spec.backbone == Topology::ring ? 3 : 0;
  const int needed = std::max(fewest * instance.hubs_per_cluster.min, ring_hubs);
  if (needed > allowed) {
    return fmt::format("the design needs {} or more, but only {} may be a hub", counted(needed, "hub"),
                       counted(allowed, "node"));
  }
  const std::string room = counted(most_clusters * instance.hubs_per_cluster.max, "hub");
  if (required < ring_hubs)
    return fmt::format("a backbone ring needs 3 hubs, but the clusters can hold only {}", room);
  return fmt::format("{} must be hubs, but the clusters can hold only {}", counted(required, "node"), room);
}

int link_count(const LayerTables& layer, int node) {
  const int* row = layer.edge[node];
  return static_cast<int>(std::count_if(row, row + layer.edge.size(), [](int edge) { return edge >= 0; }));
}

// The fewest links that a node has in a layer of `size` nodes.
int least_degree(Topology topology, int size) {
  if (topology == Topology::none) return 0;
  if (topology == Topology::ring) return 2;
  return topology == Topology::full ? size - 1 : std::min(1, size - 1);
}

std::string node_obstacle(const Instance& instance, int node) {
  const std::string name = "node " + in_quotes(instance.spec.nodes[node].id);
  const Topology access = instance.access().topology;
  // In a star with several hubs, a hub may stand alone.
  const bool may_stand_alone =
      access == Topology::star && !instance.single_hub() && instance.may_be_hub(node);
  const int least_size = std::max(instance.cluster_size.min, instance.may_be_hub(node) ? 1 : 2);
  const int access_links = link_count(instance.access(), node);
  if (const int needed = least_degree(access, least_size); access_links < needed && !may_stand_alone) {
    return fmt::format("{} needs {}, but has allowed access edges to {}", name,
                       counted(needed, "access link"), counted(access_links, "other node"));
  }
  const int backbone_links = link_count(instance.backbone(), node);
  const int needed = least_degree(instance.backbone().topology, instance.hub_count.min);
  if (backbone_links >= needed || (!instance.must_be_hub(node) && access_links > 0)) return {};
  return fmt::format("{} has to be a hub with {}, but has allowed backbone edges to {}", name,
                     counted(needed, "backbone link"), counted(backbone_links, "possible hub"));
}

std::string connection_obstacle(const Instance& instance) {
  UnionFind pieces(instance.node_count);
  for (const HubsEdge& edge : instance.spec.edges) {
    if (instance.access().edge[edge.from][edge.to] >= 0 || instance.backbone().edge[edge.from][edge.to] >= 0)
      pieces.unite(edge.from, edge.to);
  }
  for (int node = 1; node < instance.node_count; ++node) {
    if (pieces.find(node) == pieces.find(0)) continue;
    return fmt::format("no path of allowed edges joins nodes {} and {}", in_quotes(instance.spec.nodes[0].id),
                       in_quotes(instance.spec.nodes[node].id));
  }
  return {};
}

}  // namespace

std::vector<std::string> plain_obstacles(const Instance& instance) {
  if (instance.cluster_count.min > instance.cluster_count.max) return {count_obstacle(instance)};
  std::vector<std::string> obstacles;
  const auto note = [&](std::string text) {
    if (!text.empty() && obstacles.size() < kMostObstacles) obstacles.push_back(std::move(text));
  };
  for (int node = 0; node < instance.node_count; ++node) note(node_obstacle(instance, node));
  if (obstacles.empty() && instance.has_backbone()) note(connection_obstacle(instance));
  return obstacles;
}

}  // namespace tiernet::hubs
