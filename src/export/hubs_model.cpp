// Each cluster is named after its first hub, its leader. Flows keep the layers connected and carry the
// demands.
#include <fmt/format.h>

#include <array>

#include "export/model_builder.hpp"

namespace tiernet::exporting {
namespace {

constexpr int kMostHubsNodes = 120;  // The model grows with the cube of this.

class HubsModel : ModelBuilder {
 public:
  explicit HubsModel(const HubsSpec& spec)
      : spec_(spec),
        count_(static_cast<int>(spec.nodes.size())),
        joins_(count_),
        together_(count_, std::vector<int>(count_)) {}

  LinearModel run() {
    add_clusters();
    add_hubs();
    add_togetherness();
    add_links(kAccess);
    shape_access();
    if (spec_.backbone != Topology::none) {
      add_links(kBackbone);
      shape_backbone();
    }
    for (int demand = 0; demand < std::ssize(spec_.demands); ++demand) add_demand(demand);
    return finish();
  }

 private:
  // Holds a sum within the range, where the variable `open` is 1.
  void within(const std::string& name, const Terms& sum, const CountRange& range, int open) {
    at_least(name + "_min", sum + Terms{{open, -1.0 * range.min}}, 0);
    if (range.max) at_most(name + "_max", sum + Terms{{open, -1.0 * *range.max}}, 0);
  }

  void add_clusters() {
    for (int node = 0; node < count_; ++node) {
      for (int leader = 0; leader < count_; ++leader)
        joins_[node].push_back(variable(indexed("joins", {node, leader}), 0, Domain::binary));
      equation(indexed("one_cluster", {node}), sum_of(joins_[node]), 1);
      leads_.push_back(joins_[node][node]);
    }
    CountRange size = spec_.cluster_size;
    if (spec_.access == Topology::ring) size.min = std::max(size.min, 3);
    for (int leader = 0; leader < count_; ++leader) {
      Terms members;
      for (int node = 0; node < count_; ++node) {
        members.push_back({joins_[node][leader]});
        at_most(indexed("led", {node, leader}), {{joins_[node][leader]}, {leads_[leader], -1}}, 0);
      }
      within(indexed("size", {leader}), members, size, leads_[leader]);
    }
    within("clusters", sum_of(leads_), spec_.clusters, kOne);
  }

  void add_hubs() {
    std::vector<Terms> of_cluster(count_);
    for (int node = 0; node < count_; ++node) {
      const HubsNode& item = spec_.nodes[node];
      is_hub_.push_back(variable(indexed("hub", {node}), item.hub_cost, Domain::binary));
      if (item.hub) equation(indexed("fixed_hub", {node}), {{is_hub_[node]}}, *item.hub ? 1 : 0);
      Terms roles = {{leads_[node]}};
      of_cluster[node].push_back({leads_[node]});
      for (int leader = 0; leader < node && spec_.hubs_per_cluster.max != 1; ++leader) {
        const int further = variable(indexed("further_hub", {node, leader}), 0, Domain::binary);
        at_most(indexed("hub_inside", {node, leader}), {{further}, {joins_[node][leader], -1}}, 0);
        roles.push_back({further});
        of_cluster[leader].push_back({further});
      }
      equation(indexed("hub_role", {node}), roles + Terms{{is_hub_[node], -1}}, 0);
    }
    for (int leader = 0; leader < count_; ++leader)
      within(indexed("hubs", {leader}), of_cluster[leader], spec_.hubs_per_cluster, leads_[leader]);
  }

  void add_togetherness() {
    for (int a = 0; a < count_; ++a) {
      for (int b = a + 1; b < count_; ++b) {
        const int same = together_[a][b] = together_[b][a] =
            variable(indexed("together", {a, b}), 0, Domain::real);
        for (int leader = 0; leader < count_; ++leader) {
          at_most(indexed("shared", {a, b, leader}),
                  {{joins_[a][leader]}, {joins_[b][leader]}, {leads_[leader], -1}, {same, -1}}, 0);
          at_most(indexed("apart", {a, b, leader}), {{same}, {joins_[a][leader]}, {joins_[b][leader], -1}},
                  1);
        }
      }
    }
    for (const Pair& pair : spec_.pairs) add_cost(together_[pair.from][pair.to], -pair.revenue);
  }

  void add_links(Layer layer) {
    const char* stem = layer == kBackbone ? "backbone" : "access";
    between_[layer].resize(count_ * count_);
    for (int index = 0; index < std::ssize(spec_.edges); ++index) {
      const HubsEdge& edge = spec_.edges[index];
      if (edge.from == edge.to || edge.cost[layer] == kNotAllowed) continue;
      const int built = variable(indexed(stem, {index}), edge.cost[layer], Domain::binary);
      links_[layer].push_back({index, edge.from, edge.to, built});
      all_links_[layer].push_back({built});
      between_[layer][std::min(edge.from, edge.to) * count_ + std::max(edge.from, edge.to)].push_back(
          {built});
      if (layer == kAccess) {
        at_most(indexed("inside", {index}), {{built}, {together_[edge.from][edge.to], -1}}, 0);
      } else {
        for (const int end : {edge.from, edge.to})
          at_most(indexed("at_hub", {index, end}), {{built}, {is_hub_[end], -1}}, 0);
      }
    }
  }

  void shape_access_stars() {
    std::vector<Terms> uplinks(count_);
    for (const Candidate& link : links_[kAccess]) {
      Terms ways = {{link.built, -1}};
      for (const auto& [node, hub] : {std::pair(link.from, link.to), std::pair(link.to, link.from)}) {
        const int up = variable(indexed("uplink", {link.edge, node}), 0, Domain::real);
        at_most(indexed("to_hub", {link.edge, node}),
                {{up}, {spec_.hubs_per_cluster.max == 1 ? joins_[node][hub] : is_hub_[hub], -1}}, 0);
        uplinks[node].push_back({up});
        ways.push_back({up});
      }
      equation(indexed("one_way", {link.edge}), ways, 0);
    }
    for (int node = 0; node < count_; ++node)
      equation(indexed("one_uplink", {node}), uplinks[node] + Terms{{is_hub_[node]}}, 1);
  }

  void shape_access() {
    if (spec_.access == Topology::star) return shape_access_stars();
    if (spec_.access == Topology::full) {
      for (int a = 0; a < count_; ++a) {
        for (int b = a + 1; b < count_; ++b) {
          at_least(indexed("full_access", {a, b}),
                   between_[kAccess][a * count_ + b] + Terms{{together_[a][b], -1}}, 0);
        }
      }
      return;
    }
    const std::vector<int> every_node(count_, kOne);
    connect("join_access", links_[kAccess], every_node, leads_);
    at_least("enough_access", all_links_[kAccess] + sum_of(leads_), count_);
    if (spec_.access == Topology::tree) at_most("access_trees", all_links_[kAccess] + sum_of(leads_), count_);
    if (spec_.access == Topology::ring) two_links_each("access_degree", links_[kAccess], every_node);
  }

  void shape_backbone() {
    const Topology shape = spec_.backbone;
    const Terms links_less_hubs = all_links_[kBackbone] + sum_of(is_hub_, -1);
    at_least("enough_backbone", links_less_hubs, -1);
    if (shape == Topology::full) {
      for (int a = 0; a < count_; ++a) {
        for (int b = a + 1; b < count_; ++b) {
          at_least(indexed("full_backbone", {a, b}),
                   between_[kBackbone][a * count_ + b] + Terms{{is_hub_[a], -1}, {is_hub_[b], -1}}, -1);
        }
      }
      return;
    }
    const std::vector<int> roots = one_root("root", is_hub_, shape != Topology::star);
    connect("join_backbone", links_[kBackbone], is_hub_, roots);
    if (shape == Topology::tree || shape == Topology::star) at_most("backbone_tree", links_less_hubs, -1);
    if (shape == Topology::ring) {
      two_links_each("backbone_degree", links_[kBackbone], is_hub_);
      at_least("three_hubs", sum_of(is_hub_), 3);
    }
    if (shape != Topology::star) return;
    for (const Candidate& link : links_[kBackbone]) {
      at_most(indexed("at_centre", {link.edge}), {{link.built}, {roots[link.from], -1}, {roots[link.to], -1}},
              0);
    }
  }

  void add_demand(int index) {
    const Demand& demand = spec_.demands[index];
    if (demand.from == demand.to || demand.volume == 0) return;
    std::vector<Terms> outflow(count_);
    for (const Layer layer : {kBackbone, kAccess}) {
      for (const Candidate& link : links_[layer]) {
        const double cost = demand.volume * spec_.edges[link.edge].unit_cost[layer];
        at_most(indexed("needs", {index, layer, link.edge}),
                flows(indexed("flow", {index, layer}), link, cost, Domain::real, outflow) +
                    Terms{{link.built, -1}},
                0);
      }
    }
    for (int node = 0; node < count_; ++node) {
      equation(indexed("balance", {index, node}), outflow[node],
               node == demand.from ? 1
               : node == demand.to ? -1
                                   : 0);
    }
  }

  const HubsSpec& spec_;
  int count_;
  // Variables by node, or by two nodes.
  std::vector<int> leads_, is_hub_;
  std::vector<std::vector<int>> joins_, together_;
  // By layer.
  std::array<std::vector<Candidate>, 2> links_;
  std::array<Terms, 2> all_links_;
  std::array<std::vector<Terms>, 2> between_;  // And by the lower and the higher end.
};

}  // namespace

LinearModel linear_model(const HubsProblem& problem) {
  if (problem.node_count() > kMostHubsNodes) {
    throw InputError(fmt::format("the model of a hubs problem is limited to {} nodes, but there are {}",
                                 kMostHubsNodes, problem.node_count()));
  }
  return HubsModel(problem.spec()).run();
}

}  // namespace tiernet::exporting
