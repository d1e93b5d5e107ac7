#include "hubs/exact/completion.hpp"

namespace tiernet::hubs {
namespace {

constexpr double kLinkRounding = 2e-15;

}  // namespace

Completion::Completion(const Instance& instance, double least_traffic, Record& record, Pace& pace)
    : instance_(instance),
      least_traffic_(least_traffic),
      record_(record),
      pace_(pace),
      costs_(instance, pace) {}

double Completion::backbone_build_cost(const std::vector<int>& hubs) {
  backbone_.nodes = hubs;
  return build_cost(instance_, backbone_, pace_);
}

// What the rest of a wanted design may cost.
double Completion::room(double paid) const {
  if (paid == kNotAllowed) return -kNotAllowed;
  const double cutoff = record_.cutoff();
  return cutoff - paid + 1e-13 * (std::abs(cutoff) + std::abs(paid) + 2 * instance_.earnings);
}

void Completion::complete(std::vector<Part>& clusters, double backbone_bound) {
  clusters_ = clusters;
  double paid = 0;
  for (const Part& cluster : clusters) {
    paid += instance_.hub_cost(cluster.centres.front());
    for (std::size_t a = 0; instance_.has_pairs() && a < cluster.nodes.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) paid -= instance_.revenue_table[cluster.nodes[a]][cluster.nodes[b]];
    }
  }
  instance_.single_hub() ? complete_single_hubs(paid, backbone_bound) : choose_hubs(0, 0, paid);
}

// The clusters and the backbone are independent. Bounds give way to exact costs, one at a time.
void Completion::complete_single_hubs(double paid, double backbone_bound) {
  cluster_bounds_.clear();
  for (const Part& cluster : clusters_) paid += cluster_bounds_.emplace_back(costs_.lower_bound(cluster));
  for (std::size_t index = 0; index < clusters_.size(); ++index) {
    if (room(paid) < backbone_bound) return;
    paid -= cluster_bounds_[index];
    paid += costs_.cost(clusters_[index], room(paid + backbone_bound));
  }
  if (room(paid) < backbone_bound) return;
  gather_backbone();
  submit(instance_.has_traffic()
             ? search_links(instance_, {&backbone_, 1}, backbone_flows(), room(paid), pace_)
             : cheapest_build(instance_, backbone_, pace_),
         true);
}

// Decides whether the cluster's node at `place`, and each node after it, is a hub.
void Completion::choose_hubs(std::size_t cluster, std::size_t place, double paid) {
  if (cluster == clusters_.size()) return complete_with_hubs(paid);
  if (!pace_.spend(20)) return;
  Part& part = clusters_[cluster];
  const int hub_count = static_cast<int>(part.centres.size());
  if (place == part.nodes.size()) {
    if (hub_count >= instance_.hubs_per_cluster.min) choose_hubs(cluster + 1, 0, paid);
    return;
  }
  const int node = part.nodes[place];
  if (node == part.centres.front() || !instance_.must_be_hub(node)) choose_hubs(cluster, place + 1, paid);
  if (node <= part.centres.front() || !instance_.may_be_hub(node) ||
      hub_count == instance_.hubs_per_cluster.max)
    return;
  part.centres.push_back(node);
  choose_hubs(cluster, place + 1, paid + instance_.hub_cost(node));
  part.centres.pop_back();
}

// Traffic may leave a cluster and come back, so it ties all the layers together.
void Completion::complete_with_hubs(double paid) {
  double building = 0;
  for (const Part& cluster : clusters_) building += costs_.cost(cluster);
  if (room(paid + building) < least_traffic_) return;
  gather_backbone();
  building += costs_.cost(backbone_);
  if (room(paid + building) < least_traffic_) return;
  if (!instance_.has_traffic()) return submit(cheapest_build(instance_, backbone_, pace_), true);
  std::vector<Part> parts{backbone_};
  parts.insert(parts.end(), clusters_.begin(), clusters_.end());
  submit(search_links(instance_, parts, instance_.demands, room(paid), pace_), false);
}

void Completion::gather_backbone() {
  backbone_.nodes.clear();
  for (const Part& cluster : clusters_)
    backbone_.nodes.insert(backbone_.nodes.end(), cluster.centres.begin(), cluster.centres.end());
  std::sort(backbone_.nodes.begin(), backbone_.nodes.end());
}

std::vector<Demand> Completion::backbone_flows() const {
  const int count = static_cast<int>(clusters_.size());
  std::vector<int> cluster_of(instance_.node_count);
  for (int index = 0; index < count; ++index) {
    for (const int node : clusters_[index].nodes) cluster_of[node] = index;
  }
  Table volume(count, 0);
  for (const Demand& demand : instance_.demands)
    volume[cluster_of[demand.from]][cluster_of[demand.to]] += demand.volume;
  std::vector<Demand> flows;
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b < a; ++b) {
      if (volume[a][b] + volume[b][a] > 0)
        flows.push_back(
            {clusters_[a].centres.front(), clusters_[b].centres.front(), volume[a][b] + volume[b][a]});
    }
  }
  pace_.spend(2000 + 3 * std::ssize(instance_.demands));
  return flows;
}

// `with_clusters` adds their own cheapest networks to the one given.
void Completion::submit(Network network, bool with_clusters) {
  if (network.cost == kNotAllowed) return;
  HubsDesign design;
  design.links = std::move(network.links);
  double paid_for_links = network.cost;
  for (const Part& cluster : clusters_) {
    design.clusters.push_back({cluster.nodes, cluster.centres});
    if (!with_clusters) continue;
    const Network access = costs_.network(cluster);
    design.links.insert(design.links.end(), access.links.begin(), access.links.end());
    paid_for_links += access.cost;
  }
  if (pace_.stopped()) return;
  const double cost = record_.add(std::move(design));
  // Links are compared in doubles. Where earnings cancel nearly all that they cost, better ones may be
  // missed.
  const double least = cost - kLinkRounding * paid_for_links;
  if (instance_.grid.step() != 1 && !instance_.grid.closes(cost, least))
    unproved_bound_ = std::min(unproved_bound_, least);
}

}  // namespace tiernet::hubs
