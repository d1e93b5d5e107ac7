#include "tree/layering.hpp"

#include <algorithm>
#include <set>

#include "tree/facility_sites.hpp"

namespace tiernet::tree {
namespace {

using steiner::kRoot;
using Kind = ArcMeaning::Kind;

bool steps_are_free(const TreeProblem& problem, int node, int down_to_level) {
  for (int step = 0; step < down_to_level; ++step) {
    if (problem.facility_cost(node, step) != 0) return false;
  }
  return true;
}

// Whether every branch off the trunk path could move down a level at no extra cost.
bool branches_can_drop(const TreeProblem& problem) {
  if (!problem.spec().trunk_path || problem.level_count() < 2) return false;
  for (int node = 0; node < problem.node_count(); ++node) {
    if (problem.node(node).level == 0 || !steps_are_free(problem, node, 1)) return false;
  }
  const auto& edges = problem.spec().edges;
  return std::all_of(edges.begin(), edges.end(),
                     [](const TreeEdge& edge) { return edge.cost[1] <= edge.cost[0]; });
}

class LayerBuilder {
 public:
  LayerBuilder(const TreeProblem& problem, const CostScale& scale, bool mends, bool mends_trunk)
      : problem_(problem),
        spec_(problem.spec()),
        scale_(scale),
        levels_(problem.level_count()),
        mends_(mends),
        groups_trunk_(spec_.trunk_path && !mends_trunk),
        is_source_(problem.node_count(), 0) {
    for (const int root : spec_.roots) is_source_[root] = 1;
    if (spec_.trunk_path) {
      starts_ = {spec_.trunk_path->from.begin(), spec_.trunk_path->from.end()};
      if (starts_.size() == 1) is_source_[*starts_.begin()] = 1;
    }
    add_copies();
    for (int edge = 0; edge < problem.edge_count(); ++edge) add_links(edge);
    const std::vector<char> needless =
        mends ? needless_sites(problem) : std::vector<char>(problem.node_count(), 0);
    for (int node = 0; node < problem.node_count(); ++node) {
      for (int level = 1; level < levels_ && needless[node] == 0; ++level) {
        add(copy(node, level - 1), copy(node, level), problem.facility_cost(node, level - 1), Kind::facility,
            level, node);
      }
      if (const auto level = problem.node(node).level) add_customer(node, *level);
    }
    if (spec_.trunk_path) add_trunk({spec_.trunk_path->to.begin(), spec_.trunk_path->to.end()});
  }

  steiner::InstanceBuilder builder;
  std::vector<ArcMeaning> meanings;

 private:
  // Odd layers hold the copies of a level, and the next even one that level's customers.
  void add_copies() {
    builder.add_node(true, starts_.size() > 1 ? 0 : 1);
    for (int level = 0; level < levels_; ++level) {
      for (int node = 0; node < problem_.node_count(); ++node) builder.add_node(false, 2 * level + 1);
    }
  }

  int copy(int node, int level) const {
    return level == 0 && is_source_[node] != 0 ? kRoot : 1 + level * problem_.node_count() + node;
  }
  bool is_strict(int node) const {
    return spec_.strict_tree && levels_ > 1 && !(mends_ && steps_are_free(problem_, node, levels_ - 1));
  }
  int entry_group(int node) const { return node; }
  int exit_group(int node) const { return problem_.node_count() + node; }
  int start_group() const { return 2 * problem_.node_count(); }

  // Takes the groups from `groups_`.
  void add(int tail, int head, double cost, Kind kind, int level, int node, int edge = -1) {
    if (cost != kNotAllowed) {
      const int index = static_cast<int>(meanings.size());
      meanings.push_back({kind, static_cast<std::uint8_t>(level), node, edge});
      builder.add_arc(tail, head, scale_.ticks(cost), {&index, 1}, groups_);
    }
    groups_.clear();
  }

  void add_link(int edge, int from, int to, int level) {
    if (is_strict(to)) {
      // The one link in must be good enough for the node itself. Links into the root only keep its layer
      // symmetric, and are never used.
      const TreeNode& node = problem_.node(to);
      if (level > 0 && (is_source_[to] != 0 || (node.level && !node.prize && level > *node.level))) return;
      groups_.push_back(entry_group(to));
    }
    if (groups_trunk_ && level == 0) groups_.push_back(exit_group(from));
    add(copy(from, level), copy(to, level), problem_.edge(edge).cost[level], Kind::link, level, to, edge);
  }

  void add_links(int index) {
    const TreeEdge& edge = problem_.edge(index);
    for (int level = 0; level < levels_; ++level) {
      add_link(index, edge.from, edge.to, level);
      if (!edge.oneway) add_link(index, edge.to, edge.from, level);
    }
  }

  void add_customer(int node, int level) {
    const auto prize = problem_.node(node).prize;
    if (mends_ && !prize && steps_are_free(problem_, node, level)) {
      builder.make_terminal(copy(node, level));
      return;
    }
    const int terminal = builder.add_node(true, 2 * level + 2);
    for (int taken = 0; taken <= level; ++taken)
      add(copy(node, taken), terminal, 0, Kind::serve, taken, node);
    if (prize) add(kRoot, terminal, *prize, Kind::leave_out, 0, node);
  }

  void add_trunk(const std::set<int>& ends) {
    for (const int start : starts_) {
      groups_.push_back(start_group());
      if (is_strict(start)) groups_.push_back(entry_group(start));
      add(kRoot, copy(start, 0), 0, Kind::trunk_start, 0, start);
    }
    if (!groups_trunk_ && ends.size() == 1) return builder.make_terminal(copy(*ends.begin(), 0));
    const int terminal = builder.add_node(true, 2);
    for (const int end : ends) {
      if (groups_trunk_) groups_.push_back(exit_group(end));
      add(copy(end, 0), terminal, 0, Kind::trunk_end, 0, end);
    }
  }

  const TreeProblem& problem_;
  const TreeSpec& spec_;
  const CostScale& scale_;
  int levels_;
  bool mends_;
  bool groups_trunk_;
  std::vector<char> is_source_;
  std::set<int> starts_;
  std::vector<int> groups_;
};

}  // namespace

Layering::Layering(const TreeProblem& problem, const CostScale& scale, bool mends)
    : problem_(problem), mends_(mends), mends_trunk_(mends && branches_can_drop(problem)) {
  LayerBuilder layers(problem, scale, mends, mends_trunk_);
  steiner::DerivedInstance built = std::move(layers.builder).build();
  instance_ = std::move(built.instance);
  meanings_.reserve(instance_.graph.arc_count());
  for (const int arc : instance_.graph.arcs())
    meanings_.push_back(layers.meanings[built.origins[arc].front()]);
}

TreeDesign Layering::design(std::span<const int> arcs) const {
  Supply supply(problem_);
  std::vector<TreeCustomer> customers;
  bool has_start = false;
  for (const int arc : arcs) {
    const auto& [kind, level, node, edge] = meanings_[arc];
    if (kind == Kind::link) supply.of(node, level) = edge;
    if (kind == Kind::facility) supply.of(node, level) = Supply::kFacility;
    if (kind == Kind::trunk_start) supply.of(node, level) = Supply::kSource;
    if (kind == Kind::serve) customers.push_back({node, level});
    if (kind == Kind::leave_out) customers.push_back({node, std::nullopt});
    has_start = has_start || kind == Kind::trunk_start;
  }
  if (const auto& trunk = problem_.spec().trunk_path; trunk && !has_start) {
    supply.of(trunk->from.front(), 0) = Supply::kSource;
  }
  if (!mends_) {
    std::sort(customers.begin(), customers.end(),
              [](const auto& a, const auto& b) { return a.node < b.node; });
    return supply.design(std::move(customers));
  }
  if (mends_trunk_) mend_trunk(supply);
  if (problem_.spec().strict_tree) mend_strictness(supply);
  return supply.design(supply.highest_levels());
}

// Keeps one path on the highest level, and moves the branches down.
void Layering::mend_trunk(Supply& supply) const {
  std::vector<char> on_path(problem_.node_count(), 0);
  const auto& ends = problem_.spec().trunk_path->to;
  int node =
      *std::find_if(ends.begin(), ends.end(), [&](int end) { return supply.of(end, 0) != Supply::kNone; });
  for (; supply.of(node, 0) != Supply::kSource; node = supply.upstream(node, 0)) on_path[node] = 1;
  on_path[node] = 1;
  for (node = 0; node < problem_.node_count(); ++node) {
    if (supply.of(node, 0) == Supply::kNone) continue;
    supply.of(node, 1) =
        on_path[node] != 0 ? Supply::kFacility : std::exchange(supply.of(node, 0), Supply::kNone);
  }
}

// Only a node with free facilities can have a second link in, and they can take its place.
void Layering::mend_strictness(Supply& supply) const {
  const int lowest = problem_.level_count() - 1;
  for (int node = 0; node < problem_.node_count(); ++node) {
    if (!steps_are_free(problem_, node, lowest)) continue;
    for (int level = supply.highest_level(node) + 1; level <= lowest; ++level) {
      supply.of(node, level) = Supply::kFacility;
    }
  }
}

std::vector<int> Layering::arcs_of(const TreeDesign& design) const {
  Supply supply(problem_);
  const auto exists = [&](int node, int level) {
    return node >= 0 && node < problem_.node_count() && level >= 0 && level < problem_.level_count();
  };
  for (const TreeLink& link : design.links) {
    if (exists(link.to, link.level)) supply.of(link.to, link.level) = link.edge;
  }
  for (const TreeFacility& facility : design.facilities) {
    if (exists(facility.node, facility.level)) supply.of(facility.node, facility.level) = Supply::kFacility;
  }
  constexpr int kLeftOut = -1;
  std::vector<int> taken(problem_.node_count());
  for (int node = 0; node < problem_.node_count(); ++node) taken[node] = supply.highest_level(node);
  for (const TreeCustomer& customer : design.customers) {
    if (exists(customer.node, 0)) taken[customer.node] = customer.level.value_or(kLeftOut);
  }
  std::vector<char> goes_on(problem_.node_count(), 0);
  for (const TreeLink& link : design.links) {
    if (link.level == 0 && exists(link.from, 0)) goes_on[link.from] = 1;
  }
  const auto is_used = [&](const ArcMeaning& meaning) {
    const int supplier = supply.of(meaning.node, meaning.level);
    switch (meaning.kind) {
      case Kind::link:
        return supplier == meaning.edge;
      case Kind::facility:
        return supplier == Supply::kFacility;
      case Kind::serve:
        return taken[meaning.node] == meaning.level;
      case Kind::leave_out:
        return taken[meaning.node] == kLeftOut;
      case Kind::trunk_start:
        return supplier == Supply::kNone && goes_on[meaning.node] != 0;
      case Kind::trunk_end:
        break;
    }
    return supplier != Supply::kNone && goes_on[meaning.node] == 0;
  };
  std::vector<int> arcs;
  for (const int arc : instance_.graph.arcs()) {
    if (is_used(meanings_[arc])) arcs.push_back(arc);
  }
  return arcs;
}

}  // namespace tiernet::tree
