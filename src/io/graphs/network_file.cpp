#include "io/graphs/network_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/display.hpp"
#include "core/node_index.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet {
namespace {

const std::string& required_attribute(const GraphAttributes& attributes, const char* name) {
  const auto found = attributes.find(name);
  if (found == attributes.end()) throw InputError(fmt::format("{} is missing", name));
  return found->second;
}

// The first of the names that is there.
std::optional<double> numeric_attribute(const GraphAttributes& attributes,
                                        std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const auto found = attributes.find(name);
    if (found == attributes.end() || trimmed(found->second).empty()) continue;
    if (const auto value = parse_typed_number(found->second)) return value;
    throw InputError(
        fmt::format("{} is {}, but must be a number such as 1234.5", name, in_quotes(found->second)));
  }
  // These formats allow any attribute, but a misspelt length must not pass for none.
  const std::string_view meant = *names.begin();
  for (const auto& [name, value] : attributes) {
    if (name != meant && name != "altitude" && is_slip_for(name, meant))
      throw InputError("unknown attribute " + in_quotes(name) + did_you_mean(name, {&meant, 1}));
  }
  return std::nullopt;
}

}  // namespace

Place& NetworkFile::add_place(const std::string& key) {
  if (key.empty()) throw InputError("a node has no id");
  if (!by_key_.emplace(key, static_cast<int>(places_.size())).second)
    throw InputError("an earlier node has the id " + in_quotes(key));
  labels_.emplace_back();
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
  place.x = numeric_attribute(attributes, {"longitude", "lon"});
  place.y = numeric_attribute(attributes, {"latitude", "lat"});
  if (place.is_located()) return;
  place.x = numeric_attribute(attributes, {"x"});
  place.y = numeric_attribute(attributes, {"y"});
  if (place.is_located()) in_degrees = false;
}

void NetworkFile::add_edge(const GraphAttributes& attributes) {
  NetworkLink& link =
      add_link(required_attribute(attributes, "source"), required_attribute(attributes, "target"));
  link.length = numeric_attribute(attributes, {"length", "distance", "dist"});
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
  return source != 1 && !demands_.empty();
}

bool NetworkFile::has_length(const NetworkLink& link) const {
  return link.length || (places_[link.from].is_located() && places_[link.to].is_located());
}

NetworkFile::Costs NetworkFile::chosen_costs(ReadChoices& choices, Costs usual) const {
  static constexpr std::array<std::string_view, 3> kCosts = {"unit", "length", "file"};
  const auto costs = static_cast<Costs>(choices.choice("costs", kCosts).value_or(static_cast<int>(usual)));
  if (costs == Costs::file && !has_prices)
    throw InputError("--costs is file, but only SNDlib files have prices");
  return costs;
}

std::vector<double> NetworkFile::unit_costs(Costs costs) const {
  const bool degrees = in_degrees.value_or(std::ranges::all_of(places_, &Place::could_be_degrees));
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
    } else if (has_length(link)) {
      found.push_back(link.length ? *link.length
                                  : distance_between(places_[link.from], places_[link.to], degrees));
    } else {
      const int lost = places_[link.from].is_located() ? link.to : link.from;
      throw InputError(fmt::format("--costs is length, but node {} has no coordinates",
                                   in_quotes(labelled_places()[lost].id)));
    }
  }
  return found;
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
  const std::vector<double> costs = unit_costs(chosen_costs(choices, Costs::unit));
  for (std::size_t i = 0; i < links_.size(); ++i)
    spec.edges.push_back({links_[i].from, links_[i].to, costs[i], 0, links_[i].id});
  return spec;
}

MeshSpec NetworkFile::pose_mesh(ReadChoices& choices) const {
  MeshSpec spec;
  spec.name = name;
  spec.nodes = nodes_at<MeshNode>(labelled_places());
  spec.demands = takes_own_demands(choices) ? demands_ : uniform_demands(static_cast<int>(places_.size()), 1);
  const bool measured =
      std::ranges::all_of(links_, [&](const NetworkLink& link) { return has_length(link); });
  const Costs costs = chosen_costs(choices, has_prices ? Costs::file
                                            : measured ? Costs::length
                                                       : Costs::unit);
  const bool capacities = has_prices && choices.yes_or_no("capacities").value_or(false);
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
    if (!capacities) continue;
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
