// A compact mixed-integer model of a tree problem. Each customer draws one unit of its own flow from a
// source through the links and facilities that are built. As each node has one supplier per level, that flow
// follows the customer's one way from the source, which makes capacities and reach linear.
#pragma once

#include <string>
#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::exporting {

/// From 0 up, or binary.
struct Variable {
  std::string name;
  double cost = 0;
  bool binary = false;
};

struct Term {
  int variable = 0;
  double factor = 1;
};

struct Row {
  std::string name;
  std::vector<Term> terms;  ///< Never empty, and with no variable twice.
  bool equation = false;    ///< Otherwise the sum is at most `right`.
  double right = 0;
};

/// To be minimised.
struct LinearModel {
  std::vector<Variable> variables;
  std::vector<Row> rows;
};

/// Throws InputError if the model would be too large to be of use.
LinearModel flow_model(const TreeProblem& problem);

}  // namespace tiernet::exporting
