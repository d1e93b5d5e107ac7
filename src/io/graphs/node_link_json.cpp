// A graph in the node-link JSON of NetworkX.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/graphs/network_file.hpp"
#include "io/json/json_reader.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/nesting.hpp"

namespace tiernet {
namespace {

using json::Value;
using Type = simdjson::ondemand::json_type;

// Python writes NaN for a missing number, which JSON does not have.
std::string with_nulls_for_nan(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') in_string = !in_string;
    if (in_string && text[at] == '\\' && at + 1 < text.size()) plain += text[at++];
    const bool missing = !in_string && text.substr(at).starts_with("NaN");
    plain += missing ? "null" : text.substr(at, 1);
    at += missing ? 2 : 0;
  }
  return plain;
}

std::vector<std::string> item_texts(Value& list);

// A list is a tuple, written as Python would. Empty for what has no plain text.
std::string value_text(Value& value) {
  const Type type = json::must(value.type());
  if (type == Type::string || type == Type::number) return std::string(json::text(value));
  if (type == Type::boolean) return json::boolean(value) ? "true" : "false";
  return type == Type::array ? fmt::format("({})", fmt::join(item_texts(value), ", ")) : "";
}

std::vector<std::string> item_texts(Value& list) {
  std::vector<std::string> texts;
  json::each(list, [&](Value& item) { texts.push_back(value_text(item)); });
  return texts;
}

// Unlike `json::fields`, it keeps `name`.
GraphAttributes attributes_of(Value& value) {
  if (json::must(value.type()) != Type::object) json::fail_type(value, "an object");
  GraphAttributes attributes;
  simdjson::ondemand::object object = json::must(value.get_object());
  for (auto field : object) {
    const std::string name(json::must(field.unescaped_key()));
    Value item = json::must(field.value());
    if (name == "pos" && json::is_list(item)) {
      const std::vector<std::string> position = item_texts(item);
      if (position.size() >= 2) attributes.insert({{"x", position[0]}, {"y", position[1]}});
    } else if (std::string text = value_text(item); !text.empty()) {
      set_attribute(attributes, name, std::move(text));
    }
  }
  return attributes;
}

}  // namespace

NetworkFile parse_node_link_json(std::string text) {
  require_shallow_json(text);
  if (text.find("NaN") != text.npos) text = with_nulls_for_nan(text);
  NetworkFile file;
  const auto add_each = [&](Value& list, void (NetworkFile::*add)(const GraphAttributes&)) {
    int number = 0;
    json::each(list, [&](Value& object) {
      GraphAttributes attributes = attributes_of(object);
      // As NetworkX numbers the nodes that have no id.
      if (add == &NetworkFile::add_node && attributes.emplace("id", std::to_string(number++)).second &&
          attributes.contains("name"))
        attributes.emplace("label", attributes.at("name"));
      try {
        (file.*add)(attributes);
      } catch (const InputError& error) {
        json::fail(error.what());
      }
    });
  };
  const auto nodes = [&](std::string_view name, Value& value) {
    if (name == "directed") file.is_directed = json::boolean(value);
    if (name == "multigraph") file.repeats_replace = !json::boolean(value);
    if (name == "graph" && !json::is_list(value)) file.describe(attributes_of(value));
    if (name == "nodes") add_each(value, &NetworkFile::add_node);
    if (name == "adjacency")
      json::fail("this is the adjacency form; save the graph with networkx.node_link_data");
  };
  const auto edges = [&](std::string_view name, Value& value) {
    if (name == "links" || name == "edges") add_each(value, &NetworkFile::add_edge);
  };
  json::read_document(text, {[&](Value& top) { json::fields(top, {}, nodes); },
                             [&](Value& top) { json::fields(top, {}, edges); }});
  return file;
}

}  // namespace tiernet
