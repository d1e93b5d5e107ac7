#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

#include "plan/town_problem.hpp"

namespace tiernet::geo {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

/// Flat prices make a plan's cost easy to work out by hand.
inline constexpr const char* kFlatFibre =
    "[level.feeder]\ncost_per_metre = 6\n[level.distribution]\ncost_per_metre = 2\nfacility_cost = 3500\n";

/// A town in a scratch folder. Its layers are CSV files in plain metres, with the source at the origin.
class TownTest : public testing::Test {
 protected:
  TownTest() {
    std::filesystem::create_directories(folder_);
    files.sources = {"0,0"};
    streets("LINESTRING (0 0, 1000 0)\n");
    customers("a;100;10\n");
  }
  ~TownTest() override { std::filesystem::remove_all(folder_); }

  std::string write(const std::string& name, const std::string& content) const {
    std::ofstream(folder_ / name, std::ios::binary) << content;
    return (folder_ / name).string();
  }
  void streets(const std::string& rows) {
    files.streets = write("streets.csv", "wkt;highway;bridge;tunnel;layer\n" + rows);
  }
  void customers(const std::string& rows) {
    files.customers = write("customers.csv", "id;x;y;load;level;prize\n" + rows);
  }

  /// Top-level keys must come first.
  void add_rules(const std::string& text) { rules = parse_rules("fibre", {{}, text + "\n" + kFlatFibre}); }

  TownProblem prepare() const { return make_problem(read_town(files, rules), rules, "test"); }

  template <class Action>
  static void expect_error(const Action& action, const std::string& part) {
    try {
      action();
      ADD_FAILURE() << "no error; expected: " << part;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(part), std::string::npos) << error.what();
    }
  }
  void expect_refusal(const std::string& part) const {
    expect_error([&] { prepare(); }, part);
  }

  /// Of the optimum.
  double cost() const { return solve(prepare().problem).objective.value_or(-1); }

  static std::string notes(const TownProblem& plan) {
    std::string text;
    for (const Note& note : plan.notes) text += to_string(note) + "\n";
    return text;
  }
  static int repairs(const TownProblem& plan, const std::string& kind) {
    return static_cast<int>(std::ranges::count(plan.map.repairs, kind, &MapRepair::kind));
  }
  static std::string reason(const TownProblem& plan, const std::string& id) {
    const auto found = std::ranges::find(plan.map.unserved, id, &UnservedCustomer::id);
    return found == plan.map.unserved.end() ? "served" : found->reason;
  }
  static int node(const TownProblem& plan, const std::string& id) {
    const auto& nodes = plan.problem.spec().nodes;
    const auto found = std::ranges::find(nodes, id, &TreeNode::id);
    if (found == nodes.end()) throw std::runtime_error("no node " + id);
    return static_cast<int>(found - nodes.begin());
  }
  /// The sum of a field over the edges of one kind.
  static double total(const TownProblem& plan, const std::string& kind,
                      double TreeEdge::*field = &TreeEdge::length) {
    double sum = 0;
    for (int i = 0; i < plan.problem.edge_count(); ++i)
      sum += plan.map.edge_kinds[i] == kind ? plan.problem.edge(i).*field : 0;
    return sum;
  }

  TownFiles files;
  Rules rules = parse_rules("fibre", {{}, kFlatFibre});

 private:
  std::filesystem::path folder_ =
      std::filesystem::path(testing::TempDir()) / ("tiernet-geo-" + std::to_string(getpid()));
};

}  // namespace tiernet::geo
