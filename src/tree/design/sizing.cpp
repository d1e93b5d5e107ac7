#include "tree/design/sizing.hpp"

#include <algorithm>
#include <cassert>

namespace tiernet::tree {
namespace {

constexpr std::size_t kMostPairs = 400;

struct SizedPair {
  double drop = 0;  // The worst from here to any customer.
  double cost = 0;
  double drop_below = 0;  // The same without this link.
  int type = -1;
};
using Pairs = std::vector<SizedPair>;  // By rising drop and falling cost.

// The cheapest pair within the limit, or else the one of least drop.
const SizedPair& best_within(const Pairs& pairs, double limit) {
  const auto beyond = std::ranges::upper_bound(pairs, limit, {}, &SizedPair::drop);
  return beyond == pairs.begin() ? pairs.front() : *std::prev(beyond);
}

// Two branches from one state: the worse drop counts, and both costs.
Pairs side_by_side_pairs(const Pairs& one, const Pairs& other) {
  Pairs both;
  const double least = std::max(one.front().drop, other.front().drop);
  const SizedPair* first = &best_within(one, least);
  const SizedPair* second = &best_within(other, least);
  while (true) {
    both.push_back({std::max(first->drop, second->drop), first->cost + second->cost});
    const double next_first = first == &one.back() ? kNoLimit : first[1].drop;
    const double next_second = second == &other.back() ? kNoLimit : second[1].drop;
    if (next_first == kNoLimit && next_second == kNoLimit) return both;
    if (next_first <= next_second) ++first;
    if (next_second <= next_first) ++second;
  }
}

// Of each run of neighbours, the pair that lies furthest below the run's chord stays.
void thin_pairs(Pairs& pairs) {
  if (pairs.size() <= kMostPairs) return;
  const std::size_t run = 2 * pairs.size() / kMostPairs;
  Pairs kept{pairs.front()};
  for (std::size_t first = 1; first + 1 < pairs.size(); first += run) {
    const std::size_t last = std::min(first + run, pairs.size() - 1);
    const double rate =
        (pairs[first - 1].cost - pairs[last].cost) / (pairs[last].drop - pairs[first - 1].drop);
    kept.push_back(std::ranges::min(std::span(pairs).subspan(first, last - first), {},
                                    [&](const SizedPair& pair) { return pair.cost + rate * pair.drop; }));
  }
  kept.push_back(pairs.back());
  pairs = std::move(kept);
}

class Sizer {
 public:
  Sizer(const LimitedInstance& limited, std::span<const int> arcs)
      : limited_(limited),
        load_(limited.state_count(), 0),
        type_(limited.state_count(), -1),
        serves_(limited.state_count(), 0) {
    const Lists leaving = Lists::gather(limited.state_count(), [&](const auto& put) {
      for (const int arc : arcs) put(limited.arc(arc).tail, arc);
    });
    top_down_.assign(leaving[kRoot].begin(), leaving[kRoot].end());
    for (std::size_t next = 0; next < top_down_.size(); ++next) {
      for (const int arc : leaving[limited.arc(top_down_[next]).head]) top_down_.push_back(arc);
    }
    for (const int terminal : limited.terminals())
      serves_[terminal] = static_cast<char>(limited.is_customer(terminal));
    bottom_up(
        [&](const LimitedArc& arc) { serves_[arc.tail] = std::max(serves_[arc.tail], serves_[arc.head]); });
    for (int level = 0; level < limited.problem().level_count(); ++level) add_up_loads(level);
  }

  void take_types(std::span<const int> types) {
    for (const int arc : top_down_) type_[limited_.arc(arc).head] = types[arc];
  }

  void choose_types() {
    bottom_up([&](const LimitedArc& arc) {
      type_[arc.head] = limited_.catalogue(arc).cheapest(load_[arc.head]).type;
    });
    for (int level = 0; level < limited_.problem().level_count(); ++level) {
      if (limited_.links_of(level).limits_drop()) keep_within_drop(level);
    }
  }

  TreeDesign design() const {
    TreeDesign design = limited_.layering().design(top_down_);
    const auto size_at = [&](int node, int level) {
      const int state = limited_.layering().state(node, level);
      return type_[state] < 0 ? PartSize() : PartSize{type_[state], load_[state]};
    };
    const TreeSizes& sizes = limited_.problem().sizes();
    if (!sizes.link_types.empty()) {
      for (const TreeLink& link : design.links) design.link_sizes.push_back(size_at(link.to, link.level));
    }
    if (!sizes.facility_types.empty()) {
      for (const auto& [node, level] : design.facilities)
        design.facility_sizes.push_back(size_at(node, level));
    }
    return design;
  }

 private:
  template <class Visit>
  void bottom_up(const Visit& visit) const {
    for (auto arc = top_down_.rbegin(); arc != top_down_.rend(); ++arc) visit(limited_.arc(*arc));
  }

  void add_up_loads(int level) {
    const LoadRule& rule = limited_.links_of(level).rule();
    std::vector<Draw> draws(limited_.state_count());
    for (const int terminal : limited_.terminals()) draws[terminal] = Draw::of(limited_.load(terminal));
    bottom_up([&](const LimitedArc& arc) {
      if (arc.level < level) return;
      if (arc.level == level) load_[arc.head] = rule.load(draws[arc.head]);
      draws[arc.tail] = rule.merge(draws[arc.tail], draws[arc.head]);
    });
  }

  double drop_of(const LimitedArc& link, const Size& size) const {
    return link.length * size.drop * drop_factor(load_[link.head], limited_.catalogue(link).drop_exponent());
  }

  std::span<const Size> sizes_for(const LimitedArc& link) const {
    const Catalogue& catalogue = limited_.catalogue(link);
    return catalogue.sizes().subspan(catalogue.first_holding(load_[link.head]));
  }

  // The links above leave at least `least_room` and at most `most_room` for the drop from here on.
  Pairs with_link(const LimitedArc& link, const Pairs& below, double least_room, double most_room) const {
    Pairs all;
    for (const Size& size : sizes_for(link)) {
      const double drop = drop_of(link, size);
      const double cost = link.length * size.cost_at(load_[link.head]);
      const auto earlier = std::ssize(all);
      for (const SizedPair& pair : below)
        all.push_back({pair.drop + drop, pair.cost + cost, pair.drop, size.type});
      std::ranges::inplace_merge(all, all.begin() + earlier, {}, &SizedPair::drop);
    }
    Pairs kept;
    for (const SizedPair& pair : all) {
      if (!kept.empty() && (pair.cost >= kept.back().cost || pair.drop > most_room)) continue;
      if (!kept.empty() && (pair.drop <= least_room || pair.drop == kept.back().drop)) kept.pop_back();
      kept.push_back(pair);
    }
    thin_pairs(kept);
    return kept;
  }

  void keep_within_drop(int level) {
    const Catalogue& catalogue = limited_.links_of(level);
    const double limit = with_tolerance(catalogue.max_drop());
    std::vector<const LimitedArc*> links;
    std::vector<double> least_room(limited_.state_count(), limit);
    std::vector<double> most_room = least_room;
    for (const int index : top_down_) {
      const LimitedArc& arc = limited_.arc(index);
      if (!arc.is_link() || arc.level != level || serves_[arc.head] == 0) continue;
      links.push_back(&arc);
      least_room[arc.head] = least_room[arc.tail] - drop_of(arc, catalogue.cheapest(load_[arc.head]));
      most_room[arc.head] =
          most_room[arc.tail] - drop_of(arc, std::ranges::min(sizes_for(arc), {}, &Size::drop));
    }
    if (std::ranges::min(least_room) >= 0) return;

    std::vector<Pairs> pairs(limited_.state_count());  // Below a state at first, and then with its link.
    for (auto link = links.rbegin(); link != links.rend(); ++link) {
      const int tail = (*link)->tail;
      Pairs& own = pairs[(*link)->head];
      own = with_link(**link, own.empty() ? Pairs(1) : own, least_room[tail], most_room[tail]);
      if (tail != kRoot) pairs[tail] = pairs[tail].empty() ? own : side_by_side_pairs(pairs[tail], own);
    }
    std::vector<double> room(limited_.state_count(), limit);
    for (const LimitedArc* link : links) {
      const SizedPair& pair = best_within(pairs[link->head], room[link->tail]);
      type_[link->head] = pair.type;
      room[link->head] = std::max(pair.drop_below, room[link->tail] - (pair.drop - pair.drop_below));
    }
  }

  const LimitedInstance& limited_;
  std::vector<int> top_down_;  // Arcs.
  std::vector<double> load_;   // By state, of the arc into it. So are the next two.
  std::vector<int> type_;
  std::vector<char> serves_;  // The tail of a trunk path serves nobody, and has no limit.
};

}  // namespace

TreeDesign size_design(const LimitedInstance& limited, std::span<const int> arcs,
                       std::span<const int> types) {
  assert(types.empty() || std::ssize(types) == limited.arc_count());
  Sizer sizer(limited, arcs);
  types.empty() ? sizer.choose_types() : sizer.take_types(types);
  return sizer.design();
}

}  // namespace tiernet::tree
