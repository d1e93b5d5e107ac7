#include "mip/branch_and_cut.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace tiernet::mip {
namespace {

constexpr int kSlackSolvesBeforeDrop = 6;

constexpr auto kLargerBound = [](const auto& first, const auto& second) {
  return first.bound > second.bound;
};

// Whether a column at its lower bound must stay there. The margin covers the rounding of the sum.
bool too_dear(double bound, double reduced_cost, double cutoff) {
  return reduced_cost > 0 && bound + reduced_cost - 1e-15 * (std::abs(bound) + reduced_cost) > cutoff;
}

}  // namespace

// A long dive would otherwise be freed by deep recursion.
BranchAndCut::Changes::~Changes() {
  while (inherited && inherited.use_count() == 1) inherited = std::exchange(inherited->inherited, nullptr);
}

BranchAndCut::BranchAndCut(std::vector<Column> columns, std::vector<Constraint> constraints,
                           std::vector<Constraint> cuts, Model& model)
    : columns_(std::move(columns)),
      model_(model),
      lp_(columns_, std::move(constraints)),
      brancher_(columns_),
      current_(Node()) {
  lp_.add_cuts(std::move(cuts));
}

double BranchAndCut::bound() const {
  return std::min(current_ ? current_->bound : kInfinity, open_.empty() ? kInfinity : open_.front().bound);
}

void BranchAndCut::run(long work, const Stop& stop) {
  const long until = lp_.work() + work;
  while (lp_.work() < until && !stop.requested() && (current_ || enter_best_node())) take_step(stop);
}

bool BranchAndCut::enter_best_node() {
  fix_by_root_duals();
  while (!open_.empty()) {
    std::pop_heap(open_.begin(), open_.end(), kLargerBound);
    Node node = std::move(open_.back());
    open_.pop_back();
    if (node.bound > model_.cutoff() || !load(node)) continue;
    current_ = std::move(node);
    return true;
  }
  return false;
}

// False if the node's bounds contradict those that hold everywhere.
bool BranchAndCut::load(const Node& node) {
  std::vector<Column> bounds = columns_;
  for (const Changes* changes = node.changes.get(); changes != nullptr; changes = changes->inherited.get()) {
    for (const BoundChange& change : changes->own) {
      Column& column = bounds[change.column];
      column.lower = std::max(column.lower, change.lower);
      column.upper = std::min(column.upper, change.upper);
      if (column.lower > column.upper) return false;
    }
  }
  for (int column = 0; column < static_cast<int>(bounds.size()); ++column) {
    lp_.set_bounds(column, bounds[column].lower, bounds[column].upper);
  }
  return true;
}

// Solves the current node's LP once, then cuts, branches or leaves the node.
void BranchAndCut::take_step(const Stop& stop) {
  Node& node = *current_;
  const auto result = lp_.solve(stop);
  const double rise = lp_.bound() - node.bound;
  node.bound = std::max(node.bound, lp_.bound());
  if (node.distance > 0) {
    brancher_.learn(node.changes->own.front().column, node.up, std::exchange(node.distance, 0), rise);
  }
  const auto leaves = [&] {
    if (result == LinearProgram::Result::infeasible || node.bound > model_.cutoff()) current_.reset();
    return !current_ || stop.requested();
  };
  if (leaves()) return;
  if (result == LinearProgram::Result::unfinished) return branch_blindly(stop);
  if (!node.changes) {
    root_bound_ = lp_.bound();
    root_reduced_cost_.resize(columns_.size());
    for (int column = 0; column < static_cast<int>(columns_.size()); ++column) {
      root_reduced_cost_[column] = lp_.lower(column) == columns_[column].lower ? lp_.reduced_cost(column) : 0;
    }
    fix_by_root_duals();
  }

  const bool whole = point_is_whole();
  std::vector<Constraint> cuts;
  if (wants_more_cuts(node, rise) || whole) model_.separate(lp_.point(), stop, cuts);
  if (stop.requested()) return;
  if (cuts.empty() || (!node.changes && node.rounds % 8 == 1))
    model_.find_solutions(lp_.point(), whole, stop);
  if (leaves()) return;
  if (!cuts.empty()) {
    // Dropping cuts only while the bound rises keeps the loop from going round in circles.
    if (rise > 1e-9 * std::abs(node.bound)) lp_.drop_slack_cuts(kSlackSolvesBeforeDrop);
    lp_.add_cuts(std::move(cuts));
  } else if (whole) {
    branch_blindly(stop);
  } else {
    branch(brancher_.choose(lp_, model_.cutoff() - node.bound, stop));
  }
}

// Cutting goes on until several rounds in a row have closed little of the gap.
bool BranchAndCut::wants_more_cuts(Node& node, double rise) const {
  const bool is_root = !node.changes;
  const double room = std::min(model_.cutoff() - node.bound, std::abs(node.bound) * 0.1);
  const bool weak = rise <= room * (is_root ? 0.003 : 0.03);
  node.weak_rounds = weak && node.rounds > 0 ? node.weak_rounds + 1 : 0;
  ++node.rounds;
  return node.weak_rounds < (is_root ? 12 : 2);
}

bool BranchAndCut::point_is_whole() const {
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (columns_[column].priority > 0 && !is_whole(lp_.point()[column])) return false;
  }
  return true;
}

std::vector<BranchAndCut::BoundChange> BranchAndCut::reduced_cost_fixings() const {
  std::vector<BoundChange> fixings;
  const double cutoff = model_.cutoff();
  for (int column = 0; column < static_cast<int>(columns_.size()); ++column) {
    const double lower = lp_.lower(column);
    if (columns_[column].priority > 0 && lower < lp_.upper(column) &&
        too_dear(lp_.bound(), lp_.reduced_cost(column), cutoff)) {
      fixings.push_back({column, lower, lower});
    }
  }
  return fixings;
}

// Called at the root, and between nodes.
void BranchAndCut::fix_by_root_duals() {
  const double cutoff = model_.cutoff();
  for (int index = 0; index < static_cast<int>(root_reduced_cost_.size()); ++index) {
    Column& column = columns_[index];
    if (column.priority == 0 || !too_dear(root_bound_, root_reduced_cost_[index], cutoff)) continue;
    column.upper = column.lower;
    lp_.set_bounds(index, column.lower, column.upper);
  }
}

void BranchAndCut::keep_open(Node node) {
  open_.push_back(std::move(node));
  std::push_heap(open_.begin(), open_.end(), kLargerBound);
}

void BranchAndCut::branch(int column) {
  ++branchings_;
  const Node parent = *std::exchange(current_, std::nullopt);
  auto shared = std::make_shared<Changes>();
  shared->own = reduced_cost_fixings();
  shared->inherited = parent.changes;
  const double value = std::clamp(lp_.point()[column], lp_.lower(column), lp_.upper(column));
  const double below = std::min(std::floor(value), std::max(lp_.lower(column), lp_.upper(column) - 1));
  const auto child = [&](bool up) {
    Node node{parent.bound, std::make_shared<Changes>(), up ? below + 1 - value : value - below, up};
    node.changes->own = {{column, up ? below + 1 : 0, up ? kInfinity : below}};
    node.changes->inherited = shared;
    return node;
  };
  // Diving keeps the basis warm, and costs little while the bound is near the best.
  const double best = open_.empty() ? parent.bound : open_.front().bound;
  const bool dives = parent.bound <= best || parent.bound - best <= 0.5 * (model_.cutoff() - best);
  const bool up_first = value - below >= 0.3;
  keep_open(child(!up_first));
  if (Node next = child(up_first); !dives) {
    keep_open(std::move(next));
  } else if (load(next)) {
    current_ = std::move(next);
  }
}

// For an LP that failed, or a whole point whose node rounding keeps from being closed.
void BranchAndCut::branch_blindly(const Stop& stop) {
  int chosen = -1;
  std::vector<double> point(columns_.size());
  for (int column = 0; column < static_cast<int>(columns_.size()); ++column) {
    point[column] = lp_.lower(column);
    if (columns_[column].priority == 0 || lp_.lower(column) == lp_.upper(column)) continue;
    if (chosen < 0 || lp_.point()[column] > lp_.point()[chosen]) chosen = column;
  }
  if (chosen >= 0) return branch(chosen);
  model_.find_solutions(point, true, stop);
  if (!stop.requested()) current_.reset();
}

}  // namespace tiernet::mip
