#include "plan/requests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/display.hpp"
#include "io/text/attribute_text.hpp"
#include "plan/plan_options.hpp"

namespace tiernet::geo {
namespace {

double read_amount(const std::string& name, const std::string& text) {
  const double amount = parse_plain_number(text).value_or(-1);
  if (amount < 0) refuse_option(name, text, "a number, 0 or more");
  return amount;
}

int read_curve_points(const std::string& text) {
  constexpr int kMostPoints = 100;
  const double points = parse_plain_number(text).value_or(0);
  if (points < 2 || points > kMostPoints || points != std::floor(points))
    refuse_option("curve", text, fmt::format("a number of points from 2 to {}", kMostPoints));
  return static_cast<int>(points);
}

// "500,000" would be two years, so a part with a leading zero is refused.
std::vector<double> read_yearly_budgets(const std::string& text) {
  std::vector<double> budgets;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(',', start), text.size());
    const std::string_view part = trimmed(std::string_view(text).substr(start, end - start));
    budgets.push_back(parse_plain_number(part).value_or(-1));
    const bool is_group_of_digits = part.size() > 1 && part[0] == '0' && part[1] != '.';
    if (budgets.back() < 0 || budgets.back() > kMostAmount || is_group_of_digits)
      refuse_option("phases", text, "a list of yearly budgets, such as 800000,500000");
    start = end + 1;
  }
  if (std::ranges::max(budgets) == 0) refuse_option("phases", text, "a list with a budget above 0");
  return budgets;
}

void require_known(const PlanRequests& requests) {
  std::vector<std::string_view> known;
  for (const RequestOption& option : request_options()) {
    known.emplace_back(option.name);
    if (!option.repeats && requests.count(option.name) > 1)
      throw InputError(Note{"usage", fmt::format("{} is given twice", option.name)});
  }
  for (const auto& [name, value] : requests) {
    if (std::ranges::count(known, name) == 0)
      throw InputError(Note{"usage", "unknown request " + in_quotes(name) + did_you_mean(name, known)});
  }
}

}  // namespace

std::span<const RequestOption> request_options() {
  static constexpr auto kOptions = std::to_array<RequestOption>({
      {"curve", "POINTS", "Also find what this many smaller budgets serve"},
      {"phases", "AMOUNT,...", "Give each part a year, under these yearly budgets; the last repeats"},
      {"edits", "FILE", "A layer whose attribute action is keep, forbid or move", true, true},
      {"change-area", "FILE", "Leave all as it is outside these polygons", false, true},
      {.name = "move-facility", .repeats = true},
      {"forbid-radius"},
      {"change-within"},
      {"change-cost"},
  });
  return kOptions;
}

Requests::Requests(const PlanRequests& requests) {
  require_known(requests);
  for (const auto& [name, value] : requests) {
    if (name == "curve") curve_points = read_curve_points(value);
    if (name == "phases") yearly_budgets = read_yearly_budgets(value);
    if (name == "edits") edit_layers.push_back(value);
    if (name == "change-area") change_area = value;
    if (name == "move-facility") moves.push_back(value);
    if (name == "forbid-radius") limits.forbid_radius = read_amount(name, value);
    if (name == "change-within") limits.within = read_amount(name, value);
    if (name == "change-cost") limits.change_cost = read_amount(name, value);
  }
}

std::vector<std::filesystem::path> Requests::paths() const {
  std::vector<std::filesystem::path> files;
  for (const std::string& layer : edit_layers) files.push_back(file_of(layer));
  if (!change_area.empty()) files.push_back(file_of(change_area));
  return files;
}

}  // namespace tiernet::geo
