#include "tree/bounds/price_worker.hpp"

namespace tiernet::tree {
namespace {

constexpr long kSetUpWorkPerArc = 20'000;
constexpr double kPromiseOfTrailingPrices = 0.05;

}  // namespace

PriceWorker::PriceWorker(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
                         std::span<const int> guide, BestDesign& best, Random random)
    : limited_(limited),
      ranges_(ranges),
      skeleton_(skeleton),
      guide_(guide),
      best_(best),

      random_(random) {}

long PriceWorker::advance(long work, const Stop& stop) {
  long done = 0;

  if (!lagrangian_) {
    lagrangian_ = std::make_unique<Lagrangian>(limited_, ranges_, skeleton_, guide_, best_.layout().arcs,
                                               Random(random_.next()), stop);
    done = kSetUpWorkPerArc * limited_.arc_count();
    lagrangian_->evaluate();
  }
  while (done < work && !stop.requested() && !lagrangian_->has_converged())
    done += lagrangian_->advance(stop);
  best_.offer_bound(lagrangian_->bound());
  return done;
}

// It gives way while another bound is ahead.
double PriceWorker::promise() const {
  if (!lagrangian_) return 1;
  if (lagrangian_->has_converged()) return 0;
  return best_.record().bound() > lagrangian_->bound() * kClearLead ? kPromiseOfTrailingPrices : 1;
}

}  // namespace tiernet::tree
