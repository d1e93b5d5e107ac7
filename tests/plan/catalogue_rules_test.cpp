#include <numbers>

#include "support/town_fixture.hpp"
#include "tiernet/io.hpp"

namespace tiernet::geo {
namespace {

class Catalogues : public TownTest {
 protected:
  Rules read(const char* preset, const std::string& text, const TownFacts& facts = {}) const {
    return parse_rules(preset, read_rules_file(write("rules.toml", text)), facts);
  }
  void expect_mistake(const char* preset, const std::string& text, const std::string& part) const {
    expect_error([&] { read(preset, text); }, part);
  }
  static std::vector<std::string> level_names(const Rules& some) {
    std::vector<std::string> names(some.levels.size());
    std::ranges::transform(some.levels, names.begin(), &LevelRules::name);
    return names;
  }
};

TEST_F(Catalogues, CablesComeFromACsvFileBesideTheRules) {
  write("cables.csv",
        "Name;R (Ohm/km);X;Ampacity;Cost per metre;Maker\nthick;0,3;0,4;200;30;B\nthin;0,6;0,8;100;12,5;A\n");
  const Rules power = read(
      "power",
      "power.cos_phi = 1\n[level.'low voltage']\ncables = 'cables.csv'\nparallel_runs = 2\nreserve = 0.5\n");
  const std::vector<LinkType>& types = power.sizes.link_types.at(1);
  ASSERT_EQ(types.size(), 3);
  EXPECT_EQ(std::tie(types[0].name, types[2].name), std::tuple("thin", "2 x thick"));
  EXPECT_EQ(std::tie(power.levels[1].cost_per_metre, types[0].cost, types[2].cost),
            std::tuple(12.5, 0, 47.5));
  EXPECT_NEAR(types[0].capacity, 0.5 * std::numbers::sqrt3 * 0.38 * 100, 1e-9);
  EXPECT_NEAR(types[0].drop, 100 * 1.0 / (400 * 380), 1e-12);
  EXPECT_DOUBLE_EQ(types[2].drop, types[1].drop / 2);
}

// Haaland's formula gives 182.5 kW for this pipe and these temperatures.
TEST_F(Catalogues, APipeHoldsWhatKeepsItsGradientAndPaysForItsLostHeat) {
  const Rules heat = read("heat", R"(
    heat = { supply_temperature = 70, return_temperature = 55, roughness = 0.01, lost_heat_price = 0.1, lost_heat_years = 10 }
    level.network.pipes = [{ name = "DN50", inner_diameter = 54.5, heat_loss = 0.2, cost_per_metre = 100 }])");
  EXPECT_NEAR(heat.sizes.link_types.at(0).at(0).capacity, 182.5, 0.03 * 182.5);
  EXPECT_NEAR(heat.levels[0].cost_per_metre, 100 + 0.2 * (60 + 45) * 8.76 * 10 * 0.1, 0.01);
}

TEST_F(Catalogues, FrozenGroundTakesMoreHeat) {
  EXPECT_GT(read("heat", "heat.ground_temperature = -4").levels[0].cost_per_metre,
            read("heat", "heat.ground_temperature = 0").levels[0].cost_per_metre);
  expect_mistake("heat", "heat.ground_temperature = -60", "a number from -50 to 200");
}

TEST_F(Catalogues, TheOpticalBudgetIsSharedBetweenTheLevels) {
  const double left = 28 - 3 - 17.5 - 4 * 0.3 - 6 * 0.1;
  EXPECT_NEAR(read_rules("fibre").sizes.max_drop.at(0), left - 0.6 * 0.35, 1e-9);
  const TreeSizes sizes = read("fibre", "level.distribution.reach = false").sizes;
  EXPECT_NEAR(sizes.max_drop.at(0) + sizes.max_drop.at(1), left, 1e-9);
  EXPECT_EQ(sizes.link_types[0][0].capacity, 24 * 32);
  expect_mistake("fibre", "fibre.budget = 20", "leaves nothing for the fibre");
}

TEST_F(Catalogues, MistakesAreNamed) {
  const std::string low = "[level.'low voltage']\n";
  expect_mistake("power", low + "cables = [{ name = 'a', r = 1, x = 1, cost_per_metre = 1 }]",
                 R"(line 2: level.low voltage.cables: "a" has no ampacity)");
  expect_mistake("power", low + "transformers = [{ name = 'a', kwa = 1, cost = 1 }]",
                 R"(did you mean "kva")");
  expect_mistake("power", low + "transformers = [{ name = 'a', kva = 0, cost = 1 }]", "above 0");
  expect_mistake("power", low + "transformers = [{ name = 'a', kva = 9, cost = 1 }]\nfacility_cost = 1",
                 "remove one of them");
  expect_mistake("power", low + "cables = []", "one table or more");
  expect_mistake("power", low + "cables = 'absent.csv'", "absent.csv: cannot open it");
  expect_mistake("power", low + "voltage = 0.4", "in volts");
  expect_mistake("heat", "level.network.pipes = [{ name = 'a', inner_diameter = 0.05, cost_per_metre = 1 }]",
                 "in millimetres");
  expect_mistake("heat", "heat.return_temperature = 90", "above return_temperature");
  expect_mistake("fibre", "level.feeder.ducts = [{ name = 'a', fibres = 12, cost_per_metre = 1 }]",
                 "no duct takes");
  write("pipes.csv", "name,inner_diameter,cost_per_metre,heat_los\na,50,1,1\n");
  expect_mistake("heat", "level.network.pipes = 'pipes.csv'",
                 R"(pipes.csv: line 1: unknown column "heat_los")");
}

TEST_F(Catalogues, AFlatPriceOrCapacityTakesTheRestFromTheFirstRelease) {
  const Rules links = read("power", "level.'low voltage'.cost_per_metre = 20");
  EXPECT_TRUE(links.sizes.link_types.at(1).empty());
  EXPECT_FALSE(links.sizes.link_types[0].empty() || links.sizes.facility_types.at(0).empty());
  EXPECT_EQ(std::tuple(links.levels[1].reach, links.default_load, links.sizes.simultaneity.size()),
            std::tuple(500, 4, 0));

  const Rules facility = read("power", "level.'low voltage'.facility_capacity = 250");
  EXPECT_TRUE(facility.sizes.facility_types.empty());
  EXPECT_EQ(std::tie(facility.levels[1].facility_cost, facility.levels[1].facility_capacity),
            std::tuple(35000, 250));

  EXPECT_TRUE(read("power", "default_load = 5").sizes.simultaneity.empty());
  EXPECT_EQ(read("power", "default_peak_load = 20").sizes.simultaneity.size(), 2);
  EXPECT_EQ(read("power", "currency = 'CHF'").default_load, 30);
}

TEST_F(Catalogues, WhateverNamesTheHeatPresetsFirstLevelsGetsBoth) {
  const std::vector<std::string> both = {"mains", "distribution"};
  EXPECT_EQ(level_names(read_rules("heat")), std::vector<std::string>{"network"});
  const Rules by_rule = read("heat", "level.distribution.reach = 300");
  EXPECT_EQ(level_names(by_rule), both);
  EXPECT_EQ(std::tie(by_rule.levels[1].facility_cost, by_rule.levels[1].reach), std::tuple(60000, 300));
  EXPECT_FALSE(by_rule.sizes.link_types.at(1).empty());
  EXPECT_EQ(level_names(parse_rules("heat", {}, {.level_names = {"mains"}})), both);
  EXPECT_EQ(level_names(parse_rules("heat", {}, {.has_sites = true})), both);
}

TEST_F(Catalogues, WhatExistsIsSizedOnlyIfTheRulesAskForIt) {
  const Rules unknown = parse_rules("fibre", {}, {.has_cables = true});
  EXPECT_TRUE(unknown.sizes.link_types.empty());
  EXPECT_EQ(unknown.notes.at(0).kind, "not-sized");
  EXPECT_EQ(read("fibre", preset_text("fibre"), {.has_cables = true}).sizes.link_types.size(), 2);
}

TEST_F(Catalogues, APrintedPresetIsACompleteRulesFile) {
  const auto problem_under = [&](const Rules& some) {
    rules = some;
    return to_json(prepare().problem);
  };
  for (const char* name : {"fibre", "power", "heat"})
    EXPECT_EQ(problem_under(read("fibre", preset_text(name))), problem_under(read_rules(name))) << name;
}

TEST_F(Catalogues, ThePresetsOfTheFirstReleaseAreFlatUnderAnyPreset) {
  const std::filesystem::path folder = TIERNET_SHARED_DIR "/cases/rules-1";
  if (!exists(folder)) GTEST_SKIP() << "../shared is absent";
  for (const std::string name : {"fibre", "power", "heat"}) {
    rules = read_rules(name, folder / (name + ".toml"));
    const std::string problem = to_json(prepare().problem);
    for (const char* field : {"_types", "simultaneity", "drop_exponent", "max_drop"})
      EXPECT_EQ(problem.find(field), std::string::npos) << name;
    rules = read_rules("fibre", folder / (name + ".toml"));
    EXPECT_EQ(to_json(prepare().problem), problem);
  }
}

TEST_F(Catalogues, ACustomerThatNoLinkCanServeIsLeftOutWithTheReason) {
  rules = read("heat", R"(heat.pump_head = 1
    level.network = { parallel_runs = 1, pipes = [{ name = "a", inner_diameter = 30, cost_per_metre = 1 }] })");
  customers("small;100;10;5\nlarge;100;-10;500\nfar;900;10;50\n");
  const TownProblem plan = prepare();
  EXPECT_EQ(reason(plan, "small"), "served");
  EXPECT_NE(reason(plan, "large").find("more than the largest"), std::string::npos);
  EXPECT_NE(reason(plan, "far").find("drop too much"), std::string::npos);
}

}  // namespace
}  // namespace tiernet::geo
