#include "mesh/link_search.hpp"

#include <algorithm>

namespace tiernet::mesh {
namespace {

constexpr double kLeastGuided = 0.005;

// The layout's links as a graph on the groups. Its cost is infinite if it is stopped.
struct BuiltNetwork {
  BuiltNetwork(const Instance& instance, const Layout& layout, const Stop& stop)
      : graph(instance.group_count(), ends(instance, layout)) {
    for (const int hub : layout.hubs) cost += instance.hub_cost[hub];
    for (const int link : layout.links) {
      cost += instance.edges[link].cost;
      unit_cost.push_back(instance.edges[link].unit_cost);
    }
    cost += routing_cost(graph, instance.commodities, unit_cost, stop);
  }

  static std::vector<UndirectedGraph::Ends> ends(const Instance& instance, const Layout& layout) {
    std::vector<UndirectedGraph::Ends> all;
    all.reserve(layout.links.size());
    for (const int link : layout.links) {
      all.push_back({instance.group[instance.edges[link].from], instance.group[instance.edges[link].to]});
    }
    return all;
  }

  UndirectedGraph graph;
  std::vector<double> unit_cost;
  double cost = 0;
};

class LayoutSearch {
 public:
  LayoutSearch(const Instance& instance, Layout layout, const Guide& guide, long work, const Stop& stop)
      : instance_(instance),
        guide_(guide),
        stop_(stop),
        layout_(std::move(layout)),
        work_left_(work),
        cost_(BuiltNetwork(instance, layout_, stop).cost) {}

  Layout run(Random& random) {
    for (bool improved = true; improved && work_left_ > 0;) {
      random.shuffle(layout_.links);
      improved = drop_links();
      improved = move_hubs() || improved;
      improved = bring_in_links(false) || improved;
      improved = improved || bring_in_links(true);
    }
    return layout_;
  }

 private:
  bool try_layout(Layout changed) {
    if (stop_.requested()) work_left_ = 0;
    if (work_left_ <= 0) return false;
    work_left_ -= std::ssize(instance_.commodities) * (std::ssize(changed.links) + instance_.group_count());
    const double cost = BuiltNetwork(instance_, changed, stop_).cost;
    if (cost >= cost_ * (1 - 1e-12)) return false;
    cost_ = cost;
    layout_ = std::move(changed);
    return true;
  }

  bool drop_links() {
    const double before = cost_;
    for (std::size_t place = layout_.links.size(); place-- > 0 && work_left_ > 0;) {
      Layout changed = layout_;
      changed.links.erase(changed.links.begin() + static_cast<std::ptrdiff_t>(place));
      try_layout(std::move(changed));
    }
    return cost_ < before;
  }

  bool move_hubs() {
    const double before = cost_;
    for (int node = 0; node < instance_.node_count() && work_left_ > 0; ++node) {
      const int old = layout_.hubs[instance_.group[node]];
      if (old == node) continue;
      Layout changed = layout_;
      changed.hubs[instance_.group[node]] = node;
      for (int& link : changed.links) {
        const Edge& edge = instance_.edges[link];
        if (edge.from == old || edge.to == old)
          link = instance_.edge_between(node, instance_.graph.other(link, old));
      }
      std::erase(changed.links, -1);
      try_layout(std::move(changed));
    }
    return cost_ < before;
  }

  // With `swaps`, each comes in place of a link at one of its ends.
  bool bring_in_links(bool swaps) {
    const double before = cost_;
    const auto is_hub = [&](int node) { return layout_.hubs[instance_.group[node]] == node; };
    for (int index = 0; index < instance_.edge_count() && work_left_ > 0; ++index) {
      const Edge& edge = instance_.edges[index];
      if (guide_.edge[index] < kLeastGuided || !is_hub(edge.from) || !is_hub(edge.to)) continue;
      if (std::ranges::find(layout_.links, index) != layout_.links.end()) continue;
      if (!swaps) {
        Layout changed = layout_;
        changed.links.push_back(index);
        try_layout(std::move(changed));
      }
      for (std::size_t place = 0; swaps && place < layout_.links.size(); ++place) {
        const Edge& old = instance_.edges[layout_.links[place]];
        if (old.from != edge.from && old.from != edge.to && old.to != edge.from && old.to != edge.to)
          continue;
        Layout changed = layout_;
        changed.links[place] = index;
        if (try_layout(std::move(changed))) break;
      }
    }
    return cost_ < before;
  }

  const Instance& instance_;
  const Guide& guide_;
  const Stop& stop_;
  Layout layout_;
  long work_left_;
  double cost_;
};

}  // namespace

void record_layout(const Instance& instance, const Layout& layout, MeshRecord& record, const Stop& stop) {
  const BuiltNetwork network(instance, layout, stop);
  if (network.cost >= record.objective()) return;
  std::vector<std::vector<Path>> paths;
  const auto add_path = [&](const Commodity::Delivery& delivery, const PathTree& tree) {
    Path path{tree.path_to(delivery.sink), delivery.volume};
    for (int& edge : path.edges) edge = layout.links[edge];
    paths.push_back({std::move(path)});
  };
  if (for_each_delivery(network.graph, instance.commodities, network.unit_cost, add_path, stop))
    record.add(instance.design(layout.hubs, paths));
}

void improve_layout(const Instance& instance, Layout layout, const Guide& guide, long work, Random& random,
                    MeshRecord& record, const Stop& stop) {
  record_layout(instance, LayoutSearch(instance, std::move(layout), guide, work, stop).run(random), record,
                stop);
}

}  // namespace tiernet::mesh
