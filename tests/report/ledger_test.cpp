#include "tiernet/ledger.hpp"

#include <gtest/gtest.h>

#include "io/formats.hpp"
#include "io/tables/design_table.hpp"
#include "report/bill_of_materials.hpp"
#include "report/small_network.hpp"
#include "support/messages.hpp"

namespace tiernet {
namespace {

// The small network with two cables on its lower level, two cabinets, and half of the smaller load counted.
TreeProblem sized(const SmallNetwork& network) {
  return {network.problem.spec(),
          {.link_types = {{}, {{"thin", 2, 1, 0, 0.01}, {"thick", 9, 2, 0.5, 0.001}}},
           .facility_types = {{{"small", 4, 10}, {"large", 20, 30}}},
           .simultaneity = {{}, {0.5, 1}},
           .drop_exponent = {1, 2}}};
}

TEST(Ledger, SumsLoadsInwardsAndLengthsOutwards) {
  const SmallNetwork network;
  const Ledger ledger(network.problem, network.design);
  EXPECT_EQ(ledger.links()[0].load, 5);
  EXPECT_EQ(ledger.links()[1].load, 2);
  EXPECT_EQ(ledger.facilities()[0].customers, 2);
  EXPECT_EQ(ledger.facilities()[0].feed.link, 0);
  const auto& customer = ledger.customers()[1];
  EXPECT_EQ(std::tuple(customer.feed.facility, customer.distance, customer.route_length),
            std::tuple(0, 50, 150));
  EXPECT_EQ(std::tuple(ledger.build_cost(), ledger.lost_prizes()), std::tuple(667, 7));
}

TEST(Ledger, ChargesASharedTrenchToItsHighestLevelInEveryOutput) {
  SmallNetwork network;
  std::swap(network.design.links[0], network.design.links[1]);
  const Ledger ledger(network.problem, network.design);
  EXPECT_EQ(std::tuple(ledger.links()[0].trench_cost, ledger.links()[1].trench_cost), std::tuple(0, 100));
  EXPECT_TRUE(mentions(to_csv(network.problem, network.design), "link,0,,root,cabinet,,high,110,"));
  EXPECT_TRUE(mentions(to_json(network.problem, network.design), "\"build_cost\": 667"));
}

TEST(Ledger, GivesAnUnlistedCustomerTheHighestLevelAtItsNode) {
  SmallNetwork network;
  network.design.customers.clear();
  const Ledger ledger(network.problem, network.design);
  ASSERT_EQ(ledger.customers().size(), 3);
  EXPECT_EQ(ledger.customers()[0].level, 0);
  EXPECT_EQ(ledger.customers()[2].lost_prize, 7);
  EXPECT_EQ(ledger.facilities()[0].load, 3);
}

TEST(Ledger, SizesEachPartAndAgreesWithCheck) {
  SmallNetwork network;
  const TreeProblem problem = sized(network);
  const Ledger ledger(problem, network.design);
  EXPECT_EQ(std::tuple(ledger.links()[0].load, ledger.links()[0].type), std::tuple(5, std::optional<int>()));
  EXPECT_EQ(std::tuple(ledger.facilities()[0].load, ledger.facilities()[0].type), std::tuple(4, 0));
  EXPECT_EQ(std::tuple(ledger.links()[2].type, ledger.links()[2].cost),
            std::tuple(1, 4 + 50 * (2 + 0.5 * 3)));
  EXPECT_DOUBLE_EQ(ledger.customers()[0].drop, 100 * 0.01 * 2 * 2);
  EXPECT_EQ(ledger.build_cost() + ledger.lost_prizes(), check(problem, network.design).objective);

  network.design.facility_sizes = {{.type = 1}};
  EXPECT_EQ(Ledger(problem, network.design).build_cost(), ledger.build_cost() + 20);
}

TEST(Ledger, TypesSurviveATableAndAreListedInTheBill) {
  SmallNetwork network;
  const TreeProblem problem = sized(network);
  network.design.link_sizes = {{}, {.type = 1}, {}};
  network.design.objective = check(problem, network.design).objective;
  TableLists lists;
  const TreeDesign read =
      parse_design(design_json(to_csv(problem, network.design), Kind::tree, lists), problem);
  EXPECT_EQ(read.link_sizes.at(1).type, 1);
  EXPECT_TRUE(check(problem, read).violations.empty());
  EXPECT_EQ(bill_of_materials_csv(bill_by_facility(problem, network.design)),
            "item,level,kind,count,length,cost,type,facility\n"
            "trench,,,1,100,100,,\n"
            "link,high,,1,100,10,,\n"
            "trench,,,1,50,50,,cabinet\n"
            "link,low,,2,150,482,thick,cabinet\n"
            "facility,low,,1,,510,small,cabinet\n"
            "construction,,,,,1152,,\n"
            "lost prize,,,1,,7,,\n"
            "total,,,,,1159,,\n");
}

}  // namespace
}  // namespace tiernet
