#include <fmt/format.h>

#include <map>

#include "cli/commands.hpp"
#include "cli/common/process.hpp"
#include "core/display.hpp"
#include "io/json/certificate_json.hpp"
#include "io/json/json_document.hpp"
#include "report/summary.hpp"
#include "tiernet/io.hpp"
#include "tree/certificate/verify.hpp"
#include "tree/rootless.hpp"

namespace tiernet::cli {
namespace {

constexpr int kMostShownPerRule = 20;

struct Verdict : CheckResult {
  bool has_certificate = false;
  std::optional<double> verified_bound = {};  ///< Only if nothing is violated.
};

void add_certificate(const Problem& problem, const std::string& path, Verdict& verdict) {
  const auto* tree = std::get_if<TreeProblem>(&problem);
  if (tree == nullptr) throw InputError("--certificate applies to tree problems only");
  tree::require_roots(*tree, "a certificate");
  const CertificateVerdict proof = verify(*tree, read_certificate(path));
  verdict.has_certificate = true;
  verdict.violations.insert(verdict.violations.end(), proof.violations.begin(), proof.violations.end());
  if (verdict.violations.empty()) verdict.verified_bound = proof.bound;
}

std::string verdict_json(const Verdict& result) {
  const auto item = [](const Violation& violation) {
    return fmt::format(R"({{"rule": {}, "message": {}}})", json_string(violation.rule),
                       json_string(violation.message));
  };
  std::string json = "{";
  add_json(json, "valid", fmt::to_string(result.violations.empty()));
  add_json(json, "objective", json_number(result.objective));
  if (result.has_certificate) {
    add_json(json, "verified_bound", json_number(result.verified_bound));
    add_json(json, "verified_gap", json_number(relative_gap(result.objective, result.verified_bound)));
  }
  add_json(json, "violations", json_list(result.violations, item));
  return json + "}\n";
}

std::string verdict_text(const Verdict& result) {
  const std::string cost = display_amount(result.objective);
  if (result.verified_bound) {
    return fmt::format(
        "valid: the design costs {}\nverified: no design costs less than {}; the verified gap is {}\n", cost,
        display_amount(*result.verified_bound),
        display_gap(relative_gap(result.objective, result.verified_bound).value_or(0)));
  }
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
  const Problem problem = read_problem(command.problem, command.reading);
  Verdict result{std::visit(
      [&](const auto& posed) { return check(posed, read_design(command.design, posed)); }, problem)};
  if (!command.certificate.empty()) add_certificate(problem, command.certificate, result);
  print_result(command.json ? verdict_json(result) : verdict_text(result));
  return result.violations.empty() ? kExitSuccess : kExitNoValidDesign;
}

}  // namespace tiernet::cli
