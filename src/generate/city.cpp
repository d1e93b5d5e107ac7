// A sized power grid on the streets of streets.cpp. Loads are in kW, lengths in metres, and drops in percent.
#include <fmt/format.h>

#include "generate/generate.hpp"
#include "generate/parts.hpp"
#include "tree/backbone.hpp"

namespace tiernet {
namespace {

using namespace generation;

constexpr int kMostBuildings = 1'000'000;
constexpr int kBuildingsPerCrossing = 8;
constexpr int kBuildingsPerSource = 2500;
constexpr double kStreetTrenchPerMetre = 100;
constexpr double kDropTrenchPerMetre = 45;
constexpr double kTransformerSiteCost = 25000;
constexpr double kHomeLoad = 30;
constexpr double kChanceOfFlats = 0.1;

TreeSizes power_sizes() {
  constexpr Simultaneity kKerber{0.07, 0.75};
  return {.link_types = {{{"MV 95", 4900, 35, 0, 9e-8},
                          {"MV 240", 8300, 55, 0, 4e-8},
                          {"2 x MV 240", 16600, 110, 0, 2e-8}},
                         {{"LV 50", 90, 11, 0, 4.2e-4},
                          {"LV 150", 175, 24, 0, 1.5e-4},
                          {"LV 240", 240, 40, 0, 9.6e-5},
                          {"2 x LV 240", 480, 80, 0, 4.8e-5}}},
          .facility_types = {{{"160 kVA", 150, 3000},
                              {"250 kVA", 235, 5000},
                              {"400 kVA", 380, 8000},
                              {"630 kVA", 600, 12000}}},
          .simultaneity = {kKerber, kKerber},
          .max_drop = {5, 5}};
}

Point place_of(const TreeNode& node) {
  return {node.x.value_or(0), node.y.value_or(0)};
}

class CityBuilder {
 public:
  explicit CityBuilder(const CityRecipe& recipe) : recipe_(recipe), random_(recipe.seed) {}

  TreeSpec build() {
    const int crossings = std::max(4, recipe_.buildings / kBuildingsPerCrossing);
    TreeSpec streets = generate(StreetsRecipe{crossings, 1, 0, recipe_.seed});
    spec_.name = fmt::format("city of {} buildings, seed {}", recipe_.buildings, recipe_.seed);
    spec_.levels = {"medium voltage", "low voltage"};
    spec_.facility_cost = {kTransformerSiteCost};
    spec_.nodes = std::move(streets.nodes);
    place_sources(crossings);

    std::vector<int> buildings(streets.edges.size());
    for (int i = 0; i < recipe_.buildings; ++i)
      ++buildings[random_.below(static_cast<int>(buildings.size()))];
    for (int i = 0; const TreeEdge& street : streets.edges) line_street(street, buildings[i++]);
    return std::move(spec_);
  }

 private:
  // In the middle of each square of a coarser grid.
  void place_sources(int crossings) {
    const int side = static_cast<int>(std::ceil(std::sqrt(crossings)));
    const int across = static_cast<int>(std::ceil(std::sqrt(1.0 * recipe_.buildings / kBuildingsPerSource)));
    const auto middle = [&](int square) { return (2 * square + 1) * side / (2 * across); };
    for (int square = 0; square < across * across; ++square)
      spec_.roots.push_back(
          std::min(crossings - 1, middle(square / across) * side + middle(square % across)));
  }

  int add_node(Point at) {
    TreeNode& node = spec_.nodes.emplace_back();
    node.id = std::to_string(spec_.nodes.size());
    node.x = to_tenths(at.x);
    node.y = to_tenths(at.y);
    return static_cast<int>(spec_.nodes.size()) - 1;
  }

  TreeEdge& dig(int from, int to, double per_metre) {
    const double length = to_tenths(distance(place_of(spec_.nodes[from]), place_of(spec_.nodes[to])));
    return spec_.edges.emplace_back(
        TreeEdge{from, to, {0, 0}, false, length, std::round(length * per_metre), ""});
  }

  // Buildings face each other in pairs, and each pair has its own point on the street.
  void line_street(const TreeEdge& street, int buildings) {
    const Point start = place_of(spec_.nodes[street.from]), end = place_of(spec_.nodes[street.to]);
    const Point along{end.x - start.x, end.y - start.y};
    const double per_metre = kStreetTrenchPerMetre * random_.uniform(0.8, 1.25);
    const int taps = (buildings + 1) / 2;
    int last = street.from;
    for (int building = 0; building < buildings; ++building) {
      const int pair = building / 2;
      const double share = (pair + 1.0) / (taps + 1);
      const Point tap{start.x + share * along.x, start.y + share * along.y};
      if (building % 2 == 0) {
        const int next = add_node(tap);
        dig(std::exchange(last, next), next, per_metre);
      }
      const double aside = random_.uniform(8, 16) / distance(start, end) * (building % 2 == 0 ? 1 : -1);
      add_building(last, {tap.x - aside * along.y, tap.y + aside * along.x});
    }
    dig(last, street.to, per_metre);
  }

  void add_building(int tap, Point at) {
    const int building = add_node(at);
    TreeNode& node = spec_.nodes[building];
    node.level = 1;
    node.load = kHomeLoad * (random_.chance(kChanceOfFlats) ? 2 : 1);
    node.facility_cost = {kNotAllowed};
    TreeEdge& drop = dig(tap, building, kDropTrenchPerMetre);
    drop.oneway = true;
    drop.cost[0] = kNotAllowed;
  }

  const CityRecipe& recipe_;
  Random random_;
  TreeSpec spec_;
};

// The streets with no way round are those in no ring, if all are built.
TreeProblem with_reliable_dead_ends(const TreeProblem& city) {
  TreeDesign all;
  for (int edge = 0; edge < city.edge_count(); ++edge) {
    if (city.edge(edge).cost[0] != kNotAllowed)
      all.links.push_back({edge, city.edge(edge).from, city.edge(edge).to, 0});
  }
  TreeGoals goals = city.goals();
  goals.reliable.resize(city.edge_count());
  for (int i = 0; const int ring : tree::Backbone(city, all, city.spec().roots).rings())
    goals.reliable[all.links[i++].edge] = ring == tree::Backbone::kNoRing;
  return city.with_goals(std::move(goals));
}

}  // namespace

TreeProblem generate(const CityRecipe& recipe) {
  require_range("buildings", recipe.buildings, 1, kMostBuildings);
  TreeSpec spec = CityBuilder(recipe).build();
  for (TreeNode& node : spec.nodes) {
    if (node.level) node.prize = recipe.prize;
  }
  TreeProblem city(std::move(spec), power_sizes(),
                   {recipe.budget, recipe.min_served_load, recipe.max_cut_load});
  if (city.is_protected()) return with_reliable_dead_ends(city);
  return city;
}

}  // namespace tiernet
