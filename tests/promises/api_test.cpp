// A program against the first release of the C++ API, which uses all of it. Add to it, but never change what
// it does.
#include <gtest/gtest.h>

#include <tiernet/io.hpp>

namespace {

using namespace tiernet;

const std::filesystem::path kSamples = TIERNET_SAMPLES_DIR;

template <class Problem>
auto expect_optimum(const Problem& problem, double optimum) {
  const std::atomic<bool> cancel = false;
  std::optional<double> reported, saved;
  const SolveOptions options{.time_limit = 600,
                             .gap = 0,
                             .threads = 1,
                             .seed = 7,
                             .on_progress =
                                 [&](const Progress& progress) {
                                   EXPECT_GE(progress.seconds, 0);
                                   EXPECT_LE(progress.bound, optimum);
                                   reported = progress.objective;
                                 },
                             .cancel = &cancel,
                             .on_design = [&](const Outcome& design) { saved = design.objective; }};
  auto design = solve(problem, options);
  EXPECT_EQ(design.status, Status::optimal);
  EXPECT_EQ(to_string(design.status), "optimal");
  EXPECT_EQ(design.objective, optimum);
  EXPECT_EQ(reported, optimum);
  EXPECT_EQ(saved, optimum);
  EXPECT_EQ(relative_gap(design.objective, design.bound), 0);
  EXPECT_TRUE(design.reasons.empty() && design.seconds >= 0);
  const CheckResult checked = check(problem, design);
  EXPECT_EQ(checked.objective, optimum);
  EXPECT_TRUE(checked.violations.empty());
  EXPECT_EQ(problem.node_count() + problem.edge_count(),
            std::ssize(problem.spec().nodes) + std::ssize(problem.spec().edges));
  EXPECT_EQ(problem.node(problem.edge(0).from).id, "a");
  EXPECT_NE(to_json(problem).find("\"edges\""), std::string::npos);
  EXPECT_NE(to_json(problem, design).find("\"links\""), std::string::npos);
  return design;
}

TEST(FirstApi, Tree) {
  const TreeSpec spec{
      .name = "tree",
      .levels = {"high", "low"},
      .nodes = {{.id = "a", .x = 0, .y = 0, .level = {}, .prize = {}, .load = 1, .facility_cost = {5}},
                {"b", 1, 0, 1, 99, 2, {}}},
      .edges = {{.from = 0,
                 .to = 1,
                 .cost = {kNotAllowed, 3},
                 .oneway = true,
                 .length = 4,
                 .trench_cost = 2,
                 .id = "e"}},
      .roots = {0},
      .trunk_path = std::nullopt,
      .strict_tree = true,
      .facility_cost = {6},
      .facility_capacity = {2},
      .reach = {kNoLimit, 4}};
  const TreeProblem problem(spec);
  EXPECT_EQ(std::tuple(problem.level_count(), problem.facility_cost(1, 0), problem.facility_capacity(0),
                       problem.reach(1)),
            std::tuple(2, 6, 2, 4));
  TreeDesign design = expect_optimum(problem, 10);
  const TreeLink link = design.links.at(0);
  const TreeFacility facility = design.facilities.at(0);
  const TreeCustomer customer = design.customers.at(0);
  EXPECT_EQ(std::tie(link.edge, link.from, link.to, link.level, facility.node, facility.level, customer.node,
                     customer.level),
            std::tuple(0, 0, 1, 1, 0, 1, 1, 1));
  EXPECT_EQ(solve(problem, {}, design).objective, 10);
  design.facilities.clear();
  const Violation violation = check(problem, design).violations.at(0);
  EXPECT_EQ(violation.rule, "unsupplied-link");
  EXPECT_FALSE(violation.message.empty());
  TreeSpec both = spec;
  both.trunk_path = TrunkPath{.from = {0}, .to = {1}};
  EXPECT_THROW(TreeProblem{both}, InputError);
}

TEST(FirstApi, Ring) {
  const RingProblem problem(
      RingSpec{.name = "ring",
               .nodes = {{.id = "a", .x = 0, .y = 0, .revenue = 9, .required = true, .group = 0},
                         {"b", {}, {}, 0, false, 0},
                         {"c", {}, {}, 0, false, {}}},
               .edges = {{.from = 0, .to = 1, .cost = 1, .length = 2, .id = "e"},
                         {1, 2, 1, {}, ""},
                         {2, 0, 1, {}, ""}},
               .pairs = {Pair{.from = 0, .to = 2, .revenue = 1}},
               .groups = {"g"},
               .per_group = PerGroup::at_least_one,
               .min_nodes = 3,
               .max_nodes = 3,
               .max_length = 4,
               .min_revenue = 10});
  const RingDesign design = expect_optimum(problem, -7);
  const Link link = design.links.at(2);
  EXPECT_EQ(link.from + link.to, problem.edge(link.edge).from + problem.edge(link.edge).to);
  EXPECT_EQ(RingSpec().per_group, PerGroup::exactly_one);
}

TEST(FirstApi, Protection) {
  const ProtectionProblem problem(
      ProtectionSpec{.name = "protection",
                     .nodes = {{.id = "a", .x = 0, .y = 0}, {"b", {}, {}}, {"c", {}, {}}},
                     .edges = {{.from = 0, .to = 1, .unit_cost = 1, .working = 1, .id = "e"},
                               {1, 2, 1, 0, ""},
                               {2, 0, 1, 0, ""}},
                     .demands = {Demand{.from = 1, .to = 2, .volume = 1}},
                     .routing = Routing::shortest,
                     .scheme = Scheme::ring,
                     .max_cycle_links = 3});
  const ProtectionDesign design = expect_optimum(problem, 5);
  const Cycle cycle = design.cycles.at(0);
  const Route route = design.routes.at(0);
  const ProtectedLink link = design.links.at(0);
  EXPECT_EQ(std::tuple(cycle.edges.size(), cycle.copies, route.demand, route.volume, route.edges.at(0),
                       link.working, link.spare),
            std::tuple(3U, 1, 0, 1, 1, 1, 1));
  EXPECT_LE(design.rerouting_spare_cost, 3.001);
  EXPECT_TRUE(ProtectionSpec().routing == Routing::joint && ProtectionSpec().scheme == Scheme::p_cycle);
}

TEST(FirstApi, Mesh) {
  const MeshProblem problem(
      MeshSpec{.name = "mesh",
               .nodes = {{.id = "a", .x = 0, .y = 0, .group = 0, .hub_cost = 1}, {"b", {}, {}, 1, 0}},
               .edges = {{.from = 0, .to = 1, .cost = 5, .unit_cost = 2, .capacity = 3, .id = "e"}},
               .groups = {"g", "h"},
               .demands = {{0, 1, 3}},
               .splittable = false});
  const MeshDesign design = expect_optimum(problem, 12);
  EXPECT_EQ(std::tuple(design.links.size(), design.hubs.size(), design.routes.size()),
            std::tuple(1U, 2U, 1U));
}

TEST(FirstApi, Hubs) {
  HubsSpec spec{.name = "hubs",
                .nodes = {{.id = "a", .x = 0, .y = 0, .hub_cost = 1, .hub = true}, {"b", {}, {}, 0, false}},
                .edges = {{.from = 0, .to = 1, .cost = {kNotAllowed, 4}, .unit_cost = {0, 1}, .id = "e"}},
                .backbone = Topology::tree,
                .access = Topology::star,
                .clusters = CountRange{.min = 1, .max = 1},
                .cluster_size = {},
                .hubs_per_cluster = {1, 1},
                .demands = {{0, 1, 2}},
                .pairs = {{0, 1, 3}}};
  const HubsDesign design = expect_optimum(HubsProblem(spec), 4);
  const Cluster cluster = design.clusters.at(0);
  const HubsLink link = design.links.at(0);
  EXPECT_EQ(std::tuple(cluster.nodes.size(), cluster.hubs.at(0), link.layer),
            std::tuple(2U, 0, Layer::kAccess));
  EXPECT_EQ(spec.edges[0].cost[kBackbone], kNotAllowed);
  spec.demands.clear();
  spec.backbone = Topology::none;
  for (const auto& [access, status] : {std::pair(Topology::full, Status::optimal),
                                       {Topology::mesh, Status::optimal},
                                       {Topology::ring, Status::infeasible}}) {
    spec.access = access;
    EXPECT_EQ(solve(HubsProblem(spec)).status, status);
  }
  EXPECT_EQ(to_string(Status::feasible), "feasible");
  EXPECT_EQ(to_string(Status::unknown), "unknown");
}

TEST(FirstApi, Files) {
  for (const std::string kind : {"tree", "ring", "protection", "mesh", "hubs"}) {
    const Problem problem =
        read_problem(kSamples / "problem-json" / (kind + ".json"), ReadOptions{{"problem", kind}});
    const auto is_valid = [&](const auto& posed) {
      return check(posed, read_design(kSamples / "design" / (kind + ".json"), posed)).violations.empty();
    };
    EXPECT_TRUE(std::visit(is_valid, problem)) << kind;
  }
  EXPECT_EQ(read_tree_problem(kSamples / "stp/steiner.stp").node_count(), 5);
  EXPECT_THROW(read_problem(kSamples / "absent"), InputError);
}

}  // namespace
