#include "tree/limits/limited_instance.hpp"

#include <algorithm>

namespace tiernet::tree {

bool has_shared_trench(const TreeEdge& edge) {
  return edge.trench_cost > 0 && std::ranges::count(edge.cost, kNotAllowed) + 1 < std::ssize(edge.cost);
}

LimitedInstance::LimitedInstance(const TreeProblem& problem, const CostScale& scale)
    : problem_(problem),
      layering_(problem, scale, false),
      is_customer_(state_count(), 0),
      load_(state_count(), 0),
      way_out_(state_count(), kNoArc) {
  for (int level = 0; level < problem.level_count(); ++level) {
    catalogues_.push_back(level == 0 ? Catalogue() : Catalogue::of_facilities(problem, level));
    const Catalogue& links = catalogues_.emplace_back(Catalogue::of_links(problem, level));
    const double drop =
        links.drop_exponent() == 0 ? std::ranges::min(links.sizes(), {}, &Size::drop).drop : 0;
    reach_.push_back(std::min(problem.reach(level), drop > 0 ? links.max_drop() / drop : kNoLimit));
  }
  describe_arcs();
  for (const int terminal : terminals()) total_load_ += load_[terminal];
  find_usable_arcs();
}

void LimitedInstance::set_terms(Terms terms) {
  terms_ = terms;
  for (const int terminal : terminals()) {
    if (way_out(terminal) != kNoArc) arcs_[way_out(terminal)].cost = worth(terminal, terms);
  }
}

double LimitedInstance::least_cost(const LimitedArc& arc) const {
  return arc.cost + trench_cost(arc) + arc.length * catalogue(arc).cheapest(0).cost;
}

double LimitedInstance::cost_of_first_ways() const {
  double cost = 0;
  for (const int state : graph().nodes()) {
    if (const auto ways = ways_into(state); !ways.empty()) cost += least_cost(arc(ways.front()));
  }
  return cost;
}

void LimitedInstance::describe_arcs() {
  std::vector<int> first_link(static_cast<std::size_t>(problem_.edge_count()) * problem_.level_count(),
                              kNoArc);
  arcs_.reserve(arc_count());
  for (const int index : graph().arcs()) {
    const auto& [kind, level, node, edge_index] = layering_.meaning(index);
    LimitedArc& arc = arcs_.emplace_back(
        LimitedArc{.tail = graph().tail(index), .head = graph().head(index), .level = level, .kind = kind});
    if (kind == ArcMeaning::Kind::link) {
      const TreeEdge& edge = problem_.edge(edge_index);
      if (has_shared_trench(edge)) arc.trench = edge_index;
      arc.cost = edge.cost[level] + (arc.trench < 0 ? edge.trench_cost : 0);
      arc.length = edge.length;
      arc.catalogue = static_cast<std::uint8_t>(link_catalogue(level));
      arc.reverse = std::exchange(
          first_link[static_cast<std::size_t>(level) * problem_.edge_count() + edge_index], index);
      if (arc.reverse != kNoArc) arcs_[arc.reverse].reverse = index;
    } else if (kind == ArcMeaning::Kind::facility) {
      arc.cost = problem_.facility_cost(node, level - 1);
      arc.length = 1;
      arc.catalogue = static_cast<std::uint8_t>(facility_catalogue(level));
    } else if (kind == ArcMeaning::Kind::leave_out) {
      total_prize_ += arc.cost = problem_.node(node).prize.value_or(0);
      way_out_[arc.head] = index;
      has_prizes_ = true;
    } else if (kind == ArcMeaning::Kind::serve) {
      is_customer_[arc.head] = 1;
      load_[arc.head] = problem_.node(node).load;
    }
  }
}

// An arc is of use only on a way from the root to a terminal.
void LimitedInstance::find_usable_arcs() {
  const auto spread = [&](std::vector<int> stack, const auto& neighbours) {
    std::vector<char> reached(state_count(), 0);
    for (const int state : stack) reached[state] = 1;
    while (!stack.empty()) {
      const int state = stack.back();
      stack.pop_back();
      neighbours(state, [&](int next) {
        if (std::exchange(reached[next], 1) == 0) stack.push_back(next);
      });
    }
    return reached;
  };
  const std::vector<char> is_fed = spread({kRoot}, [&](int state, const auto& visit) {
    for (const int index : graph().out(state)) visit(arcs_[index].head);
  });
  const std::vector<char> feeds = spread(layered().terminals, [&](int state, const auto& visit) {
    if (state == kRoot) return;
    for (const int index : graph().in(state)) visit(arcs_[index].tail);
  });
  for (const LimitedArc& arc : arcs_)
    usable_.push_back(static_cast<char>(arc.head != kRoot && is_fed[arc.tail] != 0 && feeds[arc.head] != 0));
  std::vector<std::pair<double, int>> ways;
  for (const int state : graph().nodes()) {
    ways.clear();
    for (const int index : graph().in(state)) {
      LimitedArc& arc = arcs_[index];
      if (arc.reverse != kNoArc && !is_usable(arc.reverse)) arc.reverse = kNoArc;
      if (is_usable(index)) ways.emplace_back(least_cost(arc) - trench_cost(arc), index);
    }
    std::ranges::sort(ways);
    for (const auto& way : ways) ways_into_.push(way.second);
    ways_into_.close();
  }
}

}  // namespace tiernet::tree
