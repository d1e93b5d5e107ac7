#include "export/outside_solver.hpp"

#include <gtest/gtest.h>

#include <CbcModel.hpp>
#include <CoinError.hpp>
#include <OsiClpSolverInterface.hpp>

#include "export/export.hpp"
#include "support/scratch_folder.hpp"

namespace tiernet {

Range search(const Problem& problem, bool through_mps, int most_nodes) try {
  const ScratchFolder folder;
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  EXPECT_EQ(through_mps ? solver.readMps(folder.write("model.mps", to_mps(problem)).c_str(), "")
                        : solver.readLp(folder.write("model.lp", to_lp(problem)).c_str(), 1e-12),
            0);
  solver.setHintParam(OsiDoPresolveInInitial, true);
  solver.setHintParam(OsiDoDualInInitial, true);
  ClpSolve options;
  options.setSpecialOption(2, 1);  // Or it would take over SIGINT.
  solver.setSolveOptions(options);
  solver.initialSolve();
  CbcModel model(solver);
  model.setNumberStrong(0);
  model.setNumberBeforeTrust(0);
  model.setMaximumNodes(most_nodes);
  model.setLogLevel(0);
  model.branchAndBound();
  // A search that CBC gave up has no solution either, and must not pass for a proof that there is none.
  EXPECT_FALSE(model.isAbandoned() || model.isContinuousUnbounded());
  const bool is_proved = model.isProvenOptimal() || model.isProvenInfeasible();
  EXPECT_TRUE(is_proved || model.isNodeLimitReached());
  return {is_proved ? model.getObjValue() : model.getBestPossibleObjValue(), model.getObjValue()};
} catch (const CoinError& error) {
  // It is no std::exception, so the test would fail without its message.
  throw std::runtime_error(error.className() + "::" + error.methodName() + ": " + error.message());
}

double optimum(const Problem& problem, bool through_mps) {
  return search(problem, through_mps, std::numeric_limits<int>::max()).best;
}

}  // namespace tiernet
