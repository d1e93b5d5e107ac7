#include "tree/limits/designer.hpp"

#include <algorithm>

#include "tree/limits/placement.hpp"
#include "tree/limits/relaxations.hpp"

namespace tiernet::tree {
namespace {

constexpr long kWorkPerArcAndTurn = 200;
constexpr int kLeastTurnsWithoutGain = 60;

}  // namespace

Designer::Designer(const LimitedInstance& limited, BestNetwork& best, Random random)
    : limited_(limited), best_(best), random_(random) {}

void Designer::suggest_trenches(std::vector<int> edges) {
  const std::lock_guard lock(mutex_);
  suggested_trenches_.push_back(std::move(edges));
}

void Designer::suggest_arcs(std::vector<int> arcs) {
  const std::lock_guard lock(mutex_);
  suggested_arcs_.push_back(std::move(arcs));
}

bool Designer::is_stuck() const {
  const std::lock_guard lock(mutex_);
  return suggested_trenches_.empty() && suggested_arcs_.empty() &&
         turns_ - last_gain_ > std::max(kLeastTurnsWithoutGain, last_gain_);
}

void Designer::advance(const Stop& stop) {
  std::unique_lock lock(mutex_);
  const auto trenches = std::exchange(suggested_trenches_, {});
  const auto arcs = std::exchange(suggested_arcs_, {});
  lock.unlock();
  for (const auto& edges : trenches) try_trenches(edges, stop);
  for (const auto& suggestion : arcs) {
    try_arcs(suggestion, stop);
    try_trenches(trenches_of(suggestion), stop);
  }
  if (!search_ || best_.cost() < search_->network().cost()) try_arcs(best_.arcs(), stop);
  search_->run(kWorkPerArcAndTurn * limited_.graph().arc_count(), stop);
  publish();
  if (++turns_ % 2 == 0) try_trenches(trenches_of(search_->network().arcs()), stop);
}

// A new start gets a short search of its own before it is compared with the one that has had many.
void Designer::try_arcs(std::span<const int> arcs, const Stop& stop) {
  auto rival = std::make_unique<NeighbourhoodSearch>(limited_, Random(random_.next()));
  rival->start_from(arcs, stop);
  if (rival->network().missing() == 0) best_.offer(rival->network().arcs());
  rival->run(kWorkPerArcAndTurn / 8 * limited_.graph().arc_count(), stop);
  if (!search_ || !search_->is_better_than(*rival)) search_ = std::move(rival);
  publish();
}

void Designer::try_trenches(std::vector<int> edges, const Stop& stop) {
  const TreeProblem& problem = limited_.problem();
  if (stop.requested()) return;
  // Where the edges hold a cycle, the order decides which one is left out. The other edges follow, cheapest
  // first, so that sites and optional customers off the tree can be reached.
  random_.shuffle(edges);
  std::vector<char> listed(problem.edge_count(), 0);
  for (const int edge : edges) listed[edge] = 1;
  std::vector<std::pair<double, int>> others;
  for (int edge = 0; edge < problem.edge_count(); ++edge) {
    const double cost = problem.edge(edge).trench_cost + std::ranges::min(problem.edge(edge).cost);
    if (listed[edge] == 0 && cost != kNotAllowed) others.emplace_back(cost, edge);
  }
  std::sort(others.begin(), others.end());
  for (const auto& other : others) edges.push_back(other.second);
  const int grid_size = search_ ? random_.between(10, 20) : 8;
  const TreeDesign design = place_facilities(problem, edges, sources_of(problem), grid_size, stop);
  if (!stop.requested()) try_arcs(limited_.layering().arcs_of(design), stop);
}

std::vector<int> Designer::trenches_of(std::span<const int> arcs) const {
  std::vector<int> edges;
  for (const int arc : arcs) {
    if (limited_.is_link(arc)) edges.push_back(limited_.meaning(arc).edge);
  }
  return edges;
}

void Designer::publish() {
  const Network& network = search_->network();
  if (network.missing() > 0 || network.cost() >= best_.cost()) return;
  best_.offer(network.arcs());
  last_gain_ = turns_;
}

}  // namespace tiernet::tree
