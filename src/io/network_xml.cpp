// SNDlib's XML format, and GraphML as the Topology Zoo writes it.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <pugixml.hpp>

#include "core/display.hpp"
#include "io/attribute_text.hpp"
#include "io/line_reader.hpp"
#include "io/network_file.hpp"

namespace tiernet {
namespace {

using Element = pugi::xml_node;

class NetworkXmlParser {
 public:
  explicit NetworkXmlParser(std::string_view text) : text_(text) {}

  NetworkFile run() {
    pugi::xml_document document;
    // The text is decoded already, whatever its declaration says.
    const auto result =
        document.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!result)
      fail(result.offset, fmt::format("it is not well-formed XML: {}", folded(result.description())));
    const Element root = document.document_element();
    if (local_name(root) == "network") {
      sndlib(root);
    } else if (local_name(root) == "graphml") {
      graphml(root);
    } else {
      fail(root.offset_debug(),
           "expected SNDlib's <network> or <graphml>, but found " + in_quotes(root.name()));
    }
    return std::move(file_);
  }

 private:
  [[noreturn]] void fail(std::ptrdiff_t offset, std::string_view cause) const {
    const std::string_view before = text_.substr(0, std::max<std::ptrdiff_t>(offset, 0));
    throw InputError(fmt::format("line {}: {}", 1 + std::ranges::count(before, '\n'), cause));
  }

  // Without a namespace's prefix.
  static std::string_view local_name(Element element) {
    const std::string_view name = element.name();
    return name.substr(name.find(':') + 1);
  }

  static Element child(Element parent, std::string_view name) {
    return parent.find_child([&](Element element) { return local_name(element) == name; });
  }

  static std::string text(Element parent, std::string_view name) {
    const Element element = child(parent, name);
    if (!element) throw InputError(fmt::format("<{}> has no <{}>", local_name(parent), name));
    return std::string(trimmed(element.text().get()));
  }

  static double number(Element parent, std::string_view name) {
    const std::string written = text(parent, name);
    if (const auto value = parse_number(written)) return *value;
    throw InputError(
        fmt::format("<{}> is {}, but must be a number such as 1234.5", name, in_quotes(written)));
  }

  static double amount(Element parent, std::string_view name) {
    const double value = number(parent, name);
    if (value < 0) throw InputError(fmt::format("<{}> is {}, but must be 0 or more", name, value));
    return value;
  }

  void each(Element parent, std::string_view name, const std::function<void(Element)>& read) const {
    for (const Element element : parent) {
      try {
        if (local_name(element) == name) read(element);
      } catch (const InputError& error) {
        fail(element.offset_debug(), error.what());
      }
    }
  }

  void sndlib_link(Element element) {
    NetworkLink& link = file_.add_link(text(element, "source"), text(element, "target"));
    link.id = element.attribute("id").value();
    if (child(element, "setupCost")) link.setup_cost = amount(element, "setupCost");
    if (child(element, "routingCost")) link.routing_cost = amount(element, "routingCost");
    if (const Element installed = child(element, "preInstalledModule"))
      link.installed_capacity = amount(installed, "capacity");
    for (const Element offer : child(element, "additionalModules")) {
      link.modules.push_back({amount(offer, "capacity"), amount(offer, "cost")});
    }
  }

  void sndlib(Element root) {
    file_.has_prices = true;
    const Element structure = child(root, "networkStructure");
    const Element nodes = child(structure, "nodes");
    if (nodes.attribute("coordinatesType").value() == std::string_view("pixel")) file_.in_degrees = false;
    each(nodes, "node", [&](Element element) {
      Place& place = file_.add_place(element.attribute("id").value());
      if (const Element at = child(element, "coordinates")) {
        place.x = number(at, "x");
        place.y = number(at, "y");
      }
    });
    each(child(structure, "links"), "link", [&](Element element) { sndlib_link(element); });
    each(child(root, "demands"), "demand", [&](Element element) {
      file_.add_demand(text(element, "source"), text(element, "target"), amount(element, "demandValue"));
    });
  }

  void graphml(Element root) {
    std::map<std::string, std::string> key_names;
    each(root, "key", [&](Element key) {
      key_names[key.attribute("id").value()] = folded(key.attribute("attr.name").value());
    });
    const auto attributes = [&](Element element) {
      GraphAttributes found;
      for (const Element data : element) {
        if (local_name(data) == "data")
          found[key_names[data.attribute("key").value()]] = trimmed(data.text().get());
      }
      for (const pugi::xml_attribute own : element.attributes()) found[own.name()] = own.value();
      return found;
    };
    const Element graph = child(root, "graph");
    if (child(graph, "hyperedge"))
      fail(child(graph, "hyperedge").offset_debug(), "hyperedges are not supported");
    file_.name = attributes(graph)["label"];
    each(graph, "node", [&](Element element) {
      if (child(element, "graph")) throw InputError("nested graphs are not supported");
      file_.add_node(attributes(element));
    });
    each(graph, "edge", [&](Element element) { file_.add_edge(attributes(element)); });
  }

  std::string_view text_;
  NetworkFile file_;
};

}  // namespace

NetworkFile parse_network_xml(std::string_view text) {
  return NetworkXmlParser(text).run();
}

}  // namespace tiernet
