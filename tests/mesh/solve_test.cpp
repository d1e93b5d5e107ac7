#include "mesh/lagrangian_search.hpp"
#include "mesh/path_model.hpp"
#include "support/all_paths.hpp"
#include "support/known_optima.hpp"
#include "support/messages.hpp"
#include "support/seeds.hpp"
#include "support/wide_amounts.hpp"

namespace tiernet::testing {
namespace {

MeshSpec random_mesh(Random& random, bool with_capacities) {
  MeshSpec spec;
  const double unit = std::vector{1.0, 1.0, 0.01, 1e6, 1 / 3.0}[random.below(5)];
  const int group_count = random.chance(0.5) ? random.between(2, with_capacities ? 3 : 5) : 0;
  const int count =
      group_count > 0 ? group_count + random.between(0, 3) : random.between(3, with_capacities ? 5 : 7);
  for (int group = 0; group < group_count; ++group) spec.groups.push_back("g" + std::to_string(group));
  for (int node = 0; node < count; ++node) {
    MeshNode& added = spec.nodes.emplace_back();
    added.id = std::to_string(node);
    if (group_count == 0) continue;
    added.group = node < group_count ? node : random.below(group_count);
    added.hub_cost = unit * random.below(6);
  }
  const int most_fixed = random.chance(0.5) ? 4 : 25;
  for (int left = (group_count > 0 ? 2 : 1) * random.between(5, with_capacities ? 8 : 11); left > 0; --left) {
    spec.edges.push_back({random.below(count),
                          random.below(count),
                          unit * random.below(most_fixed),
                          unit * random.below(4),
                          with_capacities && random.chance(0.8) ? random.between(0, 7) : kNoLimit,
                          {}});
  }
  const int ends = group_count > 0 ? group_count : count;
  for (int left = random.between(1, with_capacities ? 4 : 9); left > 0; --left) {
    spec.demands.push_back(
        {random.below(ends), random.below(ends), random.below(8) / (with_capacities ? 2.0 : 1.0)});
  }
  spec.splittable = random.chance(0.5);
  return spec;
}

// Tries every choice of hubs and every set of links between them.
class MeshEnumeration {
 public:
  explicit MeshEnumeration(const MeshSpec& spec) : spec_(spec) {}

  double optimum() {
    if (hubs_.size() == spec_.groups.size()) return choose_links(0);
    double best = kNotAllowed;
    for (int node = 0; node < std::ssize(spec_.nodes); ++node) {
      if (spec_.nodes[node].group != std::ssize(hubs_)) continue;
      hubs_.push_back(node);
      best = std::min(best, spec_.nodes[node].hub_cost + optimum());
      hubs_.pop_back();
    }
    return best;
  }

 private:
  double choose_links(std::size_t index) {
    if (index == spec_.edges.size()) return route_all();
    const MeshEdge& edge = spec_.edges[index];
    const double without = choose_links(index + 1);
    const auto is_hub = [&](int node) { return hubs_.empty() || std::ranges::count(hubs_, node) > 0; };
    if (edge.from == edge.to || !is_hub(edge.from) || !is_hub(edge.to)) return without;
    links_.push_back(edge);
    const double with = edge.cost + choose_links(index + 1);
    links_.pop_back();
    return std::min(with, without);
  }

  double route_all() {
    paths_.clear();
    for (const Demand& demand : spec_.demands) {
      const int from = hubs_.empty() ? demand.from : hubs_[demand.from];
      const int to = demand.volume == 0 ? from : hubs_.empty() ? demand.to : hubs_[demand.to];
      if (paths_.emplace_back(all_paths(static_cast<int>(spec_.nodes.size()), links_, from, to)).empty())
        return kNotAllowed;
    }
    if (std::ranges::all_of(links_, [](const MeshEdge& link) { return link.capacity == kNoLimit; })) {
      double sum = 0;
      for (std::size_t index = 0; index < paths_.size(); ++index) {
        double least = kNotAllowed;
        for (const auto& path : paths_[index]) least = std::min(least, cost_of(index, path));
        sum += least;
      }
      return sum;
    }
    return spec_.splittable ? route_split() : route_whole(0);
  }

  double cost_of(std::size_t demand, const std::vector<int>& path) const {
    double sum = 0;
    for (const int link : path) sum += links_[link].unit_cost * spec_.demands[demand].volume;
    return sum;
  }

  double route_whole(std::size_t index) {
    if (std::ranges::any_of(links_, [](const MeshEdge& link) { return link.capacity < 0; }))
      return kNotAllowed;
    if (index == paths_.size()) return 0;
    double best = kNotAllowed;
    for (const auto& path : paths_[index]) {
      for (const int link : path) links_[link].capacity -= spec_.demands[index].volume;
      best = std::min(best, cost_of(index, path) + route_whole(index + 1));
      for (const int link : path) links_[link].capacity += spec_.demands[index].volume;
    }
    return best;
  }

  double route_split() const {
    std::vector<mip::Column> columns;
    std::vector<mip::Constraint> rows(links_.size() + paths_.size(), {{}, {}, 1, 1});
    for (std::size_t link = 0; link < links_.size(); ++link) rows[link] = {{}, {}, 0, links_[link].capacity};
    for (std::size_t index = 0; index < paths_.size(); ++index) {
      for (const auto& path : paths_[index]) {
        for (const int link : path)
          rows[link].add(static_cast<int>(columns.size()), spec_.demands[index].volume);
        rows[links_.size() + index].add(static_cast<int>(columns.size()), 1);
        columns.push_back({cost_of(index, path), 0, 1, 0});
      }
    }
    mip::LinearProgram lp(columns, rows);
    if (lp.solve(Stop()) == mip::LinearProgram::Result::infeasible) return kNotAllowed;
    double sum = 0;
    for (std::size_t column = 0; column < columns.size(); ++column)
      sum += columns[column].cost * lp.point()[column];
    return sum < 1e-9 * std::ranges::max(columns, {}, &mip::Column::cost).cost ? 0 : sum;
  }

  const MeshSpec& spec_;
  std::vector<int> hubs_;
  std::vector<MeshEdge> links_;
  std::vector<std::vector<std::vector<int>>> paths_;
};

// `search(instance, record)` must settle the problem with no heuristic, and no rounding of bounds.
template <class Search>
void expect_exact(int seeds, bool with_capacities, const Search& search) {
  int infeasible = 0;
  for_each_seed(seeds, [&](Random& random) {
    const MeshProblem problem(random_mesh(random, with_capacities));
    const double optimum = MeshEnumeration(problem.spec()).optimum();
    const MeshDesign design = solve(problem, on_threads(random.between(1, 2)));
    expect_optimum(design, optimum);
    EXPECT_EQ(design.reasons.empty(), optimum != kNotAllowed);
    infeasible += static_cast<int>(optimum == kNotAllowed);
    if (!design.reasons.empty() && mentions(design.reasons[0], "has no path")) return;

    const SolveOptions options;
    Monitor monitor(options);
    CostGrid grid;
    grid.dissolve();
    mesh::MeshRecord record(problem, monitor, grid);
    record.offer_bound(0);
    search(mesh::Instance(problem.spec()), record);
    expect_optimum(record.result(), optimum);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(infeasible, 0);
}

TEST(Mesh, MatchesEnumerationWithoutCapacities) {
  expect_exact(150, false, [](const mesh::Instance& instance, mesh::MeshRecord& record) {
    mesh::LagrangianSearch search(instance, record, 0, Stop(), false);
    while (!search.finished() && !record.settled()) {
      search.step(Stop());
      record.offer_search_bound(search.bound());
    }
  });
}

TEST(Mesh, MatchesEnumerationWithCapacities) {
  expect_exact(400, true, [](const mesh::Instance& instance, mesh::MeshRecord& record) {
    mesh::PathModel model(instance, record, 0, false);
    while (!model.driver().finished() && !record.settled()) {
      model.driver().run(1, Stop());
      record.offer_search_bound(model.driver().bound());
    }
  });
}

// Traffic costs are products, so unit costs get the digits that the volumes leave.
void widen_costs(MeshSpec& spec, WideAmounts& amounts, int volume_digits) {
  for (MeshNode& node : spec.nodes) amounts.replace(node.hub_cost);
  for (MeshEdge& edge : spec.edges) {
    amounts.replace(edge.cost);
    amounts.replace(edge.unit_cost, 12 - volume_digits);
  }
}

TEST(Mesh, MatchesEnumerationWithAmountsOfAllSizes) {
  for_each_seed(100, [](Random& random) {
    MeshSpec spec = random_mesh(random, false);
    WideAmounts amounts(random);
    const int volume_digits = 6 * random.below(3);
    widen_costs(spec, amounts, volume_digits);
    for (Demand& demand : spec.demands) amounts.replace(demand.volume, volume_digits);
    amounts.expect_optimum(solve(MeshProblem(spec), on_threads(1)), MeshEnumeration(spec).optimum());
  });
}

// Whole volumes from one source never gain by splitting a unit, so that optimum needs no LP.
TEST(Mesh, MatchesEnumerationWithCapacitiesAndCostsOfAllSizes) {
  for_each_seed(400, [](Random& random) {
    MeshSpec spec = random_mesh(random, true);
    WideAmounts amounts(random);
    const int volume_digits = 6 * random.below(3);
    widen_costs(spec, amounts, volume_digits);
    const double unit = amounts.whole() || random.chance(0.7) ? std::pow(10, volume_digits) : 0x1p-20;
    spec.demands.resize(std::min<std::size_t>(spec.demands.size(), spec.splittable ? 2 : 4));
    for (MeshEdge& edge : spec.edges) edge.capacity = std::ceil(edge.capacity / 2) * unit;
    MeshSpec by_units = spec;
    by_units.splittable = false;
    by_units.demands.clear();
    for (Demand& demand : spec.demands) {
      const int units = random.between(1, 2);
      demand = {spec.splittable ? 0 : demand.from, demand.to, units * unit};
      by_units.demands.insert(by_units.demands.end(), units, {demand.from, demand.to, unit});
    }
    const MeshDesign design = solve(MeshProblem(spec), on_threads(1));
    const double optimum = MeshEnumeration(spec.splittable ? by_units : spec).optimum();
    // Split traffic may cost any fraction.
    spec.splittable ? amounts.as_fractions().expect_optimum(design, optimum)
                    : amounts.expect_optimum(design, optimum);
  });
}

// A design may use the tolerance of `check`, but need not.
TEST(Mesh, KeepsCapacitiesOfAllSizes) {
  for_each_seed(400, [](Random& random) {
    MeshSpec spec = random_mesh(random, true);
    WideAmounts amounts(random);
    for (MeshEdge& edge : spec.edges) amounts.replace(edge.capacity, 6);
    for (Demand& demand : spec.demands) amounts.replace(demand.volume, 6);
    const bool splittable = std::exchange(spec.splittable, false);
    const double whole_paths = MeshEnumeration(spec).optimum();
    spec.splittable = splittable;
    const MeshProblem problem(spec);
    const MeshDesign design = solve(problem, on_threads(1));
    // Only a proof that there is no design stands in for a bound.
    EXPECT_EQ(design.bound.has_value(), design.status != Status::infeasible);
    EXPECT_LE(design.bound.value_or(kNotAllowed), whole_paths * (1 + 1e-9));
    const bool is_proved = design.status == Status::optimal || design.status == Status::infeasible;
    // Volumes that span twelve digits are beyond the LP's tolerances.
    EXPECT_TRUE(is_proved || !amounts.whole());
    EXPECT_TRUE(!is_proved || design.objective.value_or(kNotAllowed) <= whole_paths * (1 + 1e-6));
    EXPECT_TRUE(!design.objective || check(problem, design).violations.empty());
  });
}

// Scaling by a power of two is exact, and leaves the optimum as it is where traffic costs nothing.
TEST(Mesh, KeepsItsOptimumWhenVolumesAndCapacitiesAreSlight) {
  for_each_seed(200, [](Random& random) {
    MeshSpec spec = random_mesh(random, true);
    for (MeshEdge& edge : spec.edges) edge.unit_cost = 0;
    const double optimum = MeshEnumeration(spec).optimum();
    const double unit = std::ldexp(1, -random.between(1000, 1073));
    for (MeshEdge& edge : spec.edges) edge.capacity *= unit;
    for (Demand& demand : spec.demands) demand.volume *= unit;
    const MeshDesign design = solve(MeshProblem(spec), on_threads(1));
    if (!spec.splittable) return expect_optimum(design, optimum);
    // The parts of the best split may be too fine for a double.
    EXPECT_LE(design.bound.value_or(kNotAllowed), optimum * (1 + 1e-9));
  });
}

// The volume is 1e21 times the capacity of the free link, and CLP abandons an LP with such a weight.
TEST(Mesh, ClaimsNoProofWhenTheLpFails) {
  MeshSpec spec;
  for (const char* id : {"a", "b", "c"}) spec.nodes.emplace_back().id = id;
  spec.edges = {{0, 1, 0, 0, 1e-12, {}}, {0, 2, 5, 0, kNoLimit, {}}, {2, 1, 5, 0, kNoLimit, {}}};
  spec.demands = {{0, 1, 1e9}};
  const MeshDesign design = solve(MeshProblem(spec), on_threads(1));
  EXPECT_EQ(design.status, Status::feasible);
  EXPECT_EQ(design.objective, 10);
  EXPECT_LT(design.bound.value_or(10), 10);
}

// 100 times 0.57 is just below 57 in doubles.
TEST(Mesh, AllowsForRoundingInCostsThatShouldBeWhole) {
  MeshSpec spec;
  for (const char* id : {"a", "b"}) spec.nodes.emplace_back().id = id;
  spec.edges = {{0, 1, 0, 100, kNoLimit, {}}};
  spec.demands = {{0, 1, 0.57}};
  expect_optimum(solve(MeshProblem(spec), on_threads(1)), 57);
}

TEST(Mesh, NamesACutThatIsTooThin) {
  MeshSpec spec;
  for (const char* id : {"a", "b", "c"}) spec.nodes.emplace_back().id = id;
  spec.edges = {{0, 1, 1, 1, 3, {}}, {0, 2, 1, 1, 4, {}}, {1, 2, 1, 1, 20, {}}};
  spec.demands = {{0, 1, 9}};
  const MeshDesign design = solve(MeshProblem(spec));
  ASSERT_EQ(design.reasons.size(), 1U);
  EXPECT_TRUE(mentions(design.reasons[0], "a volume of 9 must cross 2 links with a capacity of 7"));
}

TEST(Mesh, MatchesTheKnownOptima) {
  expect_known_optima<MeshProblem>("cases/small/mesh");
}

}  // namespace
}  // namespace tiernet::testing
