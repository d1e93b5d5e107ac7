// Exact figures against hand calculations, and the safe ones against the exact. tests/physics compares whole
// towns with other programs.
#include "plan/physics/physics.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/random.hpp"
#include "plan/drawn_sizes.hpp"

namespace tiernet::geo {
namespace {

// A design that is built link by link, with its problem.
class Sketch {
 public:
  Sketch(const char* preset, const std::string& changes) : rules(parse_rules(preset, {{}, changes})) {
    for (const LevelRules& level : rules.levels) spec.levels.push_back(level.name);
    spec.nodes.emplace_back().id = "0";
    spec.roots = {0};
  }

  /// Returns the node at its far end.
  int link(int from, int level, double length, std::optional<int> type = {}) {
    const int to = static_cast<int>(spec.nodes.size());
    spec.nodes.emplace_back().id = std::to_string(to);
    design.links.push_back({static_cast<int>(spec.edges.size()), from, to, level});
    design.link_sizes.push_back({type});
    spec.edges.push_back({from, to, std::vector<double>(spec.levels.size()), false, length, 0, ""});
    return to;
  }
  void serve(int node, int level, double load) {
    spec.nodes[node].level = level;
    spec.nodes[node].load = load;
  }

  TreeProblem problem() const { return {spec, rules.sizes}; }
  bool is_valid() const { return check(problem(), design).violations.empty(); }
  TreeDesign priced() const {
    TreeDesign copy = design;
    copy.objective = check(problem(), design).objective;
    return copy;
  }
  Assessment assessed(const TreeDesign& some) const {
    const TreeProblem posed = problem();
    return assess({rules, posed, some, Ledger(posed, some), {}});
  }
  /// The drawn types, once they are seen to be valid and to keep the rules of drawing.
  std::vector<int> drawn_types() const {
    const TreeProblem posed = problem();
    const TreeDesign drawn = with_drawn_sizes(rules, posed, priced());
    EXPECT_TRUE(check(posed, drawn).violations.empty());
    const Ledger ledger(posed, drawn);
    std::vector<int> types(drawn.links.size());
    std::vector<double> runs(types.size());
    for (const int i : ledger.outward_order()) {
      const auto& link = ledger.links()[i];
      types[i] = link.type.value_or(-1);
      runs[i] = link.length;
      if (!link.feed.link) continue;
      const int before = *link.feed.link;
      EXPECT_LE(link.capacity, ledger.links()[before].capacity);
      if (types[i] == types[before]) runs[i] += runs[before];
      if (types[i] == types[before] || spec.edges[i].oneway) continue;
      EXPECT_GE(runs[before], rules.levels[drawn.links[i].level].min_type_length);
    }
    return types;
  }

  Rules rules;
  TreeSpec spec;
  TreeDesign design;
};

// power-grid-model gives 4.61% for this cable and load, where the linear formula gives 4.39%.
TEST(Physics, AVoltageDropIsTheExactOne) {
  Sketch sketch("power", "levels = ['low voltage']");
  sketch.serve(sketch.link(0, 0, 300, 1), 0, 100);
  ASSERT_TRUE(sketch.is_valid());
  const Assessment found = sketch.assessed(sketch.priced());
  EXPECT_NEAR(found.link_drop.at(0), 4.61, 0.005);
  EXPECT_NEAR(found.readings.at(0).value_or(0), 400 * (1 - 0.0461), 0.02);
  EXPECT_NEAR(found.link_use.at(0), 100e3 / 0.95 / (std::sqrt(3) * 400 * (1 - 0.0461)) / 270, 1e-4);
}

TEST(Physics, ALimitThatIsBrokenIsNoted) {
  Sketch sketch("power", "levels = ['low voltage']");
  sketch.serve(sketch.link(0, 0, 400, 1), 0, 100);
  const Assessment found = sketch.assessed(sketch.priced());
  ASSERT_EQ(found.breaches.size(), 1);
  EXPECT_EQ(std::tie(found.breaches[0].kind, found.breaches[0].origin.id), std::tuple("limit-broken", "1"));
}

TEST(Physics, AHomeLosesItsWholeRouteAndEachSplitterTakesAWholeFibre) {
  Sketch sketch("fibre", R"(level.feeder.cables = [{ name = "2", fibres = 2, cost_per_metre = 1 },
                                                   { name = "4", fibres = 4, cost_per_metre = 2 }])");
  const int fork = sketch.link(0, 0, 2000, 0);
  for (int cabinets = 0; cabinets < 3; ++cabinets) {
    const int cabinet = sketch.link(fork, 0, 500, 0);
    sketch.design.facilities.push_back({cabinet, 1});
    sketch.serve(sketch.link(cabinet, 1, 500), 1, 2);
  }
  ASSERT_TRUE(sketch.is_valid());
  EXPECT_EQ(sketch.assessed(sketch.priced()).breaches.size(), 1);
  const Assessment found = sketch.assessed(with_drawn_sizes(sketch.rules, sketch.problem(), sketch.priced()));
  EXPECT_TRUE(found.breaches.empty());
  EXPECT_EQ(found.link_use.at(0), 0.75);
  EXPECT_NEAR(found.readings.at(0).value_or(0), 17.5 + 1.2 + 0.6 + 3 * 0.35, 1e-9);
}

TEST(DrawnSizes, NeverThickenAwayFromTheSourceAndRunForTheirLeastLength) {
  // Each link of 10 m ends at a customer, whose loads ask for the types 3, 2, 1, 1 and 0.
  const auto drawn = [](const std::vector<int>& types, int least) {
    Sketch sketch(
        "heat", "level.network = { simultaneity = false, min_type_length = " + std::to_string(least) + " }");
    const auto capacity = [&](int type) { return 0.99 * sketch.rules.sizes.link_types[0][type].capacity; };
    const std::vector<double> loads = {capacity(3) - capacity(2), capacity(2) - capacity(1), 0,
                                       capacity(1) - capacity(0), capacity(0)};
    for (int i = 0; i < std::ssize(loads); ++i) sketch.serve(sketch.link(i, 0, 10, types[i]), 0, loads[i]);
    sketch.spec.edges.back().oneway = true;
    return sketch.drawn_types();
  };
  EXPECT_EQ(drawn({3, 2, 1, 6, 0}, 0), (std::vector{3, 2, 1, 1, 0}));
  EXPECT_EQ(drawn({3, 2, 1, 1, 0}, 20), (std::vector{3, 3, 1, 1, 0}));
  EXPECT_EQ(drawn({3, 2, 1, 1, 0}, 40), (std::vector{3, 3, 3, 3, 0}));
}

// Loads and lengths are scaled up until `check` is about to refuse the design, so some safe limit binds.
TEST(Physics, WhatPassesTheSafeFiguresKeepsTheTrueLimits) {
  for (long seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const bool is_power = seed % 2 == 0;
    const std::string simultaneity = random.chance(0.5) ? "false" : "{ floor = 0.3, exponent = 0.5 }";
    Sketch sketch(is_power ? "power" : "heat",
                  is_power ? "power.cos_phi = " + std::to_string(random.uniform(0.6, 1)) +
                                 "\nlevel.'low voltage'.simultaneity = " + simultaneity +
                                 "\nlevel.'medium voltage'.reserve = 0"
                           : "heat.pump_head = " + std::to_string(random.uniform(0.8, 3)) +
                                 "\nlevel.network.simultaneity = " + simultaneity);
    const int level = sketch.rules.level_count() - 1;
    const double metres = std::pow(10, random.uniform(0, 2.7));
    const auto any_type = [&](int of) {
      return random.below(static_cast<int>(sketch.rules.sizes.link_types[of].size()));
    };
    std::vector<int> nodes = {is_power ? sketch.link(0, 0, std::pow(10, random.uniform(2, 6)), any_type(0))
                                       : 0};
    if (is_power) sketch.design.facilities = {{nodes[0], 1}};
    while (nodes.size() < 12) {
      nodes.push_back(sketch.link(nodes[random.below(static_cast<int>(nodes.size()))], level,
                                  random.uniform(0, metres), any_type(level)));
      sketch.serve(nodes.back(), level, random.uniform());
    }
    for (double factor = 1024; factor > 1.001; factor = std::sqrt(factor)) {
      const TreeSpec before = sketch.spec;
      for (TreeNode& node : sketch.spec.nodes) node.load *= factor;
      if (!sketch.is_valid()) sketch.spec = before;
    }
    ASSERT_TRUE(sketch.is_valid());
    for (const Note& breach : sketch.assessed(sketch.priced()).breaches) ADD_FAILURE() << to_string(breach);
    sketch.drawn_types();
  }
}

}  // namespace
}  // namespace tiernet::geo
