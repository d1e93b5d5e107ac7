#include "streets/attribute_notes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/display.hpp"
#include "io/text/attribute_text.hpp"
#include "streets/attribute_values.hpp"

namespace tiernet::geo {
namespace {

using Words = std::vector<std::string>;

constexpr std::size_t kMostListed = 8;

std::string listed(Words words) {
  if (words.size() > kMostListed) {
    words[kMostListed - 1] = fmt::format("and {} more", words.size() - kMostListed + 1);
    words.resize(kMostListed);
  }
  return fmt::format("{}", fmt::join(words, ", "));
}

bool has_part(std::string_view name, std::initializer_list<std::string_view> parts) {
  return std::ranges::any_of(parts, [&](std::string_view part) { return name.find(part) != name.npos; });
}

// Those of the attributes that the layer has, in quotes.
std::string attributes_read(const Layer& layer, const Words& attributes) {
  Words found;
  for (const std::string& attribute : attributes) {
    const auto field = layer.fields.find(folded(attribute));
    if (field != layer.fields.end() && !is_among(in_quotes(field->second), found))
      found.push_back(in_quotes(field->second));
  }
  return found.empty() ? "no attribute is read"
                       : fmt::format("the attributes read are {}", fmt::join(found, ", "));
}

// The fields that are not in use, and most of whose values pass the test.
template <class Test>
Words unused_fields(const Layer& layer, Words used, const Test& passes) {
  for (std::string& name : used) name = folded(name);
  std::map<std::string_view, int> balance;
  for (const Feature& feature : layer.features) {
    for (const auto& [name, value] : feature.attributes) balance[name] += passes(value) ? 1 : -1;
  }
  Words found;
  for (const auto& [name, score] : balance) {
    if (score > 0 && !is_among(name, used) && layer.has_field(name)) found.emplace_back(name);
  }
  return found;
}

bool is_number(const std::string& value) {
  return parse_number(value, '.').has_value();
}

Words selected_attributes(const Selection& selection) {
  Words names;
  for (const auto* values : {&selection.only, &selection.skip}) {
    for (const auto& [name, wanted] : *values) names.push_back(name);
  }
  return names;
}

void suggest_classes(const Layer& layer, const MapRules& rules, const Words& used, double assumed_share,
                     std::vector<Note>& notes) {
  // OpenStreetMap has many tags that sound like a class, and only one that is.
  constexpr double kMostly = 0.5;
  if (layer.from_openstreetmap() && assumed_share < kMostly) return;
  const Words priced = unused_fields(
      layer, used, [&](const std::string& value) { return rules.trench.by_value.contains(folded(value)); });
  for (const std::string& name : unused_fields(layer, used, [](const std::string&) { return true; })) {
    const bool named_so = has_part(name, {"class", "klass", "typ", "categor", "kategor", "kind", "surface",
                                          "belag", "highway", "function", "nature", "widmung"});
    if (!named_so && !is_among(name, priced)) continue;
    const std::string written = in_quotes(layer.fields.at(name));
    notes.push_back(layer.note(
        "unused-attribute",
        fmt::format("{} looks like a street class, but is not used; to use it, write attributes = [{}] under "
                    "[trench] in the rules, and price its values under [trench.by_value]",
                    written, written)));
  }
}

void note_idle_prices(const Layer& layer, const StreetUseRules& rules, std::vector<Note>& notes) {
  for (const auto& [attribute, prices] : rules.where) {
    std::set<std::string> values{"yes", "no"};
    for (const Feature& feature : layer.features) {
      for (const std::string& value : values_of(feature, attribute)) values.insert(value);
      values.insert(folded(feature.text(attribute)));
    }
    const std::vector<std::string_view> known(values.begin(), values.end());
    for (const auto& [value, price] : prices) {
      if (values.contains(value)) continue;
      const auto meant = closest_word(value, known);
      notes.push_back(layer.note(
          "misspelling",
          fmt::format("no street has the {} {} that the rules price; {}", attribute, in_quotes(value),
                      meant ? "did you mean " + in_quotes(*meant) + "?" : "check its spelling")));
    }
  }
}

void suggest_loads(const Layer& layer, const Words& used, bool all_assumed, std::vector<Note>& notes) {
  Words others;
  for (const std::string& name : unused_fields(layer, used, is_number)) {
    const std::string written = in_quotes(layer.fields.at(name));
    const auto suggest = [&](const char* what, const char* key, const char* more) {
      notes.push_back(
          layer.note("unused-attribute",
                     fmt::format("{} looks like {}, but is not used; to use it, write {} = {}{} under "
                                 "[customers] in the rules{}",
                                 written, what, key, written, more,
                                 has_part(name, {"mw"})
                                     ? ". Units are not converted, so turn MW into kW and MWh into kWh first"
                                     : "")));
    };
    if (has_part(name,
                 {"kwh", "mwh", "energ", "annual", "yearly", "bedarf", "verbrauch", "consum", "consomm"})) {
      suggest("a yearly energy", "energy", " and default_full_load_hours");
    } else if (is_among(name, {"we", "hh", "p", "mw"}) ||
               has_part(name, {"load",     "kw",        "kva",       "peak",     "demand",   "power",
                               "heat",     "leistung",  "last_",     "lasten",   "heizlast", "flats",
                               "dwelling", "units",     "household", "haushalt", "homes",    "apartments",
                               "wohn",     "puissance", "logement",  "potencia", "vivienda"})) {
      suggest("a load", "load", "");
    } else if (!layer.from_openstreetmap() &&
               !has_part(name, {"id", "lon", "lat", "utm", "coord", "zip", "post", "plz", "layer"}) &&
               !is_among(name, {"x", "y", "z"})) {
      others.push_back(written);
    }
  }
  if (all_assumed && !others.empty())
    notes.push_back(layer.note("unused-attribute",
                               fmt::format("these numbers are not used: {}; if one is the load, write load = "
                                           "{} or the like under [customers] in the rules",
                                           listed(others), others.front())));
}

}  // namespace

void StreetTally::add(const Feature& street, const std::string& attribute, bool takes_facility) {
  double length = 0;
  for (const Line& line : street.shape.lines) length += length_of(line);
  for (const Area& area : street.shape.areas) length += length_of(area.front());
  metres += length;
  metres_by_attribute[attribute] += length;
  if (!takes_facility) metres_without_facilities += length;
  if (!attribute.empty()) return;
  for (const std::string& value : street_classes(street)) unpriced_classes.insert(in_quotes(value));
}

void note_streets(const Layer& layer, const MapRules& rules, const StreetTally& tally,
                  std::vector<Note>& notes) {
  Words used = selected_attributes(rules.street_use.facilities);
  used.insert(used.end(), rules.trench.attributes.begin(), rules.trench.attributes.end());
  if (is_among("highway", used)) used.emplace_back("fclass");
  for (const auto& [attribute, prices] : rules.street_use.where) used.push_back(attribute);
  used.insert(used.end(),
              {rules.streets.bridge, rules.streets.tunnel, rules.streets.layer, rules.street_use.name});

  const auto by_default = tally.metres_by_attribute.find("");
  const double assumed = by_default == tally.metres_by_attribute.end() ? 0 : by_default->second;
  std::string text = fmt::format("{:.0f} m of {:.0f} m of streets take the default price of {} per metre",
                                 assumed, tally.metres, display_amount(rules.trench.cost_per_metre));
  if (!tally.unpriced_classes.empty())
    text += fmt::format(", as [trench.by_value] does not list {}",
                        listed({tally.unpriced_classes.begin(), tally.unpriced_classes.end()}));
  if (tally.metres_without_facilities > 0)
    text += fmt::format("; the rules allow no facility on {:.0f} m", tally.metres_without_facilities);
  notes.push_back(layer.note("prices", text + "; " + attributes_read(layer, used)));
  if (assumed > 0) suggest_classes(layer, rules, used, assumed / tally.metres, notes);
  note_idle_prices(layer, rules.street_use, notes);
  layer.note_slips({rules.streets.bridge, rules.streets.tunnel, rules.streets.layer}, notes);
}

void note_customers(const Layer& layer, const MapRules& rules, const LoadTally& tally,
                    std::vector<Note>& notes) {
  const auto& [id, load, level, prize, x, y] = rules.customers;
  const DemandRules& demand = rules.demand;
  Words used = selected_attributes(demand.selection);
  used.insert(used.begin(),
              {id, load, level, prize, x, y, demand.energy, demand.full_load_hours, demand.floor_area});
  if (demand.load_per_square_metre > 0 || demand.min_floor_area > 0 || demand.max_floor_area != kNoLimit)
    used.push_back(demand.storeys);
  if (!demand.skip_kinds.empty()) used.insert(used.end(), {"building", "type", "fclass"});
  std::erase(used, "");

  std::string text = fmt::format(
      "{} of {} {} the default load of {}", tally.by_default, counted(tally.customers, "customer"),
      tally.by_default == 1 ? "takes" : "take", display_amount(rules.default_load));
  for (const auto& [origin, count] : tally.by_origin)
    text += fmt::format(", {} {} {}", count, count == 1 ? "has a load" : "have loads", origin);
  notes.push_back(layer.note("loads", text + "; " + attributes_read(layer, used)));
  if (tally.by_default > 0) suggest_loads(layer, used, tally.by_default == tally.customers, notes);
  layer.note_slips({load, level, prize}, notes);
}

void note_left_out(const Layer& layer, std::span<const LeftOut> features, std::string_view use,
                   std::vector<Note>& notes) {
  if (features.empty()) return;
  std::map<std::string, int> counts;
  for (const LeftOut& feature : features) ++counts[feature.reason];
  Words parts;
  for (const auto& [reason, count] : counts) parts.push_back(fmt::format("{} because {}", count, reason));
  notes.push_back(layer.note(
      "left-out", fmt::format("{} not {}: {}", counted(features.size(), "feature is", "features are"), use,
                              fmt::join(parts, "; "))));
}

}  // namespace tiernet::geo
