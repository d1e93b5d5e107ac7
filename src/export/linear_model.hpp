// A mixed-integer model, as the LP and MPS writers take it, and the parts that models are built from.
#pragma once

#include <string>
#include <vector>

#include "tiernet/io.hpp"

namespace tiernet::exporting {

/// All are from 0 up.
enum class Domain { real, binary, whole };

struct Variable {
  std::string name;
  double cost = 0;
  Domain domain = Domain::real;
};

struct Term {
  int variable = 0;
  double factor = 1;
};
using Terms = std::vector<Term>;

struct Row {
  std::string name;
  Terms terms;            ///< Never empty, and with no variable twice.
  bool equation = false;  ///< Otherwise the sum is at most `right`.
  double right = 0;
};

/// To be minimised.
struct LinearModel {
  std::vector<Variable> variables;
  std::vector<Row> rows;
};

/// Each throws InputError if the model would be too large to be of use.
LinearModel linear_model(const TreeProblem& problem);
LinearModel linear_model(const RingProblem& problem);
LinearModel linear_model(const ProtectionProblem& problem);
LinearModel linear_model(const MeshProblem& problem);
LinearModel linear_model(const HubsProblem& problem);

}  // namespace tiernet::exporting
