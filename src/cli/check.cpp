#include <fmt/format.h>

#include <map>

#include "cli/commands.hpp"
#include "cli/common/process.hpp"
#include "core/display.hpp"
#include "io/json_document.hpp"
#include "tiernet/io.hpp"

namespace tiernet::cli {
namespace {

constexpr int kMostShownPerRule = 20;

std::string verdict_json(const CheckResult& result) {
  const auto item = [](const Violation& violation) {
    return fmt::format(R"({{"rule": {}, "message": {}}})", json_string(violation.rule),
                       json_string(violation.message));
  };
  return fmt::format("{{\"valid\": {}, \"objective\": {}, \"violations\": {}}}\n", result.violations.empty(),
                     json_number(result.objective), json_list(result.violations, item));
}

std::string verdict_text(const CheckResult& result) {
  const std::string cost = display_amount(result.objective);
  if (result.violations.empty()) return fmt::format("valid: the design costs {}\n", cost);
  std::string text = fmt::format("not valid: {}; as it stands, the design costs {}\n",
                                 counted(result.violations.size(), "violation"), cost);
  std::map<std::string_view, int> counts;
  for (const auto& [rule, message] : result.violations) {
    if (++counts[rule] <= kMostShownPerRule) text += fmt::format("  {}: {}\n", rule, message);
  }
  for (const auto& [rule, count] : counts) {
    if (count > kMostShownPerRule)
      text += fmt::format("  {}: {} more; --json lists them all\n", rule, count - kMostShownPerRule);
  }
  return text;
}

}  // namespace

int run(const CheckCommand& command) {
  const CheckResult result =
      std::visit([&](const auto& problem) { return check(problem, read_design(command.design, problem)); },
                 read_problem(command.problem, command.reading));
  print_result(command.json ? verdict_json(result) : verdict_text(result));
  return result.violations.empty() ? kExitSuccess : kExitNoValidDesign;
}

}  // namespace tiernet::cli
