#include "streets/layer.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "io/tables/csv_table.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet::geo {

Point Shape::position() const {
  if (!areas.empty()) return inner_point(*std::ranges::max_element(areas, {}, size_of));
  if (!points.empty()) return points.front();
  const MeasuredLine line(lines.front());
  return line.at(line.length() / 2);
}

std::vector<Area> Shape::enclosed() const {
  std::vector<Area> all = areas;
  for (const Line& line : lines) {
    if (is_ring(line)) all.push_back({line});
  }
  return all;
}

std::string Feature::text(std::string_view attribute) const {
  const bool is_folded =
      std::ranges::all_of(attribute, [](char c) { return (c >= 'a' && c <= 'z') || c == '_' || c == ':'; });
  const auto found = is_folded ? attributes.find(attribute) : attributes.find(folded(attribute));
  return found == attributes.end() ? "" : found->second;
}

std::string Feature::id(std::string_view attribute) const {
  const std::string own = text(attribute);
  return own.empty() ? std::to_string(number) : own;
}

Origin Layer::origin(const Feature& feature) const {
  return feature.line > 0 ? Origin{.file = name, .line = feature.line}
                          : Origin{.file = name, .feature = feature.number};
}

void Layer::refuse(std::string_view cause) const {
  throw InputError(std::string(cause), {.file = name});
}

void Layer::refuse(const Feature& feature, std::string_view cause) const {
  throw InputError(std::string(cause), origin(feature));
}

std::optional<double> Layer::amount_if_readable(const Feature& feature, std::string_view attribute) const {
  const auto mark = decimal_marks.find(folded(attribute));
  const auto value = parse_number(feature.text(attribute), mark == decimal_marks.end() ? '\0' : mark->second);
  return value && *value >= 0 ? value : std::nullopt;
}

std::optional<double> Layer::amount(const Feature& feature, std::string_view attribute) const {
  const std::string text = feature.text(attribute);
  if (text.empty() || means_missing(text)) return {};
  if (const auto value = amount_if_readable(feature, attribute)) return value;
  const bool ambiguous = parse_number(text, '.').value_or(-1) >= 0;
  refuse(feature,
         fmt::format("{} is {}, {}", attribute, in_quotes(text),
                     ambiguous ? "which may have decimals or thousands; write it without a thousands "
                                 "mark, or with another number of decimals"
                               : "but must be a number, 0 or more"));
}

bool Layer::has_field(std::string_view field) const {
  return fields.contains(folded(field));
}

bool Layer::from_openstreetmap() const {
  return std::ranges::any_of(
      std::initializer_list<const char*>{"osm_id", "osm_way_id", "osmid", "other_tags", "all_tags", "@id"},
      [&](const char* field) { return fields.contains(field); });
}

void Layer::note_slips(const std::vector<std::string>& wanted, std::vector<Note>& found) const {
  if (from_openstreetmap()) return;  // Among thousands of tags, some look like anything.
  for (const std::string& attribute : wanted) {
    const auto slip = std::ranges::find_if(fields, [&](const auto& field) {
      const std::string key = column_key(field.first);
      return is_slip_for(key, attribute) || key.starts_with(attribute + "_");
    });
    if (attribute.empty() || has_field(attribute) || slip == fields.end()) continue;
    found.push_back(note(
        "misspelling", fmt::format("it has no attribute {}; did you mean {}? It is not read under that name",
                                   in_quotes(attribute), in_quotes(slip->second))));
  }
}

void Layer::require_field(std::string_view field) const {
  if (has_field(field)) return;
  std::vector<std::string_view> known;
  known.reserve(fields.size());
  for (const auto& [key, written] : fields) known.emplace_back(written);
  refuse(fmt::format("the rules name the attribute {}, which is not here{}", in_quotes(field),
                     known.empty() ? "; add it, or take it out of the rules" : did_you_mean(field, known)));
}

}  // namespace tiernet::geo
