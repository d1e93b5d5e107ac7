// Files that describe an existing network, and the problems that they pose.
#pragma once

#include <algorithm>
#include <string_view>
#include <unordered_map>

#include "io/places.hpp"
#include "io/read_choices.hpp"
#include "io/text/line_reader.hpp"

namespace tiernet {

/// Capacity that can be bought for a link.
struct CapacityModule {
  double capacity = 0;
  double cost = 0;
};

struct NetworkLink {
  std::string id;
  int from = 0;
  int to = 0;
  std::optional<double> length, cost;
  double installed_capacity = 0;
  double setup_cost = 0;
  double routing_cost = 0;
  std::vector<CapacityModule> modules;
  GraphAttributes attributes;
  bool oneway = false;
};

/// Its functions throw InputError with a cause, to which the caller adds the place.
class NetworkFile {
 public:
  Place& add_place(const std::string& key);
  NetworkLink& add_link(const std::string& source, const std::string& target);
  void add_demand(const std::string& source, const std::string& target, double volume);
  /// Some demand may pass this many links at most.
  void limit_paths(double links) { fewest_path_links_ = std::min(fewest_path_links_, links); }

  /// For the general graph formats: from `id` or `source` and `target`, and the usual names for the rest.
  void add_node(const GraphAttributes& attributes);
  void add_edge(const GraphAttributes& attributes);

  /// Call it once, before posing a problem. Makes one link of two arcs that lead there and back, for a tree
  /// only if they cost the same.
  void settle_links(Kind kind, ReadChoices& choices);

  TreeSpec pose_tree(ReadChoices& choices) const;
  ProtectionSpec pose_protection(ReadChoices& choices) const;
  MeshSpec pose_mesh(ReadChoices& choices) const;

  /// From a graph's own attributes.
  void describe(const GraphAttributes& attributes);

  std::string name;
  bool has_prices = false;
  bool is_directed = false;
  bool repeats_replace =
      false;                 ///< It is no multigraph, so a later edge between two nodes updates the earlier.
  bool has_x_and_y = false;  ///< Under these names, which do not say what they are.
  std::optional<bool> in_degrees;  ///< If the file does not say, the coordinates' range decides.

 private:
  enum class Costs { unit, length, file };

  void merge_repeats();
  void take_costs(ReadChoices& choices);
  void pair_arcs(bool only_equal_costs);
  int place_of(const std::string& key) const;
  std::vector<Place> labelled_places() const;
  bool takes_own_demands(ReadChoices& choices) const;
  std::optional<double> length_of(const NetworkLink& link) const;
  Costs usual_costs() const;
  Costs chosen_costs(ReadChoices& choices, Costs usual) const;
  std::vector<double> unit_costs(Costs costs) const;

  std::vector<Place> places_;
  std::vector<GraphAttributes> node_attributes_;
  std::vector<std::string> labels_;  // By place. Empty where there is none.
  std::unordered_map<std::string, int> by_key_;
  std::vector<NetworkLink> links_;
  std::vector<Demand> demands_;
  double fewest_path_links_ = kNoLimit;
};

bool starts_gml(LineReader line);
NetworkFile parse_gml(std::string text);
bool starts_sndlib(LineReader line);
NetworkFile parse_sndlib(std::string_view text);
/// SNDlib's XML, or GraphML.
NetworkFile parse_network_xml(std::string_view text);
NetworkFile parse_node_link_json(std::string text);

}  // namespace tiernet
