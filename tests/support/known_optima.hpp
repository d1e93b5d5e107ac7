#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "tiernet/io.hpp"

namespace tiernet::testing {

inline SolveOptions on_threads(int threads) {
  SolveOptions options;
  options.threads = threads;
  return options;
}

/// Every problem with a row in `../shared/<family>/optima.csv` must be proved at that value.
template <class Kind>
void expect_known_optima(const std::string& family) {
  const std::filesystem::path folder = TIERNET_SHARED_DIR "/" + family;
  if (!exists(folder)) GTEST_SKIP() << "../shared is absent";
  std::ifstream table(folder / "optima.csv");
  std::string line;
  std::getline(table, line);
  int count = 0;
  for (; std::getline(table, line); ++count) {
    SCOPED_TRACE(line);
    const double optimum = std::stod(line.substr(line.find(',') + 1));
    const auto design = solve(std::get<Kind>(read_problem(folder / line.substr(0, line.find(',')))));
    EXPECT_EQ(design.status, Status::optimal);
    EXPECT_NEAR(design.objective.value_or(kNotAllowed), optimum, 1e-6 * std::abs(optimum));
  }
  EXPECT_GT(count, 0);
}

/// `optimum` is infinite where there is no design.
inline void expect_optimum(const Outcome& outcome, double optimum) {
  if (optimum == kNotAllowed) {
    EXPECT_EQ(outcome.status, Status::infeasible);
    return;
  }
  const double tolerance = 1e-6 * std::abs(optimum) + 1e-9;
  EXPECT_EQ(outcome.status, Status::optimal);
  EXPECT_NEAR(outcome.objective.value_or(kNotAllowed), optimum, tolerance);
  EXPECT_LE(outcome.bound.value_or(kNotAllowed), optimum + 1e-6 * tolerance + 1e-11);
}

}  // namespace tiernet::testing
