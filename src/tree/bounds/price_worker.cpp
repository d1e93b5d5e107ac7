#include "tree/bounds/price_worker.hpp"

#include "core/parallel.hpp"
#include "tree/protection/core_level.hpp"

namespace tiernet::tree {
namespace {

constexpr long kSetUpWorkPerArc = 20'000;

}  // namespace

struct PriceWorker::WithCore {
  explicit WithCore(const LimitedInstance& original) : problem(with_core_level(original.problem())) {
    limited.set_terms(original.terms());
    skeleton.emplace(limited);
  }

  TreeProblem problem;
  CostScale scale{problem};
  LimitedInstance limited{problem, scale, true};
  LoadRanges ranges{limited};
  std::optional<Skeleton> skeleton;
};

PriceWorker::PriceWorker(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
                         std::span<const int> guide, BestDesign& best, int threads, Random random)
    : limited_(limited),
      ranges_(ranges),
      skeleton_(skeleton),
      guide_(guide),
      best_(best),
      threads_(threads),
      random_(random) {}

PriceWorker::~PriceWorker() = default;

void PriceWorker::set_up(const Stop& stop) {
  const Random random(random_.next());
  const std::vector<int> arcs = best_.layout().arcs;
  if (!limited_.problem().is_protected() || !has_room_for_core_level(limited_.problem())) {
    lagrangian_ = std::make_unique<Lagrangian>(limited_, ranges_, skeleton_, guide_, arcs, random, stop);
    return;
  }
  with_core_ = std::make_unique<WithCore>(limited_);
  const LimitedInstance& limited = with_core_->limited;
  lagrangian_ = std::make_unique<Lagrangian>(
      limited, with_core_->ranges, *with_core_->skeleton, with_core_->skeleton->guide(random_.next(), stop),
      limited.layering().arcs_of(with_core_level(limited_.layering().design(arcs))), random, stop);
}

long PriceWorker::advance(long work, const Stop& stop) {
  long done = 0;
  with_threads(threads_, [&] {
    if (!lagrangian_) {
      set_up(stop);
      done = kSetUpWorkPerArc * limited_.arc_count();
      lagrangian_->evaluate();
    }
    while (done < work && !stop.requested() && !lagrangian_->has_converged())
      done += lagrangian_->advance(stop);
  });
  best_.offer_bound(lagrangian_->bound());
  return done;
}

// It gives way while another bound is ahead.
double PriceWorker::promise() const {
  if (!lagrangian_) return 1;
  if (lagrangian_->has_converged()) return 0;
  return best_.record().bound() > lagrangian_->bound() * (1 + 2e-3) ? 0.05 : 1;
}

}  // namespace tiernet::tree
