// What the commands make of a solver that fails, or that does not answer a signal.
#include "cli/common/solve_run.hpp"

#include <gtest/gtest.h>

#include <csignal>
#include <thread>

#include "tiernet/ring.hpp"

namespace tiernet::cli {
namespace {

// Finds a design of cost 10 and a bound of 8, and then does as it is told.
SolveRun<RingDesign> run_until(const std::function<void()>& mishap, bool finds_design = true) {
  const auto solver = [&](const SolveOptions& options) {
    RingDesign design;
    design.status = Status::feasible;
    design.objective = 10;
    design.links.resize(3);
    if (finds_design) options.on_design(design);
    options.on_progress({0, 10, 8});
    mishap();
    return design;
  };
  const auto deliver = [](const SolveRun<RingDesign>& run) {
    return run.design.links.size() == 3 && run.design.bound == 8 && run.design.status == Status::feasible ? 42
                                                                                                          : 1;
  };
  SolveFlags flags;
  flags.quiet = true;
  return run_solver<RingDesign>(flags, solver, deliver);
}

TEST(SolveRun, KeepsTheBestDesignWhenMemoryRunsOut) {
  const RingDesign design = run_until([] { throw std::bad_alloc(); }).design;
  EXPECT_EQ(design.status, Status::feasible);
  EXPECT_EQ(design.links.size(), 3);
  EXPECT_EQ(design.bound, 8);
  EXPECT_THROW(run_until([] { throw std::bad_alloc(); }, false), std::bad_alloc);
}

TEST(SolveRun, DropsTheBoundOfASolverThatContradictsItself) {
  const RingDesign design = run_until([] { throw std::logic_error("the bound is above a design"); }).design;
  EXPECT_EQ(design.objective, 10);
  EXPECT_EQ(design.bound, std::nullopt);
}

TEST(SolveRunDeathTest, DeliversWithoutASolverThatIgnoresASignal) {
  const auto hang = [] {
    std::raise(SIGTERM);
    std::this_thread::sleep_for(std::chrono::minutes(2));
  };
  EXPECT_EXIT(run_until(hang), testing::ExitedWithCode(42), "");
}

}  // namespace
}  // namespace tiernet::cli
