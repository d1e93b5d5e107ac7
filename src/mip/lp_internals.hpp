// What the two source files of LinearProgram share.
#pragma once

#include <CoinError.hpp>
#include <stdexcept>

#include "mip/linear_program.hpp"

namespace tiernet::mip {

/// Shared between the program and the bases that remember it.
struct LinearProgram::Row {
  Constraint constraint;
  int place = -1;  ///< -1 while it is out of the program.
  int slack_solves = 0;
};

/// CLP throws CoinError, which is no std::exception and would pass every caller's handler.
template <class Call>
void call_clp(const Call& call) {
  try {
    call();
  } catch (const CoinError& error) {
    throw std::runtime_error("the LP solver failed in " + error.className() + "::" + error.methodName() +
                             ": " + error.message());
  }
}

}  // namespace tiernet::mip
