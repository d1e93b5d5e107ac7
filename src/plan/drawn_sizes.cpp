#include "plan/drawn_sizes.hpp"

#include <algorithm>
#include <cassert>

#include "plan/physics/physics.hpp"
#include "plan/trimming.hpp"
#include "tree/resources.hpp"

namespace tiernet::geo {
namespace {

// The cheapest type that holds `needed` and drops no more than `present`; failing that, the largest of those
// that drop no more.
int thicker_type(std::span<const LinkType> types, int present, double needed) {
  const auto rank = [&](int type) {
    const bool holds = needed <= tree::with_tolerance(types[type].capacity);
    return std::pair(!holds, holds ? types[type].cost : -types[type].capacity);
  };
  int best = present;
  if (!rank(present).first) return present;
  for (int type = 0; type < std::ssize(types); ++type) {
    if (types[type].drop <= types[present].drop && rank(type) < rank(best)) best = type;
  }
  return best;
}

class Taper {
 public:
  Taper(const Rules& rules, const TreeProblem& problem, const TreeDesign& design)
      : rules_(rules),
        problem_(problem),
        design_(design),
        ledger_(problem, design),
        links_(ledger_.links()),
        needed_(needed_capacities({rules, problem, design, ledger_, {}})),
        type_(links_.size(), -1),
        run_(links_.size()) {
    for (const int i : ledger_.outward_order()) {
      if (links_[i].type) sized_.push_back(i);
    }
    for (const Ledger::RingEntry& ring : ledger_.rings()) {
      const double needed = ring_needs_.emplace_back(needed_by(ring));
      for (const int i : ring.links) needed_[i] = std::max(needed_[i], needed);
    }
  }

  TreeDesign result(bool may_shrink) {
    thicken_towards_the_source();
    lengthen_short_runs();
    for (const int i : sized_) {
      if (!may_shrink) needed_[i] = std::max(needed_[i], links_[i].capacity);
    }
    thin_where_drop_is_spare();
    TreeDesign drawn = design_;
    drawn.link_sizes.assign(links_.size(), {});
    double extra_cost = 0;
    for (const int i : sized_) {
      drawn.link_sizes[i] = {type_[i], links_[i].load};
      extra_cost += links_[i].length * (type_of(i).cost - types_for(i)[links_[i].type.value_or(0)].cost);
    }
    for (std::size_t i = 0; const Ledger::SpareEntry& spare : ledger_.spare_links()) {
      std::optional<int>& type = drawn.spare_links[i++].type;
      if (!spare.type || !spare.ring) continue;
      const auto types = problem_.link_types(0);
      const int thicker = thicker_type(types, *spare.type, ring_needs_[*spare.ring]);
      extra_cost += spare.length * (types[thicker].cost - types[*spare.type].cost);
      type = thicker;
    }
    drawn.objective = design_.objective.value_or(0) + extra_cost;
    drawn.status = Status::feasible;
    drawn.bound = std::min(drawn.bound, drawn.objective);
    return drawn;
  }

 private:
  int level_of(int link) const { return design_.links[link].level; }
  std::span<const LinkType> types_for(int link) const { return problem_.link_types(level_of(link)); }
  const LinkType& type_of(int link) const { return types_for(link)[type_[link]]; }
  double drop_as(int link, const LinkType& type) const {
    return tree::link_drop(type, links_[link].length, links_[link].load,
                           problem_.drop_exponent(level_of(link)));
  }
  // How long the type before this link must have run if the link has another.
  double least_run_before(int link) const {
    return problem_.edge(design_.links[link].edge).oneway ? 0 : rules_.levels[level_of(link)].min_type_length;
  }

  // After a cut, one link carries all that enters the ring, with whatever the physics adds to those loads.
  double needed_by(const Ledger::RingEntry& ring) const {
    double needed = ring.load;
    for (const int i : ring.links) {
      const std::optional<int> before = links_[i].feed.link;
      if (!before || ledger_.ring_of(*before) != ledger_.ring_of(i)) needed += needed_[i] - links_[i].load;
    }
    return needed;
  }

  void thicken_towards_the_source() {
    std::vector<double> needed = needed_;
    for (const int i : inwards(sized_)) {
      type_[i] = thicker_type(types_for(i), links_[i].type.value_or(0), needed[i]);
      if (const auto before = links_[i].feed.link)
        needed[*before] = std::max(needed[*before], type_of(i).capacity);
    }
  }

  void lengthen_short_runs() {
    for (const int i : sized_) {
      run_[i] = links_[i].length;
      const std::optional<int> before = links_[i].feed.link;
      if (!before) continue;
      const LinkType &own = type_of(i), &earlier = type_of(*before);
      if (run_[*before] < least_run_before(i) && earlier.capacity >= own.capacity && earlier.drop <= own.drop)
        type_[i] = type_[*before];
      if (type_[i] == type_[*before]) run_[i] += run_[*before];
    }
  }

  // Thickening has left drop to spare. It is spent from the far ends inwards, where a thinner type drops
  // least. A link that is thinned starts a run of its own, and can only lengthen the runs behind it.
  void thin_where_drop_is_spare() {
    struct Behind {
      double drop = 0;
      double capacity = 0;
      std::vector<int> links{};
    };
    std::vector<double> drop_before(links_.size());
    for (const int i : sized_) {
      if (const auto before = links_[i].feed.link)
        drop_before[i] = drop_before[*before] + drop_as(*before, type_of(*before));
    }
    std::vector<Behind> behind(links_.size());
    for (const int i : inwards(sized_)) {
      const std::optional<int> before = links_[i].feed.link;
      const auto fits = [&](int index) {
        const LinkType& type = types_for(i)[index];
        const auto may_follow = [&](int next) {
          return type_[next] == index || links_[i].length >= least_run_before(next);
        };
        return type.cost < type_of(i).cost && type.capacity < type_of(i).capacity &&
               type.capacity >= std::max(needed_[i], behind[i].capacity) &&
               drop_before[i] + drop_as(i, type) + behind[i].drop <= problem_.max_drop(level_of(i)) &&
               std::ranges::all_of(behind[i].links, may_follow);
      };
      const bool may_change = !before || run_[*before] >= least_run_before(i);
      for (int index = 0; may_change && index < std::ssize(types_for(i)); ++index) {
        if (fits(index)) type_[i] = index;
      }
      if (!before) continue;
      Behind& above = behind[*before];
      above.drop = std::max(above.drop, drop_as(i, type_of(i)) + behind[i].drop);
      above.capacity = std::max(above.capacity, type_of(i).capacity);
      above.links.push_back(i);
    }
  }

  const Rules& rules_;
  const TreeProblem& problem_;
  const TreeDesign& design_;
  Ledger ledger_;
  const std::vector<Ledger::LinkEntry>& links_;
  std::vector<int> sized_;  // The links that have a catalogue, in outward order.
  std::vector<double> needed_, ring_needs_;
  std::vector<int> type_;
  std::vector<double> run_;  // How long each link's type has run at its far end.
};

// With the loads and the objective that it has now; none if it is not valid.
std::optional<TreeDesign> repriced(const TreeProblem& problem, TreeDesign design) {
  design.objective.reset();
  const Ledger ledger(problem, design);
  design.link_sizes.clear();
  design.facility_sizes.clear();
  for (const auto& link : ledger.links())
    design.link_sizes.push_back({link.type, link.type ? std::optional(link.load) : std::nullopt});
  for (const auto& facility : ledger.facilities())
    design.facility_sizes.push_back(
        {facility.type, facility.type ? std::optional(facility.load) : std::nullopt});
  design.objective = ledger.build_cost() + ledger.lost_prizes();
  if (!check(problem, design).violations.empty()) return std::nullopt;
  return design;
}

}  // namespace

TreeDesign with_drawn_sizes(const Rules& rules, const TreeProblem& problem, const TreeDesign& design,
                            bool stays_put) {
  if (problem.sizes().link_types.empty()) return design;
  TreeDesign drawn = Taper(rules, problem, design).result(!stays_put);
  if (problem.goals().budget != kNoLimit)
    return repriced(problem, stays_put ? drawn : trimmed_to_budget(problem, drawn)).value_or(design);
  assert(check(problem, drawn).violations.empty());
  return drawn;
}

}  // namespace tiernet::geo
