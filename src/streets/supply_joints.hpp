// Joins sources and the sites of facilities to the streets.
#pragma once

#include <map>
#include <set>
#include <span>

#include "streets/street_finder.hpp"
#include "streets/street_graph.hpp"
#include "streets/town_layers.hpp"

namespace tiernet::geo {

class SupplyJoints {
 public:
  SupplyJoints(StreetNetwork& network, const Obstacles& obstacles, const MapRules& rules,
               const Levels& levels)
      : network_(network), obstacles_(obstacles), rules_(rules), levels_(levels) {}

  /// Sources come before all else, which is joined only to streets that they supply. Throws InputError.
  void join_sources(const std::vector<Layer>& layers, std::vector<Note>& notes);
  /// A source that is a line can be tapped from each of these junctions that has a clear way to it.
  void tap_source_lines(std::span<const int> junctions);
  /// `factor` is the share of the usual price that a facility costs at these sites.
  void join_sites(const Layer& layer, std::string_view prefix, double factor, std::vector<Note>& notes);

  /// By junction.
  const std::map<int, StreetGraph::Node>& nodes() const { return nodes_; }
  const std::vector<int>& sources() const { return sources_; }
  const std::vector<Site>& sites() const { return sites_; }
  /// Where the sources' spurs meet the streets.
  const Line& inlets() const { return inlets_; }

 private:
  struct Spur {
    int junction = 0;
    Lead lead;
  };
  struct SourceLine {
    Line points;
    std::string id;
  };

  int add_node(StreetGraph::Node node);
  std::vector<Lead> leads_from(Point at, const std::vector<Tap>& taps, const StreetFinder& finder) const;
  std::vector<Tap> source_taps(std::span<const Segment> walls, const StreetFinder& finder) const;
  bool join_source(Point at, const std::string& id, const StreetFinder& finder);
  bool join_source_line(const Line& line, const std::string& id, const StreetFinder& finder);
  void add_spur(int on_street, int junction, Way way);
  void dig_spurs();

  StreetNetwork& network_;
  const Obstacles& obstacles_;
  const MapRules& rules_;
  const Levels& levels_;
  std::map<int, StreetGraph::Node> nodes_;
  std::vector<int> sources_;
  std::vector<Site> sites_;
  Line inlets_;
  std::vector<Spur> waiting_;
  std::vector<SourceLine> source_lines_;
  std::set<int> tapped_;  // Junctions that have a spur to a source.
};

}  // namespace tiernet::geo
