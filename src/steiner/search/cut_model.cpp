#include "steiner/search/cut_model.hpp"

#include "steiner/dual/cut_form.hpp"
#include "steiner/primal/heuristics.hpp"

namespace tiernet::steiner {
namespace {

std::vector<mip::Constraint> first_cuts(const Instance& instance, std::span<const Row> rows) {
  std::vector<mip::Constraint> result;
  for (const Row& row : rows) {
    if (row.dual <= 0) continue;
    mip::Constraint cut = sparse_form(instance, row);
    if (!cut.columns.empty()) result.push_back(std::move(cut));
  }
  return result;
}

}  // namespace

CutModel::CutModel(const Instance& instance, std::span<const Row> rows, Incumbent& incumbent, Random random)
    : instance_(instance),
      incumbent_(incumbent),
      random_(random),
      driver_(cut_columns(instance), entry_constraints(instance), first_cuts(instance, rows), *this) {}

Cost CutModel::bound() const {
  return bound_in_ticks(driver_.bound());
}

double CutModel::cutoff() const {
  return cutoff_for_driver(incumbent_.cutoff());
}

void CutModel::separate(std::span<const double> x, const Stop& stop, std::vector<mip::Constraint>& cuts) {
  separate_cut_form(instance_, x, random_, stop, cuts);
}

void CutModel::find_solutions(std::span<const double> x, bool whole, const Stop& stop) {
  x = x.first(instance_.graph.arc_count());
  if (whole) {
    std::vector<int> arcs;
    for (const int arc : instance_.graph.arcs()) {
      if (x[arc] > 0.5) arcs.push_back(arc);
    }
    incumbent_.offer(extract_solution(instance_, arcs));
  } else if (++calls_ < 50 || calls_ % 8 == 0) {
    incumbent_.offer(guided_solution(instance_, x, random_, stop));
  }
}

}  // namespace tiernet::steiner
