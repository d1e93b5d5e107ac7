// SNDlib's XML format, and GraphML as the Topology Zoo writes it.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <functional>
#include <pugixml.hpp>

#include "core/display.hpp"
#include "io/graphs/network_file.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/nesting.hpp"

namespace tiernet {
namespace {

using Element = pugi::xml_node;

class NetworkXmlParser {
 public:
  explicit NetworkXmlParser(std::string_view text) : text_(text) {}

  NetworkFile run() {
    require_shallow_xml(text_);
    require_real_characters();
    pugi::xml_document document;
    // The text is decoded already, whatever its declaration says.
    const auto result =
        document.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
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
    throw InputError(std::string(cause), {.line = 1 + std::ranges::count(before, '\n')});
  }

  // XML forbids these references, but pugixml turns them into bytes that are not UTF-8, or that end a name.
  void require_real_characters() const {
    for (std::size_t at = 0; (at = text_.find("&#", at)) != std::string_view::npos; at += 2) {
      const bool hex = text_.substr(at).starts_with("&#x");
      std::uint64_t code = UINT64_MAX;
      const auto [end, error] = std::from_chars(text_.data() + at + (hex ? 3 : 2),
                                                text_.data() + text_.size(), code, hex ? 16 : 10);
      if (error == std::errc::invalid_argument || (code > 0 && code < 0xd800) ||
          (code >= 0xe000 && code <= 0x10ffff))
        continue;
      fail(static_cast<std::ptrdiff_t>(at), in_quotes({text_.data() + at, end}) + " names no character");
    }
  }

  // Without a namespace's prefix.
  static std::string_view local_name(Element element) {
    const std::string_view name = element.name();
    return name.substr(name.find(':') + 1);
  }

  static Element child(Element parent, std::string_view name) {
    return parent.find_child([&](Element element) { return equal_ignoring_case(local_name(element), name); });
  }

  static std::string text(Element parent, std::string_view name) {
    const Element element = child(parent, name);
    if (!element) throw InputError(fmt::format("<{}> has no <{}>", local_name(parent), name));
    return std::string(trimmed(element.text().get()));
  }

  static double number(Element parent, std::string_view name) {
    const std::string written = text(parent, name);
    if (const auto value = parse_typed_number(written)) return *value;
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
        if (equal_ignoring_case(local_name(element), name)) {
          read(element);
        } else if (is_slip_for(local_name(element), name)) {
          throw InputError("unknown element " + in_quotes(local_name(element)) +
                           did_you_mean(local_name(element), {&name, 1}));
        }
      } catch (const InputError& error) {
        fail(element.offset_debug(), error.what());
      }
    }
  }

  static void require_known_parts(Element parent, std::span<const std::string_view> known) {
    for (const Element part : parent) {
      const std::string_view name = local_name(part);
      if (part.type() == pugi::node_element && !find_word(name, known))
        throw InputError("unknown element " + in_quotes(name) + did_you_mean(name, known));
    }
  }

  void sndlib_link(Element element) {
    static constexpr auto kParts = std::to_array<std::string_view>(
        {"source", "target", "setupCost", "routingCost", "preInstalledModule", "additionalModules"});
    require_known_parts(element, kParts);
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
    static constexpr std::array<std::string_view, 3> kParts = {"meta", "networkStructure", "demands"};
    static constexpr std::array<std::string_view, 2> kStructure = {"nodes", "links"};
    require_known_parts(root, kParts);
    require_known_parts(child(root, "networkStructure"), kStructure);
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
      if (child(element, "maxPathLength")) file_.limit_paths(amount(element, "maxPathLength"));
    });
  }

  void graphml(Element root) {
    std::map<std::string, std::string> key_names;
    std::map<std::string, GraphAttributes> defaults;  // By the kind of element that they are for.
    each(root, "key", [&](Element key) {
      const char* id = key.attribute("id").value();
      const std::string name = key_names[id] = key.attribute("attr.name").as_string(id);
      if (const Element value = child(key, "default"))
        set_attribute(defaults[key.attribute("for").as_string("all")], name,
                      std::string(trimmed(value.text().get())));
    });
    const auto attributes = [&](Element element) {
      GraphAttributes found;
      for (const Element data : element) {
        if (local_name(data) != "data") continue;
        const char* key = data.attribute("key").value();
        set_attribute(found, key_names.try_emplace(key, key).first->second,
                      std::string(trimmed(data.text().get())));
      }
      for (const GraphAttributes* usual : {&defaults[std::string(local_name(element))], &defaults["all"]})
        found.insert(usual->begin(), usual->end());
      for (const pugi::xml_attribute own : element.attributes()) found[own.name()] = own.value();
      return found;
    };
    const Element graph = child(root, "graph");
    if (child(graph, "hyperedge"))
      fail(child(graph, "hyperedge").offset_debug(),
           "hyperedges are not supported; replace each by a node with edges");
    if (const Element second = graph.next_sibling(graph.name()))
      fail(second.offset_debug(), "it holds several graphs; save one to a file");
    file_.describe(attributes(graph));
    file_.is_directed = graph.attribute("edgedefault").value() == std::string_view("directed");
    each(graph, "node", [&](Element element) {
      if (child(element, "graph")) throw InputError("nested graphs are not supported; ungroup the nodes");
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
