#include "io/json/tree_sizes_json.hpp"

#include <array>

#include "io/formats.hpp"

namespace tiernet {
namespace {

// The required fields come first.
constexpr auto kLinkTypeFields =
    std::to_array<std::string_view>({"name", "cost", "capacity", "load_cost", "drop"});
constexpr auto kFacilityTypeFields = std::to_array<std::string_view>({"name", "cost", "capacity"});
constexpr auto kSimultaneityFields = std::to_array<std::string_view>({"floor", "exponent"});

// A list with an entry for each level or step, in which null stands for `absent`. A list of one number or
// object may be written without its brackets.
template <class Entry, class Read>
std::vector<Entry> read_entries(json::Value& value, const Entry& absent, const Read& read) {
  if (!json::is_list(value)) return {read(value)};
  std::vector<Entry> entries;
  json::each(value, [&](json::Value& item) { entries.push_back(json::is_null(item) ? absent : read(item)); });
  return entries;
}

template <class Type>
std::vector<Type> read_catalogue(json::Value& value, json::Names known) {
  if (!json::is_list(value))
    json::fail_type(value, "a list of types, within a list with one entry for each level");
  std::vector<Type> types;
  json::each(value, [&](json::Value& item) {
    Type& type = types.emplace_back();
    json::fields(item, {known, 2}, [&](std::string_view name, json::Value& field) {
      if (name == "name") type.name = json::text(field);
      if (name == "cost") type.cost = json::number(field);
      if (name == "capacity") type.capacity = json::number(field);
      if constexpr (std::is_same_v<Type, LinkType>) {
        if (name == "load_cost") type.load_cost = json::number(field);
        if (name == "drop") type.drop = json::number(field);
      }
    });
  });
  if (types.empty()) json::fail("the list has no types: give at least one, or null for no sizing");
  return types;
}

Simultaneity read_simultaneity(json::Value& value) {
  Simultaneity rule;
  json::fields(value, {kSimultaneityFields, 2}, [&](std::string_view name, json::Value& field) {
    (name == "floor" ? rule.floor : rule.exponent) = json::number(field);
  });
  return rule;
}

template <class Type>
std::string catalogue_json(const std::vector<Type>& types) {
  if (types.empty()) return "null";
  return json_list(types, [](const Type& type) {
    std::string text = "\n    {";
    add_json(text, "name", json_string(type.name));
    add_json(text, "capacity", json_number(type.capacity));
    add_json(text, "cost", json_number(type.cost));
    if constexpr (std::is_same_v<Type, LinkType>) {
      if (type.load_cost != 0) add_json(text, "load_cost", json_number(type.load_cost));
      if (type.drop != 0) add_json(text, "drop", json_number(type.drop));
    }
    return text + '}';
  });
}

std::string simultaneity_json(const Simultaneity& rule) {
  if (rule.floor == 1 && rule.exponent == 0) return "null";
  std::string text = "{";
  add_json(text, "floor", json_number(rule.floor));
  add_json(text, "exponent", json_number(rule.exponent));
  return text + '}';
}

}  // namespace

void read_size_field(std::string_view name, json::Value& value, TreeSizes& sizes) {
  if (name == "link_types") {
    sizes.link_types = read_entries(value, std::vector<LinkType>(), [](json::Value& item) {
      return read_catalogue<LinkType>(item, kLinkTypeFields);
    });
  }
  if (name == "facility_types") {
    sizes.facility_types = read_entries(value, std::vector<FacilityType>(), [](json::Value& item) {
      return read_catalogue<FacilityType>(item, kFacilityTypeFields);
    });
  }
  if (name == "simultaneity") sizes.simultaneity = read_entries(value, Simultaneity(), read_simultaneity);
  if (name == "max_drop") sizes.max_drop = read_entries(value, kNoLimit, json::number);
  if (name == "drop_exponent") sizes.drop_exponent = read_entries(value, 1.0, json::number);
}

TreeSizes parse_tree_sizes(std::string text) {
  static constexpr auto kSizeFields = std::to_array<std::string_view>(
      {"link_types", "facility_types", "simultaneity", "max_drop", "drop_exponent"});
  TreeSizes sizes;
  const auto read = [&](std::string_view name, json::Value& value) { read_size_field(name, value, sizes); };
  json::read_document(text, {[&](json::Value& top) { json::fields(top, {kSizeFields}, read); }});
  return sizes;
}

void write_size_fields(const TreeSizes& sizes, JsonDocument& document) {
  const auto write = [&](std::string_view name, const auto& entries, const auto& json) {
    if (!entries.empty()) document.field(name, json_list(entries, json));
  };
  write("link_types", sizes.link_types, catalogue_json<LinkType>);
  write("facility_types", sizes.facility_types, catalogue_json<FacilityType>);
  write("simultaneity", sizes.simultaneity, simultaneity_json);
  write("max_drop", sizes.max_drop, json_number);
  write("drop_exponent", sizes.drop_exponent, json_number);
}

}  // namespace tiernet
