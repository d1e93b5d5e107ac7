// A program against the sizes, the ledger, edits, certificates and the planner. Add to it, but never change
// what it does.
#include <gtest/gtest.h>

#include <tiernet/certificate.hpp>
#include <tiernet/io.hpp>
#include <tiernet/plan.hpp>

#include "support/scratch_folder.hpp"

namespace {

using namespace tiernet;

// The source reaches both homes directly, or the second by way of the first.
TreeProblem two_homes(TreeSizes sizes = {}) {
  TreeSpec spec;
  spec.levels = {"pipe"};
  spec.roots = {0};
  spec.nodes = {
      {"source", {}, {}, {}, {}, 1, {}}, {"near", {}, {}, 0, {}, 1, {}}, {"far", {}, {}, 0, {}, 1, {}}};
  spec.edges = {
      {0, 1, {10}, false, 10, 0, "a"}, {1, 2, {1}, false, 1, 0, "b"}, {0, 2, {11}, false, 11, 0, "c"}};
  return {spec, std::move(sizes)};
}

TEST(Promise, TheLedgerAccountsForASizedDesign) {
  const TreeProblem problem =
      two_homes({.link_types = {{{"thin", 1, 1, 0, 0.5}, {"thick", 2, 2, 0, 0.25}}}, .max_drop = {9}});
  TreeDesign design;
  design.links = {{0, 0, 1, 0}, {1, 1, 2, 0}};
  const Ledger ledger(problem, design);
  const Ledger::LinkEntry& first = ledger.links().at(0);
  EXPECT_EQ(std::tie(first.type, first.length, first.load, first.capacity, first.drop, first.cost),
            std::tuple(1, 10, 2, 2, 5, 30));
  EXPECT_EQ(ledger.links().at(1).feed.link, 0);
  EXPECT_EQ(ledger.customers().at(1).drop, 5.5);
  EXPECT_EQ(ledger.build_cost(), check(problem, design).objective);
  const ScratchFolder folder;
  EXPECT_EQ(read_design(folder.write("design.csv", to_csv(problem, design)), problem).link_sizes.at(0).type,
            1);
}

TEST(Promise, EditsAndCertificates) {
  const TreeProblem problem = two_homes();
  const TreeDesign free = solve(problem);
  EXPECT_EQ(solve_edited(problem, {}, Edits{.keep_links = {{2, 0, 2, 0}}}).objective, 12);
  EXPECT_EQ(solve_edited(problem, {}, resolve_edits(problem, {.forbid_links = {"b"}}, free), &free).objective,
            21);
  EXPECT_THROW(solve_edited(problem, {}, Edits{.forbid_links = {{7, 0, 1, 0}}}), InputError);

  const Certificate certificate = make_certificate(problem, free);
  const Verification verified = verify_certificate(problem, certificate.json);
  EXPECT_TRUE(verified.violations.empty());
  EXPECT_EQ(verified.bound, 11);
}

TEST(Promise, APlannerIsPreparedOnceAndSolvedOften) {
  const ScratchFolder folder;
  const std::string streets = folder.write("streets.csv", "wkt\nLINESTRING (0 0, 1000 0)\n");
  const std::string homes = folder.write("homes.csv", "id,x,y\na,100,10\nb,200,10\n");
  const std::string rules =
      folder.write("rules.toml", "[level.distribution]\ncost_per_metre = 2\nfacility_cost = 3500\n");
  const Planner planner(streets, homes, {"0,0"}, {{"preset", "fibre"}, {"rules", rules}});
  SolveOptions options;
  options.time_limit = 600;
  const Plan first = planner.solve(options);
  EXPECT_EQ(first.design().objective, 200 * 82 + 2 * 320 + 3500);
  EXPECT_EQ(first.results().at("homes_connected"), 2);
  EXPECT_EQ(first.ledger().facilities().size(), 1);
  EXPECT_TRUE(first.save(folder.path() / "plan"));
  EXPECT_EQ(folder.read("plan/design.json"), first.to_json());

  const Plan second = planner.solve(options, {.start = first, .edits = {.forbid_facilities = {"source"}}});
  EXPECT_GT(second.design().objective, first.design().objective);
  EXPECT_EQ(planner.adopt(first.design()).files().at("bom.csv"), folder.read("plan/bom.csv"));

  try {
    const Planner faulty(streets, homes, {"0,0"}, {{"rules", folder.write("bad.toml", "\ncurrency = \n")}});
    FAIL();
  } catch (const InputError& error) {
    const Note& note = error.note();
    EXPECT_EQ(std::tie(note.kind, note.origin.file, note.origin.line),
              std::tuple("syntax", folder.path() / "bad.toml", 2));
  }
}

}  // namespace
