#include "hubs/lp/cluster_search.hpp"

#include <numeric>

#include "hubs/distances.hpp"

namespace tiernet::hubs {
namespace {

// Up to four nodes, the sum of the detours is the shortest tour.
constexpr int kSmallestSolvedTour = 5;
constexpr int kLargestSolvedTour = 10;

}  // namespace

ClusterSearch::ClusterSearch(const Instance& instance, Pace& pace)
    : instance_(instance), pace_(pace), costs_(instance, pace), candidates_(instance.cluster_size.max + 2) {
  const Topology topology = instance.access().topology;
  tour_share_ = topology == Topology::ring ? 1 : topology == Topology::tree ? 0.5 : 0;
  if (tour_share_ > 0) distance_ = shortest_distances(instance.access().cost, pace);
  for (int node = 0; node < instance.node_count; ++node) {
    std::vector<double>& halves = halves_.emplace_back(1, 0);
    for (int other = 0; other < instance.node_count; ++other) {
      if (other != node) halves.push_back(pair_term(node, other) / 2);
    }
    std::sort(halves.begin() + 1, halves.end());
    std::partial_sum(halves.begin(), halves.end(), halves.begin());
  }
}

double ClusterSearch::pair_term(int a, int b) const {
  const double link = instance_.access().topology == Topology::full ? instance_.access().cost[a][b] : 0;
  return query_.with_costs || link == kNotAllowed ? link - instance_.revenue(a, b) : 0;
}

double ClusterSearch::shape_bound(double tour) const {
  return query_.with_costs || tour == kNotAllowed ? tour_share_ * tour : 0;
}

double ClusterSearch::cost(const std::vector<int>& nodes, int hub) {
  double cost = costs_.cost({kAccess, nodes, {hub}});
  for (std::size_t a = 0; a < nodes.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) cost -= instance_.revenue(nodes[a], nodes[b]);
  }
  return cost;
}

ClusterSearch::Answer ClusterSearch::search(const Query& query) {
  query_ = query;
  answer_ = {};
  const int hub = query.hub;
  set_.assign(1, hub);
  candidates_[1].clear();
  for (const int node : query.candidates) {
    double link = instance_.access().topology == Topology::star ? instance_.access().cost[hub][node] : 0;
    if (!query.with_costs && link != kNotAllowed) link = 0;
    candidates_[1].push_back({node, link + pair_term(hub, node) - query.gain[node], 0,
                              tour_share_ > 0 ? 2 * distance_[hub][node] : 0});
  }
  extend(-query.gain[hub], 0);
  return std::move(answer_);
}

// `value` is all of the set's reduced cost but the links of a ring or a tree. `tour` is a bound on its tour.
void ClusterSearch::extend(double value, double tour) {
  const int size = static_cast<int>(set_.size());
  std::vector<Candidate>& candidates = candidates_[size];
  if (--query_.most_steps < 0 || !pace_.spend(40 + (20 + 2 * size) * std::ssize(candidates)))
    answer_.is_proved = false;
  bool rules_are_met = true;
  if (!answer_.is_proved || !rules_allow(rules_are_met)) return;
  const Range sizes = instance_.cluster_size;
  if (rules_are_met && size >= sizes.min && value + shape_bound(tour) < answer_.least) consider_set(value);
  if (size == sizes.max || !rank_candidates(value + shape_bound(tour))) return;
  if (tour_share_ > 0 && query_.with_costs && size >= kSmallestSolvedTour && size <= kLargestSolvedTour)
    tour = shortest_tour();

  std::vector<Candidate>& next = candidates_[size + 1];
  const int count = static_cast<int>(candidates.size());
  for (int place = 0; place < count && place + sizes.min - size <= count && answer_.is_proved; ++place) {
    const Candidate& chosen = candidates[place];
    double hope = value + chosen.hope;
    for (int more = 1; size + more < sizes.max && place + more < count; ++more) {
      if (size + more < sizes.min || candidates[place + more].hope < 0) hope += candidates[place + more].hope;
    }
    if (hope + shape_bound(tour) >= answer_.least) return;
    if (hope + shape_bound(tour + chosen.detour) >= answer_.least) continue;
    next.clear();
    for (int later = place + 1; later < count && size + 1 < sizes.max; ++later) {
      Candidate& item = next.emplace_back(candidates[later]);
      item.adds += pair_term(chosen.node, item.node);
      for (int member = 0; member < size && tour_share_ > 0; ++member) {
        const double* from_member = distance_[set_[member]];
        item.detour = std::min(item.detour, from_member[item.node] + distance_[chosen.node][item.node] -
                                                from_member[chosen.node]);
      }
    }
    set_.push_back(chosen.node);
    extend(value + chosen.adds, tour + chosen.detour);
    set_.pop_back();
  }
}

// Sorts the candidates by hope, without those that cannot be in a better cluster. False if there is none.
bool ClusterSearch::rank_candidates(double base) {
  const int size = static_cast<int>(set_.size());
  std::vector<Candidate>& candidates = candidates_[size];
  const int fewest = std::max(1, instance_.cluster_size.min - size);
  const int most = std::min(instance_.cluster_size.max - size, static_cast<int>(candidates.size()));
  if (fewest > most) return false;
  for (Candidate& item : candidates) {
    const double* halves = halves_[item.node].data();
    item.hope = item.adds + (query_.with_costs ? *std::min_element(halves + fewest - 1, halves + most) : 0);
  }
  const auto by_hope = [](const Candidate& a, const Candidate& b) {
    return std::tie(a.hope, a.node) < std::tie(b.hope, b.node);
  };
  // The most that the companions of any one candidate can give.
  std::partial_sort(candidates.begin(), candidates.begin() + most - 1, candidates.end(), by_hope);
  for (int rank = 0; rank + 1 < most; ++rank) {
    if (rank + 1 < fewest || candidates[rank].hope < 0) base += candidates[rank].hope;
  }
  std::erase_if(candidates, [&](const Candidate& item) {
    return base + item.hope + shape_bound(item.detour) >= answer_.least;
  });
  std::sort(candidates.begin(), candidates.end(), by_hope);
  return std::ssize(candidates) >= fewest;
}

// Whether the set can still keep the rules; `are_met` is cleared if it does not as it is.
bool ClusterSearch::rules_allow(bool& are_met) const {
  const std::vector<Candidate>& candidates = candidates_[set_.size()];
  for (const PairRule& rule : query_.rules) {
    const bool has_a = std::ranges::find(set_, rule.a) != set_.end();
    const bool has_b = std::ranges::find(set_, rule.b) != set_.end();
    if (!rule.together && has_a && has_b) return false;
    if (!rule.together || has_a == has_b) continue;
    are_met = false;
    if (std::ranges::find(candidates, has_a ? rule.b : rule.a, &Candidate::node) == candidates.end())
      return false;
  }
  return true;
}

void ClusterSearch::consider_set(double value) {
  part_.nodes = set_;
  std::sort(part_.nodes.begin(), part_.nodes.end());
  const double links = tour_share_ > 0 ? costs_.cost(part_) : 0;
  if (query_.with_costs || links == kNotAllowed) value += links;
  if (value >= answer_.least) return;
  answer_.least = value;
  answer_.clusters.push_back(part_.nodes);
}

double ClusterSearch::shortest_tour() {
  key_.assign(set_.begin(), set_.end());
  std::sort(key_.begin(), key_.end());
  auto [tour, is_new] = tours_.find_or_add(key_);
  if (is_new) tour = small_ring_length(distance_, set_, pace_);
  pace_.spend(100);
  return tour;
}

}  // namespace tiernet::hubs
