#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "tiernet/io.hpp"

namespace tiernet::testing {

inline SolveOptions on_threads(int threads) {
  SolveOptions options;
  options.threads = threads;
  return options;
}

/// The rows of a folder's `optima.csv`, by file name. An infeasible problem has an infinite value.
inline std::map<std::string, double> known_optima(const std::filesystem::path& folder) {
  std::ifstream table(folder / "optima.csv");
  std::map<std::string, double> optima;
  std::string name;
  std::string rest;
  std::getline(table, rest);
  while (std::getline(table, name, ',') && std::getline(table, rest))
    optima[name] = rest.starts_with(',') ? kNotAllowed : std::stod(rest);
  EXPECT_FALSE(optima.empty()) << folder;
  return optima;
}

/// Every problem with a row in `../shared/<family>/optima.csv` must be proved at that value.
template <class Kind>
void expect_known_optima(const std::string& family) {
  const std::filesystem::path folder = TIERNET_SHARED_DIR "/" + family;
  if (!exists(folder)) GTEST_SKIP() << "../shared is absent";
  for (const auto& [name, optimum] : known_optima(folder)) {
    SCOPED_TRACE(name);
    const auto design = solve(std::get<Kind>(read_problem(folder / name)));
    EXPECT_EQ(design.status, Status::optimal);
    EXPECT_NEAR(design.objective.value_or(kNotAllowed), optimum, 1e-6 * std::abs(optimum));
  }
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
