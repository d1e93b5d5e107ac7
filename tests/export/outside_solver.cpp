#include "export/outside_solver.hpp"

#include <gtest/gtest.h>

#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>

#include "export/export.hpp"
#include "support/scratch_folder.hpp"

namespace tiernet {

Range search(const Problem& problem, bool through_mps, int most_nodes) {
  const ScratchFolder folder;
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  EXPECT_EQ(through_mps ? solver.readMps(folder.write("model.mps", to_mps(problem)).c_str(), "")
                        : solver.readLp(folder.write("model.lp", to_lp(problem)).c_str(), 1e-12),
            0);
  solver.setHintParam(OsiDoPresolveInInitial, true);
  solver.setHintParam(OsiDoDualInInitial, true);
  solver.initialSolve();
  CbcModel model(solver);
  model.setNumberStrong(0);
  model.setNumberBeforeTrust(0);
  model.setMaximumNodes(most_nodes);
  model.setLogLevel(0);
  model.branchAndBound();
  return {model.isProvenOptimal() ? model.getObjValue() : model.getBestPossibleObjValue(),
          model.getObjValue()};
}

double optimum(const Problem& problem, bool through_mps) {
  return search(problem, through_mps, std::numeric_limits<int>::max()).best;
}

}  // namespace tiernet
