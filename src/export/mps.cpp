#include <fmt/format.h>

#include "export/export.hpp"
#include "export/flow_model.hpp"

namespace tiernet {

std::string to_mps(const TreeProblem& problem) {
  using namespace exporting;
  const LinearModel model = flow_model(problem);
  std::string text = "NAME tiernet FREE\nROWS\n N cost\n";
  std::vector<std::vector<std::pair<const Row*, double>>> columns(model.variables.size());
  for (const Row& row : model.rows) {
    text += fmt::format(" {} {}\n", row.equation ? 'E' : 'L', row.name);
    for (const Term& term : row.terms) columns[term.variable].emplace_back(&row, term.factor);
  }
  text += "COLUMNS\n";
  for (const bool binary : {true, false}) {
    if (binary) text += " first 'MARKER' 'INTORG'\n";
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Variable& variable = model.variables[i];
      if (variable.binary != binary) continue;
      if (binary || variable.cost != 0) text += fmt::format(" {} cost {}\n", variable.name, variable.cost);
      for (const auto& [row, factor] : columns[i])
        text += fmt::format(" {} {} {}\n", variable.name, row->name, factor);
    }
    if (binary) text += " last 'MARKER' 'INTEND'\n";
  }
  text += "RHS\n";
  for (const Row& row : model.rows) {
    if (row.right != 0) text += fmt::format(" right {} {}\n", row.name, row.right);
  }
  text += "BOUNDS\n";
  for (const Variable& variable : model.variables) {
    if (variable.binary) text += fmt::format(" UP bound {} 1\n", variable.name);
  }
  return text += "ENDATA\n";
}

}  // namespace tiernet
