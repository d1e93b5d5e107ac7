#include "core/inspection.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "core/display.hpp"

namespace tiernet {

std::vector<double> cheapest_path_costs(int node_count, std::span<const PricedLink> links,
                                        std::span<const Demand> demands) {
  using Step = std::pair<double, int>;
  std::vector<std::vector<Step>> steps(node_count);
  for (const PricedLink& link : links) {
    steps[link.from].emplace_back(link.unit_cost, link.to);
    steps[link.to].emplace_back(link.unit_cost, link.from);
  }
  std::vector<std::vector<int>> leaving(node_count);
  for (int i = 0; i < std::ssize(demands); ++i) {
    if (demands[i].volume > 0) leaving[demands[i].from].push_back(i);
  }
  std::vector<double> costs(demands.size());
  std::vector<double> distance;
  std::priority_queue<Step, std::vector<Step>, std::greater<>> queue;
  for (int source = 0; source < node_count; ++source) {
    if (leaving[source].empty()) continue;
    distance.assign(node_count, kNotAllowed);
    queue.emplace(distance[source] = 0, source);
    while (!queue.empty()) {
      const auto [reached, node] = queue.top();
      queue.pop();
      if (reached > distance[node]) continue;
      for (const auto& [cost, next] : steps[node]) {
        if (reached + cost < distance[next]) queue.emplace(distance[next] = reached + cost, next);
      }
    }
    for (const int i : leaving[source]) costs[i] = distance[demands[i].to];
  }
  return costs;
}

bool Inspection::exceeds(double amount, double limit, double tolerance) {
  return amount > limit + tolerance * std::abs(limit);
}

std::string Inspection::node_name(int node) const {
  return in_quotes(network_.id(node));
}

std::string Inspection::edge_name(int edge) const {
  const auto [from, to] = network_.ends(edge);
  return fmt::format("the link between {} and {} (edge {})", node_name(from), node_name(to), edge);
}

std::string Inspection::demand_name(int index, const Demand& demand) const {
  return fmt::format("demand {} from {} to {}", index, node_name(demand.from), node_name(demand.to));
}

void Inspection::pay(double amount) {
  // Knuth's two-sum. Large costs and revenues may cancel, and leave only what rounding would have dropped.
  const long double sum = cost_ + amount;
  const long double taken = sum - cost_;
  if (std::isfinite(sum)) dropped_ += (cost_ - (sum - taken)) + (amount - taken);
  cost_ = sum;
  turnover_ += std::abs(amount);
  whole_ = whole_ && amount == std::floor(amount);
}

bool Inspection::admit(const Link& link, std::size_t index, std::vector<bool>& taken) {
  if (!network_.is_edge(link.edge)) {
    report("bad-index", "links[{}] names edge {}, but there are {} edges, numbered from 0", index, link.edge,
           network_.edge_count);
    return false;
  }
  const auto [from, to] = network_.ends(link.edge);
  if (!network_.is_node(link.from) || !network_.is_node(link.to)) {
    report("bad-index", "links[{}] names a node that does not exist", index);
  } else if (std::minmax(link.from, link.to) != std::minmax(from, to)) {
    report("wrong-ends", "links[{}] runs from {} to {}, but edge {} joins {} and {}", index,
           node_name(link.from), node_name(link.to), link.edge, node_name(from), node_name(to));
  } else if (from == to) {
    report("self-loop", "{} is a self-loop", edge_name(link.edge));
  } else if (taken[link.edge]) {
    report("duplicate-link", "{} is listed twice", edge_name(link.edge));
  } else {
    taken[link.edge] = true;
    return true;
  }
  return false;
}

std::vector<const Route*> Inspection::admit(std::span<const Route> routes, std::span<const Demand> demands,
                                            double tolerance) {
  std::vector<const Route*> sound;
  std::vector<double> carried(demands.size());
  for (std::size_t i = 0; i < routes.size(); ++i) {
    const Route& route = routes[i];
    if (route.demand < 0 || route.demand >= std::ssize(demands)) {
      report("bad-index", "routes[{}] names demand {}, but there are {} demands, numbered from 0", i,
             route.demand, demands.size());
      continue;
    }
    const Demand& demand = demands[route.demand];
    const auto nodes = network_.walk(demand.from, route.edges);
    if (!std::isfinite(route.volume) || route.volume < 0) {
      report("route-volume", "routes[{}] has a volume of {}", i, route.volume);
    } else if (!nodes || nodes->back() != demand.to) {
      report("broken-route", "the edges of routes[{}] are no path for {}", i,
             demand_name(route.demand, demand));
    } else if (route.volume > 0) {
      carried[route.demand] += route.volume;
      sound.push_back(&route);
    }
  }
  for (int i = 0; i < std::ssize(demands); ++i) {
    const Demand& demand = demands[i];
    if (demand.from == demand.to || std::abs(carried[i] - demand.volume) <= tolerance * demand.volume)
      continue;
    report(carried[i] < demand.volume ? "unrouted-demand" : "route-volume",
           "{} has a volume of {}, but its routes carry {}", demand_name(i, demand), demand.volume,
           carried[i]);
  }
  return sound;
}

void Inspection::route_cheapest(std::span<const PricedLink> links, std::span<const Demand> demands) {
  if (demands.empty()) return;
  const std::vector<double> costs = cheapest_path_costs(network_.node_count, links, demands);
  for (int i = 0; i < std::ssize(demands); ++i) {
    if (costs[i] == kNotAllowed) {
      report("unrouted-demand", "the links hold no path for {}", demand_name(i, demands[i]));
    } else {
      pay(costs[i] * demands[i].volume);
    }
  }
}

CheckResult Inspection::finish(const Outcome& claims) {
  constexpr double kOptimalGap = 1e-6;
  const double cost = paid();
  const double slack = whole_ ? 0 : kTolerance * turnover_;
  if (claims.status == Status::infeasible && violations_.empty()) {
    report("wrong-status", "the design states that none exists, but is valid");
  }
  // Negated, so that a NaN fails too.
  if (claims.objective && !(std::abs(*claims.objective - cost) <= slack)) {
    report("wrong-objective", "the design states an objective of {}, but costs {}", *claims.objective,
           display_amount(cost));
  }
  if (claims.bound && !(*claims.bound <= cost + slack)) {
    report("wrong-bound", "the design states a lower bound of {}, above its own cost of {}", *claims.bound,
           display_amount(cost));
  }
  if (claims.status == Status::optimal && claims.bound && violations_.empty() &&
      cost - *claims.bound > kOptimalGap * std::max(turnover_, 1.0)) {
    report("wrong-status",
           "the design states that it is optimal, but its bound of {} is below its cost of {}", *claims.bound,
           display_amount(cost));
  }
  return {cost, std::move(violations_)};
}

}  // namespace tiernet
