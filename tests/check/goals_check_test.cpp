// Budgets, served load and protection in `check`, the ledger and the files.
#include <gtest/gtest.h>

#include <set>

#include "graph/union_find.hpp"
#include "io/formats.hpp"
#include "support/seeds.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {
namespace {

class Goals : public ::testing::Test {
 protected:
  enum Node : std::uint8_t { source, west, east, farm, junction };
  using Broken = std::multiset<std::string>;

  void SetUp() override {
    design.links = {{0, source, west, 0}, {1, source, east, 0}, {2, east, farm, 0}};
    design.spare_links = {{3, junction, west}, {4, junction, east}};
  }
  TreeProblem problem() const { return {fields.spec, fields.sizes, fields.goals}; }
  double cost() const { return check(problem(), design).objective; }
  Broken broken() const {
    Broken rules;
    for (const Violation& violation : check(problem(), design).violations) rules.insert(violation.rule);
    return rules;
  }

  TreeFields fields = parse_tree_json(R"({
    "tiernet": 1, "problem": "tree", "levels": ["feeder"], "roots": ["source"], "max_cut_load": 1,
    "budget": 1000, "min_served_load": 5,
    "link_types": [[{"name": "thin", "capacity": 4, "cost": 1}, {"name": "thick", "capacity": 6, "cost": 3}]],
    "nodes": [{"id": "source"}, {"id": "west", "level": "feeder", "load": 2},
              {"id": "east", "level": "feeder", "load": 3}, {"id": "farm", "level": "feeder", "prize": 5000},
              {"id": "junction"}],
    "edges": [{"from": "source", "to": "west", "cost": [10], "length": 1},
              {"from": "source", "to": "east", "cost": [20], "length": 1, "reliable": true},
              {"from": "east", "to": "farm", "cost": [40], "length": 1},
              {"from": "west", "to": "junction", "cost": [80], "length": 1, "trench_cost": 300},
              {"from": "junction", "to": "east", "cost": [160], "length": 1}]})");
  TreeDesign design;
};

TEST_F(Goals, ARingTakesTheTypeThatHoldsAllOfItsLoad) {
  EXPECT_EQ(broken(), Broken{});
  EXPECT_EQ(cost(), 610 + 4 * 3 + 1);
  design.spare_links[0].type = 0;
  design.link_sizes = {{0}, {}, {}};
  EXPECT_EQ(broken(), (Broken{"ring-capacity", "ring-capacity"}));
  fields.sizes.simultaneity = {{0, 1}};
  EXPECT_EQ(broken(), Broken{});
}

TEST_F(Goals, EachEdgeIsCutUnlessItIsReliable) {
  design.spare_links.pop_back();
  EXPECT_EQ(broken(), Broken{"max-cut-load"});
  EXPECT_EQ(cost(), 450 + 4);
  fields.goals = {.max_cut_load = 0};
  EXPECT_EQ(broken().size(), 3);
}

TEST_F(Goals, ASpareLinkFeedsOnlyTheWayThatItsEdgeAllows) {
  fields.spec.edges[3].oneway = true;
  EXPECT_EQ(broken(), Broken{"max-cut-load"});
  std::swap(fields.spec.edges[3].from, fields.spec.edges[3].to);
  EXPECT_EQ(broken(), Broken{});
}

TEST_F(Goals, ASpareLinkNeedsProtectionAndAnEdgeOfItsOwn) {
  design.spare_links.push_back({0, west, source});
  design.spare_links.push_back({9, west, source});
  design.spare_links.push_back({2, west, source});
  EXPECT_EQ(broken(), (Broken{"spare-link", "bad-index", "wrong-ends"}));
  design.spare_links.resize(2);
  fields.goals = {};
  EXPECT_EQ(broken(), Broken{"spare-link"});
}

TEST_F(Goals, TheBudgetCountsSpareLinksButNoLostPrizes) {
  design.links.pop_back();
  fields.goals.budget = 570 + 4 * 3;
  EXPECT_EQ(broken(), Broken{});
  EXPECT_EQ(cost(), fields.goals.budget + 5000);
  fields.goals.budget -= 0.01;
  fields.goals.min_served_load += 0.01;
  EXPECT_EQ(broken(), (Broken{"budget", "min-served-load"}));
}

TEST_F(Goals, ProblemsAndDesignsSurviveTheirFiles) {
  const TreeProblem read = std::get<TreeProblem>(parse_problem(to_json(problem())));
  EXPECT_EQ(read.goals().budget, 1000);
  EXPECT_EQ(read.goals().min_served_load, 5);
  EXPECT_EQ(read.goals().max_cut_load, 1);
  EXPECT_TRUE(read.is_reliable(1) && !read.is_reliable(0) && !read.is_reliable(4));
  design.spare_links[1].type = 1;
  EXPECT_EQ(to_json(read, parse_design(to_json(read, design), read)), to_json(read, design));
  EXPECT_FALSE(
      std::get<TreeProblem>(parse_problem(to_json(read), {{"max-cut-load", "none"}})).is_protected());
}

TEST(Protection, ALongRingWithAOneWayEdgeLosesWhatLiesBeforeThatEdge) {
  constexpr int kRingNodes = 200, kOneWay = 150;
  TreeSpec spec = numbered_steiner_nodes(kRingNodes);
  spec.roots = {0};
  TreeDesign design;
  for (int node = 0; node < kRingNodes; ++node) {
    spec.nodes[node].level = 0;
    spec.edges.push_back({node, (node + 1) % kRingNodes, {1}, node == kOneWay, 0, 0, ""});
    if (node > 0) design.links.push_back({node - 1, node - 1, node, 0});
  }
  design.spare_links = {{kRingNodes - 1, kRingNodes - 1, 0}};
  EXPECT_EQ(check({spec, {}, {.max_cut_load = 10}}, design).violations.size(), kOneWay - 10);
}

// A random forest of the highest level with random spare links, and what the definitions say of it.
struct RandomBackbone {
  explicit RandomBackbone(Random& random) : count(random.between(2, 12)), roots(random.between(1, 2)) {
    const double oneway = random.chance(0.5) ? 0.4 : 0;
    spec.levels = {"high", "low"};
    std::vector<int> supplied;
    const auto add_edge = [&](int from, int to) {
      spec.edges.push_back({from, to, {1, 1}, random.chance(oneway), 1, 2, ""});
      return static_cast<int>(spec.edges.size()) - 1;
    };
    for (int node = 0; node < count; ++node) {
      spec.nodes.emplace_back().id = std::to_string(node);
      if (node < roots) {
        spec.roots.push_back(node);
      } else if (random.chance(0.8)) {
        const int from = supplied[random.below(static_cast<int>(supplied.size()))];
        design.links.push_back({add_edge(from, node), from, node, 0});
      } else {
        continue;
      }
      supplied.push_back(node);
      const int level = random.below(2);
      spec.nodes[node].level = level;
      spec.nodes[node].load = random.between(0, 3);
      design.customers.push_back({node, level});
      if (level == 1) design.facilities.push_back({node, 1});
    }
    for (int left = random.between(0, 6); left > 0; --left) {
      const int from = random.below(count), to = random.below(count);
      if (from != to) design.spare_links.push_back({add_edge(from, to), to, from});
    }
  }

  double lost_without(int cut) const {
    std::vector<bool> fed(count);
    for (const int root : spec.roots) fed[root] = true;
    for (int round = 0; round < count; ++round) {
      for (int index = 0; const TreeEdge& edge : spec.edges) {
        if (index++ != cut && (fed[edge.from] || (fed[edge.to] && !edge.oneway)))
          fed[edge.from] = fed[edge.to] = true;
      }
    }
    double lost = 0;
    for (const TreeCustomer& customer : design.customers)
      lost += fed[customer.node] ? 0 : spec.nodes[customer.node].load;
    return lost;
  }

  // Two edges lie on one cycle if no vertex separates them.
  bool share_a_cycle(int one, int other) const {
    for (int removed = 0; removed < count; ++removed) {
      UnionFind joined(count + static_cast<int>(spec.edges.size()));
      for (int index = 0; index < std::ssize(spec.edges); ++index) {
        for (int end : {spec.edges[index].from, spec.edges[index].to}) {
          if (end < roots) end = 0;
          if (end != removed) joined.unite(end, count + index);
        }
      }
      if (joined.find(count + one) != joined.find(count + other)) return false;
    }
    return true;
  }

  // Negative for an edge in no ring. The links come first among the edges.
  double ring_load(int edge) const {
    std::set<int> behind;
    bool is_in_ring = false;
    for (int other = 0; other < std::ssize(spec.edges); ++other) {
      const bool is_together = other == edge || share_a_cycle(edge, other);
      is_in_ring = is_in_ring || (is_together && other != edge);
      if (other < std::ssize(design.links) && (is_together || behind.contains(spec.edges[other].from)))
        behind.insert(spec.edges[other].to);
    }
    double load = 0;
    for (const int node : behind) load += spec.nodes[node].load;
    return is_in_ring && !behind.empty() ? load : -1;
  }

  int count, roots;
  TreeSpec spec;
  TreeDesign design;
};

TEST(Protection, CheckAndLedgerFindTheRingsAndLossesOfTheDefinition) {
  testing::for_each_seed(500, [](Random& random) {
    const RandomBackbone made(random);
    // One type for each whole load, so that the cost shows every ring's load.
    TreeSizes sizes{.link_types = {{}, {}}};
    for (int load = 0; load <= 3 * made.count; ++load)
      sizes.link_types[0].push_back({std::to_string(load), 1.0 * load, 1.0 * load});
    const double most = random.between(0, 4);
    const TreeProblem problem(made.spec, sizes, {.max_cut_load = most});
    const Ledger ledger(problem, made.design);
    const int link_count = static_cast<int>(made.design.links.size());
    std::size_t bad_cuts = 0;
    for (int edge = 0; edge < problem.edge_count(); ++edge) {
      const auto ring =
          edge < link_count ? ledger.ring_of(edge) : ledger.spare_links()[edge - link_count].ring;
      EXPECT_EQ(ring ? ledger.rings()[*ring].load : -1, made.ring_load(edge));
      EXPECT_EQ(edge < link_count ? ledger.cut_load(edge) : 0, made.lost_without(edge));
      if (made.lost_without(edge) > most) ++bad_cuts;
    }
    const CheckResult checked = check(problem, made.design);
    EXPECT_EQ(checked.violations.size(), bad_cuts);
    EXPECT_EQ(checked.objective, ledger.build_cost());
  });
}

}  // namespace
}  // namespace tiernet
