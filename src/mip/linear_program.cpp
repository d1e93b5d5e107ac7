// The program's rows and columns, kept in step with CLP's. Solving is in lp_solving.cpp.
#include "mip/linear_program.hpp"

#include <ClpDualRowSteepest.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "mip/lp_internals.hpp"

namespace tiernet::mip {
namespace {

// CLP aborts the process on a cost of 1e25 or a limit of 1e100, and loses the small costs long before. It may
// be shown less than the truth, since all proofs are made from the true figures.
constexpr double kLargestCost = 0x1p36;
constexpr double kLargestLimit = 1e18;

double lower_for_clp(double limit) {
  return limit < -kLargestLimit ? -COIN_DBL_MAX : std::min(limit, kLargestLimit);
}

double upper_for_clp(double limit) {
  return -lower_for_clp(-limit);
}

// A scale at which `cost` has this many binary digits. A power of two keeps the division exact.
double scale_for(double cost, int digits) {
  return std::max(std::ldexp(1.0, std::ilogb(cost) - digits), std::numeric_limits<double>::min());
}

}  // namespace

double Constraint::violation(std::span<const double> x) const {
  double sum = 0;
  for (std::size_t entry = 0; entry < columns.size(); ++entry) sum += weights[entry] * x[columns[entry]];
  return std::max(lower - sum, sum - upper);
}

LinearProgram::LinearProgram(std::span<const Column> columns, std::vector<Constraint> constraints,
                             double typical_cost)
    : simplex_(std::make_unique<ClpSimplex>()),
      columns_(columns.begin(), columns.end()),
      slot_(columns.size(), -1),
      idle_solves_(columns.size(), 0),
      lasting_rows_(constraints.size()),
      reduced_(columns.size(), 0) {
  double total = 0;
  std::vector<int> awake;
  point_.reserve(columns.size());
  for (int index = 0; index < column_count(); ++index) {
    const Column& column = columns_[index];
    point_.push_back(column.lower);
    total += std::abs(column.cost);
    if (!column.resting || column.lower > 0) awake.push_back(index);
  }
  if (typical_cost <= 0 && total > 0) typical_cost = total / column_count();
  // CLP's tolerances are absolute.
  if (typical_cost > 0) scale_ = scale_for(typical_cost, 9);
  // CLP cannot take an empty matrix, so slot 0 holds a column that is fixed at zero.
  const std::array<CoinBigIndex, 2> starts{};
  const double zero = 0;
  simplex_->setLogLevel(0);
  simplex_->loadProblem(1, 0, starts.data(), nullptr, nullptr, &zero, &zero, &zero, nullptr, nullptr);
  awake_.push_back(-1);
  simplex_->scaling(0);
  ClpDualRowSteepest pricing(1);
  simplex_->setDualRowPivotAlgorithm(pricing);
  wake(awake);
  add_cuts(std::move(constraints));
}

LinearProgram::~LinearProgram() = default;

double LinearProgram::cost_for_clp(int column) const {
  return std::clamp(columns_[column].cost / scale_, -kLargestCost, kLargestCost);
}

bool LinearProgram::sharpen() {
  double paid = 0;
  double dearest = 0;
  double least = kInfinity;
  for (int column = 0; column < column_count(); ++column) {
    const double cost = std::abs(columns_[column].cost);
    if (point_[column] > 1e-6) paid += cost * point_[column];
    // A whole column with a tiny value will be branched on, but another one must keep its true cost.
    if (point_[column] > 1e-12 && columns_[column].priority == 0) dearest = std::max(dearest, cost);
    if (cost > 0) least = std::min(least, cost);
  }
  if (least == kInfinity) return false;
  const double scale = scale_for(std::max({paid, least, dearest / 64}), 24);
  if (scale < 16 * scale_ && scale_ < 16 * scale) return false;
  scale_ = scale;
  for (int slot = 1; slot < static_cast<int>(awake_.size()); ++slot)
    simplex_->setObjectiveCoefficient(slot, cost_for_clp(awake_[slot]));
  at_optimum_ = prefers_primal_ = false;
  return true;
}

void LinearProgram::start_afresh() {
  drop_slack_cuts(0);
  simplex_->allSlackBasis(true);
  trusts_rays_ = at_optimum_ = prefers_primal_ = false;
}

const Constraint& LinearProgram::row(int index) const {
  return rows_[index]->constraint;
}

void LinearProgram::add_cuts(std::vector<Constraint> cuts) {
  std::vector<std::shared_ptr<Row>> rows;
  rows.reserve(cuts.size());
  for (Constraint& cut : cuts) rows.push_back(std::make_shared<Row>(Row{std::move(cut)}));
  append_rows(rows);
}

void LinearProgram::append_rows(std::span<const std::shared_ptr<Row>> rows) {
  if (rows.empty()) return;
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> slots;
  std::vector<double> weights;
  std::vector<double> lowers;
  std::vector<double> uppers;
  for (const auto& added : rows) {
    const Constraint& cut = added->constraint;
    for (std::size_t entry = 0; entry < cut.columns.size(); ++entry) {
      if (slot_[cut.columns[entry]] < 0 || cut.weights[entry] == 0) continue;
      slots.push_back(slot_[cut.columns[entry]]);
      weights.push_back(cut.weights[entry]);
    }
    starts.push_back(static_cast<CoinBigIndex>(slots.size()));
    lowers.push_back(lower_for_clp(cut.lower));
    uppers.push_back(upper_for_clp(cut.upper));
    added->place = row_count();
    added->slack_solves = 0;
    rows_.push_back(added);
  }
  call_clp([&] {
    simplex_->addRows(static_cast<int>(rows.size()), lowers.data(), uppers.data(), starts.data(),
                      slots.data(), weights.data());
  });
  at_optimum_ = prefers_primal_ = false;
}

void LinearProgram::remove_rows(const std::vector<int>& places) {
  if (places.empty()) return;
  for (const int place : places) rows_[place]->place = -1;
  std::erase_if(rows_, [](const auto& kept) { return kept->place < 0; });
  for (int place = places.front(); place < row_count(); ++place) rows_[place]->place = place;
  call_clp([&] { simplex_->deleteRows(static_cast<int>(places.size()), places.data()); });
}

void LinearProgram::drop_slack_cuts(int solves) {
  std::vector<int> dropped;
  for (int place = static_cast<int>(lasting_rows_); place < row_count(); ++place) {
    if (rows_[place]->slack_solves >= solves) dropped.push_back(place);
  }
  remove_rows(dropped);
}

void LinearProgram::add_columns(std::span<const NewColumn> columns) {
  std::vector<int> added;
  for (const NewColumn& column : columns) {
    added.push_back(column_count());
    for (std::size_t entry = 0; entry < column.rows.size(); ++entry) {
      rows_[column.rows[entry]]->constraint.add(column_count(), column.weights[entry]);
    }
    columns_.push_back(column.column);
    point_.push_back(column.column.lower);
  }
  slot_.resize(columns_.size(), -1);
  idle_solves_.resize(columns_.size(), 0);
  reduced_.resize(columns_.size(), 0);
  wake(added);
}

// The columns must be at rest.
void LinearProgram::wake(std::span<const int> columns) {
  if (columns.empty()) return;
  const int first = static_cast<int>(awake_.size());
  std::vector<double> costs;
  std::vector<double> lowers;
  std::vector<double> uppers;
  for (const int column : columns) {
    slot_[column] = static_cast<int>(awake_.size());
    idle_solves_[column] = 0;
    awake_.push_back(column);
    costs.push_back(cost_for_clp(column));
    lowers.push_back(columns_[column].lower);
    uppers.push_back(columns_[column].upper);
  }
  struct Entry {
    int column;
    int row;
    double weight;
  };
  std::vector<Entry> entries;
  std::vector<CoinBigIndex> starts(columns.size() + 2, 0);
  for (int place = 0; place < row_count(); ++place) {
    const Constraint& cut = row(place);
    for (std::size_t entry = 0; entry < cut.columns.size(); ++entry) {
      const int slot = slot_[cut.columns[entry]];
      if (slot < first || cut.weights[entry] == 0) continue;
      entries.push_back({slot - first, place, cut.weights[entry]});
      ++starts[slot - first + 2];
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<int> places(entries.size());
  std::vector<double> weights(entries.size());
  for (const Entry& entry : entries) {
    const CoinBigIndex at = starts[entry.column + 1]++;
    places[at] = entry.row;
    weights[at] = entry.weight;
  }
  call_clp([&] {
    simplex_->addColumns(static_cast<int>(columns.size()), lowers.data(), uppers.data(), costs.data(),
                         starts.data(), places.data(), weights.data());
  });
  prefers_primal_ = at_optimum_;
}

void LinearProgram::put_to_rest(const std::vector<int>& slots) {
  if (slots.empty()) return;
  for (const int slot : slots) slot_[awake_[slot]] = -1;
  std::erase_if(awake_, [&](int column) { return column >= 0 && slot_[column] < 0; });
  for (int slot = 1; slot < static_cast<int>(awake_.size()); ++slot) slot_[awake_[slot]] = slot;
  call_clp([&] { simplex_->deleteColumns(static_cast<int>(slots.size()), slots.data()); });
}

void LinearProgram::rest_idle_columns(int solves) {
  std::vector<int> slots;
  for (int slot = 1; slot < static_cast<int>(awake_.size()); ++slot) {
    const int column = awake_[slot];
    if (columns_[column].resting && lower(column) == 0 && idle_solves_[column] >= solves &&
        simplex_->getColumnStatus(slot) != ClpSimplex::basic) {
      slots.push_back(slot);
    }
  }
  // Deleting from CLP's matrix costs as much for one column as for many.
  if (10 * slots.size() >= awake_.size()) put_to_rest(slots);
}

void LinearProgram::retire(std::span<const int> columns) {
  if (columns.empty()) return;
  std::vector<char> retired(columns_.size(), 0);
  std::vector<int> slots;
  for (const int column : columns) {
    set_bounds(column, 0, 0);
    columns_[column].resting = true;
    const int slot = slot_[column];
    if (slot >= 0 && simplex_->statusExists() && simplex_->getColumnStatus(slot) == ClpSimplex::basic)
      continue;
    retired[column] = 1;
    if (slot >= 0) slots.push_back(slot);
  }
  put_to_rest(slots);
  for (const auto& each : rows_) {
    Constraint& cut = each->constraint;
    std::size_t kept = 0;
    for (std::size_t entry = 0; entry < cut.columns.size(); ++entry) {
      cut.columns[kept] = cut.columns[entry];
      cut.weights[kept] = cut.weights[entry];
      kept += retired[cut.columns[entry]] == 0;
    }
    cut.columns.resize(kept);
    cut.weights.resize(kept);
  }
}

void LinearProgram::set_bounds(int column, double lower, double upper) {
  if (lower == columns_[column].lower && upper == columns_[column].upper) return;
  columns_[column].lower = lower;
  columns_[column].upper = upper;
  if (slot_[column] >= 0) {
    simplex_->setColumnBounds(slot_[column], lower, upper);
  } else if (lower > 0) {
    wake({&column, 1});
  } else {
    return;
  }
  at_optimum_ = prefers_primal_ = false;
}

LinearProgram::Basis LinearProgram::basis() const {
  Basis basis;
  for (int slot = 1; slot < static_cast<int>(awake_.size()); ++slot) {
    const auto status = simplex_->getColumnStatus(slot);
    if (status == ClpSimplex::basic) {
      basis.columns.emplace_back(awake_[slot], status);
    } else if (point_[awake_[slot]] > 0) {
      basis.columns.emplace_back(awake_[slot], ClpSimplex::atUpperBound);
    }
  }
  for (int place = 0; place < row_count(); ++place) {
    const auto status = simplex_->getRowStatus(place);
    if (place >= static_cast<int>(lasting_rows_)) {
      if (status == ClpSimplex::basic) continue;
      basis.tight_cuts.push_back(rows_[place]);
    }
    basis.row_status.push_back(status);
  }
  return basis;
}

void LinearProgram::restore(const Basis& basis) {
  std::vector<int> needed;
  for (const auto& [column, status] : basis.columns) {
    if (slot_[column] < 0 && upper(column) > 0) needed.push_back(column);
  }
  wake(needed);
  std::vector<char> tight(rows_.size(), 0);
  std::vector<std::shared_ptr<Row>> returning;
  for (const auto& cut : basis.tight_cuts) {
    if (cut->place >= 0) {
      tight[cut->place] = 1;
    } else {
      returning.push_back(cut);
    }
  }
  std::vector<int> dropped;
  for (int place = static_cast<int>(lasting_rows_); place < row_count(); ++place) {
    if (tight[place] == 0) dropped.push_back(place);
  }
  remove_rows(dropped);
  append_rows(returning);

  for (int slot = 0; slot < static_cast<int>(awake_.size()); ++slot) {
    simplex_->setColumnStatus(slot, ClpSimplex::atLowerBound);
  }
  for (const auto& [column, status] : basis.columns) {
    if (slot_[column] >= 0) simplex_->setColumnStatus(slot_[column], static_cast<ClpSimplex::Status>(status));
  }
  for (std::size_t index = 0; index < basis.row_status.size(); ++index) {
    const int place =
        index < lasting_rows_ ? static_cast<int>(index) : basis.tight_cuts[index - lasting_rows_]->place;
    simplex_->setRowStatus(place, static_cast<ClpSimplex::Status>(basis.row_status[index]));
  }
  at_optimum_ = prefers_primal_ = false;
}

}  // namespace tiernet::mip
