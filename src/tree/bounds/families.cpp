#include "tree/bounds/families.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

#include "graph/heap.hpp"
#include "graph/marks.hpp"
#include "tree/bounds/way_order.hpp"

namespace tiernet::tree {
namespace {

constexpr double kShareOfGeneration = 0.55;  // Of the blocks of the one before it.
// A reach ends a region by itself, so regions grow more readily on a level that has one.
constexpr double kEaseWithinReach = 0.3;

// The design, with every other state hung from it by a cheapest path. Left-out customers count as others.
struct SpanningTree {
  std::vector<int> parent;
  std::vector<int> top_down;
};

SpanningTree spanning_tree(const LimitedInstance& limited, std::span<const int> design) {
  std::vector<char> is_free(limited.arc_count(), 0);
  for (const int arc : design) is_free[arc] = 1;
  SpanningTree tree{std::vector(limited.state_count(), kRoot), {}};
  std::vector<double> distance(limited.state_count(), kNoLimit);
  std::vector<char> is_done(limited.state_count(), 0);
  Heap<double> heap;
  heap.push(distance[kRoot] = 0, kRoot);
  while (!heap.empty()) {
    const int state = heap.pop().item;
    if (std::exchange(is_done[state], 1) != 0) continue;
    tree.top_down.push_back(state);
    for (const int index : limited.graph().out(state)) {
      const LimitedArc& arc = limited.arc(index);
      const double cost =
          is_free[index] != 0 ? 0 : limited.least_cost(arc) + std::numeric_limits<double>::min();
      if (arc.leaves_out() || distance[state] + cost >= distance[arc.head]) continue;
      tree.parent[arc.head] = state;
      heap.push(distance[arc.head] = distance[state] + cost, arc.head);
    }
  }
  return tree;
}

class FamilyBuilder {
 public:
  FamilyBuilder(const LimitedInstance& limited, const LoadRanges& ranges, std::span<const int> design)
      : limited_(limited),
        ranges_(ranges),
        tree_(spanning_tree(limited, design)),
        seen_(limited.state_count()),
        place_(limited.state_count(), -1),
        distance_(limited.state_count()),
        left_(limited.state_count()) {}

  Families build(long blocks, const Stop& stop) {
    std::vector<Item> items;
    for (const int terminal : limited_.terminals())
      items.push_back({terminal, {terminal, -1, limited_.load(terminal)}});
    if (items.empty()) return {};
    std::vector<std::size_t> generation_ends;
    do {
      items = gather(items);
      generation_ends.push_back(result_.all.size());
    } while (items.size() > 1);

    // The older generations have fewer families, and may do with less.
    auto budget = static_cast<double>(blocks) * kShareOfGeneration;
    std::size_t first = 0;
    for (const std::size_t end : generation_ends) {
      const double each = end == result_.all.size() ? kNoLimit : budget / static_cast<double>(end - first);
      for (; first < end; ++first) {
        if (stop.requested()) return {};
        lay_out(result_.all[first], each);
      }
      budget *= kShareOfGeneration;
    }
    number_blocks();
    return std::move(result_);
  }

 private:
  struct Item {
    int state;  // Of the tree, above all its customers.
    Family::Member member;
  };
  using Lengths = std::array<double, kLanes>;

  // One generation: items climb the tree until eight have met.
  std::vector<Item> gather(const std::vector<Item>& items) {
    std::vector<std::vector<Item>> waiting(limited_.state_count());
    std::vector<Item> formed;
    const auto close = [&](std::vector<Item>& group, int state) {
      formed.push_back({state, {-1, static_cast<int>(result_.all.size()), 0}});
      Family& family = result_.all.emplace_back();
      for (const Item& item : std::exchange(group, {})) {
        family.members.push_back(item.member);
        formed.back().member.load += item.member.load;
      }
    };
    const auto join = [&](int state, std::vector<Item> group) {
      std::vector<Item>& there = waiting[state];
      if (there.size() < group.size()) std::swap(there, group);
      if (there.size() + group.size() > kLanes) close(there, state);
      there.insert(there.end(), group.begin(), group.end());
    };
    std::vector<char> is_in_tree(limited_.state_count(), 0);
    for (const int state : tree_.top_down) is_in_tree[state] = 1;
    for (const Item& item : items) join(is_in_tree[item.state] != 0 ? item.state : kRoot, {item});
    for (auto state = tree_.top_down.rbegin(); *state != kRoot; ++state) {
      if (!waiting[*state].empty()) join(tree_.parent[*state], std::exchange(waiting[*state], {}));
    }
    if (!waiting[kRoot].empty()) close(waiting[kRoot], kRoot);
    return formed;
  }

  bool is_open(int arc) const { return !ranges_.sizes(arc).empty(); }

  // What is left of a level's reach at the tail of an arc, if `left` is at its head. Negative for nothing.
  double left_at_tail(const LimitedArc& arc, double left) const {
    if (left < 0 || arc.is_link()) return left - arc.length;
    if (arc.kind == ArcMeaning::Kind::trunk_end) return kNoLimit;
    return ranges_.priced_reach(arc.is_facility() ? arc.level - 1 : arc.level);
  }

  // Takes the states that the members need, and then the nearest others until the region has enough arcs.
  void grow_region(Family& family, double arcs) {
    seen_.clear();
    heap_.clear();
    std::vector<int>& region = family.states;
    const auto offer = [&](int state, double distance, double left) {
      if (state == kRoot || left < 0) return;
      const bool is_new = seen_.add(state);
      left_[state] = is_new ? left : std::max(left_[state], left);
      if (is_new || distance < distance_[state]) heap_.push(distance_[state] = distance, state);
    };
    for (const Family::Member& member : family.members) {
      if (member.family < 0) {
        offer(member.terminal, 0, kNoLimit);
        continue;
      }
      const Family& child = result_.all[member.family];
      for (std::size_t place = child.region_size; place < child.states.size(); ++place)
        offer(child.states[place], 0, rim_left_[member.family][place - child.region_size]);
    }
    while (!heap_.empty() && (arcs > 0 || heap_.top().key == 0)) {
      const auto [distance, state] = heap_.pop();
      if (place_[state] >= 0) continue;
      place_[state] = static_cast<int>(region.size());
      region.push_back(state);
      for (const int index : limited_.ways_into(state)) {
        if (!is_open(index)) continue;
        --arcs;
        const LimitedArc& arc = limited_.arc(index);
        const double ease = arc.is_link() && arc.level > 0 && ranges_.priced_reach(arc.level) != kNoLimit
                                ? kEaseWithinReach
                                : 1;
        offer(arc.tail, distance + ease * limited_.least_cost(arc) + std::numeric_limits<double>::min(),
              is_eldest_ ? kNoLimit : left_at_tail(arc, left_[state]));
      }
    }
    family.region_size = static_cast<int>(region.size());
  }

  // By place and member: the most that is left of the reach there. Negative where the member cannot be.
  std::vector<Lengths> measure_reach(const Family& family) {
    Lengths nowhere;
    nowhere.fill(-1);
    std::vector<Lengths> left(family.region_size, nowhere);
    for (std::size_t lane = 0; lane < family.members.size(); ++lane) {
      const Family::Member& member = family.members[lane];
      if (member.family < 0) {
        left[place_[member.terminal]][lane] = kNoLimit;
        continue;
      }
      const Family& child = result_.all[member.family];
      for (std::size_t place = child.region_size; place < child.states.size(); ++place) {
        if (const int state = child.states[place]; state != kRoot)
          left[place_[state]][lane] = rim_left_[member.family][place - child.region_size];
      }
    }
    std::vector<char> is_fresh(family.region_size, 1);
    for (bool changed = true, outwards = true; std::exchange(changed, false); outwards = !outwards) {
      for (int step = 0; step < family.region_size; ++step) {
        const int place = outwards ? step : family.region_size - 1 - step;
        if (std::exchange(is_fresh[place], 0) == 0) continue;
        for (const int index : limited_.ways_into(family.states[place])) {
          const LimitedArc& arc = limited_.arc(index);
          if (!is_open(index) || place_[arc.tail] < 0) continue;
          for (int lane = 0; lane < kLanes; ++lane) {
            const double there = left_at_tail(arc, left[place][lane]);
            if (there < 0 || there <= left[place_[arc.tail]][lane]) continue;
            left[place_[arc.tail]][lane] = there;
            is_fresh[place_[arc.tail]] = 1;
            changed = true;
          }
        }
      }
    }
    return left;
  }

  void add_ways(Family& family, const std::vector<Lengths>& left) {
    std::vector<double>& rim_left = rim_left_.emplace_back();
    for (int head = 0; head < family.region_size; ++head) {
      for (const int index : limited_.ways_into(family.states[head])) {
        if (!is_open(index)) continue;
        const LimitedArc& arc = limited_.arc(index);
        Family::Way way{.head = head, .arc = index};
        double most_left = -1;
        for (int lane = 0; lane < kLanes; ++lane) {
          const double there = left_at_tail(arc, left[head][lane]);
          if (there >= 0) way.open |= 1 << lane;
          most_left = std::max(most_left, there);
        }
        if (way.open == 0) continue;
        if (place_[arc.tail] < 0) {
          place_[arc.tail] = static_cast<int>(family.states.size());
          family.states.push_back(arc.tail);
          rim_left.push_back(0);
        }
        way.tail = place_[arc.tail];
        if (const int rim = way.tail - family.region_size; rim >= 0)
          rim_left[rim] = std::max(rim_left[rim], most_left);
        family.ways.push_back(way);
      }
    }
    family.ways.shrink_to_fit();
    order_ways(family);
  }

  void describe_members(Family& family) {
    for (std::size_t lane = 0; lane < family.members.size(); ++lane) {
      Family::Member& member = family.members[lane];
      family.loads[lane] = static_cast<float>(member.load);
      // A subnormal number may have been rounded up by far more than the auctions allow for.
      family.lightest[lane] = std::isnormal(family.loads[lane]) ? family.loads[lane] : 0;
      family.counts[lane] = member.family < 0 ? 1 : 0;
      if (member.family < 0) {
        member.terminal = place_[member.terminal];
        continue;
      }
      Family& child = result_.all[member.family];
      for (std::size_t own = 0; own < child.members.size(); ++own) {
        family.lightest[lane] = std::min(family.lightest[lane], child.lightest[own]);
        family.counts[lane] += child.counts[own];
      }
      for (const int state : std::span(child.states).subspan(child.region_size))
        child.rim_in_parent.push_back(state == kRoot ? -1 : place_[state]);
    }
  }

  void lay_out(Family& family, double arcs) {
    is_eldest_ = &family == &result_.all.back();
    grow_region(family, arcs);
    add_ways(family, measure_reach(family));
    describe_members(family);
    for (const int state : family.states) place_[state] = -1;
    if (is_eldest_) family.rim_in_parent.assign(family.states.size() - family.region_size, -1);
    assert(!is_eldest_ || family.rim_in_parent.empty() || family.states[family.region_size] == kRoot);
  }

  void number_blocks() {
    std::vector<int>& first = result_.first_block;
    first.assign(limited_.arc_count() + 1, 0);
    for (const Family& family : result_.all) {
      for (const Family::Way& way : family.ways) ++first[way.arc + 1];
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
    result_.family_of_block.resize(first.back());
    std::vector<int> next = first;
    // In the order in which the families are visited, so that each finds its prices next to those of the
    // last.
    for (std::vector<int> stack{static_cast<int>(result_.all.size()) - 1}; !stack.empty();) {
      const int index = stack.back();
      stack.pop_back();
      Family& family = result_.all[index];
      for (Family::Way& way : family.ways) result_.family_of_block[way.block = next[way.arc]++] = index;
      for (auto member = family.members.rbegin(); member != family.members.rend(); ++member) {
        if (member->family >= 0) stack.push_back(member->family);
      }
    }
  }

  const LimitedInstance& limited_;
  const LoadRanges& ranges_;
  SpanningTree tree_;
  Families result_;
  std::vector<std::vector<double>> rim_left_;  // By family and state of its rim: the most reach that is left.
  bool is_eldest_ = false;
  Marks seen_;
  Heap<double> heap_;
  std::vector<int> place_;  // By state, in the family at hand. So are the next two.
  std::vector<double> distance_;
  std::vector<double> left_;
};

}  // namespace

Families form_families(const LimitedInstance& limited, const LoadRanges& ranges, std::span<const int> design,
                       long blocks, const Stop& stop) {
  return FamilyBuilder(limited, ranges, design).build(blocks, stop);
}

}  // namespace tiernet::tree
