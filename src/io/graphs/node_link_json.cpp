// A graph in the node-link JSON of NetworkX.
#include "io/graphs/network_file.hpp"
#include "io/json/json_reader.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet {

NetworkFile parse_node_link_json(std::string text) {
  using json::Value;
  NetworkFile file;
  const auto add_each = [&](Value& list, void (NetworkFile::*add)(const GraphAttributes&)) {
    json::each(list, [&](Value& object) {
      GraphAttributes attributes;
      json::fields(object, {}, [&](std::string_view name, Value& value) {
        using Type = simdjson::ondemand::json_type;
        const Type type = json::must(value.type());
        if (type == Type::string || type == Type::number) attributes[folded(name)] = json::text(value);
      });
      try {
        (file.*add)(attributes);
      } catch (const InputError& error) {
        json::fail(error.what());
      }
    });
  };
  const auto nodes = [&](std::string_view name, Value& value) {
    if (name == "nodes") add_each(value, &NetworkFile::add_node);
  };
  const auto edges = [&](std::string_view name, Value& value) {
    if (name == "links" || name == "edges") add_each(value, &NetworkFile::add_edge);
  };
  json::read_document(text, {[&](Value& top) { json::fields(top, {}, nodes); },
                             [&](Value& top) { json::fields(top, {}, edges); }});
  return file;
}

}  // namespace tiernet
