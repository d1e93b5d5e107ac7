#include "tree/design/penalty_control.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tiernet::tree {
namespace {

// In unit costs. A customer's worth of load or of length costs one.
constexpr double kUsualOverdrop = 20;
constexpr double kUsualConflict = 2;
// For each unit of money.
constexpr double kUsualExposure = 2;
constexpr double kUsualOverspend = 0.5;

// As factors on the usual penalties.
constexpr double kFirstSeverity = 100;
constexpr double kHardening = 1.2;
constexpr double kMostSeverity = 1e9;
constexpr double kCeilingOverSeverity = 10;
constexpr double kLowestFloor = 0.2;
constexpr double kHighestFloor = 2;
constexpr double kSpreadOfStarts = 2;

// For each call. Up to `kLateProgress` the search may keep a few faults, and after it the penalties rise
// steeply.
constexpr double kRise = 1.15;
constexpr double kLateRise = 1.5;
constexpr double kFall = 0.85;
constexpr double kLateProgress = 0.8;
constexpr double kRemembrance = 0.1;

constexpr double kNegligibleCost = 1e-9;  // Of the unit. Less could be rounding.

// With more faults than this, an episode cannot mend them all, and is asked to get below this share.
constexpr int kFewFaults = 3;
constexpr double kShareLeft = 0.9;

constexpr auto kPenaltyKinds =
    std::to_array({&Penalties::overload, &Penalties::overreach, &Penalties::overdrop, &Penalties::exposure,
                   &Penalties::conflict, &Penalties::overspend, &Penalties::shortfall});

double positive_or_one(double amount) {
  return amount > 0 ? amount : 1;
}

}  // namespace

PenaltyControl::PenaltyControl(const LimitedInstance& limited) : severity_(kFirstSeverity) {
  const double cost = limited.cost_of_first_ways();
  unit_cost_ = positive_or_one(cost / positive_or_one(static_cast<double>(limited.terminals().size())));
}

void PenaltyControl::measure(const Draft& draft) {
  const LimitedInstance& limited = draft.limited();
  double length = 0;
  double served = 0;
  for (const int index : draft.layout().arcs) {
    const LimitedArc& arc = limited.arc(index);
    if (arc.is_link()) length += arc.length;
    if (arc.kind == ArcMeaning::Kind::serve) ++served;
  }
  if (served > 0 && draft.score().cost > kNegligibleCost * unit_cost_)
    unit_cost_ = draft.score().cost / served;
  const double customers = positive_or_one(static_cast<double>(limited.terminals().size()));
  usual_ = {.overload = cost_per(unit_cost_, limited.total_load() / customers),
            .overreach = cost_per(unit_cost_, length / positive_or_one(served)),
            .overdrop = kUsualOverdrop * unit_cost_,
            .exposure = kUsualExposure,
            .conflict = kUsualConflict * unit_cost_,
            .overspend = kUsualOverspend,
            .aim = usual_.aim};
  usual_.shortfall = kUsualOverspend * usual_.overload;
  current_ = usual_.times(kFirstSeverity);
}

void PenaltyControl::harden() {
  severity_ = std::min(severity_ * kHardening, kMostSeverity);
}

void PenaltyControl::begin_episode(const Score& outset, Random& random) {
  if (remembered_.overload == 0) remembered_ = usual_;
  outset_ = outset;
  current_ = remembered_.times(log_uniform(random, 1 / kSpreadOfStarts, kSpreadOfStarts));
  // Annealing finds more where savings count for something, since they can be spent later.
  current_.aim = usual_.aim;
  if (usual_.aim.strictness > 0) current_.aim.strictness *= random.uniform();
  floor_ = log_uniform(random, kLowestFloor, kHighestFloor);
}

void PenaltyControl::steer(const Score& score, double progress, double pace) {
  const double allowance = unit_cost_ * (std::max(0.0, 1 - progress / kLateProgress) + 1e-9);
  const double rise = progress > kLateProgress ? kLateRise : kRise;
  const auto steer_one = [&](double Penalties::*kind, double excess, double at_outset) {
    const double left = outset_.faults > kFewFaults ? kShareLeft * at_outset : 0;
    const bool is_broken = usual_.aim.faults(score) > 0 && usual_.*kind * (excess - left) > allowance;
    current_.*kind = std::clamp(current_.*kind * std::pow(is_broken ? rise : kFall, pace),
                                usual_.*kind * floor_, usual_.*kind * severity_ * kCeilingOverSeverity);
  };
  steer_one(&Penalties::overload, score.overload, outset_.overload);
  steer_one(&Penalties::overreach, score.overreach, outset_.overreach);
  steer_one(&Penalties::overdrop, score.overdrop, outset_.overdrop);
  steer_one(&Penalties::exposure, score.exposure, outset_.exposure);
  steer_one(&Penalties::overspend, usual_.aim.overspend(score), 0);
  steer_one(&Penalties::shortfall, usual_.aim.shortfall(score), 0);
  steer_one(&Penalties::conflict, score.conflicts, outset_.conflicts);
}

void PenaltyControl::remember() {
  for (const auto kind : kPenaltyKinds)
    remembered_.*kind *= std::pow(current_.*kind / remembered_.*kind, kRemembrance);
}

}  // namespace tiernet::tree
