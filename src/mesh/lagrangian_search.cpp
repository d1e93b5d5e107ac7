#include "mesh/lagrangian_search.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "core/parallel.hpp"

namespace tiernet::mesh {
namespace {

constexpr std::size_t kMostBytesOfParts = 600 << 20;
constexpr int kStepsPerRound = 100;
constexpr std::size_t kPartsPerWorkerAndStep = 16;

double doubt(double use) {
  return std::max(0.0, std::min(use, 1 - use));
}

}  // namespace

LagrangianSearch::LagrangianSearch(const Instance& instance, MeshRecord& record, std::uint64_t seed,
                                   const Stop& stop, bool with_heuristics)
    : instance_(instance),
      record_(record),
      random_(seed),
      with_heuristics_(with_heuristics),
      open_{{0, Choices(instance), nullptr}} {
  const Worker& first = workers_.emplace_back(instance, record, random_.next(), stop);
  most_stored_ = kMostBytesOfParts / (8 * first.multipliers.size() + 2 * instance.edges.size());
}

LagrangianSearch::Worker::Worker(const Instance& instance, MeshRecord& record, std::uint64_t seed,
                                 const Stop& stop)
    : random(seed),
      lagrangian(instance, stop),
      router(instance, record, random.next()),
      multipliers(lagrangian.first_multipliers(stop)) {}

double LagrangianSearch::bound() const {
  return open_.empty() ? kNotAllowed : std::ranges::min_element(open_, {}, &Part::bound)->bound;
}

void LagrangianSearch::run_heuristics(Worker& worker, const Stop& stop) const {
  if (!with_heuristics_ || worker.lagrangian.work() < worker.next_heuristic_work) return;
  const long work = 3'000'000 + worker.lagrangian.work() / 20'000;
  worker.next_heuristic_work = worker.lagrangian.work() + std::min(worker.lagrangian.work() / 5, 50 * work);
  // Two groups that the relaxation links are worth linking whichever hubs they get.
  Guide guide = worker.lagrangian.guide();
  for (int bundle = 0; bundle < instance_.bundle_count(); ++bundle) {
    double use = 0;
    for (const int edge : instance_.bundle(bundle)) use += guide.edge[edge];
    for (const int edge : instance_.bundle(bundle)) guide.edge[edge] = std::min(1.0, use);
  }
  if (!worker.router.construct(guide, stop)) return;
  // Where most links are missing, whole paths must change at once.
  if (instance_.bundle_count() < 4 * instance_.group_count())
    worker.router.improve(10L * instance_.traffic_count(), stop);
  improve_layout(instance_, {worker.router.hubs(), worker.router.links()}, guide, work, worker.random,
                 record_, stop);
}

// False if the part is closed.
bool LagrangianSearch::raise_bound(Part& part, double bound_elsewhere, Worker& worker,
                                   const Stop& stop) const {
  // A round is weak if it closes less than this share of the gap.
  const double weak_share = is_at_root_ ? 0.01 : 0.08;
  double last = -kNotAllowed;
  for (int round = 0, weak_rounds = 0; part.choices.tidy(instance_); ++round) {
    if (const auto layout = part.choices.only_layout(instance_)) {
      record_layout(instance_, *layout, record_, Stop());  // The part is closed on the strength of it.
      break;
    }
    if (weak_rounds >= (is_at_root_ ? 8 : 2) || stop.requested()) return true;
    const double bound = worker.lagrangian.ascend(part.choices, worker.multipliers, record_.objective(),
                                                  kStepsPerRound, round > 0, stop);
    part.bound = std::max(part.bound, bound);
    record_.offer_search_bound(std::min(part.bound, bound_elsewhere));
    if (part.bound > record_.cutoff()) break;
    if (stop.requested()) continue;
    run_heuristics(worker, stop);
    worker.lagrangian.fix(part.choices, record_.cutoff());
    const bool is_strong = bound - last > weak_share * (record_.objective() - bound);
    weak_rounds = is_strong ? 0 : weak_rounds + 1;
    last = bound;
  }
  return false;
}

// Divides on the hub or the pair of groups that is most in doubt, weighed by what it costs.
void LagrangianSearch::divide(Part part, const Worker& worker) {
  const Guide& guide = worker.lagrangian.guide();
  const Choices& choices = part.choices;
  std::vector<double> linked_cost(instance_.node_count(), 0);
  std::pair<double, int> link{-1, -1};
  int parallel = -1;
  for (int bundle = 0; bundle < instance_.bundle_count(); ++bundle) {
    double use = 0;
    double cost = 0;
    int count = 0;
    for (const int index : instance_.bundle(bundle)) {
      if (choices.may_build[index] == 0) continue;
      const Edge& edge = instance_.edges[index];
      use += guide.edge[index];
      cost += guide.edge[index] * edge.cost;
      for (const int node : {edge.from, edge.to}) linked_cost[node] += guide.edge[index] * edge.cost;
      if (++count == 2) parallel = index;
    }
    if (count > 0 && choices.must_link[bundle] == 0)
      link = std::max(link, {doubt(use) * cost / (use + 1e-9), bundle});
  }
  std::pair<double, int> hub{-1, -1};
  for (int group = 0; group < instance_.group_count(); ++group) {
    const auto is_open = [&](int node) { return choices.may_be_hub[node] != 0; };
    if (std::ranges::count_if(instance_.members[group], is_open) < 2) continue;
    for (const int node : instance_.members[group]) {
      const double weight = instance_.hub_cost[node] + 0.5 * linked_cost[node] / (guide.hub[node] + 1e-9);
      if (is_open(node)) hub = std::max(hub, {doubt(guide.hub[node]) * weight, node});
    }
  }

  part.multipliers =
      open_.size() < most_stored_ + 4 ? std::make_shared<std::vector<double>>(worker.multipliers) : nullptr;
  Part with = part;
  if (link.first > hub.first) {
    with.choices.must_link[link.second] = 1;
    for (const int edge : instance_.bundle(link.second)) part.choices.may_build[edge] = 0;
  } else if (hub.second >= 0) {
    with.choices.make_hub(instance_, hub.second);
    part.choices.may_be_hub[hub.second] = 0;
  } else {
    // Only parallel edges are left to choose from.
    for (const int edge : instance_.graph.incident(instance_.edges[parallel].from)) {
      if (edge != parallel && instance_.edges[edge].to == instance_.edges[parallel].to)
        with.choices.may_build[edge] = 0;
    }
    part.choices.may_build[parallel] = 0;
  }
  open_.push_back(std::move(part));
  open_.push_back(std::move(with));
}

std::optional<LagrangianSearch::Part> LagrangianSearch::take_part() {
  std::erase_if(open_, [&](const Part& part) { return part.bound > record_.cutoff(); });
  if (open_.empty()) return std::nullopt;
  // The least bound first, but depth first until there is a design, and once memory runs short.
  const bool dives = record_.objective() == kNotAllowed || 2 * open_.size() >= most_stored_;
  const auto next = dives ? open_.end() - 1 : std::ranges::min_element(open_, {}, &Part::bound);
  Part part = std::move(*next);
  open_.erase(next);
  return part;
}

void LagrangianSearch::step(const Stop& stop) {
  // A worker takes about as much memory as five stored parts.
  const std::size_t count =
      std::min<std::size_t>({open_.size(), 1 + most_stored_ / 5, static_cast<std::size_t>(thread_limit())});
  while (workers_.size() < count) workers_.emplace_back(instance_, record_, random_.next(), stop);
  const double least = bound();
  std::mutex mutex;
  std::size_t parts_left = count == 1 ? 1 : kPartsPerWorkerAndStep * count;
  in_parallel(static_cast<int>(count), [&](int index) {
    Worker& worker = workers_[index];
    for (std::unique_lock lock(mutex); parts_left > 0 && !stop.requested();) {
      std::optional<Part> part = take_part();
      parts_left = part ? parts_left - 1 : 0;
      if (!part) return;
      const double elsewhere = count == 1 ? bound() : least;
      lock.unlock();
      if (part->multipliers) worker.multipliers = *part->multipliers;
      const bool stays_open = raise_bound(*part, elsewhere, worker, stop);
      lock.lock();
      if (stays_open) divide(std::move(*part), worker);
    }
  });
  is_at_root_ = false;
}

}  // namespace tiernet::mesh
