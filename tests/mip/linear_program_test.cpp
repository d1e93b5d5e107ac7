#include "mip/linear_program.hpp"

#include <gtest/gtest.h>

#include <CoinError.hpp>
#include <csignal>

namespace tiernet::testing {
namespace {

using namespace mip;
using Result = LinearProgram::Result;

// Two columns, of which one is needed.
LinearProgram either_of(double first_cost, double second_cost, double typical_cost = 0) {
  return LinearProgram(std::vector<Column>{{first_cost}, {second_cost}}, {{{0, 1}, {1, 1}, 1, 1}},
                       typical_cost);
}

TEST(LinearProgram, TakesFiguresAtWhichClpWouldAbort) {
  LinearProgram dear = either_of(1e15, 1e-12, 1e-12);
  EXPECT_EQ(dear.solve(Stop()), Result::solved);
  EXPECT_NEAR(dear.bound(), 1e-12, 1e-20);
  EXPECT_EQ(either_of(5e-324, 1e-323).solve(Stop()), Result::solved);
  LinearProgram far = either_of(1, 2);
  far.add_cuts({{{0}, {1}, 1e200, kInfinity}});
  EXPECT_EQ(far.solve(Stop()), Result::infeasible);
}

TEST(LinearProgram, SharpensToCostsFarBelowTheTypicalOne) {
  LinearProgram lp = either_of(2e-6, 1e-6, 1e12);
  ASSERT_EQ(lp.solve(Stop()), Result::solved);
  EXPECT_LE(lp.bound(), 1e-6);
  EXPECT_TRUE(lp.sharpen());
  ASSERT_EQ(lp.solve(Stop()), Result::solved);
  EXPECT_EQ(lp.point()[1], 1);
  EXPECT_NEAR(lp.bound(), 1e-6, 1e-18);
  EXPECT_FALSE(lp.sharpen());
}

// CLP asks the stop after each pivot, which is a way to throw from inside it.
TEST(LinearProgram, TurnsAnErrorOfClpIntoAStandardException) {
  const Stop throwing(kInfinity, []() -> bool { throw CoinError("no room", "factor", "CoinFactorization"); });
  EXPECT_THROW(either_of(1, 2).solve(throwing), std::runtime_error);
}

TEST(LinearProgram, PrintsNothingAndLeavesSignalsAlone) {
  const auto handler = [] {
    struct sigaction action {};
    sigaction(SIGINT, nullptr, &action);
    return action.sa_handler;
  };
  const auto before = handler();
  const Stop watching(kInfinity, [&] { return handler() != before; });
  ::testing::internal::CaptureStdout();
  LinearProgram lp = either_of(1, 2);
  const Result sound = lp.solve(watching);
  lp.add_cuts({{{0}, {1e21}, 0, kInfinity}});
  const Result failed = lp.solve(watching);
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(sound, Result::solved);
  EXPECT_EQ(failed, Result::unfinished);
  EXPECT_LE(lp.bound(), 1);
}

}  // namespace
}  // namespace tiernet::testing
