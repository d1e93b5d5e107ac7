#include "tree/design/sizing.hpp"

#include <algorithm>
#include <cassert>

#include "tree/backbone.hpp"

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
  Sizer(const LimitedInstance& limited, const Layout& layout)
      : limited_(limited),
        spares_(layout.spares),
        load_(limited.state_count(), 0),
        held_(limited.state_count(), 0),
        type_(limited.state_count(), -1),
        serves_(limited.state_count(), 0) {
    const Lists leaving = Lists::gather(limited.state_count(), [&](const auto& put) {
      for (const int arc : layout.arcs) put(limited.arc(arc).tail, arc);
    });
    top_down_.assign(leaving[kRoot].begin(), leaving[kRoot].end());
    for (std::size_t next = 0; next < top_down_.size(); ++next) {
      for (const int arc : leaving[limited.arc(top_down_[next]).head]) top_down_.push_back(arc);
    }
    if (limited.problem().is_protected()) find_rings();
    for (const int terminal : limited.terminals())
      serves_[terminal] = static_cast<char>(limited.is_customer(terminal));
    bottom_up(
        [&](const LimitedArc& arc) { serves_[arc.tail] = std::max(serves_[arc.tail], serves_[arc.head]); });
    for (int level = 0; level < limited.problem().level_count(); ++level) add_up_loads(level);
  }

  const std::vector<LoadedRing>& rings() const { return rings_; }

  void take_types(std::span<const int> types) {
    for (const int arc : top_down_) type_[limited_.arc(arc).head] = types[arc];
  }

  void choose_types() {
    bottom_up([&](const LimitedArc& arc) {
      type_[arc.head] = limited_.catalogue(arc).cheapest(load_[arc.head], held_[arc.head]).type;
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
    design.spare_links = spare_links();
    for (std::size_t index = 0; index < spares_.size(); ++index) {
      const int ring = ring_of_spare_[index];
      const int type =
          limited_.links_of(0).cheapest(0, ring == Backbone::kNoRing ? 0 : rings_[ring].load).type;
      if (type >= 0) design.spare_links[index].type = type;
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

  std::vector<SpareLink> spare_links() const {
    std::vector<SpareLink> links;
    for (const int arc : spares_) {
      const int edge = limited_.edge_of(arc);
      links.push_back({edge, limited_.problem().edge(edge).from, limited_.problem().edge(edge).to});
    }
    return links;
  }

  void make_idle_links_spare() {
    std::vector<char> leads_on(limited_.state_count(), 0);
    for (const int terminal : limited_.terminals()) leads_on[terminal] = 1;
    bottom_up([&](const LimitedArc& arc) {
      leads_on[arc.tail] = std::max(leads_on[arc.tail], leads_on[arc.head]);
    });
    const auto is_idle = [&](int arc) { return leads_on[limited_.arc(arc).head] == 0; };
    std::ranges::copy_if(top_down_, std::back_inserter(spares_),
                         [&](int arc) { return is_idle(arc) && limited_.arc(arc).is_top_link(); });
    std::erase_if(top_down_, is_idle);
  }

  void find_rings() {
    make_idle_links_spare();
    TreeDesign top;
    top.spare_links = spare_links();
    std::vector<int> arcs;
    std::vector<int> sources = sources_of(limited_.problem());
    for (const int arc : top_down_) {
      const auto& [kind, level, node, edge] = limited_.layering().meaning(arc);
      if (kind == ArcMeaning::Kind::trunk_start) sources = {node};
      if (!limited_.arc(arc).is_top_link()) continue;
      arcs.push_back(arc);
      top.links.push_back(
          {edge, limited_.problem().edge(edge).from + limited_.problem().edge(edge).to - node, node, 0});
    }
    const std::vector<int> ring_of_part = Backbone(limited_.problem(), top, sources).rings();
    ring_of_spare_.assign(ring_of_part.begin() + std::ssize(arcs), ring_of_part.end());
    ring_of_state_.assign(limited_.state_count(), Backbone::kNoRing);
    arcs.insert(arcs.end(), spares_.begin(), spares_.end());
    for (std::size_t part = 0; part < arcs.size(); ++part) {
      const int ring = ring_of_part[part];
      if (ring == Backbone::kNoRing) continue;
      if (std::cmp_greater_equal(ring, rings_.size())) rings_.resize(ring + 1);
      rings_[ring].edges.push_back(limited_.edge_of(arcs[part]));
      if (part >= top.links.size()) continue;
      const LimitedArc& link = limited_.arc(arcs[part]);
      ring_of_state_[link.head] = ring;
      if (ring_of_state_[link.tail] != ring) rings_[ring].first_links.push_back(arcs[part]);
    }
  }

  void add_up_rings(const LoadRule& rule, const std::vector<Draw>& draws) {
    for (LoadedRing& ring : rings_) {
      Draw draw;
      for (const int arc : ring.first_links) draw = rule.merge(draw, draws[limited_.arc(arc).head]);
      ring.load = rule.load(draw);
    }
    for (std::size_t state = 0; state < ring_of_state_.size(); ++state) {
      if (ring_of_state_[state] != Backbone::kNoRing) held_[state] = rings_[ring_of_state_[state]].load;
    }
  }

  void add_up_loads(int level) {
    const LoadRule& rule = limited_.links_of(level).rule();
    std::vector<Draw> draws(limited_.state_count());
    for (const int terminal : limited_.terminals()) draws[terminal] = Draw::of(limited_.load(terminal));
    bottom_up([&](const LimitedArc& arc) {
      if (arc.level < level) return;
      if (arc.level == level) held_[arc.head] = load_[arc.head] = rule.load(draws[arc.head]);
      draws[arc.tail] = rule.merge(draws[arc.tail], draws[arc.head]);
    });
    if (level == 0) add_up_rings(rule, draws);
  }

  double drop_of(const LimitedArc& link, const Size& size) const {
    return link.length * size.drop * drop_factor(load_[link.head], limited_.catalogue(link).drop_exponent());
  }

  std::span<const Size> sizes_for(const LimitedArc& link) const {
    const Catalogue& catalogue = limited_.catalogue(link);
    return catalogue.sizes().subspan(catalogue.first_holding(held_[link.head]));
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
      least_room[arc.head] =
          least_room[arc.tail] - drop_of(arc, catalogue.cheapest(load_[arc.head], held_[arc.head]));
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
  std::vector<int> spares_;
  std::vector<LoadedRing> rings_;
  std::vector<int> ring_of_spare_;
  std::vector<int> ring_of_state_;
  std::vector<double> load_;  // By state, of the arc into it. So are the next three.
  std::vector<double> held_;  // What its type must hold: its load, or its ring's.
  std::vector<int> type_;
  std::vector<char> serves_;  // The tail of a trunk path serves nobody, and has no limit.
};

}  // namespace

TreeDesign size_design(const LimitedInstance& limited, const Layout& layout, std::span<const int> types) {
  assert(types.empty() || std::ssize(types) == limited.arc_count());
  Sizer sizer(limited, layout);
  types.empty() ? sizer.choose_types() : sizer.take_types(types);
  return sizer.design();
}

std::vector<LoadedRing> rings_of(const LimitedInstance& limited, const Layout& layout) {
  return Sizer(limited, layout).rings();
}

double ring_overload(const LimitedInstance& limited, const Layout& layout) {
  double overload = 0;
  for (const LoadedRing& ring : rings_of(limited, layout))
    overload += std::max(0.0, ring.load - with_tolerance(limited.links_of(0).largest_capacity()));
  return overload;
}

}  // namespace tiernet::tree
