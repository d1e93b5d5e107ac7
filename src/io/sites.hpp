// Files that give places and a distance between every two, and the problems that they pose.
#pragma once

#include <functional>
#include <string_view>

#include "io/places.hpp"
#include "io/read_choices.hpp"
#include "io/text/line_reader.hpp"

namespace tiernet {

struct Sites {
  std::string name;
  std::vector<Place> places;
  std::function<double(int from, int to)> distance;
  std::vector<std::optional<double>> hub_costs;  ///< By place, or empty.
  std::vector<GraphAttributes> attributes;       ///< Likewise.
};

/// A TSP, a generalised TSP if it has sets, or an orienteering problem if it has a limit.
struct TsplibFile {
  Sites sites;
  std::vector<std::vector<int>> sets;
  std::optional<double> cost_limit;
  std::vector<double> scores;
  std::vector<int> depots;
};

bool looks_like_tsplib(std::string_view text);
bool starts_tsplib(LineReader line);
TsplibFile parse_tsplib(std::string_view text);

/// None if no row names the coordinates.
std::optional<Sites> parse_sites_csv(std::string_view text, ReadChoices& choices);

/// The travelling salesman's problem.
RingSpec pose_ring(const Sites& sites);
RingSpec pose_ring(const TsplibFile& file);
TreeSpec pose_tree(const Sites& sites, ReadChoices& choices);
HubsSpec pose_hubs(const Sites& sites, ReadChoices& choices);

}  // namespace tiernet
