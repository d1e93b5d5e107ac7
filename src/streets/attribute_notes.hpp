// Tells the user which attributes were read, what was assumed in their place, and what else might serve.
#pragma once

#include <map>
#include <set>
#include <span>
#include <string>

#include "streets/findings.hpp"
#include "streets/layer.hpp"
#include "streets/map_rules.hpp"

namespace tiernet::geo {

struct StreetTally {
  double metres = 0, metres_without_facilities = 0;
  /// By the attribute that priced them. The default price has the empty name.
  std::map<std::string, double> metres_by_attribute;
  std::set<std::string> unpriced_classes;

  void add(const Feature& street, const std::string& attribute, bool takes_facility);
};

struct LoadTally {
  int customers = 0, by_default = 0;
  std::map<std::string, int> by_origin;  ///< In words, such as `from "load"`.
};

void note_streets(const Layer& layer, const MapRules& rules, const StreetTally& tally,
                  std::vector<Note>& notes);
void note_customers(const Layer& layer, const MapRules& rules, const LoadTally& tally,
                    std::vector<Note>& notes);

/// Counts the features by their reasons. `use` ends the words "are not".
void note_left_out(const Layer& layer, std::span<const LeftOut> features, std::string_view use,
                   std::vector<Note>& notes);

}  // namespace tiernet::geo
