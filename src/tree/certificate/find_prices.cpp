#include "tree/certificate/find_prices.hpp"

#include <algorithm>
#include <cmath>

#include "tree/bounds/lagrangian.hpp"
#include "tree/certificate/priced_graph.hpp"

namespace tiernet::tree {
namespace {

constexpr long kGuideWork = 500;  // For each arc.
constexpr double kTimeShareOfGuide = 0.1;

class PriceWriter {
 public:
  PriceWriter(const LimitedInstance& limited, const Skeleton& skeleton, int scale)
      : limited_(limited), problem_(limited.problem()), skeleton_(skeleton), scale_(scale) {}

  ArcPrices write(const Lagrangian& lagrangian) const {
    ArcPrices prices;
    for (const Family& family : lagrangian.families().all)
      prices.families.push_back(written(family, lagrangian.prices()));
    const PricedRows& rows = lagrangian.rows();
    for (int index = 0; index < rows.size(); ++index) {
      ArcPrices::Row row{.amount = ticks(rows.row(index).centre), .arcs = {}};
      if (row.amount == 0 || rows.parts(index).empty()) continue;
      const bool of_routes = rows.parts(index).front() >= limited_.arc_count();
      for (const int part : rows.parts(index))
        row.arcs.push_back(of_routes ? number(skeleton_.members(part - limited_.arc_count()).front(), true)
                                     : number(part, false));
      const bool is_cut = rows.row(index).sign > 0;
      if (is_cut) row.around = state_number(rows.row(index).state);
      (is_cut      ? prices.cuts
       : of_routes ? prices.exclusive_routes
                   : prices.exclusive_arcs)
          .push_back(std::move(row));
    }
    return prices;
  }

 private:
  std::int64_t ticks(double amount) const {
    return std::llround(std::min(std::ldexp(amount, scale_), 0x1p62));
  }

  int state_number(int state) const {
    const int states = problem_.level_count() * problem_.node_count();
    if (!limited_.is_terminal(state)) return state - limited_.layering().state(0, 0);
    return states + (limited_.is_customer(state) ? limited_.customer_node(state) : problem_.node_count());
  }

  int number(int arc, bool as_route) const {
    using verifying::Step;
    const auto& [kind, level, node, edge] = limited_.layering().meaning(arc);
    const Step step = kind == ArcMeaning::Kind::link          ? Step::link
                      : kind == ArcMeaning::Kind::facility    ? Step::facility
                      : kind == ArcMeaning::Kind::serve       ? Step::serve
                      : kind == ArcMeaning::Kind::leave_out   ? Step::leave_out
                      : kind == ArcMeaning::Kind::trunk_start ? Step::trunk_start
                                                              : Step::trunk_end;
    const int at =
        kind == ArcMeaning::Kind::link ? 2 * edge + (node == problem_.edge(edge).to ? 0 : 1) : node;
    return verifying::arc_number(problem_, step, at, as_route ? 0 : level);
  }

  ArcPrices::Family written(const Family& family, const BlockPrices& prices) const {
    ArcPrices::Family result;
    for (const Family::Member& member : family.members)
      result.members.push_back(member.family < 0 ? state_number(family.states[member.terminal])
                                                 : -1 - member.family);
    for (const int state : std::span(family.states).first(family.region_size))
      result.region.push_back(state_number(state));
    for (const Family::Way& way : family.ways) {
      const std::size_t before = result.prices.size();
      for (std::size_t lane = 0; lane < family.members.size(); ++lane)
        result.prices.push_back(ticks(prices.centre[way.block].lanes[lane]));
      if (std::ranges::max(std::span(result.prices).subspan(before)) > 0) {
        result.arcs.push_back(number(way.arc, false));
      } else {
        result.prices.resize(before);
      }
    }
    return result;
  }

  const LimitedInstance& limited_;
  const TreeProblem& problem_;
  const Skeleton& skeleton_;
  int scale_;
};

}  // namespace

ArcPrices find_prices(const TreeProblem& problem, const TreeDesign& design, int scale, double gap,
                      const Stop& stop) {
  // Money and protection only rule designs out, so what is proved without them holds with them.
  const TreeProblem plain = problem.with_goals({});
  const CostScale costs(plain);
  const LimitedInstance limited(plain, costs);
  const Skeleton skeleton(limited);
  const LoadRanges ranges(limited);
  Lagrangian lagrangian(limited, ranges, skeleton,
                        skeleton.solve(kGuideWork, 0, stop.portion(kTimeShareOfGuide)),
                        limited.layering().arcs_of(design), Random(0), stop, {.prices_drop = false});
  const PriceWriter writer(limited, skeleton, scale);
  const double wanted = (1 - gap) * design.objective.value_or(0);
  const bool has_deadline = std::isfinite(stop.remaining());
  double best = lagrangian.evaluate();
  ArcPrices prices = writer.write(lagrangian);
  while (best < wanted && !(has_deadline ? lagrangian.has_converged() : lagrangian.has_slowed()) &&
         !stop.requested()) {
    lagrangian.advance(stop);
    if (lagrangian.bound() <= best) continue;
    best = lagrangian.bound();
    prices = writer.write(lagrangian);
  }
  return prices;
}

}  // namespace tiernet::tree
