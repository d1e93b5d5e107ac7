#include "streets/layer.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "io/tables/csv_table.hpp"
#include "io/text/attribute_text.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {

Point Shape::position() const {
  if (!areas.empty()) {
    return inner_point(
        *std::ranges::max_element(areas, {}, [](const Area& area) { return length_of(area[0]); }));
  }
  if (!points.empty()) return points.front();
  const MeasuredLine line(lines.front());
  return line.at(line.length() / 2);
}

std::string Feature::text(std::string_view attribute) const {
  const auto found = attributes.find(folded(attribute));
  return found == attributes.end() ? "" : found->second;
}

void Layer::refuse(std::string_view cause) const {
  throw InputError(printable(fmt::format("{}: {}", name, cause)));
}

void Layer::refuse(const Feature& feature, std::string_view cause) const {
  refuse(feature.line > 0 ? fmt::format("line {}: {}", feature.line, cause)
                          : fmt::format("feature {}: {}", feature.number, cause));
}

std::optional<double> Layer::amount(const Feature& feature, std::string_view attribute) const {
  const std::string text = feature.text(attribute);
  if (text.empty()) return {};
  const auto value = parse_number(text, decimal_mark);
  if (value && *value >= 0) return value;
  const bool ambiguous = !value && parse_number(text, '.');
  refuse(feature,
         fmt::format("{} is {}, {}", attribute, in_quotes(text),
                     ambiguous ? "which may have decimals or thousands; write it without a thousands "
                                 "mark, or with another number of decimals"
                               : "but must be a number, 0 or more"));
}

bool Layer::has_field(std::string_view field) const {
  return std::ranges::any_of(fields, [&](const std::string& own) { return folded(own) == folded(field); });
}

void Layer::note_slips(const std::vector<std::string>& wanted, std::vector<std::string>& notes) const {
  for (const std::string& attribute : wanted) {
    const auto slip = std::ranges::find_if(fields, [&](const std::string& own) {
      const std::string key = column_key(own);
      return is_slip_for(key, attribute) || key.starts_with(attribute + "_");
    });
    if (has_field(attribute) || slip == fields.end()) continue;
    notes.push_back(fmt::format("{} has no attribute {}; did you mean {}? It is not read under that name",
                                name, in_quotes(attribute), in_quotes(*slip)));
  }
}

void Layer::require_field(std::string_view field) const {
  if (has_field(field)) return;
  const std::vector<std::string_view> known(fields.begin(), fields.end());
  refuse(fmt::format("the rules name the attribute {}, which is not here{}", in_quotes(field),
                     known.empty() ? "" : did_you_mean(field, known)));
}

}  // namespace tiernet::geo
