#include "tree/diagnosis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>

#include "tree/supply_routes.hpp"

namespace tiernet::tree {
namespace {

constexpr std::size_t kMostListed = 20;
constexpr double kSlack = 1 + 2e-9;  // At least what `check` allows.

// Empty if the customer could take the level, which has a route to it.
std::string limit_in_the_way(const TreeProblem& problem, int node, int level, const SupplyRoute& route) {
  const auto& names = problem.spec().levels;
  const double load = problem.node(node).load;
  for (int step = 0; step < level; ++step) {
    if (const double capacity = problem.facility_capacity(step); load > capacity * kSlack) {
      return fmt::format("its load of {:g} is {:g} above the facility_capacity of {:g} from {} to {}", load,
                         load - capacity, capacity, names[step], names[step + 1]);
    }
  }
  const bool is_above = route.excess_above > 0;
  const int at = is_above ? route.level_above : level;
  const double reach = problem.reach(at);
  if (!is_above && route.length <= reach * kSlack) return {};
  const double excess = is_above ? route.excess_above : route.length - reach;
  return fmt::format("its best route has a length of {:g} on level {}, which is {:g} above the reach of {:g}",
                     reach + excess, names[at], excess, reach);
}

template <class Items>
void shorten(Items& items, const char* what) {
  if (items.size() <= kMostListed) return;
  const std::size_t more = items.size() - kMostListed;
  items.resize(kMostListed);
  items.push_back(fmt::format("and {} more {}", more, what));
}

}  // namespace

std::vector<std::string> plain_obstacles(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  const auto routes = best_routes(problem);
  std::vector<std::string> reasons;
  std::vector<double> forced_load(problem.level_count(), 0);  // Of customers that cannot take a higher level.
  for (int node = 0; node < problem.node_count(); ++node) {
    const TreeNode& customer = problem.node(node);
    if (!customer.level || customer.prize) continue;
    std::string cause = fmt::format("no allowed links and facilities bring level {} or a higher one to it",
                                    spec.levels[*customer.level]);
    for (int level = 0; level <= *customer.level && !cause.empty(); ++level) {
      if (routes[level][node].exists()) cause = limit_in_the_way(problem, node, level, routes[level][node]);
      if (cause.empty()) forced_load[level] += customer.load;
    }
    if (!cause.empty())
      reasons.push_back(fmt::format("customer \"{}\" cannot be served: {}", customer.id, cause));
  }
  shorten(reasons, "customers cannot be served");
  if (spec.trunk_path &&
      std::ranges::none_of(spec.trunk_path->to, [&](int end) { return routes[0][end].exists(); })) {
    reasons.push_back(
        fmt::format("no allowed links of level {} join the ends of the trunk_path", spec.levels[0]));
  }
  double load = 0;
  for (int step = problem.level_count() - 2; step >= 0; --step) {
    load += forced_load[step + 1];
    int sites = 0;
    for (int node = 0; node < problem.node_count(); ++node) {
      sites +=
          static_cast<int>(routes[step][node].exists() && problem.facility_cost(node, step) != kNotAllowed);
    }
    if (const double capacity = problem.facility_capacity(step);
        sites > 0 && load > sites * capacity * kSlack) {
      reasons.push_back(
          fmt::format("the customers that cannot take level {} or a higher one draw {:g}, which is {:g} more "
                      "than all {} possible "
                      "facilities from {} to {} carry at a facility_capacity of {:g}",
                      spec.levels[step], load, load - sites * capacity, sites, spec.levels[step],
                      spec.levels[step + 1], capacity));
    }
  }
  return reasons;
}

std::vector<std::string> explain_conflict(const TreeProblem& problem,
                                          const std::function<TreeDesign(const TreeProblem&)>& solve) {
  std::vector<std::string> reasons{"each customer could be served alone, but not all of them together"};
  TreeSpec counting = problem.spec();
  const auto make_free = [](std::vector<double>& costs) {
    std::ranges::replace_if(
        costs, [](double cost) { return cost != kNotAllowed; }, 0);
  };
  make_free(counting.facility_cost);
  for (TreeEdge& edge : counting.edges) {
    make_free(edge.cost);
    edge.trench_cost = 0;
  }
  for (TreeNode& node : counting.nodes) {
    make_free(node.facility_cost);
    if (node.level) node.prize = node.prize ? 0 : 1;
  }
  std::vector<std::string> left_out;
  for (const TreeCustomer& customer : solve(TreeProblem(std::move(counting))).customers) {
    const TreeNode& node = problem.node(customer.node);
    if (!customer.level && !node.prize) left_out.push_back(fmt::format("\"{}\"", node.id));
  }
  shorten(left_out, "customers");
  if (!left_out.empty())
    reasons.push_back(fmt::format("there is a design without {}", fmt::join(left_out, ", ")));

  const auto try_without = [&](const char* field, bool is_set, const auto& lift) {
    if (!is_set) return;
    TreeSpec spec = problem.spec();
    lift(spec);
    const TreeDesign design = solve(TreeProblem(std::move(spec)));
    if (!design.objective) return;
    std::vector<std::string> broken;
    for (const Violation& violation : check(problem, design).violations) broken.push_back(violation.message);
    shorten(broken, "breaches");
    reasons.push_back(
        fmt::format("there is a design without {}, in which {}", field, fmt::join(broken, "; ")));
  };
  const TreeSpec& spec = problem.spec();
  try_without("facility_capacity", !spec.facility_capacity.empty(),
              [](TreeSpec& easier) { easier.facility_capacity.clear(); });
  try_without("reach", !spec.reach.empty(), [](TreeSpec& easier) { easier.reach.clear(); });
  try_without("strict_tree", spec.strict_tree, [](TreeSpec& easier) { easier.strict_tree = false; });
  return reasons;
}

std::vector<std::string> explain_attempt(const TreeProblem& problem, const TreeDesign& attempt) {
  std::vector<std::string> reasons;
  for (const Violation& violation : check(problem, attempt).violations)
    reasons.push_back("in the best attempt so far, " + violation.message);
  shorten(reasons, "breaches");
  return reasons;
}

}  // namespace tiernet::tree
