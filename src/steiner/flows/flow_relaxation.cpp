#include "steiner/flows/flow_relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "steiner/dual/dual_ascent.hpp"
#include "steiner/flows/flow_bound.hpp"
#include "steiner/flows/regions.hpp"

namespace tiernet::steiner {
namespace {

constexpr int kSweepsPerTurn = 40;  // Between two refittings of the regions.
constexpr int kTurnsPerRound = 2;
// A node's size is the mean cost of its arcs, each up to this many typical ones, plus a share of one.
constexpr double kDearestCounted = 20;
constexpr double kTypicalPart = 0.4;
// Potentials have further to go in a large region, so they get the stiffer the more it exceeds this size.
constexpr double kPlainRegion = 100;
constexpr double kRegionExponent = 0.3;
constexpr double kStiffnessPerRootOfGap = 10;
constexpr double kMostFirstStiffness = 3;
constexpr double kLeastStiffness = 0.3;
constexpr double kMostStiffness = 8;
// The stiffness is steered towards this ratio, by a factor within these limits in each round.
constexpr double kShortfallPerOverdraft = 3;
constexpr double kAdaptingExponent = 0.2;
constexpr double kMostSoftening = 0.85;
constexpr double kMostStiffening = 1.5;
constexpr double kWidestFollowedGap = 0.07;  // A poorer solution is a worse start than no flow at all.
constexpr double kLiftPatience = 20;
constexpr int kRoundsBetweenIdleLifts = 3;
constexpr double kLeastTurnsLeft = 1;   // For another round to be worth its bound.
constexpr double kTurnsPerBound = 1.5;  // The time that it takes, with a lift.

}  // namespace

FlowRelaxation::FlowRelaxation(const Instance& instance, FlowState state)
    : instance_(instance), state_(std::move(state)) {}

void FlowRelaxation::prepare(const Surroundings& around) {
  const Digraph& graph = instance_.graph;
  for (const int node : graph.nodes()) {
    double sum = 0;
    int count = 0;
    for (const int arc : graph.in(node)) {
      // A facility or a prize says nothing of how fast potentials change along the streets.
      if (instance_.layer[graph.tail(arc)] != instance_.layer[node] || graph.tail(arc) == kRoot) continue;
      sum += std::min(static_cast<double>(instance_.cost[arc]), kDearestCounted * around.typical_cost);
      ++count;
    }
    node_size_.push_back(static_cast<float>(sum / std::max(1, count) + kTypicalPart * around.typical_cost));
  }
  node_stiffness_ = node_size_;
  sweeps_ = std::make_unique<Sweeps>(instance_, node_stiffness_);
  if (state_.sweeps > 0) return;
  // The closer the ascent has come, the less there is for the potentials to do.
  const double gap = 1 - promise_of(instance_, state_) / static_cast<double>(around.target);
  if (gap < kWidestFollowedGap) follow_solution(instance_, around.best, state_);
  state_.stiffness = std::clamp(kStiffnessPerRootOfGap * std::sqrt(std::max(0.0, gap)), kLeastStiffness,
                                kMostFirstStiffness);
}

// Each node takes the mean over the regions that it is in, weighted by their potentials.
void FlowRelaxation::weigh_nodes() {
  constexpr float kLeastWeight = 0.1F;
  struct Mean {
    float sum = 0;
    float weight = 0;
  };
  std::vector<Mean> means(node_size_.size());
  for (const Commodity& commodity : state_.commodities) {
    const double size = std::max(1.0, static_cast<double>(commodity.region.size()) / kPlainRegion);
    const auto factor = static_cast<float>(std::pow(size, kRegionExponent));
    for (const Commodity::Member& member : commodity.region) {
      const float weight = std::max(0.0F, member.mean) + kLeastWeight * node_size_[member.node];
      means[member.node].sum += weight * factor;
      means[member.node].weight += weight;
    }
  }
  for (std::size_t node = 0; node < means.size(); ++node) {
    const float factor = means[node].weight > 0 ? means[node].sum / means[node].weight : 1;
    node_stiffness_[node] = static_cast<float>(state_.stiffness) * factor * node_size_[node];
  }
}

DualBound FlowRelaxation::advance(const Surroundings& around) {
  if (!sweeps_) prepare(around);
  const auto seconds_left = [&] { return around.stop.remaining() - kTurnsPerBound * fastest_turn_; };
  const bool is_timed =
      instance_.graph.arc_count() >= kHugeArcCount && std::isfinite(around.stop.remaining());
  bool is_last = false;
  for (int turn = 0; !around.stop.requested(); ++turn) {
    // With no time for another round, this one takes all there is.
    is_last = is_last || (is_timed && slowest_turn_ > 0 &&
                          seconds_left() < (kTurnsPerRound + kLeastTurnsLeft - turn) * fastest_turn_);
    if (turn >= kTurnsPerRound && !is_last) break;
    const int sweeps = is_last
                           ? static_cast<int>(kSweepsPerTurn * std::min(1.0, seconds_left() / slowest_turn_))
                           : kSweepsPerTurn;
    if (sweeps < kSweepsPerTurn / 2) break;
    const double before = around.stop.elapsed();
    refit_regions(instance_, node_size_, state_, around.stop);
    weigh_nodes();
    around.work += sweeps_->run(state_, sweeps, around.stop);
    if (sweeps < kSweepsPerTurn) continue;
    fastest_turn_ = std::min(fastest_turn_, around.stop.elapsed() - before);
    slowest_turn_ = std::max(slowest_turn_, around.stop.elapsed() - before);
  }
  if (is_timed) rounds_until_lift_ = is_last ? 0 : 1;
  return bound(around);
}

DualBound FlowRelaxation::bound(const Surroundings& around) {
  if (around.stop.requested()) return {0, instance_.cost};
  DualBound dual = flow_bound(instance_, state_, around.stop);
  const Cost before = dual.bound;
  if (sweeps_) adapt_stiffness(before);
  if (before >= around.target || rounds_until_lift_-- > 0) return dual;
  // An ascent on what the potentials leave lifts the bound, by much at first and later by little.
  around.work +=
      kWorkPerAscentUnit * ascend(instance_, dual, {.patience = kLiftPatience}, around.random, around.stop);
  constexpr Cost kGapsPerGain = 16;
  const bool has_paid =
      dual.bound - before > (std::min(around.target, 2 * dual.bound) - before) / kGapsPerGain;
  rounds_until_lift_ = has_paid ? 0 : kRoundsBetweenIdleLifts;
  return dual;
}

// Stiff nodes meet the demands sooner, and soft ones overdraw the arcs less.
void FlowRelaxation::adapt_stiffness(Cost bound) {
  const double promise = promise_of(instance_, state_);
  double point_cost = 0;
  for (const int arc : instance_.graph.arcs())
    point_cost += state_.x[arc] * static_cast<double>(instance_.cost[arc]);
  overdraft_ = std::max(0.0, promise - static_cast<double>(bound));
  shortfall_ = std::abs(promise - point_cost);
  const double balance = std::max(0.0, promise - point_cost) / (kShortfallPerOverdraft * overdraft_ + 1);
  const double factor = std::clamp(std::pow(balance, kAdaptingExponent),
                                   state_.is_rough() ? 1 : kMostSoftening, kMostStiffening);
  state_.stiffness = std::clamp(state_.stiffness * factor, kLeastStiffness, kMostStiffness);
}

std::vector<double> FlowRelaxation::point() const {
  std::vector<double> x;
  x.reserve(state_.x.size());
  for (const float share : state_.x) x.push_back(share > 0 ? std::min(1.0F, share) : 0);
  return x;
}

}  // namespace tiernet::steiner
