#include "plan/trimming.hpp"

#include <algorithm>

#include "tiernet/ledger.hpp"

namespace tiernet::geo {
namespace {

// A customer, with the links that nothing else needs.
struct Twig {
  int node = 0;
  std::vector<int> links{};
  double saving = 0;
};

std::vector<Twig> twigs_of(const TreeProblem& problem, const TreeDesign& design, const Ledger& ledger) {
  std::vector<int> in_trench(problem.edge_count()), followers(design.links.size());
  std::vector<bool> is_spare_end(problem.node_count());
  for (const TreeLink& link : design.links) ++in_trench[link.edge];
  for (const SpareLink& spare : design.spare_links) {
    ++in_trench[spare.edge];
    is_spare_end[spare.from] = is_spare_end[spare.to] = true;
  }
  const auto count_followers = [&](const auto& entries) {
    for (const auto& entry : entries) {
      if (entry.feed.link) ++followers[*entry.feed.link];
    }
  };
  count_followers(ledger.links());
  count_followers(ledger.facilities());
  count_followers(ledger.customers());

  std::vector<Twig> twigs;
  for (const auto& customer : ledger.customers()) {
    if (!customer.level || !problem.node(customer.node).prize) continue;
    Twig twig{customer.node};
    for (auto i = customer.feed.link; i && followers[*i] == 1; i = ledger.links()[*i].feed.link) {
      const TreeLink& link = design.links[*i];
      if (link.level == 0 && is_spare_end[link.to]) break;
      twig.links.push_back(*i);
      twig.saving +=
          ledger.links()[*i].cost + (in_trench[link.edge] == 1 ? ledger.links()[*i].trench_cost : 0);
    }
    if (twig.saving > 0) twigs.push_back(std::move(twig));
  }
  return twigs;
}

}  // namespace

TreeDesign trimmed_to_budget(const TreeProblem& problem, TreeDesign design) {
  const Ledger ledger(problem, design);
  double excess = ledger.build_cost() - problem.goals().budget;
  if (excess <= 0) return design;
  double spare_load = ledger.served_load() - problem.goals().min_served_load;
  std::vector<Twig> twigs = twigs_of(problem, design, ledger);
  std::ranges::stable_sort(twigs, {}, [&](const Twig& twig) {
    return std::pair(problem.node(twig.node).prize.value_or(0) / twig.saving, -twig.saving);
  });
  std::vector<bool> is_cut(design.links.size()), is_left_out(problem.node_count());
  for (const Twig& twig : twigs) {
    if (excess <= 0 || problem.node(twig.node).load > spare_load) continue;
    excess -= twig.saving;
    spare_load -= problem.node(twig.node).load;
    is_left_out[twig.node] = true;
    for (const int link : twig.links) is_cut[link] = true;
  }

  TreeDesign trimmed = design;
  trimmed.links.clear();
  trimmed.link_sizes.clear();
  trimmed.customers.clear();
  for (std::size_t i = 0; i < design.links.size(); ++i) {
    if (is_cut[i]) continue;
    trimmed.links.push_back(design.links[i]);
    trimmed.link_sizes.push_back({ledger.links()[i].type});
  }
  for (const auto& customer : ledger.customers())
    trimmed.customers.push_back({customer.node, is_left_out[customer.node] ? std::nullopt : customer.level});
  return trimmed;
}

}  // namespace tiernet::geo
