#include "support/town_fixture.hpp"

namespace tiernet::geo {
namespace {

class RulesFileTest : public TownTest {
 protected:
  Rules read(const std::string& text) const { return read_rules("fibre", write("rules.toml", text)); }
  void expect_mistake(const std::string& text, const std::string& part) const {
    expect_error([&] { read(text); }, part);
  }
};

TEST_F(RulesFileTest, ChangesOnlyWhatItNames) {
  const Rules changed = read("[level.distribution]\nreach = false\n[trench.by_value]\nPrimary = 7.5\n");
  EXPECT_EQ(changed.levels[1].reach, kNoLimit);
  EXPECT_EQ(changed.sizes.facility_types.at(0).at(0).capacity, 48);
  EXPECT_EQ(changed.trench.by_value.at("primary"), 7.5);
  EXPECT_EQ(changed.trench.by_value.at("motorway"), kNotAllowed);
}

TEST_F(RulesFileTest, OfVersionOneOpensWhole) {
  const Rules own = read_rules("fibre", TIERNET_SAMPLES_DIR "/rules/every-key.toml");
  const auto level = [&](int index) {
    const LevelRules& it = own.levels.at(index);
    return std::tuple(it.name, it.cost_per_metre, it.reach, it.facility, it.facility_cost,
                      it.facility_capacity);
  };
  EXPECT_EQ(std::tie(own.currency, own.load_unit, own.default_load), std::tuple("CHF", "flats", 2));
  EXPECT_EQ(level(0), std::tuple("feeder", 7, kNoLimit, "facility", 0, kNoLimit));
  EXPECT_EQ(level(1), std::tuple("distribution", 2.5, 800, "cabinet", 4200, 96));
  EXPECT_EQ(level(2), std::tuple("street drop", 1, 150, "splitter", 300, kNoLimit));
  const auto& [per_metre, attributes, by_value] = own.trench;
  EXPECT_EQ(std::tie(per_metre, attributes.at(0), by_value.at("cobblestone"), by_value.at("steps")),
            std::tuple(95.5, "surface", 160, kNotAllowed));
  const auto& [digging, longest, choices, merge, crosses, saving_factor] = own.drops;
  EXPECT_EQ(std::tie(digging, longest, choices, merge, crosses), std::tuple(25, 80, 2, 3, true));
  const auto& [snap, to_source, bridge, tunnel, layer] = own.streets;
  EXPECT_EQ(std::tie(snap, to_source, bridge, tunnel, layer),
            std::tuple(0.25, 500, "is_bridge", "is_tunnel", "storey"));
  const auto& [id, load, tier, prize, x, y] = own.customers;
  EXPECT_EQ(std::tie(id, load, tier, prize, x, y),
            std::tuple("address", "flats", "tier", "worth", "east", "north"));
  const auto& [duct, cable, facility, joins] = own.existing;
  EXPECT_EQ(std::tie(duct, cable, facility, joins), std::tuple(0.2, 0.05, 0.5, 4));
}

TEST_F(RulesFileTest, IsReadAsPeopleTypeIt) {
  EXPECT_EQ(read("[Level.Distribution]\nREACH\u00a0= 250\n").levels[1].reach, 250);
  expect_mistake("[drops]\nchoices = 1\nChoices = 2\n", "given twice");
  expect_mistake("default_load = 1,5\n", "write numbers like 1234.5");
  expect_mistake("currency = \u201cEUR\u201d\n", "straight quotes");
  expect_mistake("default_load = \"2\"\n", "without quotes");
  expect_mistake("\n", "the file is empty");
}

TEST_F(RulesFileTest, NotesTrenchPricesThatWouldNotCount) {
  EXPECT_NE(read("[trench]\ncost_per_metre = 1000\n").notes.at(0).text.find("trench.attributes = []"),
            std::string::npos);
  EXPECT_NE(read("[trench.by_value]\nresidental = 9\n").notes.at(0).text.find("\"residential\""),
            std::string::npos);
  EXPECT_TRUE(read("[trench]\ncost_per_metre = 1000\nattributes = []\n").notes.empty());
}

TEST_F(RulesFileTest, MayHaveAnyNumberOfLevels) {
  rules = read(
      "levels = ['feeder', 'distribution', 'tail']\n[level.tail]\ncost_per_metre = 1\nfacility_capacity = 8");
  customers("small;100;10;8\nmiddling;200;10;9\n");
  const auto plan = prepare();
  EXPECT_EQ(plan.problem.node(node(plan, "small")).level, 2);
  EXPECT_EQ(plan.problem.node(node(plan, "middling")).level, 1);
  rules = read("levels = ['feeder']");
  EXPECT_EQ(prepare().problem.level_count(), 1);
}

TEST_F(RulesFileTest, MistakesAreNamed) {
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
