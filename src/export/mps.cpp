#include <fmt/format.h>

#include "export/export.hpp"
#include "export/linear_model.hpp"

namespace tiernet {

std::string to_mps(const Problem& problem) {
  using namespace exporting;
  const LinearModel model = std::visit([](const auto& kind) { return linear_model(kind); }, problem);
  std::string text = "NAME tiernet FREE\nROWS\n N cost\n";
  std::vector<std::vector<std::pair<const Row*, double>>> columns(model.variables.size());
  for (const Row& row : model.rows) {
    text += fmt::format(" {} {}\n", row.equation ? 'E' : 'L', row.name);
    for (const Term& term : row.terms) columns[term.variable].emplace_back(&row, term.factor);
  }
  text += "COLUMNS\n";
  for (const bool whole : {true, false}) {
    if (whole) text += " first 'MARKER' 'INTORG'\n";
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const Variable& variable = model.variables[i];
      if ((variable.domain != Domain::real) != whole) continue;
      if (whole || variable.cost != 0) text += fmt::format(" {} cost {}\n", variable.name, variable.cost);
      for (const auto& [row, factor] : columns[i])
        text += fmt::format(" {} {} {}\n", variable.name, row->name, factor);
    }
    if (whole) text += " last 'MARKER' 'INTEND'\n";
  }
  text += "RHS\n";
  for (const Row& row : model.rows) {
    if (row.right != 0) text += fmt::format(" right {} {}\n", row.name, row.right);
  }
  text += "BOUNDS\n";
  for (const Variable& variable : model.variables) {
    // Some readers take a whole variable with no bound for a binary one.
    if (variable.domain == Domain::whole) text += fmt::format(" PL bound {}\n", variable.name);
    if (variable.domain == Domain::binary) text += fmt::format(" UP bound {} 1\n", variable.name);
  }
  return text += "ENDATA\n";
}

}  // namespace tiernet
