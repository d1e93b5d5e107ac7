#include "hubs/exact/part_costs.hpp"

namespace tiernet::hubs {
namespace {

// Smaller clusters are solved outright, which is quicker than solving them again for each higher cutoff.
constexpr std::size_t kSmallestLazyCluster = 6;
constexpr std::uint16_t kCentreMark = 0x8000;
static_assert(kMostNodes < kCentreMark);

}  // namespace

bool PartCosts::counts_traffic(const Part& part) const {
  return part.layer == kAccess && instance_.has_traffic() && instance_.single_hub();
}

std::vector<Demand> PartCosts::cluster_flows(const Part& part) const {
  std::vector<Demand> flows;
  const int hub = part.centres.front();
  for (const int node : part.nodes) {
    if (node == hub) continue;
    double to_hub = 0;
    for (const Partner& partner : instance_.volumes[node]) {
      if (partner.node == hub || !std::ranges::binary_search(part.nodes, partner.node)) {
        to_hub += partner.amount;
      } else if (node < partner.node) {
        flows.push_back({node, partner.node, partner.amount});
      }
    }
    if (to_hub > 0) flows.push_back({node, hub, to_hub});
  }
  return flows;
}

double PartCosts::cost(const Part& part, double cutoff) {
  const bool with_traffic = counts_traffic(part);
  const bool centres_matter = with_traffic || instance_.access().topology == Topology::star;
  key_.assign(part.layer == kBackbone ? 1 : 0, kCentreMark - 1);
  for (const int node : part.nodes) {
    const bool marked = centres_matter && std::ranges::find(part.centres, node) != part.centres.end();
    key_.push_back(static_cast<std::uint16_t>(marked ? node | kCentreMark : node));
  }

  pace_.spend(100);
  auto [known, is_new] = known_.find_or_add(key_);
  if (is_new) known = {build_cost(instance_, part, pace_), !with_traffic};
  if (known.exact || known.lower == kNotAllowed) return known.lower;
  if (part.nodes.size() < kSmallestLazyCluster) cutoff = kNotAllowed;
  if (!is_new && known.lower > cutoff) return known.lower;

  const std::vector<Demand> flows = cluster_flows(part);
  if (is_new) known.lower = std::max(known.lower, links_bound(instance_, part, flows, pace_));
  if (known.lower > cutoff) return known.lower;
  // Looking a little further saves searching again for each slightly higher cutoff.
  cutoff += 0.03 * std::abs(cutoff);
  const double found = search_links(instance_, {&part, 1}, flows, cutoff, pace_).cost;
  known = found <= cutoff ? Known{found, true} : Known{std::nextafter(cutoff, kNotAllowed), false};
  return known.lower;
}

Network PartCosts::network(const Part& part) {
  if (!counts_traffic(part)) return cheapest_build(instance_, part, pace_);
  return search_links(instance_, {&part, 1}, cluster_flows(part), kNotAllowed, pace_);
}

}  // namespace tiernet::hubs
