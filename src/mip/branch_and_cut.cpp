#include "mip/branch_and_cut.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace tiernet::mip {
namespace {

constexpr int kIdleSolvesBeforeRest = 30;
constexpr int kMostFlatRounds = 200;
constexpr int kMostSharpenings = 2;  // In one node, where two points could each ask for the other's scale.
constexpr std::size_t kMostBytesOfBases = 300 << 20;

constexpr auto kLargerBound = [](const auto& first, const auto& second) {
  return first.bound > second.bound;
};

// How many whole units a column can move off the bound that its reduced cost favours. The margin covers the
// rounding of the sum.
double affordable_units(double bound, double reduced_cost, double cutoff) {
  if (reduced_cost == 0 || !std::isfinite(bound) || !std::isfinite(cutoff)) return kInfinity;
  const double room = cutoff - bound + 1e-15 * (std::abs(bound) + std::abs(cutoff));
  return std::max(0.0, std::floor(room / std::abs(reduced_cost) * (1 + 1e-15)));
}

}  // namespace

// A long dive would otherwise be freed by deep recursion.
BranchAndCut::Changes::~Changes() {
  while (inherited && inherited.use_count() == 1) inherited = std::exchange(inherited->inherited, nullptr);
}

BranchAndCut::BranchAndCut(std::vector<Column> columns, std::vector<Constraint> constraints,
                           std::vector<Constraint> cuts, Model& model, const Tactics& tactics, Pricer* pricer)
    : columns_(std::move(columns)),
      model_(model),
      tactics_(tactics),
      pricer_(pricer),
      lp_(columns_, std::move(constraints), tactics.typical_cost),
      brancher_(columns_, tactics.most_probes),
      open_(1) {
  lp_.add_cuts(std::move(cuts));
}

double BranchAndCut::bound() const {
  return std::min({current_ ? current_->bound : kInfinity, open_.empty() ? kInfinity : open_.front().bound,
                   unclosed_bound_ > model_.cutoff() ? kInfinity : unclosed_bound_});
}

void BranchAndCut::run(long work, const Stop& stop) {
  const long until = lp_.work() + work;
  while (lp_.work() < until && !stop.requested() && (current_ || enter_best_node())) take_step(stop);
}

void BranchAndCut::share_with(BranchAndCut& idle) {
  if (idle.work() == 0) {
    idle.open_.clear();
    std::vector<Constraint> cuts;
    for (int row = lp_.lasting_row_count(); row < lp_.row_count(); ++row) cuts.push_back(lp_.row(row));
    idle.lp_.add_cuts(std::move(cuts));
    idle.brancher_ = brancher_;
    idle.root_bound_ = root_bound_;
    idle.root_reduced_cost_ = root_reduced_cost_;
    idle.columns_ = columns_;
    for (int column = 0; column < std::ssize(columns_); ++column) {
      if (columns_[column].upper == 0) idle.to_retire_.push_back(column);
    }
  }
  idle.branchings_ = std::max(idle.branchings_, branchings_);
  std::ranges::sort(open_, {}, &Node::bound);
  std::vector<Node> all = std::exchange(open_, {});
  for (std::size_t index = 0; index < all.size(); ++index) {
    if (index % 2 == 1) {
      keep_open(std::move(all[index]));
      continue;
    }
    // A copy that shares nothing with this thread.
    Node copy;
    copy.bound = copy.last_round_bound = all[index].bound;
    copy.changes = std::make_shared<Changes>();
    for (const Changes* changes = all[index].changes.get(); changes != nullptr;
         changes = changes->inherited.get()) {
      copy.changes->own.insert(copy.changes->own.end(), changes->own.begin(), changes->own.end());
    }
    idle.keep_open(std::move(copy));
  }
}

bool BranchAndCut::enter_best_node() {
  fix_by_root_duals();
  while (!open_.empty()) {
    std::pop_heap(open_.begin(), open_.end(), kLargerBound);
    Node node = std::move(open_.back());
    open_.pop_back();
    if (node.bound > model_.cutoff() || !load(node)) continue;
    if (node.basis) lp_.restore(*std::exchange(node.basis, nullptr));
    current_ = std::move(node);
    return true;
  }
  return false;
}

// False if the node's bounds contradict those that hold everywhere.
bool BranchAndCut::load(const Node& node) {
  std::vector<Column> bounds = columns_;
  std::vector<int> decisions;
  for (const Changes* changes = node.changes.get(); changes != nullptr; changes = changes->inherited.get()) {
    if (changes->decision >= 0) decisions.push_back(changes->decision);
    for (const BoundChange& change : changes->own) {
      Column& column = bounds[change.column];
      column.lower = std::max(column.lower, change.lower);
      column.upper = std::min(column.upper, change.upper);
      if (column.lower > column.upper) return false;
    }
  }
  std::reverse(decisions.begin(), decisions.end());
  if (pricer_ != nullptr) pricer_->enter(decisions);
  for (int column = 0; column < static_cast<int>(bounds.size()); ++column) {
    if (pricer_ != nullptr && !pricer_->allows(column)) {
      if (bounds[column].lower > 0) return false;
      bounds[column].upper = 0;
    }
    lp_.set_bounds(column, bounds[column].lower, bounds[column].upper);
  }
  return true;
}

// Solves the current node's LP once and prices. True if that leaves an optimal point to cut off or branch on.
bool BranchAndCut::solve_node(const Stop& stop) {
  using Result = LinearProgram::Result;
  Node& node = *current_;
  const Result result = lp_.solve(stop, pricer_ != nullptr ? kInfinity : model_.cutoff());
  dual_bound_ = pricer_ != nullptr ? -kInfinity : lp_.bound();
  const bool gained_columns =
      pricer_ != nullptr && result != Result::unfinished && price(result == Result::solved, stop);
  node.bound = std::max(node.bound, dual_bound_);
  const bool closed = node.bound > model_.cutoff() || node.bound == kInfinity;
  if (node.distance > 0 && (closed || !gained_columns)) {
    brancher_.learn(node.changes->own.front().column, node.up, std::exchange(node.distance, 0),
                    node.bound - node.last_round_bound);
  }
  if (closed) current_.reset();
  if (closed || gained_columns || stop.requested()) return false;
  // Without an LP, a pricer has no duals to go by.
  if (result != Result::solved) pricer_ != nullptr ? leave_unclosed() : branch_blindly(stop);
  return result == Result::solved;
}

// True if columns were added.
bool BranchAndCut::price(bool feasible, const Stop& stop) {
  std::vector<NewColumn> found;
  const Pricer::Proof proof = pricer_->price(lp_, feasible, stop, found);
  if (feasible) {
    dual_bound_ = lp_.bound() + proof.missing - 1e-15 * (std::abs(lp_.bound()) - proof.missing);
    current_->bound = std::max(current_->bound, proof.bound);
  } else if (lp_.ray_margin() + proof.missing > 0) {
    dual_bound_ = kInfinity;
  }
  if (found.empty()) return false;
  lp_.rest_idle_columns(kIdleSolvesBeforeRest);
  for (NewColumn& column : found) {
    column.column.priority = 0;
    column.column.resting = true;
    columns_.push_back(column.column);
  }
  lp_.add_columns(found);
  return true;
}

// Solves the current node's LP once, then prices, cuts, branches or leaves the node.
void BranchAndCut::take_step(const Stop& stop) {
  if (!solve_node(stop)) return;
  Node& node = *current_;
  const double rise = node.bound - std::exchange(node.last_round_bound, node.bound);
  if (!node.changes) {
    root_bound_ = dual_bound_;
    root_reduced_cost_.resize(columns_.size());
    for (int column = 0; column < static_cast<int>(columns_.size()); ++column) {
      root_reduced_cost_[column] = lp_.upper(column) == columns_[column].upper ? lp_.reduced_cost(column) : 0;
    }
  }

  const bool whole_columns = point_is_whole();
  const auto decisions = whole_columns && pricer_ != nullptr ? pricer_->split(lp_.point()) : std::nullopt;
  const bool whole = whole_columns && !decisions;
  std::vector<Constraint> cuts;
  // A cut that only rounding violates would be found for ever.
  node.flat_rounds = rise > 0 ? 0 : node.flat_rounds + 1;
  if (wants_more_cuts(node, rise) || (whole && node.flat_rounds < kMostFlatRounds))
    model_.separate(lp_.point(), stop, cuts);
  if (stop.requested()) return;
  if (cuts.empty() || (!node.changes && node.rounds % 8 == 1))
    model_.find_solutions(lp_.point(), whole, stop);
  if (node.bound > model_.cutoff()) current_.reset();
  if (!current_ || stop.requested()) return;
  if (!cuts.empty()) {
    // Dropping only while the bound rises keeps the loop from going round in circles.
    if (rise > 1e-9 * std::abs(node.bound)) {
      lp_.drop_slack_cuts(tactics_.slack_solves_before_drop);
      lp_.rest_idle_columns(kIdleSolvesBeforeRest);
    }
    lp_.add_cuts(std::move(cuts));
    if (!node.changes) fix_by_root_duals();
  } else if (decisions) {
    branch(*decisions);
  } else if (whole) {
    if (!sharpens(node)) branch_blindly(stop);
  } else {
    branch(brancher_.choose(lp_, model_.cutoff() - node.bound, stop));
  }
}

// Cutting goes on until several rounds in a row have closed little of the gap.
bool BranchAndCut::wants_more_cuts(Node& node, double rise) const {
  const bool is_root = !node.changes;
  const double gap = model_.cutoff() - node.bound;
  const double room =
      tactics_.costs_cancel && std::isfinite(gap) ? gap : std::min(gap, std::abs(node.bound) * 0.1);
  const bool weak = rise <= room * (is_root ? tactics_.root_share : tactics_.node_share);
  node.weak_rounds = weak && node.rounds > 0 ? node.weak_rounds + 1 : 0;
  ++node.rounds;
  return node.weak_rounds < (is_root ? tactics_.weak_root_rounds : tactics_.weak_node_rounds);
}

// A point that is itself too dear shows that only the LP's tolerances keep its node open.
bool BranchAndCut::sharpens(Node& node) {
  double cost = 0;
  for (std::size_t index = 0; index < columns_.size(); ++index) {
    const double value = lp_.point()[index];
    cost += columns_[index].cost * (columns_[index].priority > 0 ? std::round(value) : value);
  }
  return cost > model_.cutoff() && ++node.sharpenings <= kMostSharpenings && lp_.sharpen();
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
    const double upper = lp_.upper(column);
    if (columns_[column].priority == 0 || lower == upper) continue;
    const double units = affordable_units(dual_bound_, lp_.reduced_cost(column), cutoff);
    if (units >= upper - lower) continue;
    fixings.push_back(lp_.reduced_cost(column) > 0 ? BoundChange{column, lower, lower + units}
                                                   : BoundChange{column, upper - units, upper});
  }
  return fixings;
}

// Called at the root, and between nodes. The bound that a reduced cost favours stays where it was at the
// root.
void BranchAndCut::fix_by_root_duals() {
  const double cutoff = model_.cutoff();
  for (int index = 0; index < static_cast<int>(root_reduced_cost_.size()); ++index) {
    Column& column = columns_[index];
    if (column.priority == 0 || column.lower == column.upper) continue;
    const double units = affordable_units(root_bound_, root_reduced_cost_[index], cutoff);
    if (units >= column.upper - column.lower) continue;
    if (root_reduced_cost_[index] > 0) {
      column.upper = column.lower + units;
    } else {
      column.lower = column.upper - units;
    }
    lp_.set_bounds(index, column.lower, column.upper);
    if (column.upper == 0) to_retire_.push_back(index);
  }
  if (to_retire_.size() > 10 + columns_.size() / 200) lp_.retire(std::exchange(to_retire_, {}));
}

void BranchAndCut::keep_open(Node node) {
  open_.push_back(std::move(node));
  std::push_heap(open_.begin(), open_.end(), kLargerBound);
}

void BranchAndCut::branch(int column) {
  const double value = std::clamp(lp_.point()[column], lp_.lower(column), lp_.upper(column));
  const double below = std::min(std::floor(value), std::max(lp_.lower(column), lp_.upper(column) - 1));
  const auto child = [&](bool up) {
    Node node;
    node.changes = std::make_shared<Changes>();
    node.changes->own = {{column, up ? below + 1 : 0, up ? kInfinity : below}};
    node.distance = up ? below + 1 - value : value - below;
    node.up = up;
    return node;
  };
  const bool up_first = value - below >= 0.3;
  descend(child(up_first), child(!up_first));
}

void BranchAndCut::branch(const std::array<int, 2>& decisions) {
  const auto child = [](int decision) {
    Node node;
    node.changes = std::make_shared<Changes>();
    node.changes->decision = decision;
    return node;
  };
  descend(child(decisions[0]), child(decisions[1]));
}

// Replaces the current node by two children.
void BranchAndCut::descend(Node first, Node second) {
  ++branchings_;
  const Node parent = *std::exchange(current_, std::nullopt);
  auto shared = std::make_shared<Changes>();
  shared->own = reduced_cost_fixings();
  shared->inherited = parent.changes;
  std::shared_ptr<const LinearProgram::Basis> basis;
  if (pricer_ == nullptr) {
    basis = std::make_shared<LinearProgram::Basis>(lp_.basis());
    if (basis->bytes() * open_.size() > kMostBytesOfBases) basis.reset();
  }
  for (Node* child : {&first, &second}) {
    child->bound = child->last_round_bound = parent.bound;
    child->changes->inherited = shared;
    child->basis = basis;
  }
  // Diving keeps the basis warm, and costs little while the bound is near the best.
  const double best = open_.empty() ? parent.bound : open_.front().bound;
  const bool dives = parent.bound <= best || parent.bound - best <= 0.5 * (model_.cutoff() - best);
  keep_open(std::move(second));
  if (!parent.changes) fix_by_root_duals();
  if (!dives) {
    keep_open(std::move(first));
  } else if (load(first)) {
    first.basis.reset();
    current_ = std::move(first);
  }
}

// For an LP that failed, or a whole point whose node rounding keeps from being closed. It takes the column
// that holds the bound furthest below the point's cost, and else the largest.
void BranchAndCut::branch_blindly(const Stop& stop) {
  std::tuple chosen{-kInfinity, 0.0, 1};
  std::vector<double> point(columns_.size());
  for (int column = 0; column < static_cast<int>(columns_.size()); ++column) {
    point[column] = lp_.lower(column);
    if (columns_[column].priority == 0 || lp_.lower(column) == lp_.upper(column)) continue;
    const double value = std::round(lp_.point()[column]);
    const double reduced = lp_.reduced_cost(column);
    const double loss = reduced * (value - (reduced > 0 ? lp_.lower(column) : lp_.upper(column)));
    chosen = std::max(chosen, {loss > 0.01 * (model_.cutoff() - current_->bound) ? loss : 0, value, -column});
  }
  if (std::get<2>(chosen) <= 0) return branch(-std::get<2>(chosen));
  // Fixing every column does not settle a node where others could be generated.
  if (pricer_ != nullptr) {
    const Pricer::Remainder rest = pricer_->split_blindly(lp_.point());
    if (rest.decisions) return branch(*rest.decisions);
    return rest.is_settled ? current_.reset() : leave_unclosed();
  }
  model_.find_solutions(point, true, stop);
  if (!stop.requested()) current_.reset();
}

// Gives the node one more try first.
void BranchAndCut::leave_unclosed() {
  if (!std::exchange(current_->started_afresh, true)) return lp_.start_afresh();
  unclosed_bound_ = std::min(unclosed_bound_, current_->bound);
  current_.reset();
}

}  // namespace tiernet::mip
