#include <fmt/format.h>

#include <cmath>

#include "export/export.hpp"
#include "export/flow_model.hpp"

namespace tiernet {
namespace {

using namespace exporting;

constexpr std::size_t kTermsPerLine = 4;  // Some readers stop at 255 characters.

void add_sum(std::string& text, const LinearModel& model, const std::vector<Term>& terms) {
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (i > 0 && i % kTermsPerLine == 0) text += "\n ";
    const double size = std::abs(terms[i].factor);
    text += terms[i].factor < 0 ? " - " : " + ";
    if (size != 1) text += fmt::format("{} ", size);
    text += model.variables[terms[i].variable].name;
  }
}

}  // namespace

std::string to_lp(const TreeProblem& problem) {
  const LinearModel model = flow_model(problem);
  std::vector<Term> costs;
  for (int i = 0; i < std::ssize(model.variables); ++i) {
    if (model.variables[i].binary || model.variables[i].cost != 0)
      costs.push_back({i, model.variables[i].cost});
  }
  std::string text = "Minimize\n cost:";
  add_sum(text, model, costs);
  text += "\nSubject To\n";
  for (const Row& row : model.rows) {
    text += fmt::format(" {}:", row.name);
    add_sum(text, model, row.terms);
    text += fmt::format(" {} {}\n", row.equation ? "=" : "<=", row.right);
  }
  text += "Binaries\n";
  for (const Variable& variable : model.variables) {
    if (variable.binary) text += fmt::format(" {}\n", variable.name);
  }
  return text += "End\n";
}

}  // namespace tiernet
