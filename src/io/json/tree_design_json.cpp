// A tree design in our own JSON format. See docs/tree.md.
#include <array>

#include "io/json/json_reader.hpp"
#include "io/named_design.hpp"

namespace tiernet {
namespace {

using json::Value;

// The required fields come first. The last of a design's are written by commands, and passed over here.
constexpr auto kDesignFields = std::to_array<std::string_view>(
    {"links",   "facilities", "customers", "spare_links",  "tiernet",    "problem",  "status",   "objective",
     "bound",   "seconds",    "reasons",   "gap",          "served",     "unserved", "left_out", "notes",
     "changes", "edits",      "results",   "note_details", "build_cost", "tables"});
constexpr auto kLinkFields =
    std::to_array<std::string_view>({"from", "to", "level", "edge", "type", "load", "name"});
constexpr auto kSpareFields = std::to_array<std::string_view>({"from", "to", "edge", "type", "name"});
constexpr auto kFacilityFields = std::to_array<std::string_view>({"node", "level", "type", "load", "name"});
constexpr auto kCustomerFields = std::to_array<std::string_view>({"node", "level"});

void read_size(std::string_view name, Value& value, NamedSize& size) {
  if (name == "type") size.type = json::text(value);
  if (name == "load") size.load = json::number(value);
}

NamedLink read_link(Value& object, json::Fields fields) {
  NamedLink link;
  json::for_each_field(object, fields.known, fields.required, [&](std::string_view name, Value& value) {
    if (name == "from") link.from = json::text(value);
    if (name == "to") link.to = json::text(value);
    if (name == "level") link.level = json::text(value);
    if (name == "edge") link.edge = json::whole(value);
    if (name == "name" && json::is_text(value)) link.name = json::text(value);
    read_size(name, value, link.size);
  });
  return link;
}

NamedStop read_stop(Value& object, bool is_customer) {
  NamedStop stop;
  const json::Names known = is_customer ? json::Names(kCustomerFields) : kFacilityFields;
  json::for_each_field(object, known, 2, [&](std::string_view name, Value& value) {
    if (name == "node") stop.node = json::text(value);
    if (name == "level" && !(is_customer && json::is_null(value))) stop.level = json::text(value);
    if (name == "name" && json::is_text(value)) stop.name = json::text(value);
    read_size(name, value, stop.size);
  });
  return stop;
}

void read_design(Value& top, NamedTreeDesign& design) {
  json::for_each_field(top, kDesignFields, 1, [&](std::string_view name, Value& value) {
    const auto each = [&](const auto& read) { json::for_each_item(value, read); };
    json::claim(name, value, design.claims);
    if (name == "build_cost") design.build_cost = json::number(value);
    if (name == "links")
      each([&](Value& item) { design.links.push_back(read_link(item, {kLinkFields, 3})); });
    if (name == "spare_links")
      each([&](Value& item) { design.spare_links.push_back(read_link(item, {kSpareFields, 2})); });
    if (name == "facilities") each([&](Value& item) { design.facilities.push_back(read_stop(item, false)); });
    if (name == "customers") each([&](Value& item) { design.customers.push_back(read_stop(item, true)); });
  });
}

}  // namespace

NamedTreeDesign parse_tree_design(std::string text) {
  NamedTreeDesign design;
  json::read_document(text, {[](Value& top) { json::expect_kind(top, Kind::tree); },
                             [&](Value& top) { read_design(top, design); }});
  return design;
}

}  // namespace tiernet
