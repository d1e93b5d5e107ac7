#include <gtest/gtest.h>

#include <algorithm>

#include "edit/design_changes.hpp"
#include "edit/revision.hpp"
#include "io/formats.hpp"
#include "support/messages.hpp"
#include "tiernet/io.hpp"
#include "tree/edits/shifted_start.hpp"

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
  ASSERT_EQ(changes.links.added.size(), 1);
  EXPECT_EQ(changes.links.added[0].to, "b:1");
  ASSERT_EQ(changes.links.removed.size(), 1);
  EXPECT_EQ(changes.links.removed[0].edge, std::nullopt);
}

// A street of five homes, 100 apart, with a cabinet at each end in the start design.
class Street : public ::testing::Test {
 protected:
  Street() {
    spec.levels = {"feeder", "drop"};
    spec.roots = {2};
    for (int node = 0; node < 5; ++node) {
      spec.nodes.push_back({std::string(1, static_cast<char>('a' + node)),
                            100.0 * node,
                            0,
                            1,
                            {},
                            1,
                            {node == 2 ? 30.0 : 10.0}});
      if (node > 0) spec.edges.push_back({node - 1, node, {1, 12}, false, 1, 0, ""});
    }
    start.links = {{1, 2, 1, 0}, {0, 1, 0, 0}, {2, 2, 3, 0}, {3, 3, 4, 0}};
    start.facilities = {{0, 1}, {4, 1}};
    for (int node = 0; node < 5; ++node) start.customers.push_back({node, node % 4 == 0 ? 1 : 0});
  }

  std::string sites(const EditRequests& requests, const ChangeLimits& limits,
                    const std::vector<std::string>& moves = {}) {
    const TreeProblem problem(spec);
    const TreeRevision revision(problem, parse_tree_design(to_json(problem, start)), requests, limits, moves);
    const TreeDesign design = revision.solve({});
    summary = revision.report(design).text;
    std::string ids;
    for (const TreeFacility& facility : design.facilities) ids += problem.node(facility.node).id;
    std::ranges::sort(ids);
    return design.objective ? ids : "no design";
  }

  TreeSpec spec;
  TreeDesign start;
  std::string summary;
};

TEST_F(Street, WhatIsFarFromEveryEditStays) {
  const EditRequests veto{.forbid_facilities = {"a"}};
  EXPECT_EQ(sites(veto, {}), "");
  EXPECT_EQ(sites(veto, {.within = 150}), "e");
  EXPECT_TRUE(mentions(summary, "Facilities: 0 added, 1 removed.\nCustomers: 1 on another facility"));
  EXPECT_EQ(sites(veto, {.within = 150, .positions = {{390, 0}}}), "");
  EXPECT_EQ(sites({}, {.free_nodes = std::vector{3, 4}}), "a");
  EXPECT_EQ(sites(veto, {.change_cost = 11}), "e");
}

TEST_F(Street, AFacilityMovesOrKeepsItsDistance) {
  EXPECT_EQ(sites({}, {.within = 0}, {"a:b"}), "be");
  spec.edges[0].cost[0] = kNotAllowed;
  EXPECT_EQ(sites({.forbid_facilities = {"a"}}, {}), "b");
  EXPECT_EQ(sites({.forbid_facilities = {"a"}}, {.forbid_radius = 100}), "d");
}

TEST(Edit, AForbiddenFacilityIsShiftedAlongItsLinks) {
  const TreeProblem problem(triangle());
  const TreeDesign start = solve(problem);
  const auto shifted = [&](const Edits& edits) {
    const CheckResult checked = check(problem, tree::with_shifted_facilities(problem, {edits}, start));
    return checked.violations.empty() ? checked.objective : -1;
  };
  EXPECT_EQ(shifted({.forbid_facilities = {{0, 1}}}), 8 + 10);
  EXPECT_EQ(shifted({.keep_facilities = {{2, 1}}, .forbid_facilities = {{0, 1}}}), 8 + 30);
}

TEST(Edit, AMoveIsChargedOnce) {
  TreeSpec spec = triangle();
  for (TreeEdge& edge : spec.edges) edge.cost[0] = kNotAllowed;
  spec.edges[0].cost[0] = 7;
  spec.nodes[2].facility_cost = {kNotAllowed};
  const TreeProblem problem(spec);
  TreeDesign start;
  start.links = {{0, 0, 1, 0}, {1, 1, 2, 1}};
  start.facilities = {{1, 1}};
  // The facility saves 6 by moving to the root.
  EXPECT_EQ(solve_edited(problem, {}, {}, &start, {.change_cost = 5}).objective, 8);
  EXPECT_EQ(solve_edited(problem, {}, {}, &start, {.change_cost = 7}).objective, 14);
}

TEST_F(Street, ANewCustomerCountsAsAnEdit) {
  spec.nodes.push_back({"new", 400, 30, 1, 50, 1, {kNotAllowed}});
  spec.edges.push_back({4, 5, {kNotAllowed, 2}, true, 1, 0, ""});
  EXPECT_EQ(sites({}, {.within = 40}), "ae");
  EXPECT_TRUE(mentions(summary, "1 joined"));
}

TEST_F(Street, LimitsThatCannotApplyAreRefused) {
  EXPECT_TRUE(
      refuses([&] { solve_edited(TreeProblem(spec), {}, {}, nullptr, {.within = 1}); }, "need a start"));
  EXPECT_TRUE(refuses([&] { sites({}, {.change_cost = -1}); }, "change cost"));
  EXPECT_TRUE(refuses([&] { sites({}, {.forbid_radius = 1}); }, "a facility to forbid"));
  EXPECT_TRUE(refuses([&] { sites({}, {.free_nodes = std::vector{7}}); }, "free_nodes"));
  EXPECT_TRUE(refuses([&] { sites({}, {}, {"a"}); }, "NODE:TO"));
  spec.nodes[3].x = spec.nodes[3].y = std::nullopt;
  EXPECT_TRUE(refuses([&] { sites({}, {.within = 1}); }, "\"d\" has none"));
}

}  // namespace
}  // namespace tiernet
