#include "hubs/search/plan.hpp"

namespace tiernet::hubs {
namespace {

constexpr long kClusterEffort = 40'000;
constexpr long kBackboneEffort = 15'000;
constexpr long kThoroughEffort = 1'500'000;
constexpr std::size_t kMostCachedNodes = 3'000'000;

void drop_empty_groups(Plan& plan) {
  for (int index = static_cast<int>(plan.groups.size()) - 1; index >= 0; --index) {
    if (!plan.groups[index].nodes.empty()) continue;
    std::swap(plan.groups[index], plan.groups.back());
    for (const int node : plan.groups[index].nodes) plan.group_of[node] = index;
    plan.groups.pop_back();
  }
}

}  // namespace

Appraiser::Appraiser(const Guide& guide, Random& random, long& work)
    : guide_(guide),
      instance_(guide.instance),
      random_(random),
      work_(work),
      place_(instance_.node_count, 0) {
  for (int key = 0; key < 2 * instance_.node_count; ++key) node_keys_.push_back(random_.next());
}

void Appraiser::price(Plan& plan, bool thorough) {
  drop_empty_groups(plan);
  plan.cost = guide_.penalty * (instance_.cluster_count.miss(static_cast<int>(plan.groups.size())) +
                                instance_.hub_count.miss(static_cast<int>(plan.backbone.nodes.size())));
  for (Group& group : plan.groups) {
    if (std::exchange(group.changed, false)) price_group(plan, group, thorough);
    plan.cost += group.own_cost;
  }
  if (instance_.has_backbone() && (plan.hubs_changed || instance_.has_traffic()))
    price_backbone(plan, thorough);
  plan.hubs_changed = false;
  plan.cost += plan.backbone.cost;
}

void Appraiser::price_group(Plan& plan, Group& group, bool thorough) {
  const GuideLayer& access = guide_.layers[kAccess];
  std::uint64_t key = 0;
  for (const int node : group.nodes) {
    key ^= node_keys_[node];
    const double load = instance_.load[node];
    plan.gate[node] = *std::min_element(group.hubs.begin(), group.hubs.end(), [&](int a, int b) {
      return std::pair(access.price(node, a, load), a) < std::pair(access.price(node, b, load), b);
    });
  }
  for (const int hub : group.hubs) {
    key ^= node_keys_[instance_.node_count + hub];
    plan.gate[hub] = hub;
  }
  work_ += 200 + 10 * std::ssize(group.nodes);
  const bool worth_caching = instance_.has_traffic() && access.topology != Topology::star;
  if (!worth_caching) return wire_group(plan, group, thorough);
  if (cached_nodes_ > kMostCachedNodes) {
    cache_.clear();
    cached_nodes_ = 0;
  }
  const auto [entry, is_new] = cache_.try_emplace(key);
  if (is_new || thorough) wire_group(plan, group, thorough);
  if (is_new) cached_nodes_ += 10 + group.nodes.size() + group.joins.size();
  if (is_new || (thorough && group.own_cost < entry->second.own_cost)) entry->second = group;
  group = entry->second;
}

void Appraiser::wire_group(const Plan& plan, Group& group, bool thorough) {
  const bool is_star = instance_.access().topology == Topology::star;
  double revenue = 0;
  number(group);
  flows_.clear();
  for (const int node : group.nodes) {
    const int gate = plan.gate[node];
    double outside = 0;
    for (const Partner& partner : instance_.volumes[node]) {
      if (is_star || plan.group_of[partner.node] != plan.group_of[node]) {
        outside += partner.amount;
      } else if (node < partner.node) {
        flows_.push_back({place_[node], place_[partner.node], partner.amount});
      }
    }
    if (outside > 0 && gate != node) flows_.push_back({place_[node], place_[gate], outside});
    for (int place = 0; instance_.has_pairs() && place < place_[node]; ++place)
      revenue += instance_.revenue_table[node][group.nodes[place]];
    work_ += 2 * std::ssize(instance_.volumes[node]) + (instance_.has_pairs() ? place_[node] : 0);
  }
  if (is_star) {
    group.joins.clear();
    group.cost = 0;
    for (const int node : group.nodes) {
      if (plan.gate[node] == node) continue;
      group.joins.push_back({plan.gate[node], node});
      group.cost += guide_.layers[kAccess].price(node, plan.gate[node], instance_.load[node]);
    }
  } else {
    wire(kAccess, group, thorough ? kThoroughEffort : kClusterEffort);
  }
  const int breaches = instance_.cluster_size.miss(static_cast<int>(group.nodes.size())) +
                       instance_.hubs_per_cluster.miss(static_cast<int>(group.hubs.size()));
  group.own_cost = group.cost - revenue + guide_.penalty * breaches;
  for (const int hub : group.hubs) group.own_cost += instance_.hub_cost(hub);
}

void Appraiser::price_backbone(Plan& plan, bool thorough) {
  number(plan.backbone);
  flows_.clear();
  if (instance_.has_traffic()) {
    const int size = static_cast<int>(plan.backbone.nodes.size());
    between_gates_.assign(size, 0);
    for (const Demand& demand : instance_.demands)
      between_gates_[place_[plan.gate[demand.from]]][place_[plan.gate[demand.to]]] += demand.volume;
    for (int a = 0; a < size; ++a) {
      for (int b = 0; b < a; ++b) {
        const double volume = between_gates_[a][b] + between_gates_[b][a];
        if (volume > 0) flows_.push_back({a, b, volume});
      }
    }
    work_ += 3 * std::ssize(instance_.demands) + 3L * size * size;
  }
  wire(kBackbone, plan.backbone, thorough ? kThoroughEffort : plan.hubs_changed ? kBackboneEffort : 0);
}

void Appraiser::number(const Wiring& wiring) {
  for (int place = 0; place < std::ssize(wiring.nodes); ++place) place_[wiring.nodes[place]] = place;
}

// The nodes are numbered, and the flows are ready.
void Appraiser::wire(Layer layer, Wiring& wiring, long effort) {
  const WiringTask task{guide_.layers[layer], wiring.nodes, flows_, effort, random_, work_, guide_.stop};
  const auto is_member = [&](int node) {
    return place_[node] < task.size() && task.nodes[place_[node]] == node;
  };
  std::erase_if(wiring.joins,
                [&](Join join) { return !is_member(join.a) || !is_member(join.b) || join.a == join.b; });
  for (Join& join : wiring.joins) join = {place_[join.a], place_[join.b]};
  const Topology topology = task.layer.topology;
  wiring.cost = topology == Topology::ring   ? wire_ring(task, wiring.joins)
                : topology == Topology::full ? wire_full(task, wiring.joins)
                : topology == Topology::star ? wire_star(task, wiring.joins)
                                             : wire_connected(task, wiring.joins);
  for (Join& join : wiring.joins) join = {task.nodes[join.a], task.nodes[join.b]};
  for (int place = 0; topology == Topology::ring && place < task.size(); ++place)
    wiring.nodes[place] = wiring.joins[place].a;
  work_ += 300 + 5 * std::ssize(wiring.joins);
}

std::optional<HubsDesign> Appraiser::design_of(const Plan& plan) const {
  HubsDesign design;
  const auto build = [&](Layer layer, const Wiring& wiring) {
    for (const Join& join : wiring.joins) {
      const int edge = guide_.layers[layer].edge[join.a][join.b];
      if (edge < 0) return false;
      design.links.push_back(instance_.edge_link(layer, edge));
    }
    return true;
  };
  if (instance_.has_backbone() && !build(kBackbone, plan.backbone)) return std::nullopt;
  for (const Group& group : plan.groups) {
    if (!build(kAccess, group)) return std::nullopt;
    design.clusters.push_back({group.nodes, group.hubs});
  }
  return design;
}

}  // namespace tiernet::hubs
