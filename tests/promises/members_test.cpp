// A program that names each member which the other programs leave out. Add to it, but never change what it
// does.
#include <gtest/gtest.h>

#include <tiernet/io.hpp>
#include <tiernet/plan.hpp>

#include "support/scratch_folder.hpp"

namespace {

// A source with a cabinet, a home behind it, and a farm that is not worth its line.
tiernet::TreeProblem home_and_farm() {
  using namespace tiernet;
  TreeSpec spec;
  spec.levels = {"feeder", "drop"};
  spec.roots = {0};
  spec.nodes = {
      {"source", {}, {}, {}, {}, 1, {4}}, {"home", {}, {}, 1, {}, 2, {}}, {"farm", {}, {}, 1, 9, 1, {}}};
  spec.edges = {{0, 1, {kNotAllowed, 1}, false, 10, 5, "a"}, {1, 2, {kNotAllowed, 99}, false, 1, 0, "b"}};
  const LinkType cable{.name = "cable", .capacity = 9, .cost = 1, .load_cost = 0.5, .drop = 0.25};
  const FacilityType cabinet{.name = "cabinet", .capacity = 8, .cost = 2};
  const Simultaneity plain{.floor = 1, .exponent = 0};
  return {spec,
          TreeSizes{.link_types = {{}, {cable}},
                    .facility_types = {{cabinet}},
                    .simultaneity = {plain, plain},
                    .max_drop = {kNoLimit, 50},
                    .drop_exponent = {1, 2}},
          TreeGoals{.budget = 500, .min_served_load = 1, .max_cut_load = kNoLimit, .reliable = {true}}};
}

TEST(Promise, AProblemAnswersForItsSizesAndGoals) {
  const tiernet::TreeProblem first = home_and_farm();
  const tiernet::TreeProblem problem = first.with_spec(first.spec());
  EXPECT_EQ(std::tuple(problem.link_types(1).size(), problem.facility_types(0).size(),
                       problem.simultaneity(1).floor, problem.max_drop(1), problem.drop_exponent(1),
                       problem.sizes().max_drop.size()),
            std::tuple(1, 1, 1, 50, 2, 2));
  EXPECT_EQ(std::tuple(problem.is_protected(), problem.is_reliable(0), problem.is_reliable(1)),
            std::tuple(false, true, false));
}

TEST(Promise, TheLedgerHasEveryFigure) {
  using tiernet::Ledger;
  const tiernet::TreeProblem problem = home_and_farm();
  const tiernet::TreeDesign design = tiernet::solve(problem);
  const tiernet::PartSize size = design.facility_sizes.at(0);
  EXPECT_EQ(std::tie(size.type, size.load), std::tuple(0, 2));

  const Ledger ledger(problem, design);
  const Ledger::LinkEntry& link = ledger.links().at(ledger.outward_order().at(0));
  const Ledger::Feed feed = link.feed;
  EXPECT_EQ(std::tie(feed.facility, link.total_load, link.cost, link.trench_cost, link.digs, link.customers),
            std::tuple(0, 2, 21, 5, true, 1));
  const Ledger::FacilityEntry& cabinet = ledger.facilities().at(0);
  EXPECT_EQ(std::tie(cabinet.feed.link, cabinet.type, cabinet.load, cabinet.total_load, cabinet.capacity,
                     cabinet.cost, cabinet.customers),
            std::tuple(std::nullopt, 0, 2, 2, 8, 6, 1));
  const Ledger::CustomerEntry& home = ledger.customers().at(0);
  EXPECT_EQ(std::tie(home.feed.link, home.node, home.level, home.distance, home.route_length, home.drop),
            std::tuple(0, 1, 1, 10, 10, 10));
  EXPECT_EQ(std::tuple(ledger.customers().at(1).lost_prize, ledger.lost_prizes()), std::tuple(9, 9));
}

TEST(Promise, ChangesNameTheirCustomers) {
  using namespace tiernet;
  const TreeProblem problem = home_and_farm();
  const TreeDesign first = solve(problem);
  const EditRequests requests{
      .keep_links = {"b:drop:farm"}, .forbid_links = {}, .keep_facilities = {"source:drop"}};
  const Edits edits = resolve_edits(problem, requests);
  EXPECT_FALSE(edits.empty() || edits.keep_facilities.empty() || requests == EditRequests());
  const TreeChanges changes = compare_designs(problem, first, solve_edited(problem, {}, edits));
  EXPECT_EQ(changes.customers_joined, std::vector{2});
  const TreeChanges::Parts& facilities = changes.facilities;
  EXPECT_TRUE(changes.customers_dropped.empty() && facilities.added.empty() &&
              changes.spare_links.added.empty());

  const TreeChanges::Move move{.node = 1, .before = 0, .after = std::nullopt};
  const SpareLink spare{.edge = 0, .from = 0, .to = 1, .type = 0};
  EXPECT_EQ(move.node, spare.to);
}

TEST(Promise, NotesAreData) {
  using namespace tiernet;
  const Origin origin{.file = "a.csv",
                      .line = 4,
                      .column = 2,
                      .feature = 3,
                      .field = "load",
                      .id = "x",
                      .position = Position{.x = 1, .y = 2}};
  const InputError error(Note{.kind = "invalid", .text = "it is empty", .origin = origin});
  EXPECT_EQ(error.what(), to_string(error.note()));
  EXPECT_EQ(InputError("it is empty", origin).note().kind, "invalid");

  const ScratchFolder folder;
  const PlanOptions options = {{"name", "Hamlet"}, {"time-limit", "600"}};
  const Planner planner(folder.write("streets.csv", "wkt\nLINESTRING (0 0, 300 0)\n"),
                        folder.write("homes.csv", "id,x,y\na,100,10\n"), {"0,0"}, options);
  const Plan plan = planner.solve({}, Revision{.start = std::monostate(), .edits = {}});
  EXPECT_FALSE(planner.notes().empty() || planner.summary().empty() || plan.summary().empty());
  EXPECT_EQ(plan.notes().at(0).text, planner.notes().at(0).text);
  EXPECT_EQ(plan.problem().node_count(), planner.problem().node_count());
}

}  // namespace
