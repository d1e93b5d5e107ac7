// Edits and their limits against the list of all designs.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "edit/all_designs.hpp"
#include "io/formats.hpp"
#include "support/seeds.hpp"
#include "tiernet/ledger.hpp"
#include "tree/edits/edited_problem.hpp"

namespace tiernet {
namespace {

using Sites = std::set<int>;

Sites sites_of(const std::vector<TreeFacility>& facilities) {
  Sites sites;
  for (const TreeFacility& facility : facilities) sites.insert(facility.node);
  return sites;
}

bool builds(const TreeDesign& design, int edge, int level) {
  return std::ranges::any_of(
             design.links, [&](const TreeLink& link) { return link.edge == edge && link.level == level; }) ||
         (level == 0 && std::ranges::count(design.spare_links, edge, &SpareLink::edge) > 0);
}

bool has_link(const TreeDesign& design, const TreeLink& kept) {
  return std::ranges::any_of(design.links, [&](const TreeLink& link) {
    return link.edge == kept.edge && link.to == kept.to && link.level == kept.level;
  });
}

// A random problem, all its designs, and one of them to start from.
struct Trial {
  Trial(Random& random, bool is_protected)
      : problem(testing::random_tiny_problem(random, is_protected)), designs(testing::all_designs(problem)) {
    if (!designs.empty()) start = designs[random.below(static_cast<int>(designs.size()))];
    for (const TreeLink& link : start.links) {
      if (random.chance(0.4)) edits.keep_links.push_back(link);
    }
    for (const TreeFacility& facility : start.facilities) {
      if (random.chance(0.4)) edits.keep_facilities.push_back(facility);
    }
    if (const int edge = random.below(problem.edge_count()), level = random.below(2);
        !builds(start, edge, level))
      edits.forbid_links.push_back({edge, 0, 0, level});
  }

  // A solver's design may turn protected links round; those that it must beat may not.
  bool keeps_link(const TreeDesign& design, const TreeLink& link, bool may_turn) const {
    return may_turn && link.level == 0 && problem.is_protected() ? builds(design, link.edge, 0)
                                                                 : has_link(design, link);
  }

  bool obeys_edits(const TreeDesign& design, bool may_turn) const {
    return std::ranges::all_of(edits.keep_links,
                               [&](const TreeLink& link) { return keeps_link(design, link, may_turn); }) &&
           std::ranges::none_of(
               edits.forbid_links,
               [&](const TreeLink& link) { return builds(design, link.edge, link.level); }) &&
           std::ranges::includes(sites_of(design.facilities), sites_of(edits.keep_facilities));
  }

  bool stays_put(const TreeDesign& design, const Sites& free, bool may_turn) const {
    const auto is_free = [&](int edge) {
      return free.contains(problem.edge(edge).from) && free.contains(problem.edge(edge).to);
    };
    for (int edge = 0; edge < problem.edge_count(); ++edge) {
      for (int level = 0; level < 2; ++level) {
        if (!is_free(edge) && builds(design, edge, level) != builds(start, edge, level)) return false;
      }
    }
    for (int node = 0; node < problem.node_count(); ++node) {
      if (!free.contains(node) &&
          sites_of(design.facilities).contains(node) != sites_of(start.facilities).contains(node))
        return false;
    }
    for (std::size_t i = 0; i < start.customers.size(); ++i) {
      const auto before = start.customers[i].level, now = design.customers[i].level;
      const bool may_rise = may_turn && before && now && now < before;
      if (!free.contains(start.customers[i].node) && now != before && !may_rise) return false;
    }
    return std::ranges::all_of(start.links, [&](const TreeLink& link) {
      return is_free(link.edge) || keeps_link(design, link, may_turn);
    });
  }

  template <class Cost>
  double least(const Cost& cost) const {
    double best = kNotAllowed;
    for (const TreeDesign& design : designs) best = std::min(best, cost(design));
    return best;
  }

  TreeProblem problem;
  std::vector<TreeDesign> designs;
  TreeDesign start;
  Edits edits;
};

template <class Property>
void for_each_trial(int count, double protected_share, const Property& property) {
  testing::for_each_seed(count, [&](Random& random) {
    Trial trial(random, random.chance(protected_share));
    if (!trial.designs.empty()) property(trial, random);
  });
}

constexpr double kClose = 1e-6;
constexpr double kProtectedShare = 0.3;
const SolveOptions kOneThread = [] {
  SolveOptions options;
  options.threads = 1;
  return options;
}();

TEST(Revision, DesignsMapBothWaysAtTheSameCost) {
  for_each_trial(40, 0.3, [](const Trial& trial, Random&) {
    const tree::EditedProblem edited(trial.problem, {trial.edits});
    const TreeDesign there = edited.to_edited(trial.start);
    const CheckResult inside = check(edited.problem(), there),
                      back = check(trial.problem, edited.to_original(there));
    EXPECT_TRUE(inside.violations.empty() && back.violations.empty());
    EXPECT_EQ(inside.objective + edited.paid_in_advance(), trial.start.objective);
    EXPECT_EQ(back.objective, trial.start.objective);
  });
}

// Where the edited problem is a relaxation, only the bound and a claim of `optimal` must be right.
void expect_best(const TreeDesign& design, double charges, double least, bool is_exact) {
  if (is_exact) {
    EXPECT_EQ(design.status, Status::optimal);
    EXPECT_NEAR(design.objective.value_or(-1) + charges, least, kClose);
  }
  EXPECT_NE(design.status, Status::infeasible);
  EXPECT_LE(design.bound.value_or(0) + (design.bound > 0 ? charges : 0), least + kClose);
  EXPECT_TRUE(design.status != Status::optimal || design.objective.value_or(0) + charges <= least + kClose);
}

TEST(Revision, KeepingAndForbiddingMatchEnumeration) {
  for_each_trial(40, kProtectedShare, [](const Trial& trial, Random&) {
    const TreeDesign design = solve_edited(trial.problem, kOneThread, trial.edits);
    const double least = trial.least([&](const TreeDesign& other) {
      return trial.obeys_edits(other, false) ? other.objective.value_or(0) : kNotAllowed;
    });
    expect_best(design, 0, least, !trial.problem.is_protected());
    EXPECT_TRUE(!design.objective ||
                (trial.obeys_edits(design, true) && check(trial.problem, design).violations.empty()));
  });
}

TEST(Revision, StayingPutMatchesEnumeration) {
  for_each_trial(40, kProtectedShare, [](const Trial& trial, Random& random) {
    std::vector<int> nodes = {0, 1, 2, 3};
    random.shuffle(nodes);
    nodes.resize(random.between(1, 3));
    const Sites free(nodes.begin(), nodes.end());
    const TreeDesign design =
        solve_edited(trial.problem, kOneThread, {}, &trial.start, {.free_nodes = nodes});
    const double least = trial.least([&](const TreeDesign& other) {
      return trial.stays_put(other, free, false) ? other.objective.value_or(0) : kNotAllowed;
    });
    // The list has each part in its cheapest type, where the revision lets none shrink.
    expect_best(design, 0, least, !trial.problem.is_protected() && trial.problem.sizes().link_types.empty());
    ASSERT_TRUE(design.objective);
    EXPECT_TRUE(trial.stays_put(design, free, true) && check(trial.problem, design).violations.empty());
    EXPECT_LE(design.objective, trial.start.objective);
    if (trial.problem.goals().budget != kNoLimit) return;
    const Ledger before(trial.problem, trial.start), after(trial.problem, design);
    for (const auto& [earlier, later] : compare_designs(trial.problem, trial.start, design).links.resized) {
      const TreeLink& link = design.links[later];
      EXPECT_TRUE((free.contains(link.from) && free.contains(link.to)) ||
                  after.links()[later].capacity > before.links()[earlier].capacity);
    }
  });
}

TEST(Revision, AnOpenPointFarFromTheEditsStays) {
  // A ring whose load costs would be least with the open point opposite the root.
  TreeSpec spec = numbered_steiner_nodes(5);
  spec.roots = {0};
  TreeDesign start;
  for (int node = 0; node < 5; ++node) {
    spec.nodes[node].level = 0;
    spec.edges.push_back({node, (node + 1) % 5, {1}, false, 1, 0, ""});
    if (node > 0) start.links.push_back({node - 1, node - 1, node, 0});
  }
  start.spare_links = {{4, 4, 0}};
  const TreeProblem ring(spec, {.link_types = {{{"cable", 9, 1, 1}}}}, {.max_cut_load = 0});
  EXPECT_EQ(solve(ring, kOneThread, start).spare_links.at(0).edge, 2);
  EXPECT_EQ(
      solve_edited(ring, kOneThread, {}, &start, {.free_nodes = std::vector{1, 2}}).spare_links.at(0).edge,
      4);
}

TEST(Revision, TheChangeCostMatchesEnumeration) {
  int trials = 0, best_found = 0, proved = 0;
  for_each_trial(40, kProtectedShare, [&](const Trial& trial, Random& random) {
    const double cost = random.between(1, 6);
    const auto charges = [&](const TreeDesign& design) {
      const TreeChanges::Parts changed = compare_designs(trial.problem, trial.start, design).facilities;
      return cost * static_cast<double>(std::max(changed.added.size(), changed.removed.size()));
    };
    const TreeDesign design =
        solve_edited(trial.problem, kOneThread, {}, &trial.start, {.change_cost = cost});
    const double least = trial.least([&](const TreeDesign& other) {
      const bool is_affordable =
          Ledger(trial.problem, other).build_cost() + charges(other) <= trial.problem.goals().budget;
      return is_affordable ? other.objective.value_or(0) + charges(other) : kNotAllowed;
    });
    ASSERT_TRUE(design.objective);
    expect_best(design, charges(design), least, false);
    ++trials;
    if (design.objective.value_or(0) + charges(design) < least + kClose) ++best_found;
    if (design.status == Status::optimal) ++proved;
  });
  EXPECT_TRUE(!testing::runs_all_seeds() || (best_found >= 0.9 * trials && proved >= 0.7 * trials));
}

}  // namespace
}  // namespace tiernet
