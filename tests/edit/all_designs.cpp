#include "edit/all_designs.hpp"

#include <algorithm>

#include "io/formats.hpp"

namespace tiernet::testing {
namespace {

constexpr int kTinyNodes = 4;

// With a limit on the drop, each level has one type, so that the enumeration need not choose any.
TreeSizes tiny_sizes(Random& random) {
  if (random.chance(0.4)) return {};
  TreeSizes sizes{.facility_types = {{{"small", 2, 1}, {"large", 5, 4}}}, .simultaneity = {{}, {0.5, 1}}};
  if (random.chance(0.5)) {
    sizes.link_types.assign(2, {{"thin", 1, 1}, {"thick", 4, 2, 0.5}});
  } else {
    sizes.link_types.assign(2, {{"only", 5, 1, 0.5, 1}});
    sizes.max_drop = {12, 8};
  }
  return sizes;
}

class DesignLister {
 public:
  explicit DesignLister(const TreeProblem& problem) : problem_(problem) {}

  std::vector<TreeDesign> run() && {
    choose_supplier(0);
    return std::move(valid_);
  }

 private:
  // No later choice mends any other rule.
  bool is_hopeless() const {
    return std::ranges::any_of(check(problem_, design_).violations, [](const Violation& violation) {
      return violation.rule.starts_with("unsupplied") || violation.rule == "cycle" ||
             violation.rule == "trunk-path" || violation.rule == "two-suppliers" ||
             violation.rule == "strict-tree";
    });
  }

  void choose_supplier(int state) {
    const int node = state % kTinyNodes, level = state / kTinyNodes;
    if (node == 0 && level > 0 && is_hopeless()) return;
    if (level == 2) return choose_level(0);
    choose_supplier(state + 1);
    if (level == 1 && problem_.facility_cost(node, 0) != kNotAllowed) {
      design_.facilities.push_back({node, 1});
      choose_supplier(state + 1);
      design_.facilities.pop_back();
    }
    for (int index = 0; index < problem_.edge_count(); ++index) {
      const TreeEdge& edge = problem_.edge(index);
      if (edge.cost[level] == kNotAllowed || (edge.to != node && (edge.from != node || edge.oneway)))
        continue;
      design_.links.push_back({index, edge.from + edge.to - node, node, level});
      choose_supplier(state + 1);
      design_.links.pop_back();
    }
  }

  void choose_level(int node) {
    if (node == kTinyNodes) return choose_spare(0);
    const TreeNode& customer = problem_.node(node);
    if (!customer.level) return choose_level(node + 1);
    for (int level = customer.prize ? -1 : 0; level <= customer.level; ++level) {
      design_.customers.push_back({node, level < 0 ? std::nullopt : std::optional(level)});
      choose_level(node + 1);
      design_.customers.pop_back();
    }
  }

  void choose_spare(int edge) {
    if (edge == problem_.edge_count() || !problem_.is_protected()) {
      const CheckResult result = check(problem_, design_);
      if (result.violations.empty()) valid_.emplace_back(design_).objective = result.objective;
      return;
    }
    choose_spare(edge + 1);
    const auto is_there = [&](const TreeLink& link) { return link.edge == edge && link.level == 0; };
    if (std::ranges::any_of(design_.links, is_there)) return;
    design_.spare_links.push_back({edge, problem_.edge(edge).from, problem_.edge(edge).to});
    choose_spare(edge + 1);
    design_.spare_links.pop_back();
  }

  const TreeProblem& problem_;
  TreeDesign design_;
  std::vector<TreeDesign> valid_;
};

}  // namespace

TreeProblem random_tiny_problem(Random& random, bool is_protected) {
  TreeSpec spec = numbered_steiner_nodes(kTinyNodes);
  spec.levels = {"high", "low"};
  if (random.chance(0.3)) {
    spec.trunk_path = {{0, random.below(2)}, {random.below(kTinyNodes), random.below(kTinyNodes)}};
  } else {
    spec.roots = {0};
  }
  spec.strict_tree = random.chance(0.3);
  if (random.chance(0.3)) spec.facility_capacity = {2};
  const auto cost = [&](double forbidden) {
    return random.chance(forbidden) ? kNotAllowed : random.below(4);
  };
  for (TreeNode& node : spec.nodes) {
    if (random.chance(0.6)) node.level = random.chance(0.7) ? 1 : 0;
    if (node.level && random.chance(0.3)) node.prize = random.below(12);
    node.load = random.between(1, 2);
    node.facility_cost = {cost(0.2)};
  }
  TreeGoals goals;
  for (int i = 0; i < 5; ++i) {
    const int from = i % kTinyNodes, to = (from + 1 + random.below(kTinyNodes - 1)) % kTinyNodes;
    spec.edges.push_back({from,
                          to,
                          {cost(0), cost(0.2)},
                          random.chance(0.2),
                          1.0 * random.between(1, 3),
                          random.chance(0.5) ? cost(0) : 0,
                          ""});
    goals.reliable.push_back(random.chance(0.2));
  }
  if (is_protected) goals.max_cut_load = random.below(3);
  if (random.chance(0.2)) goals.budget = random.between(10, 30);
  if (random.chance(0.2)) goals.min_served_load = random.between(1, 3);
  TreeSizes sizes = tiny_sizes(random);
  return {std::move(spec), std::move(sizes), std::move(goals)};
}

std::vector<TreeDesign> all_designs(const TreeProblem& problem) {
  return DesignLister(problem).run();
}

}  // namespace tiernet::testing
