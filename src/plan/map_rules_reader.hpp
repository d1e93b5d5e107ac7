// The tables of a rules file that are about streets, customers and drops.
#pragma once

#include "plan/rules_section.hpp"
#include "streets/map_rules.hpp"

namespace tiernet::geo {

void read_map_rules(Section& file, MapRules& rules);

/// On keys of a user's file that may not do what their author meant.
std::vector<std::string> notes_on_map_rules(const MapRules& rules, const MapRules& preset_rules);

}  // namespace tiernet::geo
