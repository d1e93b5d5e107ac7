// Runs CLP, and turns what it says into proofs.
#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>

#include "mip/lp_internals.hpp"

namespace tiernet::mip {
namespace {

constexpr int kProbePivots = 40;
constexpr double kDualTolerance = 2e-7;  // Just above CLP's own.

class StopHandler : public ClpEventHandler {
 public:
  explicit StopHandler(const Stop& stop) : stop_(&stop) {}
  // CLP goes on for -1, and stops for 0.
  int event(Event which) override { return which == endOfIteration && stop_->requested() ? 0 : -1; }
  ClpEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  const Stop* stop_;
};

}  // namespace

// Far more than a solve needs. It ends one that goes round in circles.
int LinearProgram::pivot_limit() const {
  return static_cast<int>(std::min<std::size_t>(10'000 + 200 * (rows_.size() + awake_.size()), 1 << 30));
}

void LinearProgram::run_simplex(bool primal, int most_pivots, double cutoff, const Stop& stop) {
  const StopHandler handler(stop);
  simplex_->passInEventHandler(&handler);
  simplex_->setMaximumIterations(most_pivots);
  simplex_->setPerturbation(50);
  simplex_->setDualObjectiveLimit(std::isfinite(cutoff) ? cutoff / scale_ + 1e-4 : COIN_DBL_MAX);
  call_clp([&] { primal ? simplex_->primal() : simplex_->dual(); });
  work_ +=
      (simplex_->numberIterations() + 10L) * (simplex_->getNumElements() / 4 + simplex_->numberRows() + 100);
}

LinearProgram::Result LinearProgram::solve(const Stop& stop, double cutoff) {
  double limit = cutoff;
  bool started_afresh = false;
  while (true) {
    run_simplex(prefers_primal_, pivot_limit(), prefers_primal_ ? kInfinity : limit, stop);
    prefers_primal_ = false;
    at_optimum_ = simplex_->isProvenOptimal();
    duals_.assign(simplex_->dualRowSolution(), simplex_->dualRowSolution() + rows_.size());
    for (double& dual : duals_) dual *= scale_;
    bound_ = safe_bound(true);
    if (bound_ > cutoff) return Result::too_dear;
    if (stop.requested()) return Result::unfinished;
    if (at_optimum_) {
      if (wake_attractive(kDualTolerance * scale_)) continue;
      read_point();
      return Result::solved;
    }
    if (simplex_->isProvenPrimalInfeasible()) {
      // CLP reports reaching the objective limit in the same way, and also some of its failures.
      if (std::isfinite(limit) && simplex_->secondaryStatus() == 1) {
        if (!wake_attractive(kDualTolerance * scale_)) limit = kInfinity;
        continue;
      }
      const std::size_t awake = awake_.size();
      if (examine_infeasibility(stop)) {
        if (awake_.size() > awake) continue;
        bound_ = kInfinity;
        return Result::infeasible;
      }
    }
    if (started_afresh) {
      // The rays have overwritten the reduced costs that go with the bound.
      std::fill(reduced_.begin(), reduced_.end(), 0);
      return Result::unfinished;
    }
    started_afresh = true;
    limit = kInfinity;
    simplex_->allSlackBasis(true);
  }
}

// Wakes the resting columns of most negative reduced cost. False if there are none.
bool LinearProgram::wake_attractive(double tolerance) {
  std::vector<int> attractive;
  for (int column = 0; column < column_count(); ++column) {
    if (reduced_[column] < -tolerance && slot_[column] < 0 && upper(column) > 0) attractive.push_back(column);
  }
  const std::size_t most = 100 + rows_.size();
  if (attractive.size() > most) {
    std::nth_element(attractive.begin(), attractive.begin() + most, attractive.end(),
                     [&](int a, int b) { return std::pair(reduced_[a], a) < std::pair(reduced_[b], b); });
    attractive.resize(most);
    std::sort(attractive.begin(), attractive.end());
  }
  wake(attractive);
  return !attractive.empty();
}

void LinearProgram::read_point() {
  objective_ = simplex_->objectiveValue();
  std::fill(point_.begin(), point_.end(), 0);
  for (int slot = 1; slot < static_cast<int>(awake_.size()); ++slot) {
    const int column = awake_[slot];
    point_[column] = std::clamp(simplex_->primalColumnSolution()[slot], lower(column), upper(column));
    const bool idle = point_[column] == 0 && (reduced_[column] > 0 || upper(column) == 0);
    idle_solves_[column] = idle ? idle_solves_[column] + 1 : 0;
  }
  for (int place = static_cast<int>(lasting_rows_); place < row_count(); ++place) {
    int& solves = rows_[place]->slack_solves;
    solves = simplex_->getRowStatus(place) == ClpSimplex::basic ? solves + 1 : 0;
  }
}

// The least of `cost * x - duals * (rows * x - limits)` over the columns' bounds, rounded down.
double LinearProgram::safe_bound(bool with_costs) {
  using Wide = long double;
  const Wide rounding = std::numeric_limits<Wide>::epsilon();
  struct Sum {
    Wide value = 0;
    Wide error = 0;
  };
  const auto add = [&](Sum& sum, Wide term) {
    sum.value += term;
    sum.error += rounding * (std::abs(sum.value) + std::abs(term));
  };
  std::vector<Sum> reduced(columns_.size());
  for (std::size_t column = 0; with_costs && column < columns_.size(); ++column) {
    // The costs themselves may have been rounded to doubles.
    const double cost = columns_[column].cost;
    reduced[column] = {cost, std::abs(cost) * std::numeric_limits<double>::epsilon()};
  }
  Sum bound;
  for (int place = 0; place < row_count(); ++place) {
    const Constraint& cut = row(place);
    const double limit = duals_[place] > 0 ? cut.lower : cut.upper;
    if (!std::isfinite(duals_[place]) || !std::isfinite(limit)) duals_[place] = 0;
    const Wide dual = duals_[place];
    if (dual == 0) continue;
    add(bound, dual * limit);
    for (std::size_t entry = 0; entry < cut.columns.size(); ++entry) {
      add(reduced[cut.columns[entry]], -dual * cut.weights[entry]);
    }
  }
  for (int column = 0; column < column_count(); ++column) {
    const Wide least = reduced[column].value - 2 * reduced[column].error;
    const double at = least > 0 ? lower(column) : upper(column);
    if (at != 0) add(bound, least * at);
    reduced_[column] = static_cast<double>(least * (1 - 1e-15L));
  }
  return std::nextafter(static_cast<double>(bound.value - 2 * bound.error), -kInfinity);
}

// Whether the ray in `duals_` proves infeasibility, or would but for resting columns, which it then wakes.
bool LinearProgram::ray_settles() {
  ray_margin_ = safe_bound(false);
  if (ray_margin_ > 0) return true;
  double without_resting = ray_margin_;
  for (int column = 0; column < column_count(); ++column) {
    if (slot_[column] < 0) without_resting -= std::min(0.0, reduced_[column]) * upper(column);
  }
  return without_resting > 0 && wake_attractive(0);
}

bool LinearProgram::examine_infeasibility(const Stop& stop) {
  if (const std::unique_ptr<double[]> ray(simplex_->infeasibilityRay()); ray && trusts_rays_) {
    // The ray's sign differs between CLP's versions and code paths.
    for (const double sign : {-1, 1}) {
      for (int place = 0; place < row_count(); ++place) duals_[place] = sign * ray[place];
      if (ray_settles()) return true;
    }
  }
  // With no usable ray, the duals of the least total violation are one.
  ClpSimplex elastic(*simplex_);
  for (int slot = 0; slot < elastic.numberColumns(); ++slot) elastic.setObjectiveCoefficient(slot, 0);
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> places;
  std::vector<double> weights;
  for (int slack = 0; slack < 2 * row_count(); ++slack) {
    places.push_back(slack / 2);
    weights.push_back(slack % 2 == 0 ? 1 : -1);
    starts.push_back(slack + 1);
  }
  const std::vector<double> zeros(places.size(), 0);
  const std::vector<double> ones(places.size(), 1);
  const std::vector<double> unlimited(places.size(), COIN_DBL_MAX);
  call_clp([&] {
    elastic.addColumns(2 * row_count(), zeros.data(), unlimited.data(), ones.data(), starts.data(),
                       places.data(), weights.data());
  });
  elastic.allSlackBasis(true);
  elastic.setDualObjectiveLimit(COIN_DBL_MAX);
  const StopHandler handler(stop);
  elastic.passInEventHandler(&handler);
  call_clp([&] { elastic.dual(); });
  duals_.assign(elastic.dualRowSolution(), elastic.dualRowSolution() + rows_.size());
  return ray_settles();
}

double LinearProgram::probe(int column, double lower, double upper, const Stop& stop) {
  const int slot = slot_[column];
  const std::vector<unsigned char> status(simplex_->statusArray(),
                                          simplex_->statusArray() + awake_.size() + rows_.size());
  simplex_->setColumnBounds(slot, lower, upper);
  run_simplex(false, kProbePivots, kInfinity, stop);
  const double rise =
      simplex_->isProvenPrimalInfeasible() ? kInfinity : simplex_->objectiveValue() - objective_;
  simplex_->setColumnBounds(slot, columns_[column].lower, columns_[column].upper);
  simplex_->copyinStatus(status.data());
  return std::max(0.0, rise * scale_);
}

}  // namespace tiernet::mip
