#include "mip/linear_program.hpp"

#include <ClpDualRowSteepest.hpp>
#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>

namespace tiernet::mip {
namespace {

constexpr int kProbePivots = 40;
constexpr int kUnlimitedPivots = std::numeric_limits<int>::max();

class StopHandler : public ClpEventHandler {
 public:
  explicit StopHandler(const Stop& stop) : stop_(&stop) {}
  // CLP goes on for -1, and stops for 0.
  int event(Event which) override { return which == endOfIteration && stop_->requested() ? 0 : -1; }
  ClpEventHandler* clone() const override { return new StopHandler(*this); }

 private:
  const Stop* stop_;
};

double for_clp(double limit) {
  return std::clamp(limit, -COIN_DBL_MAX, COIN_DBL_MAX);
}

}  // namespace

LinearProgram::LinearProgram(std::span<const Column> columns, std::vector<Constraint> constraints)
    : simplex_(std::make_unique<ClpSimplex>()), lasting_rows_(constraints.size()) {
  double total = 0;
  for (const Column& column : columns) {
    cost_.push_back(column.cost);
    lower_.push_back(column.lower);
    upper_.push_back(column.upper);
    total += std::abs(column.cost);
  }
  const int count = static_cast<int>(columns.size());
  // CLP's tolerances are absolute. A power of two keeps the division exact.
  if (total > 0) scale_ = std::ldexp(1.0, std::ilogb(total / count) - 9);
  std::vector<double> scaled = cost_;
  for (double& cost : scaled) cost /= scale_;
  const std::vector<CoinBigIndex> starts(count + 1, 0);
  simplex_->setLogLevel(0);
  simplex_->loadProblem(count, 0, starts.data(), nullptr, nullptr, lower_.data(), upper_.data(),
                        scaled.data(), nullptr, nullptr);
  simplex_->scaling(0);
  simplex_->setPerturbation(50);
  ClpDualRowSteepest pricing(1);
  simplex_->setDualRowPivotAlgorithm(pricing);
  add_cuts(std::move(constraints));
  point_ = lower_;
  reduced_.assign(count, 0);
}

LinearProgram::~LinearProgram() = default;

void LinearProgram::add_cuts(std::vector<Constraint> cuts) {
  if (cuts.empty()) return;
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> weights;
  std::vector<double> lowers;
  std::vector<double> uppers;
  for (Constraint& cut : cuts) {
    columns.insert(columns.end(), cut.columns.begin(), cut.columns.end());
    weights.insert(weights.end(), cut.weights.begin(), cut.weights.end());
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
    lowers.push_back(for_clp(cut.lower));
    uppers.push_back(for_clp(cut.upper));
    rows_.push_back(std::move(cut));
  }
  simplex_->addRows(static_cast<int>(cuts.size()), lowers.data(), uppers.data(), starts.data(),
                    columns.data(), weights.data());
  slack_solves_.resize(rows_.size(), 0);
}

void LinearProgram::drop_slack_cuts(int solves) {
  std::vector<int> dropped;
  std::size_t kept = lasting_rows_;
  for (std::size_t row = lasting_rows_; row < rows_.size(); ++row) {
    if (slack_solves_[row] >= solves) {
      dropped.push_back(static_cast<int>(row));
      continue;
    }
    std::swap(rows_[kept], rows_[row]);
    slack_solves_[kept++] = slack_solves_[row];
  }
  if (dropped.empty()) return;
  rows_.resize(kept);
  slack_solves_.resize(kept);
  simplex_->deleteRows(static_cast<int>(dropped.size()), dropped.data());
}

void LinearProgram::set_bounds(int column, double lower, double upper) {
  if (lower == lower_[column] && upper == upper_[column]) return;
  lower_[column] = lower;
  upper_[column] = upper;
  simplex_->setColumnBounds(column, lower, upper);
}

void LinearProgram::run_dual(int most_pivots, const Stop& stop) {
  const StopHandler handler(stop);
  simplex_->passInEventHandler(&handler);
  simplex_->setMaximumIterations(most_pivots);
  simplex_->setPerturbation(50);
  simplex_->dual();
  work_ +=
      (simplex_->numberIterations() + 10L) * (simplex_->getNumElements() / 4 + simplex_->numberRows() + 100);
}

LinearProgram::Result LinearProgram::solve(const Stop& stop) {
  for (int attempt = 0; attempt < 2; ++attempt) {
    if (attempt > 0) simplex_->allSlackBasis(true);
    run_dual(kUnlimitedPivots, stop);
    if (simplex_->isProvenPrimalInfeasible() && proves_infeasible(stop)) {
      bound_ = kInfinity;
      return Result::infeasible;
    }
    if (simplex_->isProvenOptimal() || stop.requested()) break;
  }
  std::vector<double> duals(simplex_->dualRowSolution(), simplex_->dualRowSolution() + rows_.size());
  for (double& dual : duals) dual *= scale_;
  bound_ = safe_bound(duals, true);
  if (!simplex_->isProvenOptimal()) return Result::unfinished;
  objective_ = simplex_->objectiveValue();
  for (std::size_t column = 0; column < point_.size(); ++column) {
    point_[column] = std::clamp(simplex_->primalColumnSolution()[column], lower_[column], upper_[column]);
  }
  for (std::size_t row = lasting_rows_; row < rows_.size(); ++row) {
    const bool slack = simplex_->getRowStatus(static_cast<int>(row)) == ClpSimplex::basic;
    slack_solves_[row] = slack ? slack_solves_[row] + 1 : 0;
  }
  return Result::solved;
}

// The least of `cost * x - duals * (rows * x - limits)` over the columns' bounds, rounded down.
double LinearProgram::safe_bound(std::span<const double> duals, bool with_costs) {
  using Wide = long double;
  const Wide rounding = std::numeric_limits<Wide>::epsilon();
  std::vector<Wide> reduced(cost_.size(), 0);
  std::vector<Wide> error(cost_.size(), 0);
  if (with_costs) {
    // The costs themselves may have been rounded to doubles.
    for (std::size_t column = 0; column < cost_.size(); ++column) {
      reduced[column] = cost_[column];
      error[column] = std::abs(cost_[column]) * std::numeric_limits<double>::epsilon();
    }
  }
  Wide bound = 0;
  Wide bound_error = 0;
  const auto add = [&](Wide& sum, Wide& sum_error, Wide term) {
    sum += term;
    sum_error += rounding * (std::abs(sum) + std::abs(term));
  };
  for (std::size_t index = 0; index < rows_.size(); ++index) {
    const Constraint& row = rows_[index];
    const Wide dual = duals[index];
    const double limit = dual > 0 ? row.lower : row.upper;
    if (dual == 0 || !std::isfinite(dual) || !std::isfinite(limit)) continue;
    add(bound, bound_error, dual * limit);
    for (std::size_t entry = 0; entry < row.columns.size(); ++entry) {
      add(reduced[row.columns[entry]], error[row.columns[entry]], -dual * row.weights[entry]);
    }
  }
  for (std::size_t column = 0; column < cost_.size(); ++column) {
    const Wide least = reduced[column] - 2 * error[column];
    add(bound, bound_error, least * (least > 0 ? lower_[column] : upper_[column]));
    reduced_[column] = std::nextafter(static_cast<double>(least), -kInfinity);
  }
  return std::nextafter(static_cast<double>(bound - 2 * bound_error), -kInfinity);
}

bool LinearProgram::proves_infeasible(const Stop& stop) {
  const int row_count = static_cast<int>(rows_.size());
  if (const std::unique_ptr<double[]> ray(simplex_->infeasibilityRay()); ray) {
    std::vector<double> duals(ray.get(), ray.get() + row_count);
    // The ray's sign differs between CLP's versions and code paths.
    for (int side = 0; side < 2; ++side) {
      if (safe_bound(duals, false) > 0) return true;
      for (double& dual : duals) dual = -dual;
    }
  }
  // With no usable ray, the duals of the least total violation are one.
  ClpSimplex elastic(*simplex_);
  for (int column = 0; column < elastic.numberColumns(); ++column) elastic.setObjectiveCoefficient(column, 0);
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> weights;
  for (int column = 0; column < 2 * row_count; ++column) {
    rows.push_back(column / 2);
    weights.push_back(column % 2 == 0 ? 1 : -1);
    starts.push_back(column + 1);
  }
  const std::vector<double> zeros(rows.size(), 0);
  const std::vector<double> ones(rows.size(), 1);
  const std::vector<double> unlimited(rows.size(), COIN_DBL_MAX);
  elastic.addColumns(2 * row_count, zeros.data(), unlimited.data(), ones.data(), starts.data(), rows.data(),
                     weights.data());
  elastic.allSlackBasis(true);
  const StopHandler handler(stop);
  elastic.passInEventHandler(&handler);
  elastic.dual();
  return safe_bound({elastic.dualRowSolution(), rows_.size()}, false) > 0;
}

double LinearProgram::probe(int column, double lower, double upper, const Stop& stop) {
  const std::vector<unsigned char> basis(simplex_->statusArray(),
                                         simplex_->statusArray() + cost_.size() + rows_.size());
  simplex_->setColumnBounds(column, lower, upper);
  run_dual(kProbePivots, stop);
  const double rise =
      simplex_->isProvenPrimalInfeasible() ? kInfinity : simplex_->objectiveValue() - objective_;
  simplex_->setColumnBounds(column, lower_[column], upper_[column]);
  simplex_->copyinStatus(basis.data());
  return std::max(0.0, rise * scale_);
}

}  // namespace tiernet::mip
