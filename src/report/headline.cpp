#include "report/headline.hpp"

#include <fmt/format.h>

#include <cmath>
#include <sstream>

#include "core/display.hpp"

namespace tiernet {
namespace {

void add_bound(const Outcome& design, const std::string& currency, Headline& headline) {
  headline.verdict = gap_in_words(design, currency);
  if (!design.bound) return;
  headline.figures.push_back({"bound", "Proved lower bound", *design.bound, currency});
  headline.figures.push_back(
      {"gap", "Gap", 100 * relative_gap(design.objective, design.bound).value_or(0), "%"});
}

void add_most_load(double served, std::optional<double> most, const std::string& unit, Headline& headline) {
  if (!most) return;
  const double short_by = *most > served ? 100 * (1 - served / *most) : 0;
  headline.figures.push_back({"most_served_load", "Most that is proved possible", *most, unit});
  headline.figures.push_back({"served_gap_percent", "Gap in served load", short_by, "%"});
  headline.verdict = fmt::format("No design within the budget serves more than {}", with_unit(*most, unit));
  headline.verdict += short_by > 0 ? fmt::format(", so this one is at most {} short of the best.",
                                                 with_unit(*most - served, unit))
                                   : ".";
}

void add_revenue(const TreeProblem& problem, const TreeDesign& design, const Ledger& ledger,
                 const std::string& currency, Headline& headline) {
  double revenue = 0;
  for (const auto& customer : ledger.customers())
    revenue += customer.level ? problem.node(customer.node).prize.value_or(0) : 0;
  const double value = revenue - ledger.build_cost();
  headline.figures.insert(headline.figures.end(),
                          {{"revenue", "Revenue at today's value", revenue, currency},
                           {"lost_revenue", "Lost revenue", ledger.lost_prizes(), currency},
                           {"net_present_value", "Net present value", value, currency}});
  if (!design.bound || !design.objective) return;
  const double room = std::max(0.0, *design.objective - *design.bound);
  headline.figures.push_back(
      {"most_net_present_value", "Most that is proved possible", value + room, currency});
  headline.verdict = room > 0 ? fmt::format(
                                    "No design has a net present value above {}, so at most {} could still "
                                    "be gained.",
                                    with_unit(value + room, currency), with_unit(room, currency))
                              : "No design has a higher net present value.";
}

}  // namespace

Headline::Headline(const TreeProblem& problem, const TreeDesign& design, const Ledger& ledger,
                   const MapExtras& map, const DesignExtras& extras) {
  if (!design.objective) return;
  const TreeGoals& goals = problem.goals();
  figures.push_back({"build_cost", "Build cost", ledger.build_cost(), map.currency});
  if (goals.budget != kNoLimit) figures.push_back({"budget", "Budget", goals.budget, map.currency});
  if (goals.budget != kNoLimit || goals.min_served_load > 0)
    figures.push_back({"served_load", "Served load", ledger.served_load(), map.load_unit});
  if (extras.prizes == Prizes::weights && ledger.lost_prizes() > 0) {
    add_most_load(ledger.served_load(), extras.most_served_load, map.load_unit, *this);
  } else if (extras.prizes == Prizes::revenue || ledger.lost_prizes() > 0) {
    add_revenue(problem, design, ledger, map.currency, *this);
  } else {
    add_bound(design, map.currency, *this);
  }
  if (extras.is_edited && !verdict.empty()) verdict += " This holds under the edits.";
}

std::string gap_in_words(const Outcome& design, const std::string& currency) {
  if (!design.objective || !design.bound) return "";
  if (design.status == Status::optimal || *design.bound >= *design.objective) return "No design costs less.";
  return fmt::format(
      "No design costs less than {}, so at most {} could still be saved. The gap is that as a share of the "
      "cost.",
      with_unit(*design.bound, currency), with_unit(*design.objective - *design.bound, currency));
}

std::string rounded_amount(double value) {
  if (std::abs(value) < 100) return fmt::format("{:.3g}", value);
  std::string digits = fmt::format("{:.0f}", std::abs(value));
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return value < 0 ? "-" + digits : digits;
}

std::string with_unit(double value, const std::string& unit) {
  if (value == 1 && unit == "homes") return "1 home";
  return rounded_amount(value) + (unit.empty() || unit == "%" ? "" : " ") + unit;
}

std::string wrapped(const std::string& text) {
  constexpr std::size_t kWidth = 100;
  std::istringstream words(printable(text));
  std::string lines, line;
  for (std::string word; words >> word; line += (line.empty() ? "" : " ") + word) {
    if (line.empty() || line.size() + word.size() < kWidth) continue;
    lines += line + '\n';
    line.clear();
  }
  return line.empty() ? lines : lines + line + '\n';
}

}  // namespace tiernet
