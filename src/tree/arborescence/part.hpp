#pragma once

#include <memory>
#include <vector>

#include "core/random.hpp"
#include "tree/arborescence/cut_model.hpp"
#include "tree/arborescence/incumbent.hpp"
#include "tree/arborescence/proximal.hpp"

namespace tiernet::arborescence {

struct Split;

/// An independent part of an instance, on its way to being solved: dual ascent while that removes arcs, then
/// the proximal method while the bound rises, then branch and cut. Whenever the bounds rule out enough arcs,
/// it is reduced and split into smaller parts, which inherit its cuts and its best solution.
class Part {
 public:
  /// `recombines` allows heuristics that run a search of their own.
  Part(Reduction reduction, Precision precision, bool recombines, Random random);
  Part(const Part&) = delete;
  Part& operator=(const Part&) = delete;

  /// Does a slice of work. A result replaces this part.
  std::unique_ptr<Split> advance(const Stop& stop);

  /// Favours these arcs of the whole instance, given as flags, in the first solution.
  void suggest(const std::vector<char>& arcs);
  /// Says that dearer solutions are of no use.
  void lower_ceiling(Cost ceiling) { incumbent_.ceiling = std::min(incumbent_.ceiling, ceiling); }

  /// No solution that is wanted is left.
  bool is_solved() const { return bound_ > incumbent_.cutoff(); }
  /// No solution is as cheap as the ceiling.
  bool is_hopeless() const { return bound_ > incumbent_.ceiling; }
  /// Holds for every solution.
  Cost bound() const { return bound_; }
  Cost best_cost() const { return incumbent_.best.cost; }
  /// Appends the best solution as arcs of the whole instance.
  void append_best(std::vector<int>& arcs) const { reduction_.expand(incumbent_.best.arcs, arcs); }
  /// Grows with the time spent on it and its ancestors, but is the same on every run.
  long work() const { return work_; }

 private:
  enum class Stage { start, ascent, proximal, exact };

  const Instance& instance() const { return reduction_.instance; }
  void start(const Stop& stop);
  void ascend_once(const Stop& stop);
  void proximal_round(const Stop& stop);
  void branch_and_cut(const Stop& stop);

  void raise_bound(Cost bound);
  void learn(const DualBound& dual);
  void try_guide(std::span<const double> x, const Stop& stop);
  void recombine(const Stop& stop);
  std::vector<int> ruled_out() const;
  std::unique_ptr<Split> split(std::span<const int> removed, const Stop& stop);

  Reduction reduction_;
  Incumbent incumbent_;
  bool recombines_;
  Random random_;
  Stage stage_ = Stage::start;
  Cost bound_ = 0;
  long work_ = 0;
  std::vector<double> suggested_;
  std::vector<Cost> arc_bound_;  // On the solutions that use each arc.
  std::vector<char> promising_;  // Arcs of recent solutions.
  Relaxation relaxation_;
  int ascents_ = 0;
  int rounds_ = 0;
  std::vector<Cost> round_bounds_;
  long heuristic_work_ = 0;
  long recombination_work_ = 0;
  std::unique_ptr<CutModel> model_;
};

/// What is left of an instance after reductions: arcs of the whole that are in the solution, and parts.
struct Split {
  std::vector<int> fixed;
  Cost offset = 0;
  std::vector<std::unique_ptr<Part>> parts;
};

}  // namespace tiernet::arborescence
