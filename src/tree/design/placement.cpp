#include "tree/design/placement.hpp"

#include <algorithm>
#include <utility>

#include "graph/heap.hpp"
#include "graph/lists.hpp"
#include "tree/supply.hpp"

namespace tiernet::tree {
namespace {

struct RootedForest {
  std::vector<int> order;  // Parents first.
  std::vector<int> parent;
  std::vector<int> edge;  // To the parent.
};

// Prim's algorithm, with an edge's position for its weight.
RootedForest grow_forest(const TreeProblem& problem, std::span<const int> edges,
                         std::span<const int> sources) {
  const int count = problem.node_count();
  const Lists leaving = Lists::gather(count, [&](const auto& put) {
    for (int position = 0; position < static_cast<int>(edges.size()); ++position) {
      const TreeEdge& edge = problem.edge(edges[position]);
      put(edge.from, position);
      if (!edge.oneway) put(edge.to, position);
    }
  });
  RootedForest forest{{}, std::vector(count, -1), std::vector(count, -1)};
  std::vector<char> reached(count, 0);
  Heap<int> heap;
  const auto reach = [&](int node) {
    if (std::exchange(reached[node], 1) != 0) return false;
    forest.order.push_back(node);
    for (const int position : leaving[node]) heap.push(position, node);
    return true;
  };
  for (const int source : sources) reach(source);
  while (!heap.empty()) {
    const auto [position, from] = heap.pop();
    const TreeEdge& edge = problem.edge(edges[position]);
    const int to = edge.from == from ? edge.to : edge.from;
    if (!reach(to)) continue;
    forest.parent[to] = from;
    forest.edge[to] = edges[position];
  }
  return forest;
}

// What the steps below have settled.
struct Settled {
  Supply supply;
  // The lowest that each customer may still take; -1 for no customer, or one left out.
  std::vector<int> level;
  std::vector<double> feed;  // The load of the node's facility on the last step; negative if it has none.
  std::vector<char> dug;
};

enum class Area : char { none, open, closed };
enum class Choice : char { nothing, take_upper, leave_out, facility, link_down, link_up };

struct Label {
  double cost = 0;
  double load = 0;
  double length = 0;  // Open: down to the farthest demand. Closed: from the facility.
  Area area = Area::none;
  bool upper = false;
  Choice choice = Choice::nothing;
  int first = -1;  // The traces that it was made from; once it is kept, `first` is its own.
  int second = -1;
};

struct Trace {
  int first;
  int second;
  int node;
  Choice choice;
};

class Step {
 public:
  Step(const TreeProblem& problem, const RootedForest& forest, int level, int grid_size, Settled& settled)
      : problem_(problem),
        forest_(forest),
        level_(level),
        grid_(grid_size),
        settled_(settled),
        capacity_(problem.facility_capacity(level - 1)),
        reach_(problem.reach(level)),
        cells_(kClasses * grid_size * grid_size, -1) {
    int sites = 0;
    const auto finite = [](double cost) { return cost == kNotAllowed ? 0 : cost; };
    for (const int node : forest.order) {
      const double cost = problem.facility_cost(node, level - 1);
      sites += static_cast<int>(cost != kNotAllowed);
      typical_facility_ += finite(cost);
      if (forest.edge[node] < 0) continue;
      const TreeEdge& edge = problem.edge(forest.edge[node]);
      penalty_ += finite(edge.cost[level]) + finite(edge.cost[level - 1]) + edge.trench_cost;
    }
    penalty_ += typical_facility_;
    typical_facility_ /= std::max(sites, 1);
  }

  bool run(const Stop& stop) {
    std::vector<std::vector<Label>> labels(problem_.node_count());
    for (const int node : forest_.order) labels[node] = own_labels(node);
    std::vector<int> chosen;
    for (auto place = forest_.order.rbegin(); place != forest_.order.rend(); ++place) {
      const int node = *place;
      if (node % 64 == 0 && stop.requested()) return false;
      const std::vector<Label> own = with_facility(node, std::exchange(labels[node], {}));
      if (const int parent = forest_.parent[node]; parent >= 0) {
        labels[parent] = merged(labels[parent], lifted(node, own));
        continue;
      }
      const auto price = [](const Label& label) {
        return label.area == Area::open ? kNotAllowed : label.cost;
      };
      chosen.push_back(std::ranges::min(own, {}, price).first);
    }
    apply(std::move(chosen));
    return true;
  }

 private:
  static constexpr int kClasses = 6;

  static int class_of(const Label& label) {
    return 2 * static_cast<int>(label.area) + static_cast<int>(label.upper);
  }

  // Within a cell, room that is left counts as part of a facility.
  void offer(const Label& label) {
    if (label.cost == kNotAllowed || label.load > capacity_ || label.length > reach_) return;
    const auto share = [](double amount, double limit) { return amount > 0 ? amount / limit : 0; };
    const auto cell = [&](double amount, double limit) {
      return std::min(grid_ - 1, static_cast<int>(share(amount, limit) * grid_));
    };
    const auto score = [&](const Label& scored) {
      return scored.cost +
             typical_facility_ * (share(scored.load, capacity_) + share(scored.length, reach_)) / 2;
    };
    const int index =
        (class_of(label) * grid_ + cell(label.load, capacity_)) * grid_ + cell(label.length, reach_);
    if (cells_[index] < 0) {
      cells_[index] = static_cast<int>(offered_.size());
      used_cells_.push_back(index);
      offered_.push_back(label);
    } else if (score(label) < score(offered_[cells_[index]])) {
      offered_[cells_[index]] = label;
    }
  }

  // The offered labels that no other one beats in every way.
  std::vector<Label> collect(int node) {
    for (const int index : used_cells_) cells_[index] = -1;
    used_cells_.clear();
    std::ranges::stable_sort(offered_, {}, &Label::cost);
    std::vector<Label> kept;
    for (Label& label : offered_) {
      if (std::ranges::any_of(kept, [&](const Label& other) {
            return other.area == label.area && other.upper <= label.upper &&
                   (other.load <= label.load || capacity_ == kNoLimit) &&
                   (other.length <= label.length || reach_ == kNoLimit);
          })) {
        continue;
      }
      if (label.choice != Choice::nothing || label.second >= 0) {
        traces_.push_back({label.first, label.second, node, label.choice});
        label.first = static_cast<int>(traces_.size()) - 1;
      }
      label.second = -1;
      label.choice = Choice::nothing;
      kept.push_back(label);
    }
    offered_.clear();
    return kept;
  }

  std::vector<Label> own_labels(int node) {
    const TreeNode& item = problem_.node(node);
    const double feed = settled_.feed[node];
    const Label plain{0, std::max(feed, 0.0), 0, feed >= 0 ? Area::open : Area::none};
    // One label that asks for nothing is always there, so the tree has a result.
    offer({feed >= 0 ? 2 * penalty_ : kNotAllowed, 0, 0, Area::none, false, Choice::leave_out});
    if (settled_.level[node] < 0) {
      offer(plain);
      return collect(node);
    }
    if (settled_.level[node] == level_) offer({0, plain.load + item.load, 0, Area::open});
    offer({0, plain.load, 0, plain.area, true, Choice::take_upper});
    offer({std::min(penalty_, item.prize.value_or(penalty_)), plain.load, 0, plain.area, false,
           Choice::leave_out});
    return collect(node);
  }

  std::vector<Label> with_facility(int node, const std::vector<Label>& labels) {
    const double cost = problem_.facility_cost(node, level_ - 1);
    if (cost == kNotAllowed) return labels;
    for (const Label& label : labels) {
      offer(label);
      if (label.area == Area::closed) continue;
      offer({label.cost + cost, label.load, 0, Area::closed, true, Choice::facility, label.first});
    }
    return collect(node);
  }

  // The labels as the parent sees them.
  std::vector<Label> lifted(int node, const std::vector<Label>& labels) {
    const TreeEdge& edge = problem_.edge(forest_.edge[node]);
    const double trench = settled_.dug[forest_.edge[node]] != 0 ? 0 : edge.trench_cost;
    for (const Label& label : labels) {
      const double cost = label.cost + (label.upper ? edge.cost[level_ - 1] : 0);
      if (label.area != Area::open) {
        offer(
            {cost + (label.upper ? trench : 0), 0, 0, Area::none, label.upper, Choice::nothing, label.first});
      }
      const bool goes_up = label.area == Area::closed;
      if (label.area == Area::none || (goes_up && edge.oneway) ||
          (label.upper && problem_.spec().strict_tree))
        continue;
      offer({cost + trench + edge.cost[level_], label.load, label.length + edge.length, label.area,
             label.upper, goes_up ? Choice::link_up : Choice::link_down, label.first});
    }
    return collect(node);
  }

  std::vector<Label> merged(const std::vector<Label>& firsts, const std::vector<Label>& seconds) {
    for (const Label& first : firsts) {
      for (const Label& second : seconds) {
        const bool first_closed = first.area == Area::closed;
        double length = std::max(first.length, second.length);
        if (first_closed || second.area == Area::closed) {
          if (first.area == second.area || first.length + second.length > reach_) continue;
          length = first_closed ? first.length : second.length;
        }
        offer({first.cost + second.cost, first.load + second.load, length, std::max(first.area, second.area),
               first.upper || second.upper, Choice::nothing, first.first, second.first});
      }
    }
    return collect(-1);
  }

  void apply(std::vector<int> stack) {
    Supply& supply = settled_.supply;
    while (!stack.empty()) {
      const int index = stack.back();
      stack.pop_back();
      if (index < 0) continue;
      const auto [first, second, node, choice] = traces_[index];
      stack.push_back(first);
      stack.push_back(second);
      if (choice == Choice::take_upper) settled_.level[node] = std::min(settled_.level[node], level_ - 1);
      if (choice == Choice::leave_out) settled_.level[node] = -1;
      if (choice == Choice::facility) supply.of(node, level_) = Supply::kFacility;
      if (choice == Choice::link_down || choice == Choice::link_up) {
        supply.of(choice == Choice::link_down ? node : forest_.parent[node], level_) = forest_.edge[node];
        settled_.dug[forest_.edge[node]] = 1;
      }
    }
    std::vector<double> feed(problem_.node_count(), -1);
    for (const int start : forest_.order) {
      const bool is_served = settled_.level[start] == level_;
      if (supply.of(start, level_) == Supply::kNone || (!is_served && settled_.feed[start] < 0)) continue;
      int node = start;
      while (supply.of(node, level_) >= 0) node = supply.upstream(node, level_);
      feed[node] = std::max(feed[node], 0.0) + std::max(settled_.feed[start], 0.0) +
                   (is_served ? problem_.node(start).load : 0);
    }
    settled_.feed = std::move(feed);
  }

  const TreeProblem& problem_;
  const RootedForest& forest_;
  int level_;  // The one that this step's facilities feed.
  int grid_;
  Settled& settled_;
  double capacity_;
  double reach_;
  double penalty_ = 1;  // Dearer than building everything.
  double typical_facility_ = 0;
  std::vector<Trace> traces_;
  std::vector<int> cells_;
  std::vector<int> used_cells_;
  std::vector<Label> offered_;
};

}  // namespace

TreeDesign place_facilities(const TreeProblem& problem, std::span<const int> edges,
                            std::span<const int> sources, int grid_size, const Stop& stop) {
  const RootedForest forest = grow_forest(problem, edges, sources);
  Settled settled{Supply(problem),
                  {},
                  std::vector(problem.node_count(), -1.0),
                  std::vector<char>(problem.edge_count(), 0)};
  for (const TreeNode& node : problem.spec().nodes) settled.level.push_back(node.level.value_or(-1));
  std::vector<TreeCustomer> customers;
  for (int level = problem.level_count() - 1; level >= 0; --level) {
    if (level > 0 && !Step(problem, forest, level, grid_size, settled).run(stop)) return {};
    for (int node = 0; node < problem.node_count(); ++node) {
      if (settled.level[node] != level) continue;
      customers.push_back({node, level});
      settled.level[node] = -1;
    }
  }
  for (const int node : forest.order) {
    settled.supply.of(node, 0) = forest.edge[node] < 0 ? Supply::kSource : forest.edge[node];
  }
  return settled.supply.design(std::move(customers));
}

}  // namespace tiernet::tree
