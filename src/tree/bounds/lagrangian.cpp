#include "tree/bounds/lagrangian.hpp"

#include <algorithm>
#include <cmath>

#include "tree/bounds/first_rows.hpp"
#include "tree/limits/tune.hpp"

namespace tiernet::tree {
namespace {

constexpr int kStepsPerEvaluation = 25;
constexpr double kCoolingShare = 0.4;  // Of the time.
constexpr int kLeastSteps = 500;
constexpr double kLeastRise = 1e-5;  // Of the bound, while the steps double.
constexpr double kRounding = 1e-10;  // Of the amounts in the bound. Sums of a million doubles lose less.

long blocks_for(const LimitedInstance& limited) {
  const auto customers = static_cast<double>(limited.terminals().size());
  return static_cast<long>(std::clamp(TUNE("BLOCKS", 250) * customers, TUNE("LEASTB", 300'000.0),
                                      std::max(TUNE("MOSTB", 3e6), 80 * customers)));
}

// No design costs more than this, so a bound above it proves that there is none.
double dearest_design(const LimitedInstance& limited) {
  double total = 0;
  for (const int state : limited.graph().nodes()) {
    double dearest = 0;
    for (const int index : limited.ways_into(state)) {
      const LimitedArc& arc = limited.arc(index);
      for (const Size& size : limited.catalogue(arc).sizes())
        dearest = std::max(
            dearest, arc.cost + limited.trench_cost(arc) + arc.length * size.cost_at(limited.total_load()));
    }
    total += dearest;
  }
  return total * (1 + 1e-6);
}

}  // namespace

Lagrangian::Lagrangian(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
                       std::span<const int> guide, std::span<const int> design, Random random,
                       const Stop& stop, long blocks)
    : families_(form_families(limited, ranges, design, blocks > 0 ? blocks : blocks_for(limited), stop)),
      tolls_(tolls_of(limited, ranges)),
      prices_(families_.family_of_block.size()),
      rows_(first_rows(limited, ranges, skeleton, guide, random, stop)),
      buyers_(limited, families_, tolls_, prices_),
      sellers_(limited, ranges, skeleton, families_, tolls_, prices_),
      rewards_(sellers_.part_costs().size(), 0),
      bought_(rewards_.size(), 0),
      dearest_design_(dearest_design(limited)),
      seconds_(stop.remaining()),
      pace_{static_cast<float>(TUNE("STEP", 0.15)), static_cast<float>(TUNE("MEM", 0.1)),
            static_cast<float>(TUNE("DRIFT", 0.25))} {
  sellers_.share_out_facilities();
  rows_.scale_by(sellers_.part_costs());
  if (TUNE("LOG", 0) != 0)
    std::fprintf(stderr, "families %zu blocks %zu rows %d entries %ld at %.2f first %.0f\n",
                 families_.all.size(), prices_.trial.size(), rows_.size(), rows_.entries(), stop.elapsed(),
                 evaluate());
}

double Lagrangian::evaluate() {
  if (families_.all.empty()) return 0;
  const double paths = buyers_.cost_at_centres();
  if (paths == kNoLimit) return bound_ = kNoLimit;
  const double rows = rows_.reward(At::centre, rewards_);
  const double loss = sellers_.loss_at_centres(rewards_);
  double size = paths - loss;
  for (int row = 0; row < rows_.size(); ++row) size += rows_.row(row).centre;
  const double value = paths + rows + loss - kRounding * size;
  if (value > bound_) bound_ = value > dearest_design_ ? kNoLimit : value;
  return value;
}

double Lagrangian::step() {
  const double paths = buyers_.choose_paths();
  const double rows = rows_.reward(At::trial, rewards_);
  const double loss = sellers_.choose_and_learn(rewards_, pace_, bought_);
  rows_.learn(bought_, pace_);
  if (++steps_ % 4 == 0)
    buyers_.rescale(static_cast<float>(std::min(TUNE("LIFTMAX", 0.2), TUNE("LIFT", 0.4) * pace_.step)));
  return paths + rows + loss;
}

long Lagrangian::advance(const Stop& stop) {
  if (families_.all.empty()) return 1;
  long work = 0;
  double trial = 0;
  for (int round = 0; round < kStepsPerEvaluation && !stop.requested(); ++round) {
    // Shorter steps leave less noise in the centres, so they shrink to nothing as the time runs out.
    const double left =
        std::isfinite(seconds_) ? std::clamp(stop.remaining() / (kCoolingShare * seconds_), 0.02, 1.0) : 1;
    const double planned =
        std::clamp((TUNE("STEPS", 1e9) - steps_) / (kCoolingShare * TUNE("STEPS", 1e9)), 0.02, 1.0);
    pace_.step = static_cast<float>(TUNE("STEP", 0.15) * left * planned / (1 + steps_ / TUNE("HALF", 200)));
    trial = step();
    work += 15 * std::ssize(prices_.trial) + 60 * sellers_.awake_blocks() + 2 * rows_.entries() +
            50 * std::ssize(rewards_);
  }
  const double value = evaluate();
  if (bound_ > bound_at_last_rise_ * (1 + kLeastRise)) {
    bound_at_last_rise_ = bound_;
    steps_at_last_rise_ = steps_;
  }
  if (TUNE("LOG", 0) != 0 && steps_ % static_cast<int>(TUNE("EVERY", 100)) == 0)
    std::fprintf(stderr, "step %d pace %.4f trial %.0f centre %.0f awake %ld cpu %.1f\n", steps_, pace_.step,
                 trial, value, sellers_.awake_blocks(), 1.0 * clock() / CLOCKS_PER_SEC);
  if (steps_ >= TUNE("STEPS", 1e9)) std::_Exit(0);
  return work;
}

bool Lagrangian::has_converged() const {
  return families_.all.empty() || bound_ == kNoLimit || steps_ > kLeastSteps + 2 * steps_at_last_rise_;
}

}  // namespace tiernet::tree
