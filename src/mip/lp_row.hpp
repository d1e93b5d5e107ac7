#pragma once

#include "mip/linear_program.hpp"

namespace tiernet::mip {

/// Shared between the program and the bases that remember it.
struct LinearProgram::Row {
  Constraint constraint;
  int place = -1;  ///< -1 while it is out of the program.
  int slack_solves = 0;
};

}  // namespace tiernet::mip
