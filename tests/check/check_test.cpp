#include <gtest/gtest.h>

#include <set>

#include "io/formats.hpp"
#include "support/messages.hpp"

namespace tiernet {
namespace {

using Rules = std::set<std::string>;
enum : std::uint8_t { r, a, b, c };

class Check : public ::testing::Test {
 protected:
  Rules broken() const {
    Rules rules;
    for (const Violation& violation : check(TreeProblem(spec), design).violations)
      rules.insert(violation.rule);
    return rules;
  }
  double cost() const { return check(TreeProblem(spec), design).objective; }
  std::string message() const { return check(TreeProblem(spec), design).violations.at(0).message; }
  void use_trunk(std::vector<int> from, std::vector<int> to) {
    spec.roots.clear();
    spec.trunk_path = TrunkPath{std::move(from), std::move(to)};
  }
  void SetUp() override {
    design.links = {{0, r, a, 0}, {1, a, b, 1}, {2, b, c, 1}};
    design.facilities = {{a, 1}};
  }

  TreeSpec spec = parse_tree_json(R"({
    "tiernet": 1, "problem": "tree", "levels": ["high", "low"], "roots": ["r"], "facility_cost": [100],
    "nodes": [{"id": "r"}, {"id": "a", "level": "high"}, {"id": "b", "level": "low", "load": 2},
              {"id": "c", "level": "low", "load": 3}],
    "edges": [{"from": "r", "to": "a", "cost": [10, 1], "length": 5},
              {"from": "a", "to": "b", "cost": [20, 2], "length": 6},
              {"from": "c", "to": "b", "cost": [40, 4], "length": 7},
              {"from": "c", "to": "a", "cost": [80, 8]}, {"from": "c", "to": "c", "cost": [0, 0]}]})")
                      .spec;
  TreeDesign design;
};

TEST_F(Check, PricesADesignThatClaimsNothing) {
  EXPECT_EQ(broken(), Rules{});
  EXPECT_EQ(cost(), 116);
}

TEST_F(Check, DanglingPartsArePaidAndATrenchOnce) {
  spec.edges[0].trench_cost = 1000;
  spec.edges[3].trench_cost = 5000;
  design.links.push_back({0, a, r, 1});
  EXPECT_EQ(broken(), Rules{});
  EXPECT_EQ(cost(), 1117);
  spec.strict_tree = true;
  EXPECT_EQ(broken(), Rules{"strict-tree"});
}

TEST_F(Check, OnlyAStrictTreeForbidsTwoLevelsIntoANode) {
  design.links.push_back({1, a, b, 0});
  EXPECT_EQ(broken(), Rules{});
  spec.strict_tree = true;
  EXPECT_EQ(broken(), Rules{"strict-tree"});
}

TEST_F(Check, LinksMustLieOnTheirEdges) {
  const std::vector<std::pair<TreeLink, std::string>> cases = {
      {{9, a, b, 0}, "bad-index"},     {{-1, a, b, 0}, "bad-index"},    {{1, a, 9, 0}, "bad-index"},
      {{1, a, b, 2}, "bad-index"},     {{1, a, c, 0}, "wrong-ends"},    {{4, c, c, 1}, "self-loop"},
      {{3, a, c, 1}, "two-suppliers"}, {{0, a, r, 0}, "two-suppliers"}, {{2, b, c, 0}, "unsupplied-link"}};
  for (const auto& [link, rule] : cases) {
    design.links.push_back(link);
    EXPECT_EQ(broken(), Rules{rule});
    design.links.pop_back();
  }
}

TEST_F(Check, FacilitiesNeedSupplyAndRoom) {
  const std::vector<std::pair<TreeFacility, std::string>> cases = {
      {{9, 1}, "bad-index"}, {{r, 0}, "facility-not-allowed"}, {{a, 1}, "two-suppliers"}};
  for (const auto& [facility, rule] : cases) {
    design.facilities = {{a, 1}, facility};
    EXPECT_EQ(broken(), Rules{rule});
  }
  design.links.pop_back();
  design.facilities = {{a, 1}, {c, 1}};
  EXPECT_EQ(broken(), (Rules{"unsupplied-facility", "unserved-customer"}));
}

TEST_F(Check, NamesWhatIsNotAllowed) {
  spec.edges[2].oneway = true;
  spec.edges[1].cost[1] = kNotAllowed;
  spec.nodes[a].facility_cost = {kNotAllowed};
  EXPECT_EQ(broken(), (Rules{"oneway", "link-not-allowed", "facility-not-allowed"}));
}

TEST_F(Check, ACycleSuppliesNobody) {
  design.facilities.clear();
  design.links.push_back({3, c, a, 1});
  EXPECT_EQ(broken(), (Rules{"cycle", "unserved-customer"}));
  EXPECT_TRUE(mentions(message(), "cycle of 3 links"));
}

TEST_F(Check, CustomersTakeTheirLevelOrAHigherOne) {
  design.customers = {{a, 1}};
  EXPECT_EQ(broken(), Rules{"customer-level"});
  design.customers = {{b, 0}};
  EXPECT_EQ(broken(), Rules{"unserved-customer"});
  design.customers = {{b, std::nullopt}};
  EXPECT_EQ(broken(), Rules{"unserved-customer"});
  design.customers = {{r, 0}, {b, 1}, {b, 1}};
  EXPECT_EQ(broken(), (Rules{"not-a-customer", "duplicate-customer"}));
  design.customers.clear();
  spec.nodes[b].level = 0;
  EXPECT_EQ(message(), R"(customer "b" needs "high", but has only "low")");
}

TEST_F(Check, ACustomerLeftOutCostsItsPrizeAndDrawsNothing) {
  spec.nodes[b].prize = 7;
  spec.facility_capacity = {3};
  EXPECT_EQ(broken(), Rules{"facility-capacity"});
  EXPECT_TRUE(mentions(message(), "load of 5, 2 more than its capacity of 3"));
  design.customers = {{b, std::nullopt}};
  EXPECT_EQ(broken(), Rules{});
  EXPECT_EQ(cost(), 123);
}

TEST_F(Check, CapacityCountsCustomersBehindFurtherSteps) {
  spec.levels.emplace_back("lowest");
  for (TreeEdge& edge : spec.edges) edge.cost.push_back(0);
  spec.facility_cost = {1, 1};
  spec.nodes[c].level = design.links[2].level = 2;
  design.facilities.push_back({b, 2});
  spec.facility_capacity = {5, 3};
  EXPECT_EQ(broken(), Rules{});
  spec.facility_capacity = {4, 3};
  EXPECT_EQ(broken(), Rules{"facility-capacity"});
}

TEST_F(Check, ReachIsPerLevelAndOnlyOnTheWayToCustomers) {
  spec.reach = {5, 13 - 1e-12};
  EXPECT_EQ(broken(), Rules{});
  spec.reach = {5, 12};
  EXPECT_TRUE(mentions(message(), R"(customer "c" has 13 of "low" links, 1 more)"));
  spec.nodes[c].level.reset();
  EXPECT_EQ(broken(), Rules{});
  spec.nodes[a].level.reset();
  spec.reach = {4, kNoLimit};
  EXPECT_TRUE(mentions(message(), R"(customer "b" has 5 of "high" links)"));
}

TEST_F(Check, TheTrunkIsOnePathBetweenItsEnds) {
  use_trunk({c, r}, {a});
  EXPECT_EQ(broken(), Rules{});
  use_trunk({c}, {a});
  EXPECT_EQ(broken(), Rules{"trunk-path"});
  use_trunk({r}, {b, c});
  EXPECT_EQ(broken(), Rules{"trunk-path"});
  design.links.push_back({1, a, b, 0});
  EXPECT_EQ(broken(), Rules{});
  design.links.push_back({3, a, c, 0});
  EXPECT_TRUE(mentions(message(), "branches"));
  use_trunk({r, b}, {a, c});
  design.links = {{0, r, a, 0}, {2, b, c, 0}};
  EXPECT_TRUE(mentions(message(), "starts at both"));
}

TEST_F(Check, ATrunkWithoutLinksSuppliesOneNode) {
  design.links.erase(design.links.begin());
  use_trunk({r, a, b}, {r, a, b});
  EXPECT_EQ(broken(), Rules{});
  spec.nodes[r].level = 0;
  EXPECT_EQ(broken(), Rules{"unserved-customer"});
  use_trunk({a}, {r});
  EXPECT_TRUE(broken().contains("trunk-path"));
}

TEST_F(Check, ClaimsAreExactForWholeCosts) {
  design.objective = design.bound = 116;
  EXPECT_EQ(broken(), Rules{});
  design.objective = design.bound = 116 + 1e-10;
  EXPECT_EQ(broken(), (Rules{"wrong-objective", "wrong-bound"}));
  spec.edges[design.links[0].edge].cost[design.links[0].level] += 0.5;
  design.objective = design.bound = 116.5 + 1e-10;
  EXPECT_EQ(broken(), Rules{});
}

TEST_F(Check, FollowsAMillionNodePath) {
  constexpr int kCount = 1'000'000;
  spec = numbered_steiner_nodes(kCount);
  spec.roots = {0};
  spec.nodes.back().level = 0;
  design = {};
  for (int node = kCount - 1; node > 0; --node) {
    design.links.push_back({static_cast<int>(spec.edges.size()), node - 1, node, 0});
    spec.edges.push_back({node - 1, node, {1}, false, 0, 0, ""});
  }
  const CheckResult result = check(TreeProblem(std::move(spec)), design);
  EXPECT_TRUE(result.violations.empty());
  EXPECT_EQ(result.objective, kCount - 1);
}

}  // namespace
}  // namespace tiernet
