#include <map>

#include "protection/rerouting.hpp"
#include "protection/search.hpp"
#include "support/all_cycles.hpp"
#include "support/all_paths.hpp"
#include "support/known_optima.hpp"
#include "support/messages.hpp"
#include "support/seeds.hpp"
#include "support/wide_amounts.hpp"

namespace tiernet::testing {
namespace {

ProtectionSpec random_network(Random& random, int count, int extra_edges, bool with_traffic) {
  ProtectionSpec spec;
  const double unit = std::vector{1.0, 1.0, 0.01, 1e6, 1 / 3.0}[random.below(5)];
  const int spread = random.below(4);
  for (int node = 0; node < count; ++node) spec.nodes.emplace_back().id = std::to_string(node);
  for (int edge = 0; edge < count + extra_edges; ++edge) {
    const bool is_rim = edge < count && random.chance(0.95);
    spec.edges.push_back({is_rim ? edge : random.below(count),
                          is_rim ? (edge + 1) % count : random.below(count),
                          unit * random.between(spread == 3 ? 0 : 1, 1 + spread),
                          0,
                          {}});
    ProtectionEdge& added = spec.edges.back();
    if (with_traffic && added.from != added.to && random.chance(0.4)) added.working = random.between(1, 3);
  }
  for (int left = with_traffic ? random.below(3) : 0; left > 0; --left) {
    spec.demands.push_back({random.below(count), random.below(count), 1.0 * random.between(1, 2)});
  }
  if (random.chance(0.35)) spec.scheme = Scheme::ring;
  if (random.chance(0.3)) spec.max_cycle_links = random.between(3, count);
  return spec;
}

// Tries every path for every unit, and every cycle for the first link that lacks protection.
class ProtectionEnumeration {
 public:
  explicit ProtectionEnumeration(const ProtectionSpec& spec) : spec_(spec) {
    for_each_cycle(
        static_cast<int>(spec.nodes.size()), spec.edges, [&](const auto& nodes, const auto& edges) {
          if (std::ssize(edges) > spec.max_cycle_links.value_or(99)) return;
          auto& [cost, units] = cycles.emplace_back();
          for (const ProtectionEdge& edge : spec.edges) {
            const bool spans = edge.from != edge.to &&
                               std::ranges::count(nodes, edge.from) + std::ranges::count(nodes, edge.to) == 2;
            units.push_back(spans && spec.scheme == Scheme::p_cycle ? 2 : 0);
          }
          for (const int edge : edges) {
            units[edge] = 1;
            cost += spec.edges[edge].unit_cost;
          }
        });
  }

  double optimum() {
    std::vector<int> load;
    double cost = 0;
    for (const ProtectionEdge& edge : spec_.edges) cost += load.emplace_back(edge.working) * edge.unit_cost;
    return cost + route(0, 0, load);
  }

  std::vector<std::pair<double, std::vector<int>>> cycles;  // The cost, and the units protected by edge.

 private:
  double route(std::size_t index, int done, const std::vector<int>& load) {
    if (index == spec_.demands.size()) return protect(load);
    const Demand& demand = spec_.demands[index];
    if (done == demand.volume) return route(index + 1, 0, load);
    double best = kNotAllowed;
    for (const auto& path :
         all_paths(static_cast<int>(spec_.nodes.size()), spec_.edges, demand.from, demand.to)) {
      std::vector<int> more = load;
      double cost = 0;
      for (const int edge : path) {
        ++more[edge];
        cost += spec_.edges[edge].unit_cost;
      }
      best = std::min(best, cost + route(index, done + 1, more));
    }
    return best;
  }

  double protect(const std::vector<int>& load) {
    const auto first = std::ranges::find_if(load, [](int units) { return units > 0; });
    if (first == load.end()) return 0;
    if (const auto known = spare_.find(load); known != spare_.end()) return known->second;
    double best = kNotAllowed;
    for (const auto& [cost, units] : cycles) {
      if (units[first - load.begin()] == 0) continue;
      std::vector<int> rest = load;
      for (std::size_t edge = 0; edge < rest.size(); ++edge)
        rest[edge] = std::max(0, rest[edge] - units[edge]);
      best = std::min(best, cost + protect(rest));
    }
    return spare_[load] = best;
  }

  const ProtectionSpec& spec_;
  std::map<std::vector<int>, double> spare_;
};

TEST(Protection, MatchesEnumerationWithEitherPricing) {
  int infeasible = 0;
  for_each_seed(120, [&](Random& random) {
    const ProtectionProblem problem(random_network(random, random.between(4, 6), random.between(1, 3), true));
    const double optimum = ProtectionEnumeration(problem.spec()).optimum();
    const ProtectionDesign design = solve(problem, on_threads(random.between(1, 2)));
    expect_optimum(design, optimum);
    if (optimum == kNotAllowed) return void(++infeasible);

    const protection::Instance instance(problem.spec());
    const double working = routing_cost(instance.graph, instance.commodities, instance.cost);
    EXPECT_LE(design.rerouting_spare_cost.value_or(kNoLimit), (optimum - working) * 1.001 + 1e-9);
    EXPECT_LE(node_bound(instance), optimum);
    // With no diagram, and no rounding of bounds to hide behind.
    const SolveOptions options;
    Monitor monitor(options);
    CostGrid grid;
    grid.dissolve();
    protection::Record record(problem, monitor, grid);
    const protection::Instance routed = instance.with_shortest_routes();
    complete_design(routed, protection::CyclePool(routed), {}, {}, record);
    record.offer_bound(0);
    search_cycles(instance, routed, std::nullopt, record, 0, Stop());
    expect_optimum(record.result(), optimum);
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(infeasible, 0);
}

TEST(Protection, MatchesEnumerationWithCostsOfAllSizes) {
  for_each_seed(200, [](Random& random) {
    ProtectionSpec spec = random_network(random, random.between(4, 6), random.between(1, 3), true);
    WideAmounts amounts(random);
    for (ProtectionEdge& edge : spec.edges) amounts.replace(edge.unit_cost);
    amounts.expect_optimum(solve(ProtectionProblem(spec), on_threads(1)),
                           ProtectionEnumeration(spec).optimum());
  });
}

// Copies of a design carry a multiple of its traffic, so they bound the optimum for that.
TEST(Protection, ProvesDesignsForHugeTraffic) {
  for_each_seed(60, [](Random& random) {
    ProtectionSpec spec = random_network(random, random.between(4, 6), random.between(1, 3), true);
    for (ProtectionEdge& edge : spec.edges) edge.unit_cost = random.between(1, 4);
    const double optimum = ProtectionEnumeration(spec).optimum();
    const double times = std::pow(10, random.between(6, 9)) + 1;
    for (ProtectionEdge& edge : spec.edges) edge.working *= times;
    for (Demand& demand : spec.demands) demand.volume *= times;
    const ProtectionDesign design = solve(ProtectionProblem(spec), on_threads(1));
    EXPECT_EQ(design.status, optimum == kNotAllowed ? Status::infeasible : Status::optimal);
    EXPECT_LE(design.objective.value_or(kNotAllowed), times * optimum);
  });
}

TEST(Protection, BothListingsGiveExactlyTheCheapestCycles) {
  std::size_t listed = 0;
  for_each_seed(200, [&](Random& random) {
    const ProtectionSpec spec = random_network(random, random.between(4, 10), random.between(1, 8), false);
    const protection::Instance instance(spec);
    protection::Prices prices;
    for (int edge = 0; edge < instance.graph.edge_count(); ++edge) {
      prices.on_cycle.push_back(random.between(-3, 5));
      prices.as_chord.push_back(instance.protects_chords && instance.usable(edge) ? -random.below(4) : 0);
    }
    const double limit = random.between(-5, 12) + 0.5;
    std::vector<double> values;
    for (const auto& [cost, units] : ProtectionEnumeration(spec).cycles) {
      double& value = values.emplace_back(0);
      for (std::size_t edge = 0; edge < units.size(); ++edge) {
        value += units[edge] == 1 ? prices.on_cycle[edge] : units[edge] == 2 ? prices.as_chord[edge] : 0;
      }
    }
    std::sort(values.begin(), values.end());
    const std::size_t most = random.chance(0.5) ? 4 : 10'000;
    const auto diagram = protection::CycleDiagram::build(instance, Stop());
    const auto searched = list_cycles(instance, prices, limit, most, 1L << 40, Stop());
    if (!diagram || !searched) FAIL() << "no listing";
    for (const auto& listing : {diagram->list(prices, limit, most), *searched}) {
      const std::size_t count =
          std::min<std::size_t>(most, std::ranges::lower_bound(values, limit) - values.begin());
      ASSERT_EQ(listing.cycles.size(), count);
      EXPECT_LE(listing.left_out, count < values.size() ? values[count] : limit);
      for (std::size_t index = 0; index < count; ++index) {
        const protection::Candidate cycle(instance, listing.cycles[index]);
        double value = 0;
        for (const int edge : cycle.edges) value += prices.on_cycle[edge];
        for (const int edge : cycle.chords) value += prices.as_chord[edge];
        EXPECT_EQ(value, values[index]);
      }
      listed += count;
    }
  });
  if (!runs_all_seeds()) return;
  EXPECT_GT(listed, 0U);
}

TEST(Protection, RefusesWhatItCannotHold) {
  ProtectionSpec spec;
  for (int node = 0; node < 5001; ++node) {
    spec.nodes.emplace_back().id = std::to_string(node);
    spec.edges.push_back({node, (node + 1) % 5001, 1, 0, {}});
  }
  const auto solving = [&] { solve(ProtectionProblem(spec)); };
  EXPECT_TRUE(refuses(solving, "there are 5001 edges, but a protection problem can be solved with 5000"));
  spec.edges.pop_back();
  for (int source = 0; source < 401; ++source) spec.demands.push_back({source, 1000 + source, 1});
  EXPECT_TRUE(refuses(solving, "make 2005000 flows, but joint routing can be solved with 2000000"));
  spec.demands = {{0, 1, 1e12}};
  EXPECT_TRUE(refuses(solving, "a link may have to carry 1e+12 units, above the limit of 2e+10"));
}

TEST(Protection, NamesTheBridge) {
  ProtectionSpec spec;
  for (const char* id : {"a", "b", "c", "island"}) spec.nodes.emplace_back().id = id;
  for (int node = 0; node < 4; ++node) spec.edges.push_back({node, (node + 1) % 3, 1, 0, {}});
  spec.demands = {{0, 3, 1}};
  const ProtectionDesign design = solve(ProtectionProblem(spec));
  EXPECT_EQ(design.status, Status::infeasible);
  ASSERT_EQ(design.reasons.size(), 1U);
  EXPECT_TRUE(mentions(design.reasons[0], R"(from "island" to "b" (edge 3) is a bridge)"));
}

// On a ring of five with a unit between all neighbours, a failure sends one more unit over every other link.
TEST(Protection, ReroutingOnARingDoublesTheCapacity) {
  ProtectionSpec spec;
  for (const char* id : {"a", "b", "c", "d", "e"}) spec.nodes.emplace_back().id = id;
  for (int node = 0; node < 5; ++node) spec.edges.push_back({node, (node + 1) % 5, 2, 1, {}});
  EXPECT_EQ(protection::rerouting_spare_cost(spec, Stop()), 10);
}

// Paper D reports 86 working units, and 11.6 spare ones for global rerouting.
TEST(Protection, ReproducesTheYardstickOfCost239) {
  const std::filesystem::path path = TIERNET_SHARED_DIR "/cases/bench/p-cycles/cost239-ring.json.gz";
  if (!exists(path)) GTEST_SKIP() << "../shared is absent";
  const ProtectionDesign design = solve(std::get<ProtectionProblem>(read_problem(path)), on_threads(1));
  expect_optimum(design, 172);
  double working = 0;
  for (const ProtectedLink& link : design.links) working += link.working;
  EXPECT_EQ(working, 86);
  EXPECT_NEAR(design.rerouting_spare_cost.value_or(0), 11.6, 0.05);
}

TEST(Protection, MatchesTheKnownOptima) {
  expect_known_optima<ProtectionProblem>("cases/small/protection");
}

}  // namespace
}  // namespace tiernet::testing
