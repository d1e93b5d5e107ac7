// A program against the planner's goals and requests. Add to it, but never change what it does.
#include <gtest/gtest.h>

#include <tiernet/plan.hpp>

#include "support/scratch_folder.hpp"

namespace {

TEST(Promise, APlannerTakesGoalsAndRequestsByName) {
  const ScratchFolder folder;
  const char* rules =
      "[revenue]\ntariff = 9000\nrunning_cost = 1\nconnection_fee = 1\ntake_up = 0.9\ndiscount_rate = "
      "0.04\nyears = 9\n"
      "[protection]\nmax_cut_load = 9\nstreet_width = 12\n";
  const tiernet::Planner planner(
      folder.write("streets.csv", "wkt;name\nLINESTRING (0 0, 300 0);High\nLINESTRING (0 0, 0 300);Low\n")
          .string(),
      folder.write("homes.csv", "id,x,y\na,100,10\nb,200,10\n").string(), {"0,0"},
      {{"rules", folder.write("rules.toml", rules).string()},
       {"budget", "50000"},
       {"coverage", "0.5"},
       {"max-cut-load", "5"},
       {"forbid-street", "Low"}});
  const tiernet::Plan first = planner.solve({}, {}, {{"curve", "2"}, {"phases", "15000"}});
  for (const char* file : {"table_coverage.csv", "table_phases.csv", "table_rings.csv"})
    EXPECT_TRUE(first.files().contains(file)) << file;
  for (const char* key : {"build_cost", "served_load", "lost_revenue", "net_present_value", "protection_cost",
                          "worst_cut_load"})
    EXPECT_TRUE(first.results().contains(key)) << key;

  const tiernet::PlanRequests requests = {
      {"move-facility", "C1:200,0"}, {"change-within", "400"}, {"change-cost", "1"}, {"forbid-radius", "1"}};
  const tiernet::Plan second = planner.solve({}, {first}, requests);
  EXPECT_GT(second.results().at("build_cost_difference"), 0);
  EXPECT_EQ(planner.adopt(second.design(), {first}, {}, requests).files().at("table_bill_difference.csv"),
            second.files().at("table_bill_difference.csv"));
}

}  // namespace
