// A program against budgets, protection and revisions that stay put. Add to it, but never change what it
// does.
#include <gtest/gtest.h>

#include <tiernet/edits.hpp>
#include <tiernet/io.hpp>
#include <tiernet/ledger.hpp>

#include "support/scratch_folder.hpp"

namespace {

TEST(Promise, TheLedgerAccountsForRings) {
  const std::filesystem::path samples = TIERNET_SAMPLES_DIR;
  const tiernet::TreeProblem problem = tiernet::read_tree_problem(samples / "problem-json/protected.json");
  const tiernet::TreeGoals& goals = problem.goals();
  EXPECT_EQ(std::tie(goals.budget, goals.min_served_load, goals.max_cut_load), std::tuple(100, 2, 0));
  const tiernet::TreeDesign design = tiernet::read_design(samples / "design/protected.json", problem);
  EXPECT_TRUE(tiernet::check(problem, design).violations.empty());

  const tiernet::Ledger ledger(problem, design);
  const tiernet::Ledger::SpareEntry& spare = ledger.spare_links().at(0);
  EXPECT_EQ(std::tie(spare.type, spare.ring, spare.cost, spare.trench_cost), std::tuple(1, 0, 12, 5));
  const tiernet::Ledger::RingEntry& ring = ledger.rings().at(0);
  EXPECT_EQ(std::tie(ring.links, ring.length, ring.load, ring.customers),
            std::tuple(std::vector{1, 2}, 3, 2, 2));
  EXPECT_EQ(std::tuple(ledger.ring_of(0), ledger.cut_load(0), ledger.cut_load(1)),
            std::tuple(std::nullopt, 2, 0));
  EXPECT_EQ(std::tuple(ledger.build_cost(), ledger.served_load()), std::tuple(53, 2));

  const tiernet::ScratchFolder folder;
  const auto table = folder.write("design.csv", tiernet::to_csv(problem, design));
  EXPECT_EQ(tiernet::read_design(table, problem).spare_links.at(0).type, 1);
}

TEST(Promise, SeveralBudgetsAreSolvedAtOnce) {
  using namespace tiernet;
  const TreeProblem problem =
      read_tree_problem(std::filesystem::path(TIERNET_SAMPLES_DIR) / "problem-json/protected.json");
  const std::vector<TreeDesign> designs = solve_budgets(problem, {}, {1, 100});
  EXPECT_EQ(std::tuple(designs.at(0).status, designs.at(1).status),
            std::tuple(Status::infeasible, Status::optimal));
}

TEST(Promise, ARevisionStaysPut) {
  using namespace tiernet;
  const TreeProblem problem =
      read_tree_problem(std::filesystem::path(TIERNET_SAMPLES_DIR) / "problem-json/protected.json")
          .with_goals({.min_served_load = 2});
  const TreeDesign first = solve(problem);
  const Edits veto{.forbid_links = {{2, 1, 3, 0}}};
  const ChangeLimits near{
      .within = 0, .positions = {{20, 5}}, .free_nodes = {}, .change_cost = 0, .forbid_radius = 0};
  const TreeDesign second = solve_edited(problem, {}, veto, &first, near);
  const TreeChanges changes = compare_designs(problem, first, second);
  EXPECT_EQ(second.links.at(changes.links.added.at(0)).edge, 3);
  EXPECT_EQ(first.links.at(changes.links.removed.at(0)).edge, 2);
  EXPECT_EQ(std::tuple(changes.links.resized.size(), changes.customers_moved.size()), std::tuple(1, 0));
  EXPECT_EQ(changes.build_cost_difference, 6);
  EXPECT_EQ(solve_edited(problem, {}, veto, &first, {.within = 0}).status, Status::infeasible);
}

}  // namespace
