#include "streets/customers.hpp"

#include <fmt/format.h>

#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "core/display.hpp"
#include "io/text/attribute_text.hpp"
#include "streets/attribute_notes.hpp"
#include "streets/attribute_values.hpp"
#include "streets/premises.hpp"

namespace tiernet::geo {
namespace {

// The features that make one building. The first is the one that speaks for it.
struct Candidate {
  std::vector<const Feature*> features;
  std::vector<int> buildings;
};

struct Load {
  double amount = 0;
  std::string origin;  // In words; empty for the default.
};

double footprint(const Feature& feature) {
  double size = 0;
  for (const Area& area : feature.shape.enclosed()) size += size_of(area);
  return size;
}

std::vector<std::string> kinds_of(const Feature& feature) {
  std::vector<std::string> kinds;
  for (const char* attribute : {"building", "type", "fclass"}) {
    for (std::string& kind : values_of(feature, attribute)) kinds.push_back(std::move(kind));
  }
  return kinds;
}

// Land is no customer, and unlike a garage it is in no drop's way.
bool is_land(const Layer& layer, const Feature& feature) {
  if (feature.shape.empty() || !feature.shape.points.empty() || is_set(feature, "building")) return false;
  const auto is_land_kind = [](const std::string& kind) {
    return is_among(kind, {"park", "forest", "wood", "grass", "meadow", "farmland", "cemetery", "pitch",
                           "playground", "parking", "garden", "scrub"});
  };
  if (std::ranges::any_of(kinds_of(feature), is_land_kind) || is_land_kind(folded(feature.text("leisure"))))
    return true;
  if (!layer.has_field("building")) return false;
  const auto land_tags = {"landuse", "leisure", "natural", "amenity",  "boundary",
                          "place",   "highway", "railway", "waterway", "man_made"};
  return layer.from_openstreetmap() || !feature.text("building").empty() ||
         std::ranges::any_of(land_tags, [&](const char* tag) { return is_set(feature, tag); });
}

class CustomerReader {
 public:
  CustomerReader(const Layer& layer, const MapRules& rules, const Levels& levels, Findings& findings)
      : layer_(layer), rules_(rules), demand_(rules.demand), levels_(levels), findings_(findings) {}

  Demand read() {
    if (layer_.features.empty())
      layer_.refuse("it has no customers; give a layer of points or building outlines");
    require_named_attributes();
    const std::size_t first_left_out = findings_.left_out.size();
    const std::vector<Candidate> candidates = select();
    const AreaSet buildings(result_.buildings);
    for (const Candidate& candidate : candidates) add(candidate, buildings);
    const auto left_out = std::span(findings_.left_out).subspan(first_left_out);
    if (result_.customers.empty())
      layer_.refuse(
          fmt::format("none of its features is a customer, the first because {}; [customers] in the rules "
                      "says who is one",
                      left_out.front().reason));
    result_.premises = group_into_premises(result_.customers, parts_, buildings);
    for (Premises& premises : result_.premises) fit_level(premises);
    note_customers(layer_, rules_, tally_, findings_.notes);
    note_left_out(layer_, left_out, "taken for customers", findings_.notes);
    note_changes();
    return std::move(result_);
  }

 private:
  // The default names may be absent. Any other was typed for this layer.
  void require_named_attributes() const {
    const CustomerAttributes& names = rules_.customers;
    for (const auto& [name, usual] : {std::pair{names.id, "id"},
                                      {names.load, "load"},
                                      {names.level, "level"},
                                      {names.prize, "prize"},
                                      {demand_.energy, ""},
                                      {demand_.full_load_hours, ""},
                                      {demand_.floor_area, ""},
                                      {demand_.storeys, "building:levels"}}) {
      if (!name.empty() && name != usual) layer_.require_field(name);
    }
    for (const auto& [name, values] : demand_.selection.only) layer_.require_field(name);
    for (const auto& [name, values] : demand_.selection.skip) {
      // Any one town may lack a tag.
      if (!layer_.from_openstreetmap()) layer_.require_field(name);
    }
  }

  void leave_out(const Feature& feature, std::string reason) {
    findings_.left_out.push_back(
        {"customer", feature.id(rules_.customers.id), std::move(reason), feature.shape.position_if_any()});
  }

  // A garage that has a load of its own, or that the rules ask for by its kind, is a customer all the same.
  std::optional<std::string> unwanted_kind(const Feature& feature) {
    std::vector<std::string> kinds = kinds_of(feature);
    if (is_set(feature, "ruins") || folded(feature.text("historic")) == "ruins") kinds.emplace_back("ruins");
    const auto is_asked_for = [&](const std::string& kind) {
      return std::ranges::any_of(demand_.selection.only,
                                 [&](const auto& rule) { return is_among(kind, rule.second); });
    };
    const auto kind = std::ranges::find_if(kinds, [&](const std::string& own) {
      return is_among(own, demand_.skip_kinds) && !is_asked_for(own);
    });
    if (kind == kinds.end() || layer_.amount_if_readable(feature, rules_.customers.load) > 0) return {};
    return fmt::format("skip_kinds has {}", *kind);
  }

  std::vector<Candidate> select() {
    const auto is_line = [](const Feature& feature) {
      return !feature.shape.empty() && feature.shape.points.empty() && feature.shape.enclosed().empty();
    };
    const bool only_lines = std::ranges::all_of(layer_.features, is_line);
    std::vector<Candidate> candidates;
    std::unordered_map<std::string, std::vector<int>> by_id;
    for (const Feature& feature : layer_.features) {
      if (is_land(layer_, feature) || (is_line(feature) && !only_lines)) {
        leave_out(feature, "it is no building");
        continue;
      }
      Candidate candidate{{&feature}, {}};
      for (Area& area : feature.shape.enclosed()) {
        candidate.buildings.push_back(static_cast<int>(result_.buildings.size()));
        result_.buildings.push_back(std::move(area));
      }
      if (const auto rule = turned_down_by(demand_.selection, feature)) {
        leave_out(feature, "of the rule customers." + *rule);
      } else if (auto reason = unwanted_kind(feature)) {
        leave_out(feature, std::move(*reason));
      } else {
        const std::string id = feature.text(rules_.customers.id);
        candidates.push_back(std::move(candidate));
        if (!id.empty() && !candidates.back().buildings.empty()) absorb_parts(candidates, by_id[id]);
      }
    }
    std::erase_if(candidates, [](const Candidate& candidate) { return candidate.features.empty(); });
    return candidates;
  }

  // The last candidate takes in those of its id that it touches.
  void absorb_parts(std::vector<Candidate>& candidates, std::vector<int>& same_id) {
    Candidate& last = candidates.back();
    const std::vector<int> own = last.buildings;
    const auto touches_own = [&](int other) {
      return std::ranges::any_of(
          own, [&](int part) { return touch(result_.buildings[part], result_.buildings[other]); });
    };
    // An id that thousands of buildings share names none of them.
    constexpr std::size_t kMostNamesakes = 200;
    if (same_id.size() >= kMostNamesakes) return;
    std::erase_if(same_id, [&](int index) {
      Candidate& other = candidates[index];
      if (std::ranges::none_of(other.buildings, touches_own)) return false;
      last.features.insert(last.features.end(), other.features.begin(), other.features.end());
      last.buildings.insert(last.buildings.end(), other.buildings.begin(), other.buildings.end());
      other = {};
      ++merged_;
      return true;
    });
    same_id.push_back(static_cast<int>(candidates.size()) - 1);
    std::ranges::stable_sort(last.features, std::greater(),
                             [](const Feature* feature) { return footprint(*feature); });
  }

  // Anyone may type anything into OpenStreetMap, and one such tag should not stop a town's plan.
  std::optional<double> amount(const Feature& feature, const std::string& attribute) {
    if (!layer_.from_openstreetmap() || attribute == "load" || attribute == "prize")
      return layer_.amount(feature, attribute);
    const auto value = layer_.amount_if_readable(feature, attribute);
    if (!value && !feature.text(attribute).empty()) unreadable_[attribute].insert(&feature);
    return value;
  }

  // Those that do not lie within a larger one.
  static std::vector<const Feature*> distinct_parts(const Candidate& candidate) {
    std::vector<const Feature*> parts;
    for (const Feature* feature : candidate.features) {
      const auto covers = [&](const Feature* larger) {
        return std::ranges::any_of(larger->shape.enclosed(), [&](const Area& area) {
          return contains(area, inner_point(feature->shape.enclosed().front()));
        });
      };
      if (std::ranges::none_of(parts, covers)) parts.push_back(feature);
    }
    return parts;
  }

  // A value that all parts share was copied from the whole building.
  std::optional<double> total(const Candidate& candidate, const std::string& attribute) {
    std::vector<double> values;
    for (const Feature* part : distinct_parts(candidate)) {
      if (const auto value = amount(*part, attribute)) values.push_back(*value);
    }
    if (values.empty()) return {};
    if (std::ranges::count(values, values[0]) == std::ssize(values)) return values[0];
    return std::accumulate(values.begin(), values.end(), 0.0);
  }

  std::optional<double> floor_area(const Candidate& candidate) {
    if (const auto own = total(candidate, demand_.floor_area)) return own;
    if (candidate.buildings.empty()) return {};
    double size = 0;
    for (const Feature* part : distinct_parts(candidate))
      size += footprint(*part) * amount(*part, demand_.storeys).value_or(demand_.default_storeys);
    return size;
  }

  Load load_of(const Candidate& candidate, std::optional<double> area) {
    if (const auto own = total(candidate, rules_.customers.load))
      return {*own, "from " + in_quotes(rules_.customers.load)};
    if (const auto energy = total(candidate, demand_.energy)) {
      const Feature& feature = *candidate.features[0];
      const double hours = amount(feature, demand_.full_load_hours).value_or(demand_.default_full_load_hours);
      if (hours == 0 && *energy > 0)
        layer_.refuse(feature,
                      "it has an energy but no full-load hours; give default_full_load_hours under "
                      "[customers] in the rules");
      return {*energy > 0 ? *energy / hours : 0,
              "from " + in_quotes(demand_.energy) + " and full-load hours"};
    }
    if (area && demand_.load_per_square_metre > 0)
      return {*area * demand_.load_per_square_metre, "from floor area"};
    return {rules_.default_load, ""};
  }

  std::optional<std::string> why_no_customer(const Candidate& candidate, std::optional<double> area,
                                             const Load& load, const AreaSet& buildings) const {
    const Feature& feature = *candidate.features[0];
    if (area && *area < demand_.min_floor_area) return "its floor area is under min_floor_area";
    if (area && *area > demand_.max_floor_area) return "its floor area is over max_floor_area";
    if (load.amount == 0 && !load.origin.empty() && !demand_.keep_zero_loads) return "its load is 0";
    if (layer_.from_openstreetmap() && is_set(feature, "building") && !feature.shape.points.empty() &&
        load.origin.empty() && !buildings.containing(feature.shape.points[0]).empty())
      return "it is a second mark of a building that has an outline";
    return {};
  }

  void add(Candidate candidate, const AreaSet& buildings) {
    const Feature& feature = *candidate.features[0];
    const bool area_counts =
        demand_.load_per_square_metre > 0 || demand_.min_floor_area > 0 || demand_.max_floor_area != kNoLimit;
    const std::optional<double> area = area_counts ? floor_area(candidate) : std::nullopt;
    const Load load = load_of(candidate, area);
    if (auto reason = why_no_customer(candidate, area, load, buildings))
      return leave_out(feature, std::move(*reason));
    ++tally_.customers;
    ++(load.origin.empty() ? tally_.by_default : tally_.by_origin[load.origin]);

    scattered_ += candidate.buildings.empty() && feature.shape.points.size() > 1;
    Customer& customer = result_.customers.emplace_back();
    customer.id = feature.id(rules_.customers.id);
    customer.load = load.amount;
    if (const auto prize = total(candidate, rules_.customers.prize)) customer.prize = std::round(*prize);
    const auto level = level_of(layer_, feature, rules_.customers.level, levels_);
    storeys_ += !level && !feature.text(rules_.customers.level).empty();
    customer.level = level.value_or(std::ssize(levels_) - 1);
    for (const auto& [name, value] : feature.attributes) {
      const auto written = layer_.fields.find(name);
      if (written != layer_.fields.end()) customer.attributes.emplace_back(written->second, value);
    }
    std::ranges::stable_sort(candidate.buildings, std::greater(),
                             [&](int part) { return size_of(result_.buildings[part]); });
    customer.at = candidate.buildings.empty() ? feature.shape.position_if_any()
                                              : inner_point(result_.buildings[candidate.buildings[0]]);
    parts_.push_back(std::move(candidate.buildings));
  }

  // A drop has one supplier on each level, so all who share it must fit one facility.
  void fit_level(Premises& premises) {
    std::vector<Customer>& customers = result_.customers;
    std::unordered_set<int> raised;
    const auto load_from = [&](int level) {
      double load = 0;
      for (const int i : premises.customers) load += customers[i].level >= level ? customers[i].load : 0;
      return load;
    };
    for (int level = static_cast<int>(levels_.size()) - 1; level > 0; --level) {
      if (load_from(level) <= levels_[level].most_load) continue;
      for (const int i : premises.customers) {
        if (customers[i].level != level) continue;
        --customers[i].level;
        raised.insert(i);
      }
    }
    raised_ += raised.size();
    premises.load = load_from(1);
    for (const int i : premises.customers) {
      premises.level = std::max(premises.level, customers[i].level);
      premises.optional &= customers[i].prize.has_value();
    }
  }

  void note_changes() const {
    const auto note = [&](std::size_t count, const char* kind, const char* one, const char* many,
                          const std::string& rest) {
      if (count > 0) findings_.notes.push_back(layer_.note(kind, counted(count, one, many) + " " + rest));
    };
    std::unordered_set<std::string_view> ids;
    for (const Customer& customer : result_.customers) ids.insert(customer.id);
    std::size_t sharing = 0;
    for (const Premises& premises : result_.premises)
      sharing += premises.customers.size() > 1 ? premises.customers.size() : 0;
    note(merged_, "merged", "outline is", "outlines are",
         "part of a building with the same id, and no customer apart from it");
    note(sharing, "merged", "customer shares", "customers share",
         "a drop with others in the same building or at the same point");
    note(scattered_, "merged", "customer has", "customers have",
         "several points, of which only the first is served; split multi-part features to serve each point");
    note(raised_, "raised", "customer is", "customers are",
         "too big for one facility, alone or with those on the same drop, so on a higher level");
    note(result_.customers.size() - ids.size(), "repeated-id", "customer repeats", "customers repeat",
         "an earlier id; the design tells them apart as ID#2, ID#3 and so on");
    note(storeys_, "unreadable-value", "value", "values",
         "of \"level\" taken for a storey, and not for a level of the network");
    for (const auto& [attribute, features] : unreadable_)
      note(features.size(), "unreadable-value", "value", "values",
           fmt::format("of {} passed over for being no number", in_quotes(attribute)));
  }

  const Layer& layer_;
  const MapRules& rules_;
  const DemandRules& demand_;
  const Levels& levels_;
  Findings& findings_;
  Demand result_;
  std::vector<std::vector<int>> parts_;  // By customer.
  LoadTally tally_;
  std::size_t merged_ = 0, raised_ = 0, storeys_ = 0, scattered_ = 0;
  std::map<std::string, std::unordered_set<const Feature*>> unreadable_;
};

}  // namespace

Demand read_customers(const Layer& layer, const MapRules& rules, const Levels& levels, Findings& findings) {
  return CustomerReader(layer, rules, levels, findings).read();
}

}  // namespace tiernet::geo
