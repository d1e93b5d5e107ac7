#include "io/graphs/network_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <tuple>

#include "core/display.hpp"
#include "core/node_index.hpp"
#include "io/plain_tree.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet {
namespace {

const std::string& required_attribute(const GraphAttributes& attributes, const char* name) {
  const auto found = attributes.find(name);
  if (found == attributes.end()) throw InputError(fmt::format("{} is missing", name));
  return found->second;
}

}  // namespace

Place& NetworkFile::add_place(const std::string& key) {
  if (key.empty()) throw InputError("a node has no id");
  if (!by_key_.emplace(key, static_cast<int>(places_.size())).second)
    throw InputError("an earlier node has the id " + in_quotes(key));
  labels_.emplace_back();
  node_attributes_.emplace_back();
  return places_.emplace_back(Place{key, {}, {}});
}

int NetworkFile::place_of(const std::string& key) const {
  const auto found = by_key_.find(key);
  if (found != by_key_.end()) return found->second;
  throw InputError(no_such_node(key, NodeIndex(places_).ids()));
}

NetworkLink& NetworkFile::add_link(const std::string& source, const std::string& target) {
  NetworkLink& link = links_.emplace_back();
  link.from = place_of(source);
  link.to = place_of(target);
  return link;
}

void NetworkFile::add_demand(const std::string& source, const std::string& target, double volume) {
  demands_.push_back({place_of(source), place_of(target), volume});
}

void NetworkFile::add_node(const GraphAttributes& attributes) {
  Place& place = add_place(required_attribute(attributes, "id"));
  if (attributes.contains("label")) labels_.back() = attributes.at("label");
  node_attributes_.back() = attributes;
  place.x = numeric_attribute(attributes, {"longitude", "lon", "lng"});
  place.y = numeric_attribute(attributes, {"latitude", "lat"});
  if (place.is_located()) return;
  place.x = numeric_attribute(attributes, {"x"});
  place.y = numeric_attribute(attributes, {"y"});
  has_x_and_y |= place.is_located();
}

void NetworkFile::add_edge(const GraphAttributes& attributes) {
  NetworkLink& link =
      add_link(required_attribute(attributes, "source"), required_attribute(attributes, "target"));
  link.length = numeric_attribute(attributes, {"length", "distance", "dist"});
  link.attributes = attributes;
  link.oneway = attributes.contains("directed")
                    ? parse_yes_or_no(attributes.at("directed")).value_or(is_directed)
                    : is_directed;
}

void NetworkFile::describe(const GraphAttributes& attributes) {
  if (attributes.contains("label")) name = attributes.at("label");
  if (attributes.contains("directed"))
    is_directed = parse_yes_or_no(attributes.at("directed")).value_or(false);
  // As OSMnx states it.
  if (attributes.contains("crs")) {
    const std::string crs = folded(attributes.at("crs"));
    if (crs.find("4326") != crs.npos || crs.find("longlat") != crs.npos || crs.find("crs84") != crs.npos)
      in_degrees = true;
  }
}

void NetworkFile::merge_repeats() {
  std::map<std::pair<int, int>, std::size_t> earlier;
  std::vector<NetworkLink> kept;
  for (NetworkLink& link : links_) {
    const bool turned = !link.oneway && link.from > link.to;
    const auto [found, added] =
        earlier.try_emplace({turned ? link.to : link.from, turned ? link.from : link.to}, kept.size());
    if (!added) {
      link.attributes.merge(kept[found->second].attributes);
      if (!link.length) link.length = kept[found->second].length;
    }
    (added ? kept.emplace_back() : kept[found->second]) = std::move(link);
  }
  links_ = std::move(kept);
}

// NetworkX calls a cost `weight`.
void NetworkFile::take_costs(ReadChoices& choices) {
  const auto is_there = [&](const std::string& attribute) {
    return std::ranges::any_of(links_,
                               [&](const NetworkLink& link) { return link.attributes.contains(attribute); });
  };
  const auto asked = choices.text("cost-column");
  const std::string column = asked ? folded(*asked) : is_there("cost") ? "cost" : "weight";
  if (asked && !is_there(column)) {
    std::vector<std::string_view> known;
    if (!links_.empty()) {
      for (const auto& [attribute, value] : links_.front().attributes) known.emplace_back(attribute);
    }
    throw InputError("--cost-column is " + in_quotes(*asked) + ", which no edge has" +
                     did_you_mean(*asked, known));
  }
  if (!is_there(column) || (!asked && choices.has("costs"))) return;
  const bool any_length =
      std::ranges::any_of(links_, [](const NetworkLink& link) { return link.length.has_value(); });
  for (NetworkLink& link : links_) {
    link.cost = numeric_attribute(link.attributes, {column.c_str()});
    if (!link.cost && column == "weight" && !any_length) link.cost = 1;
    if (link.cost) continue;
    const std::vector<Place> named = labelled_places();
    throw InputError(fmt::format(
        "the edge from {} to {} has no {}; give it one, or name another attribute with --cost-column",
        in_quotes(named[link.from].id), in_quotes(named[link.to].id), column));
  }
}

// Of two arcs that differ, the dearer stands for the link.
void NetworkFile::pair_arcs(bool only_equal_costs) {
  std::vector<bool> gone(links_.size());
  for (const bool equal : {true, false}) {
    if (!equal && only_equal_costs) break;
    std::multimap<std::tuple<int, int, double, double>, std::size_t> waiting;
    for (std::size_t i = 0; i < links_.size(); ++i) {
      const NetworkLink& arc = links_[i];
      if (!arc.oneway || gone[i]) continue;
      const double cost = equal ? arc.cost.value_or(0) : 0, length = equal ? arc.length.value_or(0) : 0;
      const auto back = waiting.find({arc.to, arc.from, cost, length});
      if (back == waiting.end()) {
        waiting.emplace(std::tuple(arc.from, arc.to, cost, length), i);
        continue;
      }
      NetworkLink& link = links_[waiting.extract(back).mapped()];
      link.oneway = false;
      link.cost = std::max(link.cost, arc.cost);
      link.length = std::max(link.length, arc.length);
      gone[i] = true;
    }
  }
  std::erase_if(links_, [&](const NetworkLink& link) { return gone[&link - links_.data()]; });
}

void NetworkFile::settle_links(Kind kind, ReadChoices& choices) {
  if (const auto degrees = choices.in_degrees()) in_degrees = degrees;
  if (!in_degrees)
    in_degrees =
        has_x_and_y ? look_like_degrees(places_) : std::ranges::all_of(places_, &Place::could_be_degrees);
  if (repeats_replace) merge_repeats();
  // Protection counts links, unless it is told otherwise.
  if (kind != Kind::protection || choices.has("cost-column")) take_costs(choices);
  const bool keeps_directions = kind == Kind::tree && choices.yes_or_no("directed").value_or(true);
  pair_arcs(keeps_directions);
  for (NetworkLink& link : links_) link.oneway &= keeps_directions;
  // In SNDlib, a link that has no capacity and offers none carries nothing, unless the file only lists links.
  const auto has_capacity = [](const NetworkLink& link) {
    return link.installed_capacity > 0 || !link.modules.empty();
  };
  if (std::ranges::any_of(links_, has_capacity)) std::erase_if(links_, std::not_fn(has_capacity));
}

// Labels tell a planner more than keys do, but need not be unique.
std::vector<Place> NetworkFile::labelled_places() const {
  if (places_.empty()) throw InputError("the file has no nodes");
  std::unordered_map<std::string_view, int> uses;
  for (std::size_t i = 0; i < places_.size(); ++i) ++uses[labels_[i].empty() ? places_[i].id : labels_[i]];
  std::vector<Place> named = places_;
  for (std::size_t i = 0; i < named.size(); ++i) {
    if (labels_[i].empty()) continue;
    named[i].id = uses[labels_[i]] == 1 ? labels_[i] : fmt::format("{} ({})", labels_[i], places_[i].id);
  }
  return named;
}

bool NetworkFile::takes_own_demands(ReadChoices& choices) const {
  static constexpr std::array<std::string_view, 2> kSources = {"file", "uniform"};
  const auto source = choices.choice("demands", kSources);
  if (source == 0 && demands_.empty()) throw InputError("--demands is file, but the file has no demands");
  if (source != 1 && fewest_path_links_ + 1 < static_cast<double>(places_.size()) &&
      choices.yes_or_no("hop-limits") != false)
    throw InputError(
        fmt::format("a demand may pass only {} links, and no problem here has such a limit; --hop-limits no "
                    "solves it without",
                    fewest_path_links_));
  return source != 1 && !demands_.empty();
}

std::optional<double> NetworkFile::length_of(const NetworkLink& link) const {
  if (link.length || !places_[link.from].is_located() || !places_[link.to].is_located()) return link.length;
  return distance_between(places_[link.from], places_[link.to], in_degrees.value_or(false));
}

NetworkFile::Costs NetworkFile::chosen_costs(ReadChoices& choices, Costs usual) const {
  static constexpr std::array<std::string_view, 3> kCosts = {"unit", "length", "file"};
  const auto costs = static_cast<Costs>(choices.choice("costs", kCosts).value_or(static_cast<int>(usual)));
  if (costs == Costs::file && !has_prices)
    throw InputError("--costs is file, but only SNDlib files have prices");
  return costs;
}

std::vector<double> NetworkFile::unit_costs(Costs costs) const {
  std::vector<double> found;
  for (const NetworkLink& link : links_) {
    if (costs == Costs::unit) {
      found.push_back(1);
    } else if (costs == Costs::file) {
      double cheapest = kNotAllowed;
      for (const auto& [capacity, cost] : link.modules) {
        if (capacity > 0) cheapest = std::min(cheapest, cost / capacity);
      }
      found.push_back(link.routing_cost + (cheapest == kNotAllowed ? 0 : cheapest));
    } else if (const auto amount = link.cost ? link.cost : length_of(link)) {
      found.push_back(*amount);
    } else {
      const int lost = places_[link.from].is_located() ? link.to : link.from;
      throw InputError(fmt::format(
          "a link at node {} has no length, and the node no coordinates; add either, or give --costs unit",
          in_quotes(labelled_places()[lost].id)));
    }
  }
  return found;
}

// Where only some links state a length, counting links would pass over those lengths in silence.
NetworkFile::Costs NetworkFile::usual_costs() const {
  const bool measured =
      std::ranges::all_of(links_, [&](const NetworkLink& link) { return link.cost || length_of(link); }) ||
      std::ranges::any_of(links_, [](const NetworkLink& link) { return link.length.has_value(); });
  return measured ? Costs::length : Costs::unit;
}

TreeSpec NetworkFile::pose_tree(ReadChoices& choices) const {
  TreeSpec spec = pose_tree_nodes(labelled_places(), node_attributes_, choices);
  spec.name = name;
  const Costs costs = chosen_costs(choices, usual_costs());
  const std::vector<double> unit_cost = unit_costs(costs);
  for (std::size_t i = 0; const NetworkLink& link : links_) {
    TreeEdge& edge = spec.edges.emplace_back();
    edge.from = link.from;
    edge.to = link.to;
    edge.id = link.id;
    edge.oneway = link.oneway;
    edge.cost = {costs == Costs::file ? link.setup_cost : unit_cost[i]};
    edge.length = length_of(link).value_or(0);
    ++i;
  }
  if (choices.has("reach") &&
      !std::ranges::all_of(links_, [&](const NetworkLink& link) { return length_of(link).has_value(); }))
    throw InputError("--reach needs a length for each edge, or coordinates for each node");
  return spec;
}

ProtectionSpec NetworkFile::pose_protection(ReadChoices& choices) const {
  ProtectionSpec spec;
  spec.name = name;
  spec.nodes = nodes_at<ProtectionNode>(labelled_places());
  if (takes_own_demands(choices)) {
    const double unit = choices.amount("demand-unit").value_or(1);
    if (unit == 0) throw InputError("--demand-unit must be above 0");
    spec.demands = demands_;
    // A quotient that is whole but for rounding must not take one unit more.
    for (Demand& demand : spec.demands) demand.volume = std::ceil(demand.volume / unit * (1 - 1e-15));
  } else {
    spec.demands = uniform_demands(static_cast<int>(places_.size()), 1);
  }
  const std::vector<double> costs =
      unit_costs(chosen_costs(choices, !links_.empty() && links_[0].cost ? Costs::length : Costs::unit));
  for (std::size_t i = 0; i < links_.size(); ++i)
    spec.edges.push_back({links_[i].from, links_[i].to, costs[i], 0, links_[i].id});
  return spec;
}

MeshSpec NetworkFile::pose_mesh(ReadChoices& choices) const {
  MeshSpec spec;
  spec.name = name;
  spec.nodes = nodes_at<MeshNode>(labelled_places());
  spec.demands = takes_own_demands(choices) ? demands_ : uniform_demands(static_cast<int>(places_.size()), 1);
  const Costs costs = chosen_costs(choices, has_prices ? Costs::file : usual_costs());
  const auto is_limited = [](const NetworkLink& link) { return link.attributes.contains("capacity"); };
  const bool has_capacities = has_prices || std::ranges::any_of(links_, is_limited);
  const bool told = has_capacities && choices.has("capacities");
  const bool capacities = told ? choices.yes_or_no("capacities").value_or(false) : !has_prices;
  double volume = 0;
  for (const Demand& demand : spec.demands) volume += demand.volume;
  const double per_node = std::ceil(volume / static_cast<double>(places_.size()));
  const double build = costs == Costs::file ? 0 : choices.amount("build-cost").value_or(per_node);
  const std::vector<double> unit_cost = unit_costs(costs);
  for (std::size_t i = 0; i < links_.size(); ++i) {
    const NetworkLink& link = links_[i];
    const double cost = costs == Costs::file ? link.setup_cost : build * unit_cost[i];
    MeshEdge& edge =
        spec.edges.emplace_back(MeshEdge{link.from, link.to, cost, unit_cost[i], kNoLimit, link.id});
    if (capacities && is_limited(link))
      edge.capacity = numeric_attribute(link.attributes, {"capacity"}).value_or(kNoLimit);
    // What cannot be enlarged is a limit in any case.
    const bool is_fixed = !told && link.modules.empty() && link.installed_capacity > 0;
    if (!has_prices || !(capacities || is_fixed)) continue;
    const CapacityModule largest = link.modules.empty()
                                       ? CapacityModule()
                                       : std::ranges::max(link.modules, {}, &CapacityModule::capacity);
    edge.capacity = link.installed_capacity + largest.capacity;
    if (costs != Costs::file) continue;
    edge.cost += largest.cost;
    edge.unit_cost = link.routing_cost;
  }
  return spec;
}

}  // namespace tiernet
