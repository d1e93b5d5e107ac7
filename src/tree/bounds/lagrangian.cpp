#include "tree/bounds/lagrangian.hpp"

#include <algorithm>
#include <cmath>

#include "tree/bounds/first_rows.hpp"

namespace tiernet::tree {
namespace {

constexpr int kStepsPerEvaluation = 25;
constexpr double kStepsThatEvaluationTakes = 5;
constexpr double kCoolingShare = 0.4;  // Of the time.
constexpr int kStepsUntilSlow = 1500;
constexpr int kLeastSteps = 1000;
constexpr double kLeastRise = 1e-5;  // Of the bound, while the steps double.
constexpr double kRounding = 1e-10;  // Of the amounts in the bound. Sums of a million doubles lose less.

constexpr int kStepsPerRescaling = 4;
constexpr float kRescalingPerStep = 0.4F;
constexpr Pace kFirstPace{.step = 0.4F, .memory = 0.1F, .drift = 0.25F};
constexpr double kStepsToHalve = 130;  // The step's length.
constexpr double kColdest = 0.02;

// In one step.
constexpr long kWorkPerBlock = 40;
constexpr long kWorkPerAwakeBlock = 100;
constexpr long kWorkPerRowEntry = 2;
constexpr long kWorkPerPart = 50;

// A block takes about 170 bytes. A city gets fewer for each customer than a town.
constexpr long kBlocksPerCustomer = 250;
constexpr long kLeastBlocksPerCustomer = 60;
constexpr long kLeastBlocks = 300'000;
constexpr long kPlentyOfBlocks = 1'500'000;

long blocks_for(const LimitedInstance& limited) {
  const long customers = std::ssize(limited.terminals());
  return std::clamp(kBlocksPerCustomer * customers, kLeastBlocks,
                    std::max(kPlentyOfBlocks, kLeastBlocksPerCustomer * customers));
}

// No design costs more than this, so a bound above it proves that there is none.
double dearest_design(const LimitedInstance& limited) {
  double total = 0;
  for (const int state : limited.graph().nodes()) {
    double dearest = 0;
    for (const int index : limited.ways_into(state)) {
      const LimitedArc& arc = limited.arc(index);
      if (arc.leaves_out()) dearest = std::max(dearest, limited.prize(state));
      for (const Size& size : limited.catalogue(arc).sizes())
        dearest = std::max(
            dearest, arc.cost + limited.trench_cost(arc) + arc.length * size.cost_at(limited.total_load()));
      if (limited.may_lie_in_ring(arc)) total += dearest;
    }
    total += dearest;
  }
  return total * (1 + 1e-6);
}

}  // namespace

Lagrangian::Lagrangian(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
                       std::span<const int> guide, std::span<const int> design, Random random,
                       const Stop& stop, const PriceSettings& settings)
    : families_(form_families(limited, ranges, design,
                              settings.blocks > 0 ? settings.blocks : blocks_for(limited), stop)),
      tolls_(tolls_of(limited, ranges)),
      prices_(families_.family_of_block.size()),
      drops_(limited, ranges, families_, settings.prices_drop),
      goals_(limited),
      rows_(first_rows(limited, ranges, skeleton, guide, random, stop)),
      buyers_(limited, families_, tolls_, prices_, drops_),
      sellers_(limited, ranges, skeleton, families_, tolls_, prices_, drops_),
      rewards_(sellers_.part_costs().size(), 0),
      bought_(rewards_.size(), 0),

      dearest_design_(dearest_design(limited)),
      seconds_(stop.remaining()),
      pace_(kFirstPace) {
  sellers_.share_out_facilities();
  rows_.scale_by(sellers_.part_costs());
}

double Lagrangian::evaluate() {
  if (families_.all.empty()) return 0;
  const double rows = rows_.reward(At::centre, rewards_);
  goals_.reward(rewards_);
  sellers_.price_ways_out(At::centre, rewards_);
  const double paths = buyers_.cost_at_centres();
  // With finite prices, as at first, only a terminal that cannot be reached makes this infinite.
  if (!std::isfinite(paths)) return steps_ == 0 ? bound_ = kNoLimit : 0;

  const double loss = sellers_.loss_at_centres(rewards_);
  double size = paths - loss;
  for (int row = 0; row < rows_.size(); ++row) size += rows_.row(row).centre;
  bound_on_terms_ = paths + rows + loss - drops_.refund() - kRounding * size;
  const double value = goals_.bound_from(bound_on_terms_);
  if (value > bound_) tangent_ = {goals_.terms(), bound_on_terms_};
  if (value > bound_) bound_ = value > dearest_design_ ? kNoLimit : value;
  return value;
}

void Lagrangian::step() {
  rows_.reward(At::trial, rewards_);
  goals_.reward(rewards_);
  sellers_.price_ways_out(At::trial, rewards_);
  buyers_.choose_paths();
  sellers_.choose_and_learn(rewards_, pace_, bought_);
  goals_.note(bought_);
  rows_.learn(bought_, pace_);
  drops_.learn(pace_);
  if (++steps_ % kStepsPerRescaling == 0) buyers_.rescale(kRescalingPerStep * pace_.step);
}

long Lagrangian::advance(const Stop& stop) {
  if (families_.all.empty()) return 1;
  long work = 0;
  double seconds_per_step = 0;
  for (int round = 0; round < kStepsPerEvaluation; ++round) {
    // The last steps are the best, and must leave the time to evaluate them.
    const double began = stop.elapsed();
    if (stop.requested() || (round > 0 && stop.remaining() < kStepsThatEvaluationTakes * seconds_per_step))
      break;
    // Shorter steps leave less noise in the centres, so they shrink to nothing as the time runs out.
    const double warmth = std::isfinite(seconds_)
                              ? std::clamp(stop.remaining() / (kCoolingShare * seconds_), kColdest, 1.0)
                              : 1;
    pace_.step = static_cast<float>(kFirstPace.step * warmth / (1 + steps_ / kStepsToHalve));
    step();
    seconds_per_step = stop.elapsed() - began;
    work += kWorkPerBlock * std::ssize(prices_.trial) + kWorkPerAwakeBlock * sellers_.awake_blocks() +
            kWorkPerRowEntry * rows_.entries() + kWorkPerPart * std::ssize(rewards_);
  }
  if (stop.requested()) return work;
  evaluate();
  goals_.steer(bound_on_terms_);

  if (bound_ > bound_at_last_rise_ * (1 + kLeastRise)) {
    bound_at_last_rise_ = bound_;
    steps_at_last_rise_ = steps_;
  }
  return work;
}

bool Lagrangian::has_slowed() const {
  return steps_ >= kStepsUntilSlow || has_converged();
}

bool Lagrangian::has_converged() const {
  return families_.all.empty() || bound_ == kNoLimit || steps_ > kLeastSteps + 2 * steps_at_last_rise_;
}

}  // namespace tiernet::tree
