#include "steiner/search/part.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/parallel.hpp"
#include "steiner/dual/carry.hpp"
#include "steiner/primal/construction.hpp"
#include "steiner/primal/heuristics.hpp"
#include "steiner/primal/local_search.hpp"
#include "steiner/reduce/bound_test.hpp"
#include "steiner/reduce/directed_tests.hpp"
#include "steiner/search/branch_node.hpp"
#include "steiner/search/search.hpp"

namespace tiernet::steiner {
namespace {

constexpr double kShareForSplit = 0.15;  // Of the arcs, ruled out.
constexpr double kTightShare = 0.55;     // The discount on tight arcs when they guide a construction.
constexpr double kLargePart = 5000;      // In arcs, like the next two.
constexpr int kSmallPart = 150;
constexpr int kMostArcsForCuts = 100'000;
constexpr double kRoundsForLastDesign = 1.8;
// In mean costs of a terminal.
constexpr double kNarrowGap = 1;
constexpr double kMostTerminalsInGap = 100;
// The LP counts as solved once its point and its bound stay within this share of the gap.
constexpr double kAgreement = 0.12;
constexpr int kRoundsToAgree = 2;
// It has stalled once so many rounds have closed less than this share of the gap.
struct Patience {
  long rounds;
  double share;
};
constexpr Patience kPatienceAtRoot{10, 0.1};
constexpr Patience kPatienceInBranch{4, 0.2};
constexpr long kPassesPerBranching = 10;
constexpr long kPassesPerParallelTurn = 30;
constexpr int kTopDepth = 3;  // Branchings above this depth get more care.
constexpr int kParallelDepth = 6;
constexpr long kSimplexSlice = 5'000'000;

// A bound above this proves that there is no solution, long before the duals grow out of range.
Cost dearest_conceivable(const Instance& instance) {
  Cost total = 0;
  for (const int node : instance.graph.nodes()) {
    Cost dearest = 0;
    for (const int arc : instance.graph.in(node)) dearest = std::max(dearest, instance.cost[arc]);
    total = std::min(total + dearest, kInfiniteCost - 1);
  }
  return total;
}

}  // namespace

Part::Part(Reduction reduction, Place place, Random random)
    : reduction_(std::move(reduction)),
      place_(place),
      incumbent_{place.precision, {}, dearest_conceivable(instance())},
      random_(random),
      arc_bound_(instance().graph.arc_count(), 0),
      bounding_(instance()),
      designs_(instance(), place.precision, place.recombines) {}

Part::~Part() = default;

Split Part::split_afresh(Reduction reduction, std::span<const double> suggested, Place place, Random& random,
                         const Stop& stop) {
  reduce_directed(reduction, stop);
  Split result{std::move(reduction.fixed), reduction.offset, {}};
  for (Reduction& piece : independent_parts(reduction)) {
    auto part = std::make_unique<Part>(std::move(piece), place, Random(random.next()));
    if (!suggested.empty()) part->suggested_ = carry_point(part->reduction_.origins, suggested);
    result.parts.push_back(std::move(part));
  }
  return result;
}

long Part::pass_work() const {
  return steiner::pass_work(instance());
}

Surroundings Part::surroundings(const Stop& stop) {
  const auto arcs_in_solution = std::max(incumbent_.best.arcs.size(), instance().terminals.size());
  const Cost total = std::max(bound_, place_.precision.step);
  return {incumbent_.best,
          incumbent_.cutoff() + 1,
          static_cast<double>(total) / static_cast<double>(arcs_in_solution),
          random_,
          stop,
          work_};
}

std::optional<Split> Part::advance(const Stop& stop) {
  const Stage stage = stage_;
  if (stage != Stage::branches) work_ += pass_work();
  switch (stage) {
    case Stage::start:
      start(stop);
      return std::nullopt;
    case Stage::ascent:
      ascend_once(stop);
      return std::nullopt;
    case Stage::tight_arcs:
      try_tight_arcs(stop);
      stage_ = Stage::relaxing;
      break;
    case Stage::relaxing:
      relax_round(stop);
      break;
    case Stage::stalled:
      branch(stop);
      return std::nullopt;
    case Stage::branches:
      search_branches(stop);
      return std::nullopt;
    case Stage::simplex:
      branch_and_cut(stop);
      break;
  }
  if (is_solved() || stop.requested()) return std::nullopt;
  Rewrite rewrite = without_ruled_out_arcs();

  // A split costs the simplex method its search tree, so there it must bring more.
  const double share = stage == Stage::simplex ? 2 * kShareForSplit : kShareForSplit;
  if (rewrite.changes() < share * instance().graph.arc_count()) {
    if (!bounding_.uses_flows())
      raise_bound(exact_.attempt({instance(), bounding_.cuts().rows, bound_, incumbent_, work_}, stop));
    return std::nullopt;
  }
  Split heirs = split(std::move(rewrite), place_, Random(random_.next()), stop);
  if (stop.requested()) return std::nullopt;
  std::vector<int> fixed;
  reduction_.expand(heirs.fixed, fixed);
  heirs.fixed = std::move(fixed);
  for (const auto& heir : heirs.parts)
    heir->reduction_.origins = reduction_.expanded(heir->reduction_.origins);
  return heirs;
}

void Part::start(const Stop& stop) {
  std::vector<int> arcs;
  for (int arc = 0; arc < static_cast<int>(suggested_.size()); ++arc) {
    if (suggested_[arc] > 0) arcs.push_back(arc);
  }
  incumbent_.offer(extract_solution(instance(), arcs));
  // A fresh part needs its first bound more than a polished solution, and a huge one more than any.
  if (!incumbent_.best.exists() && !suggested_.empty()) {
    incumbent_.offer(designs_.follow(suggested_, 1, random_, stop));
  } else if (!incumbent_.best.exists() && !is_huge()) {
    incumbent_.offer(construct(instance(), instance().cost, Order::top_layer_first, stop));
  }
  suggested_ = {};
  stage_ = bounding_.point().empty() ? Stage::ascent : Stage::relaxing;
  if (stage_ == Stage::relaxing) raise_bound(bounding_.inherited_bound(surroundings(stop)));
}

// Tight arcs are too poor a guide for the time that it takes to follow them here. So a spare thread builds a
// plain design, and improves it for as long as the ascent lasts.
void Part::ascend_when_huge(const Stop& stop) {
  DualBound dual;
  Solution plain = incumbent_.best;
  std::atomic<bool> has_ascended = false;
  const auto ascend = [&] {
    dual = bounding_.start(surroundings(stop));
    has_ascended = true;
  };
  const auto design = [&, random = Random(random_.next())]() mutable {
    if (!plain.exists()) plain = construct(instance(), instance().cost, Order::top_layer_first, stop);
    const Stop meanwhile(HUGE_VAL, [&] { return has_ascended || stop.requested(); });
    if (plain.exists() && !meanwhile.requested()) plain = improve(instance(), plain, random, meanwhile);
  };
  side_by_side({ascend, design});
  incumbent_.offer(std::move(plain));
  learn(dual, stop);
  stage_ = Stage::relaxing;
}

void Part::ascend_once(const Stop& stop) {
  if (is_huge()) return ascend_when_huge(stop);
  const DualBound dual = bounding_.start(surroundings(stop));
  learn(dual, stop);
  stage_ = Stage::tight_arcs;
  suggested_.resize(dual.reduced_cost.size());
  for (const int arc : instance().graph.arcs())
    suggested_[arc] = dual.reduced_cost[arc] == 0 ? kTightShare : 0;
}

void Part::try_tight_arcs(const Stop& stop) {
  const int tries = instance().graph.arc_count() > kLargePart ? std::min(thread_limit(), 2) : 1;
  incumbent_.offer(designs_.follow(std::exchange(suggested_, {}), tries, random_, stop));
}

void Part::relax_round(const Stop& stop) {
  const double started = stop.elapsed();
  DualBound dual;
  const auto relax = [&] {
    dual = bounding_.advance(surroundings(stop));
    work_ += pass_work();
    learn(dual, stop);
  };
  Incumbent found = incumbent_;
  Random random(random_.next());
  const auto design = [&](std::span<const double> x, long work) {
    const bool is_last_chance = is_huge() && stop.remaining() < kRoundsForLastDesign * round_seconds_;
    designs_.take_turn({x, work, is_last_chance}, found, random, stop);
  };
  if (thread_limit() == 1 && !is_huge()) {
    relax();
    if (!is_solved() && !stop.requested()) design(bounding_.point(), work_);
  } else if (bounding_.point().empty()) {
    relax();
  } else {
    // The heuristics work from the last round's point. They go first, since a last round takes all the time.
    const std::vector<double> x(bounding_.point().begin(), bounding_.point().end());
    side_by_side({[&, work = work_] { design(x, work); }, relax});
  }
  incumbent_.offer(std::move(found.best));
  round_bounds_.push_back(dual.bound);
  round_seconds_ = stop.elapsed() - started;
  if (!is_solved() && !stop.requested()) choose_next_step(stop);
}

void Part::choose_next_step(const Stop& stop) {
  const int arcs = instance().graph.arc_count();
  const Cost gap = incumbent_.cutoff() - bound_;
  const bool agrees = gap < bound_ && std::abs(bounding_.point_cost() - static_cast<double>(bound_)) <
                                          kAgreement * static_cast<double>(gap);
  rounds_agreed_ = agrees ? rounds_agreed_ + 1 : 0;
  const bool has_converged = rounds_agreed_ >= kRoundsToAgree * std::max(1.0, arcs / kLargePart);
  if (!has_converged && !has_stalled()) {
    if (std::has_single_bit(round_bounds_.size()) && arcs < kMostArcsForCuts)
      bounding_.try_cuts(terminals_in_gap(bound_) < kNarrowGap, surroundings(stop));
  } else if (!has_converged && bounding_.doubts(gap) && arcs < kMostArcsForCuts) {
    bounding_.turn_to_cuts(surroundings(stop));
    round_bounds_.clear();
  } else {
    stage_ = Stage::stalled;
  }
}

// Whether the last rounds have closed too little of the gap. Branching is of little use on a large part.
bool Part::has_stalled() const {
  const auto [window, share] = place_.depth == 0 ? kPatienceAtRoot : kPatienceInBranch;
  if (std::ssize(round_bounds_) <= window) return false;
  const auto recent = round_bounds_.end() - window;
  const Cost gain =
      *std::max_element(recent, round_bounds_.end()) - *std::max_element(round_bounds_.begin(), recent);
  const double size = instance().graph.arc_count() / kLargePart;
  const double enough = share / std::max(1.0, size * size);
  return static_cast<double>(gain) <=
             enough * static_cast<double>(std::min(incumbent_.cutoff() - bound_, bound_)) &&
         (size < 1 || std::ssize(round_bounds_) > window * size);
}

void Part::branch(const Stop& stop) {
  int node = -1;
  if (instance().graph.arc_count() >= kSmallPart) {
    node = choose_branch_node(instance(), bounding_.cuts(),
                              place_.depth < kTopDepth && !bounding_.uses_flows(), surroundings(stop));
  }
  if (node < 0) {
    bounding_.turn_to_cuts(surroundings(stop));
    stage_ = Stage::simplex;
    return;
  }

  const std::uint64_t seed = random_.next();
  branches_.resize(2);
  in_parallel(2, [&](int side) {
    Rewrite rewrite = without_ruled_out_arcs();
    if (side == 0) {
      rewrite.make_terminal(node);
    } else {
      for (const int arc : instance().graph.in(node)) rewrite.remove(arc);
    }
    Split heirs =
        split(std::move(rewrite), {place_.precision, false, place_.depth + 1}, Random(seed + side), stop);
    if (stop.requested()) return;
    branches_[side] = std::make_unique<Search>(
        instance(), Incumbent{place_.precision, {}, incumbent_.cutoff()}, std::move(heirs));
  });
  if (stop.requested()) return branches_.clear();
  for (const auto& search : branches_) incumbent_.offer(search->best());
  work_ += kPassesPerBranching * pass_work();
  bounding_.clear();
  stage_ = Stage::branches;
}

void Part::search_branches(const Stop& stop) {
  // Near the top the lesser bound goes first, so that the gap narrows. Below, depth first saves memory.
  if (place_.depth < kTopDepth) std::ranges::stable_sort(branches_, {}, &Search::bound);
  const bool both = thread_limit() > 1 && place_.depth < kParallelDepth && branches_.size() == 2;
  const auto running = std::span(branches_).first(both ? 2 : 1);
  for (const auto& search : running) {
    search->lower_ceiling(incumbent_.cutoff());
    work_ -= search->work();
  }
  // Longer turns even out what the two sides take.
  const long turn = pass_work() * (both && place_.depth == 0 ? kPassesPerParallelTurn : 1);
  in_parallel(static_cast<int>(running.size()), [&](int side) { running[side]->run(stop, turn); });
  for (const auto& search : running) {
    work_ += search->work();
    if (search->best().cost < best_cost()) incumbent_.offer(search->best());
    if (search->is_finished()) finished_bound_ = std::min(finished_bound_, search->bound());
  }
  branches_.erase(std::remove_if(branches_.begin(), branches_.begin() + std::ssize(running),
                                 [](const auto& search) { return search->is_finished(); }),
                  branches_.begin() + std::ssize(running));
  Cost bound = std::min(finished_bound_, incumbent_.exact_cutoff() + 1);
  for (const auto& other : branches_) bound = std::min(bound, other->bound());
  raise_bound(bound);
  // Where the LP is weak, the branches soon take longer than the table would, and none of them is any easier
  // for it.
  if (!is_solved())
    raise_bound(exact_.try_table({instance(), {}, bound_, incumbent_, work_}, stop).value_or(0));
}

void Part::branch_and_cut(const Stop& stop) {
  if (!model_)
    model_ =
        std::make_unique<CutModel>(instance(), bounding_.cuts().rows, incumbent_, Random(random_.next()));
  const long before = model_->driver().work();
  model_->run(kSimplexSlice, stop);
  work_ += model_->driver().work() - before;
  raise_bound(std::min(model_->bound(), incumbent_.cutoff() + 1));
}

void Part::raise_bound(Cost bound) {
  bound_ = std::max(bound_, place_.precision.round_up(bound));
}

// The gap above a bound, in mean costs of a terminal.
double Part::terminals_in_gap(Cost bound) const {
  const auto cutoff = static_cast<double>(incumbent_.cutoff() + 1);
  return (1 - static_cast<double>(bound) / cutoff) * static_cast<double>(instance().terminals.size());
}

void Part::learn(const DualBound& dual, const Stop& stop) {
  raise_bound(dual.bound);
  const bool awaits_solution = stage_ == Stage::ascent && !incumbent_.best.exists();
  // A gap that would pay for many terminals rules out no arc.
  if (is_solved() || awaits_solution || terminals_in_gap(dual.bound) > kMostTerminalsInGap ||
      stop.requested())
    return;
  const std::vector<Cost> bounds = arc_bounds(instance(), dual, incumbent_.exact_cutoff());
  for (const int arc : instance().graph.arcs()) arc_bound_[arc] = std::max(arc_bound_[arc], bounds[arc]);
}

// The best solution's arcs stay, so that the heirs start with a solution, unless the caller has a better one.
Rewrite Part::without_ruled_out_arcs() const {
  std::vector<char> kept(instance().graph.arc_count(), 0);
  if (best_cost() - place_.precision.step <= incumbent_.ceiling) {
    for (const int arc : incumbent_.best.arcs) kept[arc] = 1;
  }
  const Cost cutoff = incumbent_.exact_cutoff();
  const bool asks_model = model_ && cutoff == incumbent_.cutoff();
  Rewrite rewrite(instance());
  for (const int arc : instance().graph.arcs()) {
    if (kept[arc] == 0 && (arc_bound_[arc] > cutoff || (asks_model && !model_->driver().may_use(arc))))
      rewrite.remove(arc);
  }
  return rewrite;
}

// In terms of this part's arcs. After a stop, the result means nothing.
Split Part::split(Rewrite rewrite, Place place, Random random, const Stop& stop) const {
  Reduction smaller = rewrite.finish();
  reduce_directed(smaller, stop);
  if (stop.requested()) return {};
  std::vector<Reduction> pieces = independent_parts(smaller);
  std::vector<Bounding::Legacy> legacies =
      bounding_.bequeath(smaller.fixed, pieces, place.depth > place_.depth);
  std::vector<double> in_best = indicator(instance(), incumbent_.best.arcs);

  Split result{std::move(smaller.fixed), smaller.offset, {}};
  for (std::size_t index = 0; index < pieces.size(); ++index) {
    auto heir = std::make_unique<Part>(std::move(pieces[index]), place, Random(random.next()));
    const Lists& origins = heir->reduction_.origins;
    heir->bounding_.inherit(std::move(legacies[index]));
    heir->suggested_ = carry_point(origins, in_best);
    const double share = origins.size() / (instance().graph.arc_count() + 1.0);
    heir->work_ = static_cast<long>(share * static_cast<double>(work_));
    heir->designs_.inherit(designs_, share);
    result.parts.push_back(std::move(heir));
  }
  in_parallel(static_cast<int>(pieces.size()), [&](int index) { result.parts[index]->start(stop); });
  return result;
}

}  // namespace tiernet::steiner
