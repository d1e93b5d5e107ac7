// A tree design in our own JSON format. See docs/tree.md.
#include <array>

#include "io/json/json_reader.hpp"
#include "io/named_design.hpp"

namespace tiernet {
namespace {

using json::Value;

// The required fields come first. The last of a design's are written by commands, and passed over here.
constexpr auto kDesignFields = std::to_array<std::string_view>(
    {"links", "facilities", "customers", "tiernet", "problem", "status", "objective", "bound", "seconds",
     "reasons", "gap", "served", "unserved", "notes", "changes", "edits"});
constexpr auto kLinkFields = std::to_array<std::string_view>({"from", "to", "level", "edge"});
constexpr auto kStopFields = std::to_array<std::string_view>({"node", "level"});

NamedLink read_link(Value& object) {
  NamedLink link;
  json::for_each_field(object, kLinkFields, 3, [&](std::string_view name, Value& value) {
    if (name == "from") link.from = json::text(value);
    if (name == "to") link.to = json::text(value);
    if (name == "level") link.level = json::text(value);
    if (name == "edge") link.edge = json::whole(value);
  });
  return link;
}

NamedStop read_stop(Value& object, bool level_may_be_null) {
  NamedStop stop;
  json::for_each_field(object, kStopFields, 2, [&](std::string_view name, Value& value) {
    if (name == "node") stop.node = json::text(value);
    if (name == "level" && !(level_may_be_null && json::is_null(value))) stop.level = json::text(value);
  });
  return stop;
}

void read_design(Value& top, NamedTreeDesign& design) {
  json::for_each_field(top, kDesignFields, 1, [&](std::string_view name, Value& value) {
    const auto each = [&](const auto& read) { json::for_each_item(value, read); };
    json::claim(name, value, design.claims);
    if (name == "links") each([&](Value& item) { design.links.push_back(read_link(item)); });
    if (name == "facilities") each([&](Value& item) { design.facilities.push_back(read_stop(item, false)); });
    if (name == "customers") each([&](Value& item) { design.customers.push_back(read_stop(item, true)); });
  });
}

}  // namespace

NamedTreeDesign parse_tree_design(std::string text) {
  NamedTreeDesign design;
  json::read_document(text, {[](Value& top) { json::expect_kind(top, "tree"); },
                             [&](Value& top) { read_design(top, design); }});
  return design;
}

}  // namespace tiernet
