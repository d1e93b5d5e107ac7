#include "tree/arborescence/part.hpp"

#include <algorithm>
#include <cstdio>

#include "tree/arborescence/bound_test.hpp"
#include "tree/arborescence/directed_tests.hpp"
#include "tree/arborescence/dual_ascent.hpp"
#include "tree/arborescence/heuristics.hpp"
#include "tree/arborescence/search.hpp"
#include "tree/arborescence/separation.hpp"
#include "tree/arborescence/tune.hpp"

namespace tiernet::arborescence {
namespace {

// The work of one pass of a graph algorithm, for each arc, in row entries.
constexpr long kWorkPerArc = 60;

// The share of each new arc's origins that `x` uses.
std::vector<double> carry_point(const Lists& origins, std::span<const double> x) {
  std::vector<double> carried(origins.size(), 1);
  for (int arc = 0; arc < origins.size(); ++arc) {
    for (const int origin : origins[arc]) carried[arc] = std::min(carried[arc], x[origin]);
  }
  return carried;
}

}  // namespace

Part::Part(Reduction reduction, Precision precision, bool recombines, Random random)
    : reduction_(std::move(reduction)),
      incumbent_{precision, {}},
      recombines_(recombines),
      random_(random),
      arc_bound_(instance().graph.arc_count(), 0),
      promising_(instance().graph.arc_count(), 0) {}

void Part::suggest(const std::vector<char>& arcs) {
  suggested_.assign(instance().graph.arc_count(), 0);
  for (const int arc : instance().graph.arcs()) {
    const auto origins = reduction_.origins[arc];
    suggested_[arc] =
        std::all_of(origins.begin(), origins.end(), [&](int origin) { return arcs[origin]; }) ? 1 : 0;
  }
}

std::unique_ptr<Split> Part::advance(const Stop& stop) {
  const Stage stage = stage_;
  work_ += kWorkPerArc * instance().graph.arc_count();
  switch (stage) {
    case Stage::start:
      start(stop);
      break;
    case Stage::ascent:
      ascend_once(stop);
      break;
    case Stage::proximal:
      proximal_round(stop);
      break;
    case Stage::exact:
      branch_and_cut(stop);
      break;
  }
  const std::vector<int> removed = ruled_out();
  if (TUNE(V, 0) > (recombines_ ? 0 : 1) && instance().graph.arc_count() > TUNE(VA, 300)) {
    long nz = 0;
    for (auto& r : relaxation_.rows) nz += r.arcs.size();
    int fr = 0;
    for (double v : relaxation_.x) fr += v > 0.02 && v < 0.98;
    const double u = incumbent_.precision.step;
    fprintf(stderr,
            "%s%.3f st%d r%d n%d m%d t%zu rows %zu nz %ld frac %d lb %.1f ub %.0f ceil %.0f gap %.1f out %zu "
            "work %ldM br %ld\n",
            recombines_ ? "" : "    ", stop.elapsed(), (int)stage, rounds_, instance().graph.node_count(),
            instance().graph.arc_count(), instance().terminals.size(), relaxation_.rows.size(), nz, fr,
            (round_bounds_.empty() || stage == Stage::exact ? bound_ : round_bounds_.back()) / u,
            best_cost() / u, incumbent_.ceiling / u, (incumbent_.cutoff() - bound_) / u, removed.size(),
            work_ / 1000000, model_ ? model_->driver().branchings() : 0);
  }
  if (is_solved() || stop.requested() || stage == Stage::start) return nullptr;
  // A split costs the search tree, so in that stage it must bring more.
  const double share = stage == Stage::ascent     ? TUNE(SA, 0.15)
                       : stage == Stage::proximal ? TUNE(SP, 0.15)
                                                  : 0.3;
  if (static_cast<double>(removed.size()) < share * instance().graph.arc_count()) return nullptr;
  std::unique_ptr<Split> result = split(removed, stop);
  // Heirs that were stopped halfway may know less than this part.
  return stop.requested() ? nullptr : std::move(result);
}

void Part::start(const Stop& stop) {
  if (!suggested_.empty()) {
    std::vector<int> arcs;
    for (const int arc : instance().graph.arcs()) {
      if (suggested_[arc] > 0) arcs.push_back(arc);
    }
    incumbent_.offer(extract_solution(instance(), arcs));
  }
  if (!incumbent_.best.exists()) try_guide(suggested_, stop);
  suggested_ = {};
  stage_ = relaxation_.x.empty() ? Stage::ascent : Stage::proximal;
  if (stage_ == Stage::proximal) {
    DualBound dual = lagrangian_bound(instance(), relaxation_.rows);
    ascend(instance(), dual, random_, stop);
    raise_bound(dual.bound);
  }
}

void Part::ascend_once(const Stop& stop) {
  DualBound dual{0, instance().cost};
  relaxation_.rows.clear();
  ascend(instance(), dual, random_, stop, &relaxation_.rows);
  learn(dual);
  if (is_solved()) return;
  std::vector<double> tight(dual.reduced_cost.size());
  for (const int arc : instance().graph.arcs()) tight[arc] = dual.reduced_cost[arc] == 0 ? TUNE(TG, 0.9) : 0;
  try_guide(tight, stop);
  stage_ = Stage::proximal;
}

void Part::proximal_round(const Stop& stop) {
  const Digraph& graph = instance().graph;
  if (relaxation_.x.empty()) relaxation_.x = indicator(instance(), incumbent_.best.arcs);
  const auto arcs_in_solution = std::max(incumbent_.best.arcs.size(), instance().terminals.size());
  const double typical_cost = 1 + static_cast<double>(bound_) / static_cast<double>(arcs_in_solution);
  for (int i = 0; i < TUNE(INNER, 3); ++i) {
    work_ += proximal_steps(instance(), relaxation_, typical_cost, TUNE(STEPS, 10), random_, stop);
    if (i + 1 == TUNE(INNER, 3)) {
      DualBound dual = lagrangian_bound(instance(), relaxation_.rows);
      if (TUNE(COMPLETE, 1)) ascend(instance(), dual, random_, stop);
      learn(dual);
      round_bounds_.push_back(dual.bound);
    }
    drop_idle_rows(relaxation_);
    separate(instance(), relaxation_.x, {TUNE(VIOL, 0.05), (int)TUNE(NEST, 1), TUNE(REACH, 1) != 0}, random_,
             stop, relaxation_.rows);
    work_ += kWorkPerArc * graph.arc_count();
  }
  ++rounds_;
  if (is_solved()) return;
  if (heuristic_work_ <= work_ * TUNE(HW, 0.3)) {
    heuristic_work_ += 5 * kWorkPerArc * graph.arc_count();
    try_guide(relaxation_.x, stop);
  }
  if (recombines_ && !is_solved() && rounds_ >= TUNE(RR, 4) && recombination_work_ <= work_ * TUNE(RW, 0.2))
    recombine(stop);

  const std::size_t kWindow = TUNE(WIN, 10);
  if (round_bounds_.size() > kWindow) {
    const Cost earlier = *std::max_element(round_bounds_.begin(), round_bounds_.end() - kWindow);
    const Cost room = std::min(incumbent_.cutoff() - bound_, bound_);
    if (static_cast<double>(bound_ - earlier) <=
        (graph.arc_count() > TUNE(BIG, 20000) ? 0.005 : TUNE(STALL, 0.1)) * static_cast<double>(room))
      stage_ = Stage::exact;
  }
  if (graph.arc_count() < TUNE(SMALL, 150)) stage_ = Stage::exact;
}

void Part::branch_and_cut(const Stop& stop) {
  if (!model_)
    model_ = std::make_unique<CutModel>(instance(), relaxation_.rows, incumbent_, Random(random_.next()));
  const long before = model_->driver().work();
  model_->run(TUNE(SLICE, 5e7), stop);
  work_ += model_->driver().work() - before;
  raise_bound(std::min(model_->bound(), incumbent_.cutoff() + 1));
}

void Part::raise_bound(Cost bound) {
  bound_ = std::max(bound_, incumbent_.precision.round_up(bound));
}

void Part::learn(const DualBound& dual) {
  raise_bound(dual.bound);
  if (is_solved()) return;
  const std::vector<Cost> bounds = arc_bounds(instance(), dual, incumbent_.exact_cutoff());
  for (const int arc : instance().graph.arcs()) arc_bound_[arc] = std::max(arc_bound_[arc], bounds[arc]);
}

void Part::try_guide(std::span<const double> x, const Stop& stop) {
  Solution solution = guided_solution(instance(), x, random_, stop);
  for (const int arc : solution.arcs) promising_[arc] = 1;
  incumbent_.offer(std::move(solution));
}

// Searches among the arcs of recent solutions and of the fractional point. Most of that graph is a tree, so
// it falls apart into small regions, which are solved exactly.
void Part::recombine(const Stop& stop) {
  for (const int arc : incumbent_.best.arcs) promising_[arc] = 1;
  Rewrite rewrite(instance());
  for (const int arc : instance().graph.arcs()) {
    if (std::exchange(promising_[arc], 0) == 0 && relaxation_.x[arc] < TUNE(RX, 0.1)) rewrite.remove(arc);
  }
  Search search(instance(), rewrite.finish(), incumbent_.precision, false, Random(random_.next()));
  search.start_from(incumbent_.best);
  search.run(stop, work_ * TUNE(RL, 0.2));
  recombination_work_ += search.work() + 5 * kWorkPerArc * instance().graph.arc_count();
  incumbent_.offer(search.best());
}

// The best solution's arcs stay, so that the parts start with a solution.
std::vector<int> Part::ruled_out() const {
  const std::vector<double> in_best = indicator(instance(), incumbent_.best.arcs);
  const Cost cutoff = incumbent_.exact_cutoff();
  const bool asks_model = model_ && cutoff == incumbent_.cutoff();
  std::vector<int> arcs;
  for (const int arc : instance().graph.arcs()) {
    if (in_best[arc] == 0 && (arc_bound_[arc] > cutoff || (asks_model && !model_->driver().may_use(arc)))) {
      arcs.push_back(arc);
    }
  }
  return arcs;
}

std::unique_ptr<Split> Part::split(std::span<const int> removed, const Stop& stop) {
  Rewrite rewrite(instance());
  for (const int arc : removed) rewrite.remove(arc);
  Reduction smaller = rewrite.finish();
  reduce_directed(smaller, stop);
  std::vector<Reduction> pieces = independent_parts(smaller);
  const bool has_point = !relaxation_.x.empty();
  std::vector<std::vector<Row>> cuts;
  if (has_point) cuts = carry_cuts(relaxation_.rows, instance().graph.arc_count(), smaller.fixed, pieces);
  std::vector<double> in_best = indicator(instance(), incumbent_.best.arcs);
  for (const int arc : smaller.fixed) in_best[arc] = 1;

  auto result = std::make_unique<Split>();
  reduction_.expand(smaller.fixed, result->fixed);
  result->offset = smaller.offset;
  for (std::size_t index = 0; index < pieces.size(); ++index) {
    Reduction& piece = pieces[index];
    Relaxation relaxation;
    if (has_point) relaxation = {std::move(cuts[index]), carry_point(piece.origins, relaxation_.x)};
    std::vector<double> suggested = carry_point(piece.origins, in_best);
    piece.origins = reduction_.expanded(piece.origins);
    auto part =
        std::make_unique<Part>(std::move(piece), incumbent_.precision, recombines_, Random(random_.next()));
    const double share = static_cast<double>(suggested.size()) / instance().graph.arc_count();
    const auto inherited = [&](long work) { return static_cast<long>(share * static_cast<double>(work)); };
    part->relaxation_ = std::move(relaxation);
    if (incumbent_.best.exists()) part->suggested_ = std::move(suggested);
    part->rounds_ = rounds_;
    part->work_ = inherited(work_);
    part->heuristic_work_ = inherited(heuristic_work_);
    part->recombination_work_ = inherited(recombination_work_);
    part->start(stop);
    result->parts.push_back(std::move(part));
  }
  return result;
}

}  // namespace tiernet::arborescence
