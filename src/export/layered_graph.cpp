#include "export/layered_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "core/display.hpp"
#include "tree/topology.hpp"

namespace tiernet::exporting {
namespace {

[[noreturn]] void refuse(std::string_view field, std::string_view condition = {}) {
  throw InputError(fmt::format("STP cannot express {}{}; export LP or MPS instead", field, condition));
}

// The lowest level that a node reaches from the highest through free facilities.
int free_depth(const TreeProblem& problem, int node) {
  int level = 0;
  while (level + 1 < problem.level_count() && problem.facility_cost(node, level) == 0) ++level;
  return level;
}

bool free_down_to(const TreeProblem& problem, int level) {
  for (int node = 0; node < problem.node_count(); ++node) {
    if (free_depth(problem, node) < level) return false;
  }
  return true;
}

// The path rule can go if any branch off the trunk can be moved to the second level at no extra cost.
void require_needless_path_rule(const TreeProblem& problem, const TrunkPath& path) {
  const auto only = [](const std::vector<int>& nodes, int node) {
    return std::ranges::count(nodes, node) == std::ssize(nodes);
  };
  if (!only(path.from, path.from[0])) refuse("trunk_path", " with several starts");
  for (int node = 0; node < problem.node_count(); ++node) {
    if (problem.node(node).level == 0 && node != path.from[0] && !only(path.to, node)) {
      refuse("trunk_path", " with customers of the highest level");
    }
  }
  if (problem.level_count() == 1) return;
  if (!free_down_to(problem, 1)) refuse("trunk_path", " unless every step down from it is free");
  for (const TreeEdge& edge : problem.spec().edges) {
    if (edge.cost[1] > edge.cost[0]) refuse("trunk_path", " where the second level is dearer than the first");
  }
}

class Builder {
 public:
  explicit Builder(const TreeProblem& problem)
      : problem_(problem), levels_(problem.level_count()), sure_level_(problem.node_count(), levels_) {
    const TreeSpec& spec = problem.spec();
    for (int node = 0; node < problem.node_count(); ++node) {
      if (!problem.node(node).prize) sure_level_[node] = problem.node(node).level.value_or(levels_);
    }
    if (spec.trunk_path && spec.trunk_path->to.size() == 1) sure_level_[spec.trunk_path->to[0]] = 0;
    std::vector<bool> is_source(problem.node_count());
    for (const int source : tree::sources_of(problem)) {
      sure_level_[source] = 0;
      is_source[source] = true;
    }
    // A node that is sure to be supplied needs no copies on the levels below that it gets for free, nor the
    // arcs into them (Chopra and Tsai's structural exclusion).
    for (int node = 0; node < problem.node_count(); ++node) {
      const int depth = free_depth(problem, node);
      for (int level = 0; level < levels_; ++level) {
        const bool merged = sure_level_[node] < level && level <= depth;
        copies_.push_back(merged ? copies_.back() : level == 0 && is_source[node] ? 0 : node_count_++);
      }
    }
  }

  LayeredGraph run() {
    for (const TreeEdge& edge : problem_.spec().edges) {
      for (int level = 0; level < levels_; ++level) {
        add_link(edge.from, edge.to, level, edge.cost[level]);
        if (!edge.oneway) add_link(edge.to, edge.from, level, edge.cost[level]);
      }
    }
    for (int node = 0; node < problem_.node_count(); ++node) {
      for (int step = 0; step + 1 < levels_; ++step) {
        add_arc(copy(node, step), copy(node, step + 1), problem_.facility_cost(node, step));
      }
      add_customer(node);
    }
    if (const auto& path = problem_.spec().trunk_path; path && path->to.size() > 1) {
      const int sink = node_count_++;
      for (const int end : path->to) add_arc(copy(end, 0), sink, 0);
      terminals_.emplace_back(sink, path->to[0]);
    }
    return reachable_part();
  }

 private:
  int copy(int node, int level) const { return copies_[static_cast<std::size_t>(node) * levels_ + level]; }

  void add_arc(int from, int to, double cost) {
    if (cost != kNotAllowed && from != to && to != 0) arcs_.push_back({from, to, cost});
  }

  void add_link(int from, int to, int level, double cost) {
    const bool merged = level > 0 && copy(to, level) == copy(to, level - 1);
    if (from != to && !merged) add_arc(copy(from, level), copy(to, level), cost);
  }

  void add_customer(int node) {
    const TreeNode& item = problem_.node(node);
    const bool sure = sure_level_[node] < levels_;
    if (!sure && !item.level) return;
    const int level = sure ? sure_level_[node] : item.level.value_or(0);
    if (sure && level <= free_depth(problem_, node)) {
      terminals_.emplace_back(copy(node, level), node);
      return;
    }
    // It takes a higher level without paying for a facility, or its prize is paid: a sink offers the choice.
    const int sink = node_count_++;
    terminals_.emplace_back(sink, node);
    for (int higher = 0; higher <= level; ++higher) {
      if (higher == level || problem_.facility_cost(node, higher) != 0) add_arc(copy(node, higher), sink, 0);
    }
    if (item.prize) add_arc(0, sink, *item.prize);
  }

  LayeredGraph reachable_part() {
    std::ranges::sort(arcs_, {}, [](const Arc& arc) { return std::tie(arc.from, arc.to, arc.cost); });
    std::vector<bool> reached(node_count_);
    reached[0] = true;
    for (std::vector<int> open = {0}; !open.empty();) {
      const int node = open.back();
      open.pop_back();
      auto arc = std::ranges::lower_bound(arcs_, node, {}, &Arc::from);
      for (; arc != arcs_.end() && arc->from == node; ++arc) {
        if (!reached[arc->to]) open.push_back(arc->to);
        reached[arc->to] = true;
      }
    }
    LayeredGraph graph;
    std::vector<int> numbers(node_count_);
    for (int node = 0; node < node_count_; ++node) numbers[node] = reached[node] ? graph.node_count++ : -1;
    for (std::size_t i = 0; i < arcs_.size(); ++i) {
      const Arc& arc = arcs_[i];
      const bool parallel = i > 0 && arcs_[i - 1].from == arc.from && arcs_[i - 1].to == arc.to;
      if (reached[arc.from] && !parallel)
        graph.arcs.push_back({numbers[arc.from], numbers[arc.to], arc.cost});
    }
    graph.terminals = {0};
    for (const auto& [terminal, node] : terminals_) {
      if (!reached[terminal]) {
        throw InputError(
            fmt::format("no design exists, as {} cannot be supplied", in_quotes(problem_.node(node).id)));
      }
      if (terminal != 0) graph.terminals.push_back(numbers[terminal]);
    }
    std::ranges::sort(graph.terminals);
    return graph;
  }

  const TreeProblem& problem_;
  int levels_;
  std::vector<int> sure_level_;  // Every design supplies the node on this level or above; `levels_` if not.
  std::vector<int> copies_;
  int node_count_ = 1;
  std::vector<Arc> arcs_;
  std::vector<std::pair<int, int>> terminals_;  // With the node of the problem that each stands for.
};

}  // namespace

void require_expressible(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  const auto binds = [](double limit) { return limit != kNoLimit; };
  if (std::ranges::any_of(spec.facility_capacity, binds)) refuse("facility_capacity");
  if (std::ranges::any_of(spec.reach, binds)) refuse("reach");
  if (binds(problem.goals().budget)) refuse("budget");
  if (problem.goals().min_served_load > 0) refuse("min_served_load");
  if (problem.is_protected()) throw InputError("STP cannot express max_cut_load");
  for (int level = 0; level < problem.level_count(); ++level) {
    if (!problem.link_types(level).empty()) refuse("link_types");
    if (level > 0 && !problem.facility_types(level - 1).empty()) refuse("facility_types");
  }
  if (std::ranges::any_of(spec.edges, [](const TreeEdge& edge) { return edge.trench_cost > 0; }))
    refuse("trench_cost");
  // With free facilities, a second link into a node can always give way to them.
  if (spec.strict_tree && !free_down_to(problem, problem.level_count() - 1)) {
    refuse("strict_tree", " unless every facility is free");
  }
  if (spec.trunk_path) require_needless_path_rule(problem, *spec.trunk_path);
}

LayeredGraph layered_graph(const TreeProblem& problem) {
  require_expressible(problem);
  return Builder(problem).run();
}

}  // namespace tiernet::exporting
