#include "streets/attribute_values.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet::geo {
namespace {

// Quotes hold an item together, as in "['Main Street, East', 'B 12']".
std::vector<std::string> items_of(std::string_view list, char separator) {
  std::vector<std::string> items(1);
  char quote = 0;
  for (const char c : list) {
    if (quote != 0 ? c == quote : (c == '\'' || c == '"') && trimmed(items.back()).empty()) {
      quote = quote != 0 ? '\0' : c;
    } else if (c == separator && quote == 0) {
      items.emplace_back();
    } else {
      items.back() += c;
    }
  }
  for (std::string& item : items) item = std::string(trimmed(item));
  return items;
}

bool matches(const Feature& feature, const std::string& attribute, const std::vector<std::string>& wanted) {
  if (wanted.empty()) return is_set(feature, attribute);
  if (is_among(folded(feature.text(attribute)), wanted)) return true;
  return std::ranges::any_of(values_of(feature, attribute), [&](const std::string& value) {
    const auto answer = parse_yes_or_no(value);
    return is_among(value, wanted) || (answer && is_among(*answer ? "yes" : "no", wanted));
  });
}

}  // namespace

std::vector<std::string> values_of(const Feature& feature, std::string_view attribute) {
  const std::string text = folded(feature.text(attribute));
  if (text.empty()) return {};
  const bool bracketed = is_among(std::string{text.front(), text.back()}, {"[]", "{}", "()"});
  std::string_view list = text;
  if (bracketed) list = list.substr(1, list.size() - 2);
  // GDAL writes a list as "(2:a,b)".
  if (const std::size_t colon = list.find_first_not_of("0123456789");
      text[0] == '(' && colon != list.npos && list[colon] == ':')
    list.remove_prefix(colon + 1);
  std::vector<std::string> values = items_of(list, bracketed ? ',' : ';');
  std::erase_if(values, [](const std::string& value) { return value.empty() || means_missing(value); });
  return values;
}

bool is_set(const Feature& feature, std::string_view attribute) {
  return std::ranges::any_of(values_of(feature, attribute),
                             [](const std::string& value) { return parse_yes_or_no(value).value_or(true); });
}

std::vector<std::string> street_classes(const Feature& feature) {
  for (const char* attribute : {"highway", "fclass", "type"}) {
    if (auto values = values_of(feature, attribute); !values.empty()) return values;
  }
  return {};
}

bool is_among(std::string_view word, std::span<const std::string> words) {
  return std::ranges::find(words, word) != words.end();
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::optional<std::string> turned_down_by(const Selection& selection, const Feature& feature) {
  for (const auto& [attribute, values] : selection.only) {
    if (!matches(feature, attribute, values)) return "only." + attribute;
  }
  for (const auto& [attribute, values] : selection.skip) {
    if (matches(feature, attribute, values)) return "skip." + attribute;
  }
  return {};
}

std::optional<int> level_of(const Layer& layer, const Feature& feature, const std::string& attribute,
                            const Levels& levels) {
  const std::string name = feature.text(attribute);
  if (name.empty()) return {};
  std::vector<std::string_view> names;
  for (int level = 0; level < std::ssize(levels); ++level) {
    if (folded(names.emplace_back(levels[level].name)) == folded(name)) return level;
  }
  const bool numbers = name.find_first_not_of("0123456789-+.,; ") == std::string::npos;
  if (means_missing(name) || (attribute == "level" && (numbers || layer.from_openstreetmap()))) return {};
  layer.refuse(feature, fmt::format("{} is {}, which is not a level of the rules{}", attribute,
                                    in_quotes(name), did_you_mean(name, names)));
}

}  // namespace tiernet::geo
