// Each rule of the ring, protection, mesh and hubs checks, shown to fire.
#include <gtest/gtest.h>

#include "support/four_corners.hpp"
#include "support/messages.hpp"

namespace tiernet {
namespace {

using namespace corners;

// A valid problem and design. Each expectation judges what has been changed since the last, and starts
// afresh.
template <class Spec>
class Trial {
 public:
  using Design = decltype(parse_design("", std::declval<Validated<Spec>>()));

  Trial(const char* problem, const char* valid)
      : spec(parsed<Validated<Spec>>(problem).spec()),
        design(parse_design(valid, Validated<Spec>(spec))),
        first_spec_(spec),
        first_design_(design) {}

  ::testing::AssertionResult breaks(const std::string& rule) { return mentions(verdict(), rule + ":"); }
  ::testing::AssertionResult costs(double cost) {
    return mentions(verdict(), "valid at " + std::to_string(cost));
  }
  ::testing::AssertionResult is_refused(const std::string& message) {
    return refuses([&] { verdict(); }, message);
  }

  Spec spec;
  Design design;

 private:
  std::string verdict() {
    const Design judged = std::exchange(design, first_design_);
    const CheckResult result = check(Validated<Spec>(std::exchange(spec, first_spec_)), judged);
    std::string text;
    for (const auto& [rule, message] : result.violations)
      text.append(rule).append(": ").append(message).append("\n");
    return text.empty() ? "valid at " + std::to_string(result.objective) : text;
  }

  Spec first_spec_;
  Design first_design_;
};

TEST(NetworkCheck, NamesBadLinksAndFalseClaims) {
  Trial<RingSpec> t(kRing, kRingDesign);
  t.design.links[0].edge = 99;
  EXPECT_TRUE(t.breaks("bad-index"));
  t.design.links[0].to = -1;
  EXPECT_TRUE(t.breaks("bad-index"));
  t.design.links[0].edge = 2;
  EXPECT_TRUE(t.breaks("wrong-ends"));
  t.spec.edges[0].to = t.design.links[0].to = 0;
  EXPECT_TRUE(t.breaks("self-loop"));
  t.design.links.push_back({0, 1, 0});
  EXPECT_TRUE(t.breaks("duplicate-link"));
  t.design.objective = kRingCost - 1e-6;
  EXPECT_TRUE(t.breaks("wrong-objective"));
  t.design.bound = kRingCost + 1e-6;
  EXPECT_TRUE(t.breaks("wrong-bound"));
  t.design.status = Status::infeasible;
  EXPECT_TRUE(t.breaks("wrong-status"));
  t.design.status = Status::optimal;
  t.design.bound = kRingCost - 1;
  EXPECT_TRUE(t.breaks("wrong-status"));
}

TEST(NetworkCheck, Ring) {
  Trial<RingSpec> t(kRing, kRingDesign);
  EXPECT_TRUE(t.costs(kRingCost));
  t.design.links = {{2, 2, 3}, {0, 0, 1}, {3, 0, 3}, {1, 2, 1}};
  EXPECT_TRUE(t.costs(-2.5));
  t.design.links.pop_back();
  EXPECT_TRUE(t.breaks("not-a-ring"));
  t.spec.edges[1] = t.spec.edges[0];
  t.design.links = {{0, 0, 1}, {1, 1, 0}};
  EXPECT_TRUE(t.breaks("not-a-ring"));
  t.design.links = {{0, 0, 1}, {1, 1, 2}, {2, 2, 3}, {3, 3, 0}, {4, 0, 2}};
  EXPECT_TRUE(t.breaks("several-rings"));
  t.design.links.clear();
  EXPECT_TRUE(t.breaks("required-node"));
  t.spec.nodes[2].group = 0;
  EXPECT_TRUE(t.breaks("per-group"));
  t.spec.nodes[2].group = 0;
  t.spec.per_group = PerGroup::at_least_one;
  EXPECT_TRUE(t.costs(kRingCost));
  t.spec.min_nodes = 4;
  EXPECT_TRUE(t.breaks("min-nodes"));
  t.spec.max_nodes = 2;
  EXPECT_TRUE(t.breaks("max-nodes"));
  t.spec.max_length = 11 - 1e-6;
  EXPECT_TRUE(t.breaks("max-length"));
  t.spec.min_revenue = 15.6;
  EXPECT_TRUE(t.breaks("min-revenue"));
}

TEST(NetworkCheck, Protection) {
  Trial<ProtectionSpec> t(kProtection, kProtectionDesign);
  EXPECT_TRUE(t.costs(kProtectionCost));
  t.spec.scheme = Scheme::ring;
  EXPECT_TRUE(t.breaks("unprotected-link"));
  t.spec.edges[2].working = 2;
  EXPECT_TRUE(t.breaks("unprotected-link"));
  t.design.cycles[0].copies = 1.5;
  EXPECT_TRUE(t.breaks("cycle-copies"));
  for (const std::vector<int>& edges : {std::vector{0, 0}, {0, 2, 1, 3}, {0, 1, 99}, {0, 1, 4, 3, 2, 4}}) {
    t.design.cycles[0].edges = edges;
    EXPECT_TRUE(t.breaks("not-a-cycle"));
  }
  t.spec.max_cycle_links = 3;
  EXPECT_TRUE(t.breaks("max-cycle-links"));
  t.design.routes[0].edges = {0, 1};
  EXPECT_TRUE(t.breaks("not-shortest"));
  t.design.routes = {{0, 1.5, {4}}, {0, 0.5, {4}}};
  EXPECT_TRUE(t.breaks("route-volume"));
  t.design.links = {{{4, 0, 2}, 2, 0}};
  EXPECT_TRUE(t.breaks("wrong-capacity"));
}

TEST(NetworkCheck, Mesh) {
  Trial<MeshSpec> t(kMesh, kMeshDesign);
  EXPECT_TRUE(t.costs(kMeshCost));
  t.design.routes.clear();
  t.spec.edges[1].capacity = kNoLimit;
  EXPECT_TRUE(t.costs(kMeshCost));
  t.design.routes.clear();
  EXPECT_TRUE(t.breaks("unrouted-demand"));
  t.design.hubs.pop_back();
  EXPECT_TRUE(t.breaks("group-hub"));
  t.design.hubs.push_back(3);
  EXPECT_TRUE(t.breaks("group-hub"));
  t.design.links.push_back({2, 2, 3});
  EXPECT_TRUE(t.breaks("not-a-hub"));
  t.design.links.pop_back();
  EXPECT_TRUE(t.breaks("unbuilt-link"));
  t.spec.edges[1].capacity = 3.9999;
  EXPECT_TRUE(t.breaks("link-capacity"));
  t.design.routes[0].edges = {1, 0};
  EXPECT_TRUE(t.breaks("broken-route"));
  t.design.routes[0].demand = 2;
  EXPECT_TRUE(t.breaks("bad-index"));
  t.design.routes[1].volume = 2;
  EXPECT_TRUE(t.breaks("route-volume"));
  t.design.routes[1].volume = 0.5;
  t.design.routes.push_back({1, 0.5, {1}});
  EXPECT_TRUE(t.breaks("split-demand"));
}

TEST(NetworkCheck, ClustersAndHubs) {
  Trial<HubsSpec> t(kHubs, kHubsDesign);
  EXPECT_TRUE(t.costs(kHubsCost));
  t.design.clusters[0].nodes = {0};
  EXPECT_TRUE(t.breaks("partition"));
  t.design.clusters[0].nodes = {0, 1, 2};
  EXPECT_TRUE(t.breaks("partition"));
  t.design.clusters[0].hubs = {-4};
  EXPECT_TRUE(t.breaks("bad-index"));
  t.design.clusters[0].hubs = {3};
  EXPECT_TRUE(t.breaks("stray-hub"));
  t.spec.clusters.min = 3;
  EXPECT_TRUE(t.breaks("cluster-count"));
  t.spec.cluster_size.max = 1;
  EXPECT_TRUE(t.breaks("cluster-size"));
  t.design.clusters[0].hubs = {0, 1};
  EXPECT_TRUE(t.breaks("hubs-per-cluster"));
  t.spec.nodes[1].hub = true;
  EXPECT_TRUE(t.breaks("required-hub"));
  t.spec.nodes[2].hub = false;
  EXPECT_TRUE(t.breaks("forbidden-hub"));
  t.spec.edges[4].cost[kBackbone] = kNotAllowed;
  EXPECT_TRUE(t.breaks("link-not-allowed"));
  t.design.links[1].layer = kBackbone;
  EXPECT_TRUE(t.breaks("not-a-hub"));
  t.design.links[0].layer = kAccess;
  EXPECT_TRUE(t.breaks("leaves-cluster"));
  t.design.links.pop_back();
  EXPECT_TRUE(t.breaks("unrouted-demand"));
}

TEST(NetworkCheck, EachTopologyAcceptsItsShapesOnly) {
  Trial<HubsSpec> t(kHubs, kHubsDesign);
  // The edges of a shape on all four nodes, and whether it is a star, a tree, a ring, full and a mesh.
  const std::vector<std::pair<std::vector<int>, std::string>> shapes = {{{0, 3, 4}, "yynny"},
                                                                        {{0, 1, 2}, "nynny"},
                                                                        {{0, 1, 2, 3}, "nnyny"},
                                                                        {{0, 1, 2, 3, 4, 5}, "nnnyy"},
                                                                        {{0, 1, 4}, "nnnnn"}};
  for (const auto& [edges, verdicts] : shapes) {
    for (int topology = 0; topology < 5; ++topology) {
      for (const Layer layer : {kBackbone, kAccess}) {
        t.spec.cluster_size.max = 4;
        t.spec.edges[5].cost = {1, 1};
        (layer == kBackbone ? t.spec.backbone : t.spec.access) = static_cast<Topology>(topology);
        t.design.clusters = {{{0, 1, 2, 3}, {0}}};
        if (layer == kBackbone) t.design.clusters = {{{0}, {0}}, {{1}, {1}}, {{2}, {2}}, {{3}, {3}}};
        t.design.links.clear();
        for (const int edge : edges)
          t.design.links.push_back({{edge, t.spec.edges[edge].from, t.spec.edges[edge].to}, layer});
        EXPECT_EQ(bool(t.breaks(layer == kBackbone ? "backbone-topology" : "access-topology")),
                  verdicts[topology] == 'n')
            << verdicts << topology;
      }
    }
  }
}

TEST(NetworkCheck, AStarWithTwoHubsIsJoinedByTheBackbone) {
  Trial<HubsSpec> t(kHubs, kHubsDesign);
  t.spec.cluster_size.max = 4;
  t.spec.hubs_per_cluster.max = 2;
  t.design.clusters = {{{0, 1, 2, 3}, {0, 2}}};
  EXPECT_TRUE(t.costs(kHubsCost));
}

TEST(NetworkValidation, NamesTheFieldAndTheCause) {
  Trial<RingSpec> ring(kRing, kRingDesign);
  ring.spec.nodes[1].id = "a";
  EXPECT_TRUE(ring.is_refused("nodes[1] (\"a\"): an earlier node has the same id"));
  ring.spec.pairs[0].to = 0;
  EXPECT_TRUE(ring.is_refused("pairs[0]: from and to must be different"));
  ring.spec.edges[1].cost = ring.spec.edges[2].cost = -8e15;
  EXPECT_TRUE(ring.is_refused("the costs add up to"));
  Trial<ProtectionSpec> protection(kProtection, kProtectionDesign);
  protection.spec.demands[0].volume = 0.5;
  EXPECT_TRUE(protection.is_refused("demands[0]: volume is 0.5, but must be a whole number"));
  Trial<MeshSpec> mesh(kMesh, kMeshDesign);
  mesh.spec.nodes[3].group.reset();
  EXPECT_TRUE(mesh.is_refused("it has no group"));
  Trial<HubsSpec> hubs(kHubs, kHubsDesign);
  hubs.spec.backbone = Topology::none;
  EXPECT_TRUE(hubs.is_refused("demands need a backbone"));
  hubs.spec.cluster_size.min = 4;
  EXPECT_TRUE(hubs.is_refused("cluster_size.max is 3, below the minimum of 4"));
}

}  // namespace
}  // namespace tiernet
