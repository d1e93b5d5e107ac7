#include "support/seeds.hpp"
#include "tree/enumeration.hpp"
#include "tree/random_problem.hpp"

namespace tiernet::testing {
namespace {

void expect_enumerated_optimum(const TreeProblem& problem, Random& random) {
  const auto optimum = enumerated_optimum(problem);
  SolveOptions options;
  options.seed = random.next();
  options.threads = random.between(1, 2);
  options.on_progress = [&](const Progress& progress) {
    EXPECT_LE(progress.bound.value_or(0), optimum.value_or(kNotAllowed) * (1 + 1e-12));
  };
  const TreeDesign design = solve(problem, options);
  ASSERT_EQ(design.status, optimum ? Status::optimal : Status::infeasible);
  if (!optimum) return;
  EXPECT_NEAR(*design.objective, *optimum, 1e-8 * *optimum);
  EXPECT_LE(*design.bound, *optimum * (1 + 1e-12));
  EXPECT_TRUE(check(problem, design).violations.empty());
}

TEST(Solve, MatchesEnumeration) {
  for_each_seed(
      3000, [](Random& random) { expect_enumerated_optimum(TreeProblem(random_spec(random, 7)), random); });
}

TEST(Solve, MatchesEnumerationUnderLimits) {
  for_each_seed(1500, [](Random& random) {
    TreeSpec spec = random_spec(random, 6);
    add_limits(spec, random);
    expect_enumerated_optimum(TreeProblem(std::move(spec)), random);
  });
}

}  // namespace
}  // namespace tiernet::testing
