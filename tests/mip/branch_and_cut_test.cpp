#include "mip/branch_and_cut.hpp"

#include <algorithm>
#include <cmath>

#include "support/seeds.hpp"

namespace tiernet::testing {
namespace {

using namespace mip;

// A binary program whose rows are only handed over when they are violated.
struct LazyRows : Model {
  std::vector<Column> columns;
  std::vector<Constraint> rows;
  double best = kInfinity;

  static bool violates(const Constraint& row, std::span<const double> x) { return row.violation(x) > 1e-4; }
  double value(std::span<const double> x) const {
    if (std::ranges::any_of(rows, [&](const Constraint& row) { return violates(row, x); })) return kInfinity;
    double sum = 0;
    for (std::size_t i = 0; i < columns.size(); ++i) sum += columns[i].cost * std::round(x[i]);
    return sum;
  }
  double cutoff() const override { return best - 1; }
  void separate(std::span<const double> x, const Stop&, std::vector<Constraint>& cuts) override {
    std::ranges::copy_if(rows, std::back_inserter(cuts),
                         [&](const Constraint& row) { return violates(row, x); });
  }
  void find_solutions(std::span<const double> x, bool whole, const Stop&) override {
    if (whole) best = std::min(best, value(x));
  }
};

constexpr int kColumns = 10;

LazyRows random_program(Random& random) {
  LazyRows model;
  // Large costs that differ by single units are where an LP solver's tolerances would give a wrong answer.
  const double unit = random.chance(0.5) ? 1 : 1e12;
  for (int column = 0; column < kColumns; ++column) {
    model.columns.push_back({unit * random.between(-3, 5) + random.between(0, 3), 0, 1, random.between(1, 2),
                             random.chance(0.5)});
  }
  for (int count = random.between(2, 6); count > 0; --count) {
    Constraint& row = model.rows.emplace_back();
    for (int column = 0; column < kColumns; ++column) row.add(column, random.between(-4, 7));
    row.lower = random.between(0, 12);
    row.upper = row.lower + random.between(0, 8);
  }
  return model;
}

double enumerated_optimum(const LazyRows& model) {
  double optimum = kInfinity;
  for (int set = 0; set < 1 << kColumns; ++set) {
    std::vector<double> x(kColumns);
    for (int column = 0; column < kColumns; ++column) x[column] = set >> column & 1;
    optimum = std::min(optimum, model.value(x));
  }
  return optimum;
}

TEST(BranchAndCut, StaysExactWhenEveryLpFails) {
  for_each_seed(10, [](Random& random) {
    LazyRows model = random_program(random);
    model.columns.front().resting = false;
    const double optimum = enumerated_optimum(model);
    // It holds for every point, but CLP abandons a program with such a weight.
    const Constraint poison{{0}, {1e21}, 0, kInfinity};
    ASSERT_EQ(LinearProgram(model.columns, {poison}).solve(Stop()), LinearProgram::Result::unfinished);
    BranchAndCut driver(model.columns, {poison}, {}, model);
    while (!driver.finished()) {
      driver.run(1, Stop());
      ASSERT_LE(std::min(driver.bound(), model.best), optimum);
    }
    EXPECT_EQ(model.best, optimum);
  });
}

TEST(BranchAndCut, EndsThoughACutIsFoundForEver) {
  struct Insistent : LazyRows {
    void separate(std::span<const double>, const Stop&, std::vector<Constraint>& cuts) override {
      cuts.push_back({{0}, {1}, 0, 1});
    }
  } model;
  model.columns = {{-3, 0, 1}};
  BranchAndCut driver(model.columns, {}, {}, model);
  driver.run(100'000'000, Stop());
  EXPECT_TRUE(driver.finished());
  EXPECT_EQ(model.best, -3);
}

TEST(BranchAndCut, MatchesEnumerationAndNeverOverstatesItsBound) {
  long branchings = 0;
  int infeasible = 0;
  for_each_seed(300, [&](Random& random) {
    LazyRows model = random_program(random);
    const double optimum = enumerated_optimum(model);
    BranchAndCut driver(model.columns, {model.rows.front()}, {}, model);
    // Half of the time a second driver takes over nodes whenever it is idle.
    BranchAndCut second(model.columns, {model.rows.front()}, {}, model);
    const bool shares = random.chance(0.5);
    for (bool is_busy = false; !driver.finished() || is_busy; is_busy = is_busy && !second.finished()) {
      driver.run(1, Stop());
      if (shares && !is_busy && driver.can_share()) {
        driver.share_with(second);
        is_busy = true;
      }
      if (is_busy) second.run(1, Stop());
      ASSERT_LE(std::min({driver.bound(), is_busy ? second.bound() : kInfinity, model.best}), optimum);
    }
    EXPECT_EQ(model.best, optimum);
    branchings += driver.branchings();
    infeasible += static_cast<int>(optimum == kInfinity);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(branchings, 100);
  EXPECT_GT(infeasible, 10);
}

}  // namespace
}  // namespace tiernet::testing
