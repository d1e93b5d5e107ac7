#include "hubs/lp/column_clustering.hpp"

namespace tiernet::hubs {
namespace {

constexpr long kFirstPricingSteps = 200;
constexpr int kColumnsByHub = 2;
constexpr int kLargestNeighbourhood = 9;

}  // namespace

ColumnClustering::ColumnClustering(const Instance& instance, ClusterSearch& search, int most_clusters,
                                   Master& master)
    : instance_(instance),
      search_(search),
      most_clusters_(most_clusters),
      first_column_(static_cast<int>(master.columns.size())),
      entries_(instance.node_count) {
  for (int hub = 0; hub < instance.node_count; ++hub) {
    MasterRow& row = master.rows.emplace_back(0, 0);
    row.add(hub, -1);
    row.members.push_back({hub, hub, 1});
  }
}

mip::Constraint ColumnClustering::express(MasterRow row) {
  if (row.members.empty()) return {std::move(row.columns), std::move(row.weights), row.lower, row.upper};
  std::vector<std::vector<MemberTerm>> by_hub(instance_.node_count);
  for (const MemberTerm& term : row.members) by_hub[term.hub].push_back(term);
  for (int index = 0; index < std::ssize(generated_); ++index) {
    double weight = 0;
    for (const MemberTerm& term : by_hub[generated_[index].hub]) {
      if (std::ranges::binary_search(generated_[index].nodes, term.node)) weight += term.weight;
    }
    if (weight != 0) row.add(first_column_ + index, weight);
  }
  terms_.push_back(std::move(row.members));
  return {std::move(row.columns), std::move(row.weights), row.lower, row.upper,
          static_cast<int>(terms_.size()) - 1};
}

void ColumnClustering::read(MasterPoint& point) const {
  for (int index = 0; index < std::ssize(generated_); ++index) {
    const double value = point.x[first_column_ + index];
    if (value == 0) continue;
    for (const int node : generated_[index].nodes) point.z[node][generated_[index].hub] += value;
  }
}

// With no backbone, a whole point may share a cluster among hubs. The cheapest is taken.
std::vector<Cluster> ColumnClustering::round(const MasterPoint& point) const {
  const bool is_whole = most_fractional_pair(point.x) < 0;
  std::vector<std::pair<double, int>> ranked;
  for (int index = 0; index < std::ssize(generated_); ++index) {
    const double value = point.x[first_column_ + index];
    const Generated& item = generated_[index];
    if (value > 1e-5)
      ranked.emplace_back(is_whole ? item.cost + instance_.hub_cost(item.hub) : -value, index);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<Cluster> clusters;
  std::vector<char> taken(instance_.node_count, 0);
  for (const auto& entry : ranked) {
    const Generated& item = generated_[entry.second];
    if (std::ranges::any_of(item.nodes, [&](int node) { return taken[node] != 0; })) continue;
    for (const int node : item.nodes) taken[node] = 1;
    clusters.push_back({item.nodes, {item.hub}});
  }
  return clusters;
}

void ColumnClustering::append_links(const MasterPoint& /*point*/, Pace& pace, HubsDesign& design) const {
  for (const Cluster& cluster : design.clusters) {
    const Network access = cheapest_build(instance_, {kAccess, cluster.nodes, cluster.hubs}, pace);
    design.links.insert(design.links.end(), access.links.begin(), access.links.end());
  }
}

// A decision is 2 (a n + b), and 1 more for "together".
void ColumnClustering::enter(std::span<const int> decisions) {
  rules_.clear();
  for (const int decision : decisions)
    rules_.push_back(
        {decision / 2 / instance_.node_count, decision / 2 % instance_.node_count, decision % 2 == 1});
}

bool ColumnClustering::allows(int column) const {
  if (column < first_column_) return true;
  const std::vector<int>& nodes = generated_[column - first_column_].nodes;
  return std::ranges::all_of(rules_, [&](const PairRule& rule) {
    const bool has_a = std::ranges::binary_search(nodes, rule.a);
    const bool has_b = std::ranges::binary_search(nodes, rule.b);
    return rule.together ? has_a == has_b : !(has_a && has_b);
  });
}

std::optional<std::array<int, 2>> ColumnClustering::split(std::span<const double> x) {
  const int pair = most_fractional_pair(x);
  if (pair < 0) return std::nullopt;
  return std::array{2 * pair + 1, 2 * pair};
}

// As a n + b, or -1.
int ColumnClustering::most_fractional_pair(std::span<const double> x) const {
  const int nodes = instance_.node_count;
  Table shared(nodes, 0);
  for (int index = 0; index < std::ssize(generated_); ++index) {
    if (x[first_column_ + index] == 0) continue;
    for (const int a : generated_[index].nodes) {
      for (const int b : generated_[index].nodes) shared[a][b] += x[first_column_ + index];
    }
  }
  std::pair best{1e-6, -1};
  for (int a = 0; a < nodes; ++a) {
    for (int b = 0; b < a; ++b)
      best = std::max(best, {std::min(shared[a][b], 1 - shared[a][b]), a * nodes + b});
  }
  return best.second;
}

// Returns the most that the sizes of one cluster's dual terms can add up to.
double ColumnClustering::read_duals(const mip::LinearProgram& lp) {
  gain_.assign(instance_.node_count, 0);
  for (std::vector<Entry>& entries : entries_) entries.clear();
  std::vector<double> magnitude(instance_.node_count, 0);
  for (int row = 0; row < lp.row_count(); ++row) {
    if (lp.row(row).tag < 0) continue;
    for (const MemberTerm& term : terms_[lp.row(row).tag]) {
      gain_[term.hub][term.node] += lp.duals()[row] * term.weight;
      magnitude[term.hub] += std::abs(lp.duals()[row] * term.weight);
      entries_[term.hub].push_back({row, term.node, term.weight});
    }
  }
  return *std::ranges::max_element(magnitude);
}

// Those that must be hubs come first, then those that gain most from being one.
std::vector<int> ColumnClustering::hubs_in_order(const mip::LinearProgram& lp) const {
  std::vector<int> hubs;
  for (int hub = 0; hub < instance_.node_count; ++hub) {
    if (lp.upper(hub) > 0) hubs.push_back(hub);
  }
  const auto key = [&](int hub) {
    return std::tuple(-lp.lower(hub), gain_[(hub + 1) % gain_.size()][hub] - gain_[hub][hub], hub);
  };
  std::sort(hubs.begin(), hubs.end(), [&](int a, int b) { return key(a) < key(b); });
  return hubs;
}

mip::Pricer::Proof ColumnClustering::price(const mip::LinearProgram& lp, bool with_costs, const Stop& stop,
                                           std::vector<mip::NewColumn>& columns) {
  const double magnitude = read_duals(lp);
  if (generated_.empty() && rules_.empty()) generate_neighbourhoods(columns);
  if (!columns.empty()) return {};
  const std::vector<int> hubs = hubs_in_order(lp);
  // Where only the hub's own gain depends on it, a set needs to be searched from its best hub alone.
  const bool first_hub_is_best = !instance_.has_backbone() && instance_.access().topology != Topology::star;
  std::vector<double> least(hubs.size(), -kNotAllowed);
  for (long steps = kFirstPricingSteps; columns.empty() && std::ranges::count(least, -kNotAllowed) > 0;
       steps *= 8) {
    std::vector<int> candidates;
    for (int node = 0; node < instance_.node_count; ++node) {
      if (lp.lower(node) == 0) candidates.push_back(node);
    }
    for (std::size_t rank = 0; rank < hubs.size(); ++rank) {
      const int hub = hubs[rank];
      const bool is_optional = std::erase(candidates, hub) > 0;
      if (least[rank] == -kNotAllowed) {
        ClusterSearch::Answer answer =
            search_.search({hub, gain_[hub], candidates, rules_, with_costs, steps});
        if (stop.requested()) return {};
        if (answer.is_proved) least[rank] = answer.least;
        for (int kept = 0;
             kept < kColumnsByHub && !answer.clusters.empty() && answer.least < -1e-11 * magnitude; ++kept) {
          generate(hub, std::move(answer.clusters.back()), columns);
          answer.clusters.pop_back();
        }
      }
      if (is_optional && !first_hub_is_best) candidates.push_back(hub);
    }
  }
  std::sort(least.begin(), least.end());
  // A cluster's cost is a rounded sum, in which its revenue may have cancelled its links.
  Proof proof{with_costs && instance_.grid.step() != 1 ? -1e-14 * instance_.earnings : 0};
  for (int rank = 0; rank < std::min<long>(most_clusters_, std::ssize(least)); ++rank)
    proof.missing += least[rank] - 1e-14 * magnitude;
  return proof;
}

// Each hub with its nearest nodes: a start that keeps the first duals, and so the first searches, within
// reason.
void ColumnClustering::generate_neighbourhoods(std::vector<mip::NewColumn>& columns) {
  const Range sizes{instance_.cluster_size.min, std::min(instance_.cluster_size.max, kLargestNeighbourhood)};
  for (int hub = 0; hub < instance_.node_count; ++hub) {
    std::vector<std::pair<double, int>> ranked;
    for (int node = 0; node < instance_.node_count; ++node) {
      if (node != hub && !instance_.must_be_hub(node))
        ranked.emplace_back(instance_.access().cost[hub][node], node);
    }
    std::sort(ranked.begin(), ranked.end());
    std::vector<int> nodes{hub};
    for (int size = 1; instance_.may_be_hub(hub) && size <= sizes.max; ++size) {
      if (size >= sizes.min && search_.cost(nodes, hub) != kNotAllowed) generate(hub, nodes, columns);
      if (size > std::ssize(ranked)) break;
      nodes.insert(std::ranges::upper_bound(nodes, ranked[size - 1].second), ranked[size - 1].second);
    }
  }
}

void ColumnClustering::generate(int hub, std::vector<int> nodes, std::vector<mip::NewColumn>& columns) {
  if (!known_.emplace(hub, nodes).second) return;
  mip::NewColumn& column = columns.emplace_back();
  column.column = {search_.cost(nodes, hub), 0, 2};
  for (const Entry& entry : entries_[hub]) {
    if (!std::ranges::binary_search(nodes, entry.node)) continue;
    if (column.rows.empty() || column.rows.back() != entry.row) {
      column.add(entry.row, entry.weight);
    } else if ((column.weights.back() += entry.weight) == 0) {
      column.rows.pop_back();
      column.weights.pop_back();
    }
  }
  generated_.push_back({hub, std::move(nodes), column.column.cost});
}

}  // namespace tiernet::hubs
