#include "protection/dive.hpp"

#include <cmath>

#include "mip/branching.hpp"

namespace tiernet::protection {
namespace {

constexpr int kPricingRoundsPerStep = 3;
constexpr double kSurelyUp = 0.9;

// Raises the lower bounds of some columns in a range. False if all are whole.
bool round_some_up(mip::LinearProgram& lp, int first, int last, const auto& preference) {
  const std::span<const double> x = lp.point();
  std::pair<double, int> best{-kNoLimit, -1};
  for (int column = first; column < last; ++column) {
    if (mip::is_whole(x[column])) continue;
    const double fraction = x[column] - std::floor(x[column]);
    best = std::max(best, {preference(column, fraction), column});
    if (fraction > kSurelyUp) lp.set_bounds(column, std::ceil(x[column]), lp.upper(column));
  }
  if (best.second >= 0) lp.set_bounds(best.second, std::ceil(x[best.second]), lp.upper(best.second));
  return best.second >= 0;
}

}  // namespace

void dive(Master& master, CyclePricer& pricer, const CyclePool& pool, Random& random, const Stop& stop) {
  mip::LinearProgram lp(master.columns(false), master.constraints(), master.tactics().typical_cost);
  const int first_cycle = master.first_cycle_column();
  // Long cycles first, while there is room to make up for them.
  const auto by_size = [&](int column, double fraction) {
    return fraction * random.uniform(1, 1.2) * std::pow(std::ssize(pool[column - first_cycle].edges), 0.3);
  };
  for (int rounds = 0; lp.solve(stop) == mip::LinearProgram::Result::solved;) {
    std::vector<mip::NewColumn> columns;
    if (++rounds <= kPricingRoundsPerStep) pricer.price(lp, true, stop, columns);
    if (!columns.empty()) {
      lp.add_columns(columns);
      continue;
    }
    rounds = 0;
    master.find_solutions(lp.point(), false, stop);
    if (lp.bound() > master.cutoff()) return;
    lp.rest_idle_columns(3);
    if (!round_some_up(lp, first_cycle, lp.column_count(), by_size) &&
        !round_some_up(lp, master.first_flow_column(), first_cycle,
                       [](int, double fraction) { return fraction; })) {
      return;
    }
  }
}

}  // namespace tiernet::protection
