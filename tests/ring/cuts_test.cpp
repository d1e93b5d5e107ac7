#include "ring/cuts.hpp"

#include <map>

#include "ring/random_ring.hpp"
#include "support/all_cycles.hpp"
#include "support/seeds.hpp"

namespace tiernet::testing {
namespace {

std::vector<ring::Ring> rings_in_scope(const ring::Formulation& formulation) {
  const ring::Instance& instance = formulation.instance();
  std::vector<ring::Ring> rings;
  for_each_cycle(instance.node_count(), instance.edges, [&](const auto& nodes, const auto& edges) {
    const int size = static_cast<int>(nodes.size());
    if (size < formulation.scope().min_nodes || size > formulation.scope().max_nodes) return;
    if (instance.excess(instance.totals({nodes, edges})) == 0) rings.push_back({nodes, edges});
  });
  return rings;
}

ring::Scope random_scope(const ring::Instance& instance, Random& random) {
  ring::Scope scope{instance.min_nodes, instance.max_nodes, std::vector<char>(instance.edges.size(), 1)};
  if (random.chance(0.5))
    scope.min_nodes = scope.max_nodes = random.between(scope.min_nodes, scope.max_nodes);
  scope.convex = instance.has_many_pairs() && instance.min_revenue == -kNoLimit && random.chance(0.4);
  return scope;
}

// Runs a cutting loop under random costs, and holds every row against every ring.
TEST(RingCuts, HoldForAllRings) {
  std::map<std::string, int> found;
  for_each_seed(250, [&](Random& random) {
    const ring::Instance instance(random_ring(random, random.between(8, 11), 0.45));
    if (ring::node_bound(instance) == kNotAllowed) return;
    const ring::Formulation formulation(instance, random_scope(instance, random));
    std::vector<mip::Column> columns = formulation.columns();
    std::vector<std::vector<double>> points;
    std::vector<mip::Constraint> corrections;
    for (const ring::Ring& one : rings_in_scope(formulation)) {
      const std::vector<double>& x = points.emplace_back(formulation.point(one));
      double cost = 0;
      for (std::size_t column = 0; column < x.size(); ++column) {
        ASSERT_TRUE(columns[column].lower <= x[column] && x[column] <= columns[column].upper);
        cost += columns[column].cost * x[column];
      }
      const double objective = instance.totals(one).objective();
      ASSERT_LE(cost, objective + 1e-12 * instance.typical_amount);
      ASSERT_LE(ring::node_bound(instance), objective);
      const auto correction = formulation.correction(one.nodes);
      if (correction && corrections.size() < 5) corrections.push_back(*correction);
      if (correction || !formulation.scope().convex) {
        ASSERT_NEAR(cost, objective, 1e-8 * instance.typical_amount);
      }
    }
    const auto verify = [&](const std::vector<mip::Constraint>& rows, const std::string& family) {
      for (const mip::Constraint& row : rows) {
        for (const auto& x : points)
          ASSERT_LE(row.violation(x), 1e-9 * (1 + instance.typical_amount)) << family;
        found[family] += static_cast<int>(!points.empty());
      }
    };
    verify(formulation.constraints(), "rows");
    verify(corrections, "corrections");

    for (int pass = 0; pass < 3; ++pass) {
      for (mip::Column& column : columns) column.cost = random.uniform(-1, 1);
      mip::LinearProgram lp(columns, formulation.constraints());
      for (int round = 0; round < 6 && lp.solve(Stop()) == mip::LinearProgram::Result::solved; ++round) {
        const std::vector<double> x(lp.point().begin(), lp.point().end());
        ring::Support support(formulation, x);
        mip::CutSelection selection(x, 20);
        const auto take = [&](const std::string& family) {
          std::vector<mip::Constraint> cuts;
          selection.move_to(cuts);
          verify(cuts, family);
          lp.add_cuts(std::move(cuts));
        };
        separate_fans(support, selection);
        take("fans");
        separate_subtours(support, random, Stop(), selection);
        take("subtours");
        separate_combs(support, random, Stop(), selection);
        take("combs");
        separate_products(support, selection);
        take("products");
        separate_triangles(support, Stop(), selection);
        take("triangles");
      }
    }
  });
  if (!runs_all_seeds()) return;
  for (const char* family : {"rows", "corrections", "fans", "subtours", "combs", "products", "triangles"}) {
    EXPECT_GT(found[family], 0) << family;
  }
}

}  // namespace
}  // namespace tiernet::testing
