#include <fmt/format.h>

#include <cmath>

#include "export/export.hpp"
#include "export/linear_model.hpp"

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

std::string to_lp(const Problem& problem) {
  const LinearModel model = std::visit([](const auto& kind) { return linear_model(kind); }, problem);
  std::vector<Term> costs;
  for (int i = 0; i < std::ssize(model.variables); ++i) {
    if (model.variables[i].domain != Domain::real || model.variables[i].cost != 0)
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
  for (const Domain domain : {Domain::whole, Domain::binary}) {
    std::string names;
    for (const Variable& variable : model.variables) {
      if (variable.domain == domain) names += fmt::format(" {}\n", variable.name);
    }
    if (!names.empty()) text += (domain == Domain::whole ? "Generals\n" : "Binaries\n") + names;
  }
  return text += "End\n";
}

}  // namespace tiernet
