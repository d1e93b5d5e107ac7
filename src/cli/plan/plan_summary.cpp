#include "cli/plan/plan_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/display.hpp"

namespace tiernet::cli {
namespace {

template <class Item>
std::string tally(std::string_view title, const std::vector<Item>& items, std::string Item::*field) {
  std::map<std::string, int> counts;
  for (const Item& item : items) ++counts[item.*field];
  std::string text = fmt::format("{}: {}\n", title, items.size());
  for (const auto& [name, count] : counts) text += fmt::format("{:>8}  {}\n", count, printable(name));
  return text;
}

}  // namespace

std::string preparation_summary(const geo::TownProblem& plan, double seconds) {
  const auto customers = std::ranges::count_if(plan.problem.spec().nodes,
                                               [](const TreeNode& node) { return node.level.has_value(); });
  std::string text = fmt::format("Prepared {} on {} and {} in {:.2f} s\n", counted(customers, "customer"),
                                 counted(plan.problem.node_count(), "node"),
                                 counted(plan.problem.edge_count(), "edge"), seconds);
  for (const std::string& note : plan.notes) text += "Note: " + printable(note) + "\n";
  return text + tally("Street repairs", plan.map.repairs, &MapRepair::kind) +
         tally("Customers that cannot be served", plan.map.unserved, &UnservedCustomer::reason);
}

}  // namespace tiernet::cli
