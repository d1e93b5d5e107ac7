#include <gtest/gtest.h>

#include <algorithm>

#include "core/random.hpp"
#include "edit/start_design.hpp"
#include "io/formats.hpp"
#include "support/messages.hpp"
#include "support/seeds.hpp"
#include "tiernet/io.hpp"
#include "tree/edits/edited_problem.hpp"

namespace tiernet {
namespace {

TreeSpec triangle() {
  return parse_tree_json(R"({
    "tiernet": 1, "problem": "tree", "levels": ["high", "low"], "roots": ["r"], "facility_cost": [5],
    "nodes": [{"id": "r"}, {"id": "a", "level": "low"}, {"id": "b:1", "level": "low"}],
    "edges": [{"id": "ra", "from": "r", "to": "a", "cost": [10, 1]}, {"from": "a", "to": "b:1", "cost": [20, 2]},
              {"id": "r:b", "from": "r", "to": "b:1", "cost": [40, 4]}]})")
      .spec;
}

std::optional<double> cost_under(const EditRequests& requests) {
  const TreeProblem problem(triangle());
  const TreeDesign start = solve(problem);
  return solve_edited(problem, {}, resolve_edits(problem, requests, start), &start).objective;
}

TEST(Edit, RequestsNameEdgesNodesAndLevels) {
  EXPECT_EQ(cost_under({}), 8);
  EXPECT_EQ(cost_under({{"1"}, {}, {}, {}}), 8);
  EXPECT_EQ(cost_under({{"r:b:low:b:1"}, {}, {}, {}}), 10);
  EXPECT_EQ(cost_under({{"1:low:a"}, {}, {}, {}}), 11);
  EXPECT_EQ(cost_under({{}, {"ra:low"}, {}, {}}), 11);
  EXPECT_EQ(cost_under({{}, {}, {"a"}, {}}), 17);
  EXPECT_EQ(cost_under({{}, {}, {}, {"r", "a:low"}}), 30);
  EXPECT_EQ(cost_under({{}, {"ra", "2"}, {}, {}}), std::nullopt);
}

TEST(Edit, ContradictionsAreRefused) {
  const auto refused = [](const EditRequests& requests, const std::string& part) {
    return refuses([&] { cost_under(requests); }, part);
  };
  EXPECT_TRUE(refused({{"7"}, {}, {}, {}}, "no edge \"7\""));
  EXPECT_TRUE(refused({{"r:b"}, {}, {}, {}}, "EDGE:LEVEL:TO"));
  EXPECT_TRUE(refused({{"ra"}, {"ra"}, {}, {}}, "forbidden"));
  EXPECT_TRUE(refused({{"ra"}, {}, {"a"}, {}}, "another supplier"));
  EXPECT_TRUE(refused({{"ra:high:r"}, {}, {}, {}}, "source"));
  EXPECT_TRUE(refused({{}, {}, {"a:high"}, {}}, "highest level"));
}

TEST(Edit, AStartSurvivesAChangedProblem) {
  TreeSpec spec = triangle();
  const std::string earlier = to_json(TreeProblem(spec), solve(TreeProblem(spec)));
  spec.edges.erase(spec.edges.begin());
  const TreeProblem problem(spec);
  const StartDesign start = carry_over(problem, parse_tree_design(earlier));
  ASSERT_EQ(start.design.links.size(), 1);
  EXPECT_EQ(start.design.links[0].edge, 0);
  const DesignChanges changes = compare(problem, start, solve_edited(problem, {}, {}, &start.design));
  EXPECT_EQ(changes.cost_difference, 3);
  ASSERT_EQ(changes.links_added.size(), 1);
  EXPECT_EQ(changes.links_added[0].to, "b:1");
  ASSERT_EQ(changes.links_removed.size(), 1);
  EXPECT_EQ(changes.links_removed[0].edge, std::nullopt);
}

constexpr int kNodes = 4;

TreeSpec random_problem(Random& random) {
  TreeSpec spec = numbered_steiner_nodes(kNodes);
  spec.levels = {"high", "low"};
  spec.roots = {0};
  spec.strict_tree = random.chance(0.3);
  const auto cost = [&] { return static_cast<double>(random.below(4)); };
  for (TreeNode& node : spec.nodes) {
    if (random.chance(0.6)) node.level = random.below(2);
    node.facility_cost = {cost()};
  }
  for (int i = 0; i < 5; ++i) {
    const int from = i % kNodes;
    const int to = (from + 1 + random.below(kNodes - 1)) % kNodes;
    spec.edges.push_back(
        {from, to, {cost(), cost()}, random.chance(0.2), 0, random.chance(0.5) ? cost() : 0, ""});
  }
  return spec;
}

// With a limit on the drop, each level has one type, so that the enumeration need not choose any.
TreeProblem with_random_sizes(TreeSpec spec, Random& random) {
  if (random.chance(0.5)) return TreeProblem(std::move(spec));
  for (TreeEdge& edge : spec.edges) edge.length = random.between(1, 3);
  for (TreeNode& node : spec.nodes) {
    node.load = random.between(1, 2);
    if (node.level && random.chance(0.3)) node.prize = random.below(12);
  }
  TreeSizes sizes{.facility_types = {{{"small", 2, 1}, {"large", 5, 4}}}, .simultaneity = {{}, {0.5, 1}}};
  if (random.chance(0.5)) {
    sizes.link_types.assign(2, {{"thin", 1, 1}, {"thick", 4, 2, 0.5}});
  } else {
    sizes.link_types.assign(2, {{"only", 5, 1, 0.5, 1}});
    sizes.max_drop = {12, 8};
  }
  return {std::move(spec), std::move(sizes)};
}

// With sizes, a customer may be better off on a lower level than its node has, or left out.
void enumerate_customers(const TreeProblem& problem, int node, TreeDesign& design,
                         std::vector<TreeDesign>& valid) {
  if (node == kNodes || problem.sizes().link_types.empty()) {
    const CheckResult result = check(problem, design);
    if (result.violations.empty()) valid.emplace_back(design).objective = result.objective;
    return;
  }
  const TreeNode& customer = problem.node(node);
  if (!customer.level) return enumerate_customers(problem, node + 1, design, valid);
  for (int level = customer.prize ? -1 : 0; level <= customer.level; ++level) {
    design.customers.push_back({node, level < 0 ? std::nullopt : std::optional(level)});
    enumerate_customers(problem, node + 1, design, valid);
    design.customers.pop_back();
  }
}

// Tries every supplier, and none, for each node on each level.
void enumerate(const TreeProblem& problem, int state, TreeDesign& design, std::vector<TreeDesign>& valid) {
  if (state == 2 * kNodes) {
    return enumerate_customers(problem, 0, design, valid);
  }
  const int node = state % kNodes;
  const int level = state / kNodes;
  enumerate(problem, state + 1, design, valid);
  if (level == 1) {
    design.facilities.push_back({node, 1});
    enumerate(problem, state + 1, design, valid);
    design.facilities.pop_back();
  }
  for (int index = 0; index < problem.edge_count(); ++index) {
    const TreeEdge& edge = problem.edge(index);
    if (edge.to != node && (edge.from != node || edge.oneway)) continue;
    design.links.push_back({index, edge.from + edge.to - node, node, level});
    enumerate(problem, state + 1, design, valid);
    design.links.pop_back();
  }
}

bool keeps(const TreeDesign& design, const Edits& edits) {
  const auto has_link = [&](const TreeLink& kept) {
    return std::ranges::any_of(design.links, [&](const TreeLink& link) {
      return link.edge == kept.edge && link.to == kept.to && link.level == kept.level;
    });
  };
  const auto has_facility = [&](const TreeFacility& kept) {
    return std::ranges::count(design.facilities, kept.node, &TreeFacility::node) > 0;
  };
  return std::ranges::all_of(edits.keep_links, has_link) &&
         std::ranges::all_of(edits.keep_facilities, has_facility);
}

// Calls `test(problem, edits, a design that keeps them, the least cost of such a design)`.
template <class Test>
void for_random_edits(const Test& test) {
  int tested = 0;
  const long seeds = testing::seed_count(24);
  for (long seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const TreeProblem problem = with_random_sizes(random_problem(random), random);
    TreeDesign empty;
    std::vector<TreeDesign> valid;
    enumerate(problem, 0, empty, valid);
    if (valid.empty()) continue;
    const TreeDesign& chosen = valid[random.below(static_cast<int>(valid.size()))];
    Edits edits;
    for (const TreeLink& link : chosen.links) {
      if (random.chance(0.4)) edits.keep_links.push_back(link);
    }
    for (const TreeFacility& facility : chosen.facilities) {
      if (random.chance(0.4)) edits.keep_facilities.push_back(facility);
    }
    auto least = chosen.objective;
    for (const TreeDesign& design : valid) {
      if (keeps(design, edits)) least = std::min(least, design.objective);
    }
    test(problem, edits, chosen, least);
    ++tested;
  }
  EXPECT_GT(tested, seeds / 2);
}

TEST(Edit, DesignsMapBothWaysAtTheSameCost) {
  for_random_edits(
      [](const TreeProblem& problem, const Edits& edits, const TreeDesign& design, auto /*least*/) {
        const EditedProblem edited(problem, edits);
        const TreeDesign there = edited.to_edited(design);
        for (const CheckResult& result :
             {check(edited.problem(), there), check(problem, edited.to_original(there))}) {
          EXPECT_TRUE(result.violations.empty());
          EXPECT_EQ(result.objective, design.objective);
        }
      });
}

TEST(Edit, KeepingMatchesEnumeration) {
  for_random_edits(
      [](const TreeProblem& problem, const Edits& edits, const TreeDesign& /*design*/, auto least) {
        const TreeDesign design = solve_edited(problem, {}, edits, nullptr);
        EXPECT_EQ(design.objective, least);
        EXPECT_TRUE(keeps(design, edits));
      });
}

}  // namespace
}  // namespace tiernet
