#pragma once

#include <map>
#include <optional>
#include <string>

#include "streets/drops.hpp"

namespace tiernet::geo {

/// Finds why a building has no drop, by trying again without one hindrance at a time.
class UnservedReasons {
 public:
  UnservedReasons(const TownLayers& town, const Routes& routes, const StreetFinder& streets,
                  const Obstacles& obstacles, const Line& inlets, const MapRules& rules, const Levels& levels,
                  const Stop& stop)
      : town_(town),
        routes_(routes),
        streets_(streets),
        drops_(streets, obstacles, rules, levels),
        obstacles_(obstacles),
        inlets_(inlets),
        rules_(rules),
        stop_(stop) {}

  /// The cause, and the way forward. The first building on a street island adds a note on its gap.
  std::string reason(const Premises& premises, std::vector<Note>& notes);

 private:
  // The streets as they would be with fewer restrictions.
  struct Opened {
    StreetNetwork network;
    std::optional<StreetFinder> finder;
  };

  std::optional<std::string> obstacle_reason(const Premises& premises, const std::vector<Tap>& taps) const;
  bool has_street_if_opened(const Premises& premises, bool closed_streets_too);
  const std::string& island_reason(int street, std::vector<Note>& notes);

  const TownLayers& town_;
  const Routes& routes_;
  const StreetFinder& streets_;
  DropFinder drops_;
  const Obstacles& obstacles_;
  const Line& inlets_;
  const MapRules& rules_;
  const Stop& stop_;
  std::map<bool, Opened> opened_;
  std::map<int, std::string> islands_;  // By component.
};

}  // namespace tiernet::geo
