#include "tree/diagnosis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <tuple>

#include "tree/protection/bottlenecks.hpp"
#include "tree/resources.hpp"
#include "tree/size_obstacles.hpp"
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

template <class Catalogues, class Visit>
void for_each_type(Catalogues& catalogues, const Visit& visit) {
  for (auto& types : catalogues) std::ranges::for_each(types, visit);
}

// Gives each part the type that comes nearest to the limits, so that what `check` finds is what no type can
// mend.
void take_largest_types(const TreeProblem& problem, TreeDesign& design) {
  design.facility_sizes.clear();
  for (std::size_t index = 0; index < design.link_sizes.size(); ++index) {
    const std::span<const LinkType> types = problem.link_types(design.links[index].level);
    const double load = design.link_sizes[index].load.value_or(0);
    const auto rank = [&](const LinkType& type) {
      return std::pair(-std::min(type.capacity, load), type.drop);
    };
    if (!types.empty())
      design.link_sizes[index].type = std::ranges::min_element(types, {}, rank) - types.begin();
  }
}

struct Fields {
  TreeSpec spec;
  TreeSizes sizes;
  TreeGoals goals;
};

// What a design of the easier problem breaks in the real one, after all that types and spare links can mend.
std::vector<std::string> breaches_of(const TreeProblem& problem, const TreeProblem& easier,
                                     TreeDesign design) {
  const auto list = [&](const TreeDesign& tried, std::string_view only_rule) {
    std::vector<std::string> broken;
    for (const Violation& violation : check(problem, tried).violations) {
      if (only_rule.empty() || violation.rule == only_rule) broken.push_back(violation.message);
    }
    shorten(broken, "breaches");
    return broken;
  };
  design.objective = design.bound = std::nullopt;
  if (easier.is_protected() != problem.is_protected()) {
    std::vector<std::string> cuts = list(with_every_spare_link(problem, design), "max-cut-load");
    if (!cuts.empty()) return cuts;
  }
  if (easier.goals().budget == problem.goals().budget) take_largest_types(problem, design);
  return list(design, {});
}

// `forced_load` is by level: that of the customers who can take no higher one.
void name_overloaded_steps(const TreeProblem& problem, const std::vector<std::vector<SupplyRoute>>& routes,
                           const std::vector<double>& forced_load, std::vector<std::string>& reasons) {
  const TreeSpec& spec = problem.spec();
  double load = 0;
  for (int step = problem.level_count() - 2; step >= 0; --step) {
    load += forced_load[step + 1];
    int sites = 0;
    for (int node = 0; node < problem.node_count(); ++node) {
      sites +=
          static_cast<int>(routes[step][node].exists() && problem.facility_cost(node, step) != kNotAllowed);
    }
    double capacity = problem.facility_capacity(step);
    if (const auto types = problem.facility_types(step); !types.empty())
      capacity = std::min(capacity, std::ranges::max(types, {}, &FacilityType::capacity).capacity);
    const double drawn = load * LoadRule(problem.simultaneity(step + 1)).floor();
    if (sites > 0 && drawn > sites * capacity * kSlack) {
      reasons.push_back(fmt::format(
          "the customers that cannot take level {} or a higher one draw {}{:g}, which is {:g} more than all "
          "{} possible facilities from {} to {} carry at a {} of {:g}",
          spec.levels[step], drawn < load ? "at least " : "", drawn, drawn - sites * capacity, sites,
          spec.levels[step], spec.levels[step + 1],
          capacity == problem.facility_capacity(step) ? "facility_capacity" : "capacity", capacity));
    }
  }
}

// The same problem, in which building is free and each customer who must be served has a prize of 1 instead.
TreeProblem counting_lost_customers(const TreeProblem& problem) {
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
  TreeSizes free_sizes = problem.sizes();
  for_each_type(free_sizes.link_types, [](LinkType& type) { type.cost = type.load_cost = 0; });
  for_each_type(free_sizes.facility_types, [](FacilityType& type) { type.cost = 0; });
  TreeGoals protection = problem.goals();
  protection.budget = kNoLimit;
  protection.min_served_load = 0;
  return {std::move(counting), std::move(free_sizes), std::move(protection)};
}

}  // namespace

std::vector<std::string> plain_obstacles(const TreeProblem& problem) {
  const TreeSpec& spec = problem.spec();
  const auto routes = best_routes(problem);
  const SizeObstacles sizes(problem);
  std::vector<std::string> reasons;
  double servable_load = 0;
  std::vector<double> forced_load(problem.level_count(), 0);  // Of customers that cannot take a higher level.
  for (int node = 0; node < problem.node_count(); ++node) {
    const TreeNode& customer = problem.node(node);
    if (!customer.level || (customer.prize && problem.goals().min_served_load == 0)) continue;
    std::string cause =
        fmt::format("no allowed links and facilities bring level {} or a higher one to it{}",
                    spec.levels[*customer.level],
                    spec.trunk_path ? " from a trunk path that goes on to one of its ends" : "");
    for (int level = 0; level <= *customer.level && !cause.empty(); ++level) {
      if (routes[level][node].exists()) cause = limit_in_the_way(problem, node, level, routes[level][node]);
      if (cause.empty()) cause = sizes.cause(node, level);
      if (cause.empty() && !customer.prize) forced_load[level] += customer.load;
    }
    if (cause.empty()) servable_load += customer.load;
    if (!cause.empty() && !customer.prize)
      reasons.push_back(fmt::format("customer \"{}\" cannot be served: {}", customer.id, cause));
  }
  shorten(reasons, "customers cannot be served");
  if (const double least = problem.goals().min_served_load; least > servable_load * kSlack) {
    reasons.push_back(
        fmt::format("the customers that can be served at all have a load of {:g}, which is {:g} below the "
                    "min_served_load of {:g}",
                    servable_load, least - servable_load, least));
  }
  std::vector<std::string> edges = bottlenecks(problem);
  shorten(edges, "edges have no way round");
  reasons.insert(reasons.end(), edges.begin(), edges.end());
  if (spec.trunk_path &&
      std::ranges::none_of(spec.trunk_path->to, [&](int end) { return routes[0][end].exists(); })) {
    reasons.push_back(
        fmt::format("no allowed links of level {} join the ends of the trunk_path", spec.levels[0]));
  }
  name_overloaded_steps(problem, routes, forced_load, reasons);
  return reasons;
}

std::vector<std::string> explain_conflict(const TreeProblem& problem,
                                          const std::function<TreeDesign(const TreeProblem&)>& solve) {
  std::vector<std::string> reasons{
      "no one limit rules out one customer alone, but no design serves all of them within all the limits"};
  std::vector<std::string> left_out;
  for (const TreeCustomer& customer : solve(counting_lost_customers(problem)).customers) {
    const TreeNode& node = problem.node(customer.node);
    if (!customer.level && !node.prize) left_out.push_back(fmt::format("\"{}\"", node.id));
  }
  shorten(left_out, "customers");
  if (!left_out.empty())
    reasons.push_back(fmt::format("there is a design without {}", fmt::join(left_out, ", ")));

  const auto try_without = [&](const char* field, bool is_set, const auto& lift) {
    if (!is_set) return;
    Fields fields{problem.spec(), problem.sizes(), problem.goals()};
    lift(fields);
    std::optional<TreeProblem> easier;
    try {
      easier.emplace(std::move(fields.spec), std::move(fields.sizes), std::move(fields.goals));
    } catch (const InputError&) {
      return;  // Without capacities, what loads can cost may pass the limit on all costs.
    }
    const TreeDesign design = solve(*easier);
    if (!design.objective) return;
    reasons.push_back(fmt::format("there is a design without {}, in which {}", field,
                                  fmt::join(breaches_of(problem, *easier, design), "; ")));
  };
  const TreeGoals& goals = problem.goals();
  try_without("budget", goals.budget != kNoLimit, [](Fields& easier) {
    easier.goals.budget = kNoLimit;
    for (TreeNode& node : easier.spec.nodes) {
      if (node.prize) node.prize = 0;
    }
  });
  try_without("min_served_load", goals.min_served_load > 0,
              [](Fields& easier) { easier.goals.min_served_load = 0; });
  try_without("max_cut_load", problem.is_protected(),
              [](Fields& easier) { easier.goals.max_cut_load = kNoLimit; });
  const TreeSpec& spec = problem.spec();
  try_without("facility_capacity", !spec.facility_capacity.empty(),
              [](Fields& easier) { easier.spec.facility_capacity.clear(); });
  try_without("reach", !spec.reach.empty(), [](Fields& easier) { easier.spec.reach.clear(); });
  try_without("strict_tree", spec.strict_tree, [](Fields& easier) { easier.spec.strict_tree = false; });
  const TreeSizes& sizes = problem.sizes();
  const auto lift_capacity = [](auto& type) { type.capacity = kNoLimit; };
  try_without("max_drop", !sizes.max_drop.empty(), [](Fields& easier) { easier.sizes.max_drop.clear(); });
  try_without("the capacities of link_types", !sizes.link_types.empty(),
              [&](Fields& easier) { for_each_type(easier.sizes.link_types, lift_capacity); });
  try_without("the capacities of facility_types", !sizes.facility_types.empty(),
              [&](Fields& easier) { for_each_type(easier.sizes.facility_types, lift_capacity); });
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
