#include "geo/town_fixture.hpp"

namespace tiernet::geo {
namespace {

class RulesFile : public TownTest {
 protected:
  Rules read(const std::string& text) const { return read_rules("fibre", write("rules.toml", text)); }
  void expect_mistake(const std::string& text, const std::string& part) const {
    expect_error([&] { read(text); }, part);
  }
};

TEST_F(RulesFile, ChangesOnlyWhatItNames) {
  const Rules changed = read("[level.distribution]\nreach = false\n[trench.by_value]\nPrimary = 7.5\n");
  EXPECT_EQ(changed.levels[1].reach, kNoLimit);
  EXPECT_EQ(changed.levels[1].facility_capacity, 48);
  EXPECT_EQ(changed.trench.by_value.at("primary"), 7.5);
  EXPECT_EQ(changed.trench.by_value.at("motorway"), kNotAllowed);
}

TEST_F(RulesFile, APrintedPresetIsACompleteRulesFile) {
  for (const char* name : {"power", "heat"}) {
    const Rules printed = read(preset_text(name)), built_in = read_rules(name);
    EXPECT_EQ(printed.levels[1].name, built_in.levels[1].name);
    EXPECT_EQ(printed.levels[1].facility_cost, built_in.levels[1].facility_cost);
    EXPECT_EQ(printed.trench.by_value, built_in.trench.by_value);
  }
}

TEST_F(RulesFile, MayHaveAnyNumberOfLevels) {
  rules = read(
      "levels = ['feeder', 'distribution', 'tail']\n[level.tail]\ncost_per_metre = 1\nfacility_capacity = 8");
  customers("small;100;10;8\nmiddling;200;10;9\n");
  const auto plan = prepare();
  EXPECT_EQ(plan.problem.node(node(plan, "small")).level, 2);
  EXPECT_EQ(plan.problem.node(node(plan, "middling")).level, 1);
  rules = read("levels = ['feeder']");
  EXPECT_EQ(prepare().problem.level_count(), 1);
}

TEST_F(RulesFile, MistakesAreNamed) {
  expect_mistake("\n[drops]\nmax_lenght = 5",
                 R"(line 3: unknown key "drops.max_lenght"; did you mean "max_length")");
  expect_mistake("[level.feedr]\nreach = 5", "did you mean \"feeder\"");
  expect_mistake("default_load = -1", "default_load must be a number");
  expect_mistake("default_load = nan", "default_load must be a number");
  expect_mistake("levels = ['new']", "needs a cost_per_metre");
  expect_mistake("currency = ", "rules.toml: line 1");
  expect_error([] { read_rules("fiber"); }, "did you mean \"fibre\"");
}

}  // namespace
}  // namespace tiernet::geo
