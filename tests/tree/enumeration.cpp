#include "tree/enumeration.hpp"

#include <algorithm>

namespace tiernet::testing {
namespace {

enum class State : char { unused, on_path, supplied };

bool breaks(const CheckResult& checked, std::string_view rule) {
  return std::ranges::count(checked.violations, rule, &Violation::rule) > 0;
}

class DesignEnumeration {
 public:
  DesignEnumeration(const TreeProblem& problem, long most_steps)
      : problem_(problem),
        steps_left_(most_steps),
        state_(problem.level_count(), std::vector(problem.node_count(), State::unused)),
        uses_(problem.edge_count(), 0) {}

  std::optional<double> run() {
    for (int node = 0; node < problem_.node_count(); ++node) {
      if (problem_.node(node).level) design_.customers.push_back({node, std::nullopt});
    }
    for (const int root : problem_.spec().roots) state_[0][root] = State::supplied;
    const auto& trunk = problem_.spec().trunk_path;
    if (!trunk) serve(0, 0);
    for (const int start : trunk ? trunk->from : std::vector<int>()) {
      state_[0][start] = State::supplied;
      for (const int end : trunk->to) {
        walk(end, 0, 0, [&](double cost) {
          top_level_closed_ = true;
          serve(0, cost);
          top_level_closed_ = false;
        });
      }
      state_[0][start] = State::unused;
    }
    return best_;
  }

 private:
  using Then = std::function<void(double)>;

  void take_step() {
    if (--steps_left_ < 0) throw TooManyDesigns();
  }

  void serve(std::size_t index, double cost) {
    if (best_ && cost >= *best_) return;
    take_step();
    // Those still to come count as left out. Serving them cannot mend these rules.
    const auto is_final = [](const Violation& violation) {
      return violation.rule == "strict-tree" || violation.rule == "reach" ||
             violation.rule == "facility-capacity" || violation.rule == "link-capacity" ||
             violation.rule == "budget";
    };
    const CheckResult checked = check(problem_, design_);
    const bool complete = index == design_.customers.size();
    if (std::ranges::any_of(checked.violations, is_final)) return;
    if (breaks(checked, "max-drop") && !least_drops_suffice(0)) return;
    if (cannot_serve_enough(index) || (problem_.is_protected() && is_exposed(with_spare_links_from(0))))
      return;
    if (complete) {
      try_spare_links(0);
      return;
    }
    // Nor can it make a type cheaper.
    double committed = checked.objective;
    for (const TreeCustomer& later : std::span(design_.customers).subspan(index))
      committed -= problem_.node(later.node).prize.value_or(0);
    if (best_ && !problem_.sizes().link_types.empty() && committed >= *best_) return;
    TreeCustomer& customer = design_.customers[index];
    const TreeNode& node = problem_.node(customer.node);
    if (node.prize) serve(index + 1, cost + *node.prize);
    for (int level = 0; level <= node.level.value_or(-1); ++level) {
      customer.level = level;
      walk(customer.node, level, cost, [&](double total) { serve(index + 1, total); });
    }
    customer.level = std::nullopt;
  }

  bool takes_spare_link(int index) const {
    const TreeEdge& edge = problem_.edge(index);
    return edge.cost[0] != kNotAllowed && edge.from != edge.to &&
           std::ranges::none_of(design_.links,
                                [&](const TreeLink& link) { return link.edge == index && link.level == 0; });
  }

  TreeDesign with_spare_links_from(int first) const {
    TreeDesign fullest = design_;
    for (int index = first; index < problem_.edge_count(); ++index) {
      if (takes_spare_link(index))
        fullest.spare_links.push_back({index, problem_.edge(index).from, problem_.edge(index).to});
    }
    return fullest;
  }

  // Even with all customers from `first` on.
  bool cannot_serve_enough(std::size_t first) const {
    double load = 0;
    for (std::size_t index = 0; index < design_.customers.size(); ++index) {
      if (index >= first || design_.customers[index].level)
        load += problem_.node(design_.customers[index].node).load;
    }
    return load < problem_.goals().min_served_load - 1e-6;
  }

  bool is_exposed(const TreeDesign& design) const { return breaks(check(problem_, design), "max-cut-load"); }

  // Every set of further spare links on the edges from `first` on, for as long as some cut loses too much.
  void try_spare_links(int first) {
    take_step();
    if (!problem_.is_protected() || !is_exposed(design_)) {
      try_types(0);
      design_.link_sizes.clear();
      return;
    }
    const TreeDesign fullest = with_spare_links_from(first);
    if (is_exposed(fullest) || (best_ && check(problem_, design_).objective >= *best_)) return;
    for (const SpareLink& spare : std::span(fullest.spare_links).subspan(design_.spare_links.size())) {
      design_.spare_links.push_back(spare);
      try_spare_links(spare.edge + 1);
      design_.spare_links.pop_back();
    }
  }

  // With the least drop of any type on the links from `index` on, whatever their capacity.
  bool least_drops_suffice(std::size_t index) const {
    TreeDesign design = design_;
    design.link_sizes.resize(design.links.size());
    for (; index < design.links.size(); ++index) {
      const auto types = problem_.link_types(design.links[index].level);
      if (!types.empty())
        design.link_sizes[index].type = std::ranges::min_element(types, {}, &LinkType::drop) - types.begin();
    }
    return !breaks(check(problem_, design), "max-drop");
  }

  // The links from `index` on take their cheapest types, which is the best that they can do without a drop
  // limit.
  void try_types(std::size_t index) {
    take_step();
    const CheckResult checked = check(problem_, design_);
    const auto is_drop = [](const Violation& violation) { return violation.rule == "max-drop"; };
    if ((best_ && checked.objective >= *best_) || !std::ranges::all_of(checked.violations, is_drop)) return;
    if (checked.violations.empty()) best_ = checked.objective;
    if (checked.violations.empty() || index == design_.links.size()) return;
    design_.link_sizes.resize(design_.links.size());
    if (!least_drops_suffice(index)) return;
    const int level = design_.links[index].level;
    const int types =
        problem_.max_drop(level) == kNoLimit ? 0 : static_cast<int>(problem_.link_types(level).size());
    if (types == 0) try_types(index + 1);
    for (int type = 0; type < types; ++type) {
      design_.link_sizes[index].type = type;
      try_types(index + 1);
    }
    design_.link_sizes[index].type.reset();
  }

  void walk(int node, int level, double cost, const Then& then) {
    State& state = state_[level][node];
    if (cost == kNotAllowed || (best_ && cost >= *best_) || state == State::on_path) return;
    if (state == State::supplied) return then(cost);
    if (level == 0 && top_level_closed_) return;
    state = State::on_path;
    const Then settle = [&](double total) {
      state = State::supplied;
      then(total);
      state = State::on_path;
    };
    if (level > 0) {
      design_.facilities.push_back({node, level});
      walk(node, level - 1, cost + problem_.facility_cost(node, level - 1), settle);
      design_.facilities.pop_back();
    }
    for (int index = 0; index < problem_.edge_count(); ++index) {
      const TreeEdge& edge = problem_.edge(index);
      if (edge.to != node && (edge.from != node || edge.oneway)) continue;
      const int from = edge.to == node ? edge.from : edge.to;
      design_.links.push_back({index, from, node, level});
      walk(from, level, cost + edge.cost[level] + (uses_[index]++ == 0 ? edge.trench_cost : 0), settle);
      --uses_[index];
      design_.links.pop_back();
    }
    state = State::unused;
  }

  const TreeProblem& problem_;
  long steps_left_;
  std::vector<std::vector<State>> state_;
  std::vector<int> uses_;
  bool top_level_closed_ = false;
  TreeDesign design_;
  std::optional<double> best_;
};

struct ArborescenceEnumeration {
  const steiner::Instance& instance;
  const Cost& limit;
  const std::function<void(const steiner::Solution&)>& visit;
  std::vector<int> walked_for = std::vector(instance.graph.node_count(), -1);
  std::vector<int> group_use = std::vector(instance.groups.size(), 0);
  steiner::Solution solution{0, {}};

  void serve(int index) {
    if (index == static_cast<int>(instance.terminals.size())) return visit(solution);
    walk(instance.terminals[index], index);
  }

  void walk(int node, int index) {
    if (solution.cost > limit || walked_for[node] == index) return;
    if (node == steiner::kRoot || walked_for[node] >= 0) return serve(index + 1);
    walked_for[node] = index;
    for (const int arc : instance.graph.in(node)) {
      bool allowed = true;
      for (const int group : instance.groups_of(arc)) allowed = ++group_use[group] == 1 && allowed;
      solution.arcs.push_back(arc);
      solution.cost += instance.cost[arc];
      if (allowed) walk(instance.graph.tail(arc), index);
      solution.cost -= instance.cost[arc];
      solution.arcs.pop_back();
      for (const int group : instance.groups_of(arc)) --group_use[group];
    }
    walked_for[node] = -1;
  }
};

}  // namespace

std::optional<double> enumerated_optimum(const TreeProblem& problem, long most_steps) {
  return DesignEnumeration(problem, most_steps).run();
}

void for_each_solution(const steiner::Instance& instance, const Cost& limit,
                       const std::function<void(const steiner::Solution&)>& visit) {
  ArborescenceEnumeration{instance, limit, visit}.serve(0);
}

steiner::Solution enumerated_optimum(const steiner::Instance& instance) {
  steiner::Solution best;
  Cost limit = kInfiniteCost;
  for_each_solution(instance, limit, [&](const steiner::Solution& solution) {
    best = solution;
    limit = solution.cost - 1;
  });
  return best;
}

}  // namespace tiernet::testing
