#include <algorithm>
#include <bit>
#include <cmath>

#include "mip/branch_and_cut.hpp"
#include "support/seeds.hpp"

namespace tiernet::testing {
namespace {

using namespace mip;

constexpr int kItems = 8;
constexpr int kAllItems = (1 << kItems) - 1;

// Set partitioning with Ryan-Foster branching. It starts with no columns, so its first LP is infeasible.
struct Partitioning : Model, Pricer {
  std::vector<double> cost;  // By set; infinite where there is no such column.
  std::vector<int> sets;
  std::vector<int> decisions;  // Twice a set of two items, plus one if they go together.
  double best = kInfinity;

  bool fits(int set) const {
    return std::ranges::all_of(decisions, [&](int decision) {
      return std::popcount(static_cast<unsigned>(set & decision / 2)) != (decision % 2 == 1 ? 1 : 2);
    });
  }
  double cutoff() const override { return best - 1; }
  void separate(std::span<const double>, const Stop&, std::vector<Constraint>&) override {}
  void find_solutions(std::span<const double> x, bool whole, const Stop&) override {
    double sum = 0;
    for (std::size_t column = 0; column < sets.size(); ++column) sum += x[column] * cost[sets[column]];
    if (whole) best = std::min(best, std::round(sum));
  }
  void enter(std::span<const int> made) override { decisions.assign(made.begin(), made.end()); }
  bool allows(int column) const override { return fits(sets[column]); }
  Proof price(const LinearProgram& lp, bool with_costs, const Stop&, std::vector<NewColumn>& found) override {
    double least = 0;
    int chosen = 0;
    for (int set = 1; set <= kAllItems; ++set) {
      if (cost[set] == kInfinity || !fits(set)) continue;
      double reduced = with_costs ? cost[set] : 0;
      for (int item = 0; item < kItems; ++item) reduced -= (set >> item & 1) * lp.duals()[item];
      if (reduced < least) std::tie(least, chosen) = std::pair(reduced, set);
    }
    if (least < -1e-6) {
      sets.push_back(chosen);
      found.push_back({{cost[chosen], 0, 2}, {}, {}});
      for (int item = 0; item < kItems; ++item) {
        if ((chosen >> item & 1) != 0) found.back().add(item, 1);
      }
    }
    return {kItems * (least - 1e-10)};
  }
  std::optional<std::array<int, 2>> split(std::span<const double> x) override {
    for (int two = 3; two <= kAllItems; ++two) {
      if (std::popcount(static_cast<unsigned>(two)) != 2) continue;
      double together = 0;
      for (std::size_t column = 0; column < sets.size(); ++column) {
        if ((sets[column] & two) == two) together += x[column];
      }
      if (!is_whole(together)) return std::array{2 * two + 1, 2 * two};
    }
    return std::nullopt;
  }
};

TEST(BranchAndPrice, KeepsTheBoundOfANodeWhoseLpFails) {
  Partitioning model;
  model.cost.assign(kAllItems + 1, 1);
  model.sets = {kAllItems};
  std::vector<Constraint> rows(kItems, {{0}, {1}, 1, 1});
  rows.push_back({{0}, {1e21}, 0, kInfinity});  // CLP abandons a program with such a weight.
  BranchAndCut driver({{1, 0, 2, 0}}, rows, {}, model, {}, &model);
  driver.run(1'000'000, Stop());
  EXPECT_TRUE(driver.finished());
  EXPECT_EQ(model.best, kInfinity);
  EXPECT_LE(driver.bound(), 1);
}

TEST(BranchAndPrice, MatchesEnumerationAndNeverOverstatesItsBound) {
  long branchings = 0;
  int infeasible = 0;
  for_each_seed(200, [&](Random& random) {
    Partitioning model;
    const double density = random.uniform(0.05, 0.5);
    std::vector<double> optimum(kAllItems + 1, kInfinity);
    optimum[0] = 0;
    for (int set = 0; set <= kAllItems; ++set) {
      model.cost.push_back(set > 0 && random.chance(density) ? random.between(-5, 30) : kInfinity);
      for (int part = set; part > 0; part = (part - 1) & set) {
        optimum[set] = std::min(optimum[set], model.cost[part] + optimum[set ^ part]);
      }
    }
    BranchAndCut driver({}, std::vector<Constraint>(kItems, {{}, {}, 1, 1}), {}, model, {.typical_cost = 10},
                        &model);
    while (!driver.finished()) {
      driver.run(1, Stop());
      ASSERT_LE(std::min(driver.bound(), model.best), optimum.back());
    }
    EXPECT_EQ(model.best, optimum.back());
    EXPECT_EQ(driver.bound(), kInfinity);
    branchings += driver.branchings();
    infeasible += static_cast<int>(optimum.back() == kInfinity);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(branchings, 100);
  EXPECT_GT(infeasible, 5);
}

}  // namespace
}  // namespace tiernet::testing
