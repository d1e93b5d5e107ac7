#include <gtest/gtest.h>

#include <array>
#include <numeric>

#include "core/display.hpp"
#include "core/parallel.hpp"
#include "core/random.hpp"
#include "core/record.hpp"
#include "core/validation.hpp"
#include "support/messages.hpp"

namespace tiernet {
namespace {

// A problem whose designs are just their price. A negative one is not valid.
struct PriceList {};
struct Offer : Outcome {
  double price = 0;
};
CheckResult check(const PriceList& /*problem*/, const Offer& offer) {
  if (offer.price < 0) return {offer.price, {{"negative", "too good"}}};
  return {offer.price, {}};
}
Offer offer_of(double price) {
  Offer offer;
  offer.price = price;
  return offer;
}

class RecordTest : public testing::Test {
 protected:
  const PriceList problem{};
  SolveOptions options;
  Monitor monitor{options};
  Record<PriceList, Offer> record{problem, monitor, CostGrid()};
};

TEST_F(RecordTest, KeepsTheCheapestDesignThatPassesItsCheck) {
  std::vector<double> told;
  options.on_design = [&](const Outcome& design) { told.push_back(design.objective.value_or(-1)); };
  for (const double price : {9, 12, -1, 7}) record.offer(offer_of(price));
  EXPECT_EQ(told, (std::vector<double>{9, 7}));
  EXPECT_EQ(record.result().price, 7);
  EXPECT_THROW(record.add(offer_of(-1)), std::logic_error);
}

TEST_F(RecordTest, TheStatusFollowsFromTheBound) {
  EXPECT_EQ(record.result().status, Status::unknown);
  record.offer(offer_of(7));
  record.offer_bound(5.5);
  EXPECT_EQ(record.result().status, Status::feasible);
  EXPECT_EQ(record.result().bound, 6);
  record.offer_bound(6.01);
  EXPECT_EQ(record.result().status, Status::optimal);
  record.offer_bound(8);
  EXPECT_THROW(record.result(), std::logic_error);
}

TEST_F(RecordTest, AnInfiniteBoundMeansNoDesign) {
  record.offer_bound(kNotAllowed);
  EXPECT_EQ(record.result().status, Status::infeasible);
  EXPECT_EQ(record.result().bound, std::nullopt);
}

TEST_F(RecordTest, TheSearchStopsAtTheWantedGap) {
  options.gap = 0.1;
  record.offer(offer_of(100));
  record.offer_bound(89);
  EXPECT_FALSE(monitor.stop().requested());
  record.offer_bound(90);
  EXPECT_TRUE(monitor.stop().requested());
}

TEST_F(RecordTest, CancellingIsNeverTakenBack) {
  std::atomic<bool> cancel = true;
  options.cancel = &cancel;
  EXPECT_TRUE(monitor.stop().requested());
  cancel = false;
  EXPECT_TRUE(monitor.stop().portion(0.5).requested());
}

TEST(CostGrid, FindsTheStepThatAllCostsShare) {
  CostGrid grid;
  grid.add(3);
  grid.add(kNotAllowed);
  EXPECT_EQ(grid.cutoff(10), 9);
  grid.add(0.07);
  EXPECT_NEAR(grid.round_up(1.231), 1.24, 1e-9);
  EXPECT_NEAR(grid.round_up(1.23), 1.23, 1e-9);
  grid.add(1.0 / 3);
  EXPECT_EQ(grid.round_up(1.231), 1.231);
  EXPECT_TRUE(grid.closes(1, 1 - 1e-8));
  EXPECT_FALSE(grid.closes(1, 1 - 1e-5));
}

TEST(Gap, IsRelativeToTheLargerEnd) {
  EXPECT_EQ(relative_gap(100, 75), 0.25);
  EXPECT_EQ(relative_gap(-75, -100), 0.25);
  EXPECT_EQ(relative_gap(0, 0), 0);
  EXPECT_EQ(relative_gap(1, std::nullopt), std::nullopt);
}

TEST(Notes, SpellTheirPlaceAndCannotSteerATerminal) {
  EXPECT_EQ(to_string(Note{"syntax", "no", {.file = "a\x1b.csv", .line = 3, .column = 4}}),
            R"(a\x1b.csv: line 3, column 4: no)");
  EXPECT_EQ(to_string(Note{"invalid", "no", {.feature = 7, .field = "load", .id = "x"}}),
            R"(feature 7: load ("x"): no)");
}

TEST(Validation, NestedListsGiveThePathAsData) {
  try {
    validation::each("types", 3, [](int outer) {
      validation::each("", 2,
                       [&](int inner) { validation::amount(outer == 2 && inner == 1 ? -1 : 0, "cost"); });
    });
    FAIL();
  } catch (const InputError& error) {
    EXPECT_EQ(error.note().origin.field, "types[2][1]");
    EXPECT_EQ(error.note().text, "cost is -1, but must be a finite number, 0 or more");
  }
}

TEST(Display, SuggestsOnlyWhatIsClose) {
  constexpr std::array<std::string_view, 2> kKnown = {"length", "cost"};
  EXPECT_EQ(did_you_mean("lenght", kKnown), R"(; did you mean "length"?)");
  EXPECT_EQ(closest_word("colour of the pipe", kKnown), std::nullopt);
  EXPECT_EQ(find_word(" COST", kKnown), 1);
  EXPECT_EQ(display_amount(0.1 + 0.2), "0.3");
}

TEST(Parallel, RunsEveryTaskAndPassesOnAFailure) {
  with_threads(2, [] {
    std::vector<int> runs(100);
    in_parallel(100, [&](int task) { ++runs[task]; });
    EXPECT_EQ(runs, std::vector<int>(100, 1));
    EXPECT_TRUE(refuses([] { side_by_side({[] {}, [] { throw InputError("the second"); }}); }, "the second"));
  });
  EXPECT_EQ(thread_limit(), 1);
}

// Seeded problems and runs must be the same on every machine. This is SplitMix64's first number for the seed
// 0.
TEST(Random, IsTheSameEverywhere) {
  EXPECT_EQ(Random(0).next(), 0xe220a8397b1dcdaf);
}

}  // namespace
}  // namespace tiernet
