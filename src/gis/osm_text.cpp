#include "gis/osm_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <pugixml.hpp>
#include <sstream>

#include "core/display.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet::geo {
namespace {

using Element = pugi::xml_node;
using Elements = std::map<long long, Element>;

bool is_deleted(Element element) {
  return element.attribute("action").value() == std::string_view("delete") ||
         element.attribute("visible").value() == std::string_view("false");
}

// Of repeats, the one that has tags.
Elements by_id(Element root, const char* kind) {
  Elements found;
  for (const Element element : root.children(kind)) {
    if (is_deleted(element)) continue;
    Element& kept = found[element.attribute("id").as_llong()];
    if (!kept || (!kept.child("tag") && element.child("tag"))) kept = element;
  }
  return found;
}

class OsmSorter {
 public:
  explicit OsmSorter(Element root)
      : root_(root),
        nodes_(by_id(root, "node")),
        ways_(by_id(root, "way")),
        relations_(by_id(root, "relation")) {}

  std::string run(std::vector<Note>& notes) {
    for (const auto& [id, relation] : relations_) add_member_ways(relation);
    std::size_t incomplete = 0;
    for (const auto& [id, way] : ways_) incomplete += add_nodes_of(way) ? 0 : 1;
    if (incomplete > 0)
      notes.push_back(
          {"assumed",
           counted(incomplete, "way lacks", "ways lack") +
               " some nodes, and may take a short cut or be missing; export the ways with all their nodes"});
    std::ostringstream text;
    text << "<?xml version=\"1.0\"?>\n<osm version=\"0.6\">\n";
    for (const Elements* elements : {&nodes_, &ways_, &relations_}) {
      for (const auto& [id, element] : *elements)
        element.print(text, "", pugi::format_raw, pugi::encoding_utf8);
    }
    text << "</osm>\n";
    return std::move(text).str();
  }

 private:
  // With "out geom", a relation holds the coordinates of its ways, without their nodes' ids.
  void add_member_ways(Element relation) {
    for (Element member : relation.children("member")) {
      const long long id = member.attribute("ref").as_llong();
      if (member.child("nd") && !ways_.contains(id)) {
        Element way = ways_[id] = root_.append_child("way");
        way.append_attribute("id") = id;
        for (const Element point : member.children("nd")) way.append_copy(point);
      }
      member.remove_children();
    }
  }

  bool add_nodes_of(Element way) {
    bool complete = true;
    for (Element point : way.children("nd")) {
      if (!point.attribute("ref")) point.append_attribute("ref") = ++last_invented_id_;
      const long long id = point.attribute("ref").as_llong();
      if (nodes_.contains(id)) continue;
      if (!point.attribute("lat")) {
        complete = false;
        continue;
      }
      Element node = nodes_[id] = root_.append_child("node");
      node.append_attribute("id") = id;
      node.append_copy(point.attribute("lat"));
      node.append_copy(point.attribute("lon"));
    }
    return complete;
  }

  Element root_;
  Elements nodes_, ways_, relations_;
  long long last_invented_id_ = 1LL << 50;
};

}  // namespace

std::string in_usual_osm_order(std::string text, std::vector<Note>& notes) {
  pugi::xml_document document;
  const auto result =
      document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    const auto line = 1 + std::ranges::count(std::string_view(text).substr(0, result.offset), '\n');
    throw InputError(
        Note{"syntax",
             fmt::format("it is not well-formed XML: {}; download it again", folded(result.description())),
             {.line = line}});
  }
  text = std::string();
  const Element root = document.document_element();
  if (const std::string_view remark = root.child("remark").text().get(); remark.find("error") != remark.npos)
    throw InputError("Overpass did not finish it: " + in_quotes(trimmed(remark)) +
                     "; ask again for a smaller area");
  return OsmSorter(root).run(notes);
}

}  // namespace tiernet::geo
