#include "plan/plan_options.hpp"

#include <fmt/format.h>

#include <array>
#include <sstream>

#include "core/display.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet::geo {

void refuse_option(std::string_view option, std::string_view value, std::string_view wanted) {
  throw InputError(Note{"usage", fmt::format("{}: {} is not {}", option, in_quotes(value), wanted)});
}

std::span<const LayerOption> layer_options() {
  static constexpr auto kOptions = std::to_array<LayerOption>({
      {"sites", &TownFiles::sites, "The only places for new facilities"},
      {"existing-ducts", &TownFiles::ducts, "Lines that need little digging"},
      {"existing-cables", &TownFiles::cables, "Lines that need no digging and no new cable"},
      {"existing-facilities", &TownFiles::facilities, "Facilities that stand already"},
      {"no-go", &TownFiles::no_go, "Areas in which nothing may be built"},
      {"barriers", &TownFiles::barriers, "Railways, water or other lines and areas that cost to cross"},
      {"crs", &TownFiles::crs, "The coordinate system of layers that state none", "EPSG:CODE"},
  });
  return kOptions;
}

PlanInputs::PlanInputs(const std::string& streets, const std::string& customers,
                       const std::vector<std::string>& sources, const PlanOptions& options) {
  PlanOptions left = options;
  std::vector<std::string_view> known;
  const auto take = [&](const char* option) {
    known.emplace_back(option);
    auto entry = left.extract(option);
    return entry ? std::optional(std::move(entry.mapped())) : std::nullopt;
  };
  const auto refuse_usage = [](std::string cause) { throw InputError(Note{"usage", std::move(cause)}); };

  const std::string osm = take("osm").value_or("");
  files.streets = streets.empty() ? osm : streets;
  files.customers = customers.empty() ? osm : customers;
  files.sources = sources;
  for (const LayerOption& option : layer_options()) files.*option.target = take(option.name).value_or("");
  preset = take("preset");
  rules = take("rules");
  if (const auto limit = take("time-limit")) {
    const double seconds = parse_plain_number(*limit).value_or(-1);
    if (seconds < 0) refuse_usage("time-limit must be a number of seconds, 0 or more");
    if (seconds > 0) seconds_to_prepare = std::max(seconds, kLeastSecondsToPrepare);
  }
  const auto take_amount = [&](const char* option, double most, const char* wanted) {
    const std::optional<std::string> text = take(option);
    if (!text) return std::optional<double>();
    const double amount = parse_plain_number(*text).value_or(-1);
    if (amount < 0 || amount > most) refuse_option(option, *text, wanted);
    return std::optional(amount);
  };
  budget = take_amount("budget", kMostAmount, "an amount from 0 to 1e12, such as 2000000");
  coverage = take_amount("coverage", 1, "a fraction from 0 to 1; 80% is 0.8");
  max_cut_load = take_amount("max-cut-load", kMostAmount, "a load from 0 to 1e12, without its unit");
  std::istringstream streets_by_line(take("forbid-street").value_or(""));
  for (std::string street; std::getline(streets_by_line, street);) forbidden_streets.push_back(street);
  name = take("name");

  if (!left.empty())
    refuse_usage("unknown option " + in_quotes(left.begin()->first) +
                 did_you_mean(left.begin()->first, known));
  if (files.streets.empty() && files.customers.empty())
    refuse_usage("give --streets FILE or --osm FILE, or try --example-town 500");
  if (files.customers.empty()) refuse_usage("give --customers FILE, with points or building outlines");
  if (files.sources.empty()) refuse_usage("give --source FILE or --source X,Y, where the supply enters");
}

std::vector<std::filesystem::path> PlanInputs::paths() const {
  std::vector<std::filesystem::path> all = files.paths();
  if (rules) all.push_back(*rules);
  return all;
}

}  // namespace tiernet::geo
