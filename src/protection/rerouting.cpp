#include "protection/rerouting.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "graph/tight_cuts.hpp"
#include "mip/row_builder.hpp"

namespace tiernet::protection {
namespace {

using mip::Constraint;
using mip::kInfinity;
using mip::LinearProgram;

constexpr long kMostReroutingWork = 20'000'000'000;
constexpr double kOverloadTolerance = 1e-3;

// Volumes are scaled to sum to this, for the LP's absolute tolerances.
constexpr double kTotalVolume = 1024;

// Finds the least overload that lets given capacities carry everything without one link.
class Failure {
 public:
  Failure(const UndirectedGraph& graph, const std::vector<Commodity>& commodities, int failed)
      : graph_(graph), commodities_(commodities), failed_(failed) {
    const int links = graph.edge_count();
    std::vector<mip::Column> columns(links, {0, 0, 0, 0});
    columns.push_back({1, 0, 2 * kTotalVolume, 0});
    std::vector<Constraint> rows(links + commodities.size(), {{}, {}, 1, 1});
    for (int edge = 0; edge < links; ++edge) rows[edge] = {{edge, links}, {1, 1}, 0, kInfinity};
    lp_ = std::make_unique<LinearProgram>(columns, std::move(rows), 1);
  }

  long work() const { return lp_->work(); }

  // Appends an inequality that the capacities violate, if there is one. False if that stays unknown.
  bool test(std::span<const double> capacity, const Stop& stop, std::vector<Constraint>& cuts) {
    const int links = graph_.edge_count();
    for (int edge = 0; edge < links; ++edge) lp_->set_bounds(edge, capacity[edge], capacity[edge]);
    if (lp_->column_count() == links + 1) add_balanced_trees(capacity);
    while (lp_->solve(stop) == LinearProgram::Result::solved) {
      const double overload = lp_->point()[links];
      if (overload <= kOverloadTolerance) return true;
      const std::vector<double> duals(lp_->duals().begin(), lp_->duals().end());
      const int columns = lp_->column_count();
      lp_->rest_idle_columns(10);
      Constraint cut{{}, {}, add_trees({duals.begin(), duals.begin() + links}, duals), kInfinity};
      for (int edge = 0; edge < links; ++edge) {
        if (edge != failed_ && duals[edge] > 0) cut.add(edge, duals[edge]);
      }
      const bool is_violated = cut.violation(capacity) > 0.5 * overload;
      if (is_violated) cuts.push_back(std::move(cut));
      if (is_violated || lp_->column_count() == columns) return is_violated;
    }
    return false;
  }

 private:
  // A few rounds in which overloaded links grow longer give the LP most of the trees that it needs.
  void add_balanced_trees(std::span<const double> capacity) {
    std::vector<double> length(capacity.size(), 1);
    for (int round = 0; round < 6; ++round) {
      total_load_.assign(capacity.size(), 0);
      add_trees(length, {});
      for (std::size_t edge = 0; edge < length.size(); ++edge) {
        length[edge] *= std::pow(std::clamp((total_load_[edge] + 1) / (capacity[edge] + 1), 0.25, 4.0), 0.4);
      }
    }
  }

  // Adds the shortest-path trees that pay, and returns the routing cost at these lengths.
  double add_trees(std::vector<double> length, std::span<const double> duals) {
    // Most lengths are zero: among equal paths, short ones load the network least.
    for (double& one : length) one += 1e-12;
    length[failed_] = kInfinity;
    PathTree tree(graph_);
    std::vector<mip::NewColumn> columns;
    double total = 0;
    for (int index = 0; index < std::ssize(commodities_); ++index) {
      tree.grow(commodities_[index].source, length);
      std::vector<double> load(graph_.edge_count(), 0);
      double cost = 0;
      for (const Commodity::Delivery& delivery : commodities_[index].deliveries) {
        cost += delivery.volume * tree.distance(delivery.sink);
        for (const int edge : tree.path_to(delivery.sink)) load[edge] += delivery.volume;
      }
      total += cost;
      if (!duals.empty() && cost > duals[graph_.edge_count() + index] - 1e-8) continue;
      mip::NewColumn& column =
          columns.emplace_back(mip::NewColumn{{0, 0, 2, 0, true}, {graph_.edge_count() + index}, {1}});
      for (int edge = 0; edge < graph_.edge_count(); ++edge) {
        if (load[edge] > 0) column.add(edge, -load[edge]);
        total_load_[edge] += load[edge];
      }
    }
    lp_->add_columns(columns);
    return total;
  }

  const UndirectedGraph& graph_;
  const std::vector<Commodity>& commodities_;
  int failed_;
  std::vector<double> total_load_;  // Of the trees added since it was cleared.
  std::unique_ptr<LinearProgram> lp_;
};

// Cuts that cannot carry their traffic without their largest link. They need no LP, and do most of the work.
std::vector<Constraint> thin_cuts(const UndirectedGraph& graph, const std::vector<Commodity>& commodities,
                                  std::span<const double> capacity, Random& random, const Stop& stop) {
  mip::CutSelection selection(capacity, capacity.size());
  const double noise = std::ranges::max(capacity) / 2 + 1;
  for_each_tight_cut(graph, commodities, capacity, noise, random, stop,
                     [&](std::span<const int> edges, double traffic) {
                       double total = 0;
                       for (const int edge : edges) total += capacity[edge];
                       for (const int failed : edges) {
                         if (total - capacity[failed] > traffic - 1e-3) continue;
                         Constraint cut{{}, {}, traffic, kInfinity};
                         for (const int edge : edges) {
                           if (edge != failed) cut.add(edge, 1);
                         }
                         selection.offer(std::move(cut));
                       }
                     });
  std::vector<Constraint> cuts;
  selection.move_to(cuts);
  return cuts;
}

// About five digits of `size` are sure.
double rounded_to_sure_digits(double value, double size) {
  if (value <= 0) return 0;
  const double per_unit = std::pow(10, 4 - std::floor(std::log10(size)));
  return std::round(value * per_unit) / per_unit;
}

}  // namespace

std::optional<double> rerouting_spare_cost(const ProtectionSpec& spec, const Stop& stop) {
  constexpr int kMostLinks = 500;  // Each has an LP with a row for every link.
  const UndirectedGraph graph(static_cast<int>(spec.nodes.size()), spec.edges);
  std::vector<Demand> demands = spec.demands;
  std::vector<double> cost;
  std::vector<mip::Column> columns;
  for (const ProtectionEdge& edge : spec.edges) {
    demands.push_back({edge.from, edge.to, edge.working});
    columns.push_back({cost.emplace_back(edge.unit_cost), 0, kTotalVolume, 0});
  }
  double unit = 0;
  for (const Demand& demand : demands) unit += demand.from == demand.to ? 0 : demand.volume / kTotalVolume;
  if (unit == 0) return 0;
  if (graph.edge_count() > kMostLinks) return std::nullopt;
  for (Demand& demand : demands) demand.volume /= unit;
  const std::vector<Commodity> commodities = bundle_demands(graph.node_count(), demands);

  std::vector<Failure> failures;
  failures.reserve(spec.edges.size());
  for (int edge = 0; edge < graph.edge_count() && !stop.requested(); ++edge)
    failures.emplace_back(graph, commodities, edge);
  LinearProgram capacities(columns, {});
  Random random(0);
  double last_bound = 0;
  std::size_t next = 0;
  long work = 0;
  while (work < kMostReroutingWork && capacities.solve(stop) == LinearProgram::Result::solved) {
    std::vector<Constraint> cuts = thin_cuts(graph, commodities, capacities.point(), random, stop);
    // The failures take turns. A few cuts are enough to move on, so that only the last round tries them all.
    for (std::size_t tried = 0; tried < failures.size() && (cuts.empty() || (tried > 0 && tried < 8));
         ++tried) {
      Failure& failure = failures[next++ % failures.size()];
      work -= failure.work();
      if (!failure.test(capacities.point(), stop, cuts)) return std::nullopt;
      work += failure.work();
    }
    if (cuts.empty()) {
      return rounded_to_sure_digits((capacities.bound() - routing_cost(graph, commodities, cost)) * unit,
                                    capacities.bound() * unit);
    }
    if (capacities.bound() > std::exchange(last_bound, capacities.bound()) * (1 + 1e-6))
      capacities.drop_slack_cuts(5);
    capacities.add_cuts(std::move(cuts));
  }
  return std::nullopt;
}

}  // namespace tiernet::protection
