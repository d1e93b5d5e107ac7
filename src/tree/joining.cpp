// Each customer searches backwards through the states that have no supply, at the prices of its own load
// alone. Every supplied state that it meets is a candidate, which is then priced in full.
#include "tree/joining.hpp"

#include <algorithm>

#include "graph/heap.hpp"
#include "graph/lists.hpp"
#include "tree/growing_design.hpp"

namespace tiernet::tree {
namespace {

// For one customer. They keep a town with thousands left out within a second or so.
constexpr int kMostCandidates = 40;
constexpr int kMostStatesAfterFirst = 3000;

class JoinFinder {
 public:
  JoinFinder(const TreeProblem& problem, const GrowingDesign& grown)
      : problem_(problem),
        grown_(grown),
        levels_(problem.level_count()),
        incident_(by_ends(problem.spec().edges, problem.node_count())),
        labels_(static_cast<std::size_t>(problem.node_count()) * levels_),
        remaining_(labels_.size()) {}

  // Steers the searches towards the design as it is now, by the least cost from it to each state.
  void aim() {
    set_load(0);
    std::ranges::fill(remaining_, kNoLimit);
    Heap<double> heap;
    const auto reach = [&](int state, double cost) {
      if (cost < remaining_[state]) heap.push(remaining_[state] = cost, state);
    };
    for (int state = 0; state < std::ssize(remaining_); ++state) {
      if (grown_.part_at(state / levels_, state % levels_) != GrowingDesign::kAbsent) reach(state, 0);
    }
    while (!heap.empty()) {
      const auto [cost, state] = heap.pop();
      const int node = state / levels_, level = state % levels_;
      if (cost > remaining_[state]) continue;
      if (level + 1 < levels_) reach(state + 1, cost + facility_price(node, level + 1));
      for (const int edge : incident_[node])
        reach(other_end(edge, node) * levels_ + level, cost + link_price(edge, other_end(edge, node), level));
    }
  }

  void stop_aiming() { std::ranges::fill(remaining_, 0); }

  std::optional<GrowingDesign::Extension> find(int customer) {
    ++search_;
    set_load(problem_.node(customer).load);
    heap_.clear();
    for (int level = 0; level <= problem_.node(customer).level; ++level)
      label(customer * levels_ + level, {});
    std::optional<GrowingDesign::Extension> best;
    for (int candidates = 0, states = 0;
         !heap_.empty() && candidates < kMostCandidates && states < kMostStatesAfterFirst;) {
      const auto [estimate, state] = heap_.pop();
      if (best && estimate >= best->cost) break;
      if (estimate > labels_[state].cost + remaining_[state]) continue;
      if (candidates > 0) ++states;
      const int part = grown_.part_at(state / levels_, state % levels_);
      if (part == GrowingDesign::kAbsent) {
        expand(state);
        continue;
      }
      ++candidates;
      GrowingDesign::Extension extension{customer, steps_from(state), part, {}};
      if (grown_.price(extension) && (!best || extension.cost < best->cost)) best = std::move(extension);
    }
    return best;
  }

 private:
  struct Label {
    double cost = 0;
    double length = 0;                      // On this level.
    int onward = -1;                        // The next state towards the customer,
    int edge = GrowingDesign::kByFacility;  // and the edge to it.
    int search = 0;
  };

  int other_end(int edge, int node) const { return problem_.edge(edge).from + problem_.edge(edge).to - node; }

  void set_load(double load) {
    const auto least = [&](auto types) {
      const int type = cheapest_type(types, load);
      return types.empty() ? 0 : type < 0 ? kNotAllowed : type_cost(types[type], load);
    };
    per_length_.clear();
    per_facility_.clear();
    for (int level = 0; level < levels_; ++level) {
      per_length_.push_back(least(problem_.link_types(level)));
      per_facility_.push_back(level == 0 ? kNotAllowed : least(problem_.facility_types(level - 1)));
    }
  }

  double facility_price(int node, int level) const {
    return level == 0 ? kNotAllowed : problem_.facility_cost(node, level - 1) + per_facility_[level];
  }

  double link_price(int index, int to, int level) const {
    const TreeEdge& edge = problem_.edge(index);
    if ((edge.oneway && edge.to != to) || !grown_.may_enter(to) || per_length_[level] == kNotAllowed ||
        (level == 0 && (problem_.spec().trunk_path || grown_.has_spare_link(index))))
      return kNotAllowed;
    return edge.cost[level] + edge.length * per_length_[level] +
           (grown_.is_dug(index) ? 0 : edge.trench_cost);
  }

  void label(int state, Label fresh) {
    fresh.search = search_;
    if (fresh.cost + remaining_[state] == kNoLimit ||
        (labels_[state].search == search_ && labels_[state].cost <= fresh.cost))
      return;
    labels_[state] = fresh;
    heap_.push(fresh.cost + remaining_[state], state);
  }

  void expand(int state) {
    const Label here = labels_[state];
    const int node = state / levels_, level = state % levels_;
    if (level > 0) label(state - 1, {here.cost + facility_price(node, level), 0, state});
    for (const int edge : incident_[node]) {
      const double length = here.length + problem_.edge(edge).length;
      if (length <= with_tolerance(problem_.reach(level)))
        label(other_end(edge, node) * levels_ + level,
              {here.cost + link_price(edge, node, level), length, state, edge});
    }
  }

  std::vector<GrowingDesign::Step> steps_from(int state) const {
    std::vector<GrowingDesign::Step> steps;
    for (; labels_[state].onward >= 0; state = labels_[state].onward)
      steps.push_back(
          {labels_[state].onward / levels_, labels_[state].onward % levels_, labels_[state].edge});
    std::ranges::reverse(steps);
    return steps;
  }

  const TreeProblem& problem_;
  const GrowingDesign& grown_;
  int levels_;
  Lists incident_;
  std::vector<double> per_length_, per_facility_;  // By level, at the customer's load.
  std::vector<Label> labels_;                      // By state, like the next.
  std::vector<double> remaining_;
  Heap<double> heap_;
  int search_ = 0;
};

void join_all(const TreeProblem& problem, const TreeDesign& design, GrowingDesign& grown, JoinFinder& finder,
              JoiningCosts& costs) {
  std::vector<JoiningCosts::Customer*> queue;
  for (JoiningCosts::Customer& customer : costs.customers) queue.push_back(&customer);
  std::ranges::stable_sort(queue, {},
                           [](const auto* customer) { return customer->alone.value_or(kNoLimit); });
  std::vector<std::optional<int>> branch_of(grown.part_count());
  int links = static_cast<int>(design.links.size()), facilities = static_cast<int>(design.facilities.size());
  for (JoiningCosts::Customer* customer : queue) {
    const std::optional<GrowingDesign::Extension> extension = finder.find(customer->node);
    if (!extension) continue;
    const int index = branch_of[extension->attachment].value_or(static_cast<int>(costs.branches.size()));
    if (index == std::ssize(costs.branches)) costs.branches.push_back({grown.node_of(extension->attachment)});
    grown.add(*extension);
    customer->branch = index;
    branch_of.resize(grown.part_count(), index);
    JoiningCosts::Branch& branch = costs.branches[index];
    for (const GrowingDesign::Step& step : extension->steps) {
      if (step.edge == GrowingDesign::kByFacility) {
        branch.facilities.push_back(facilities++);
      } else {
        branch.links.push_back(links++);
      }
    }
    branch.customers.push_back(customer->node);
    branch.cost += extension->cost;
    branch.load += problem.node(customer->node).load;
    branch.prizes += problem.node(customer->node).prize.value_or(0);
  }
}

}  // namespace

JoiningCosts joining_costs(const TreeProblem& problem, const TreeDesign& design) {
  GrowingDesign grown(problem, design);
  JoiningCosts costs;
  for (const auto& [node, level] : grown.design().customers) {
    if (!level) costs.customers.push_back({node});
  }
  if (!costs.customers.empty()) {
    JoinFinder finder(problem, grown);
    finder.aim();
    for (JoiningCosts::Customer& customer : costs.customers) {
      if (const auto extension = finder.find(customer.node)) customer.alone = extension->cost;
    }
    finder.stop_aiming();
    join_all(problem, design, grown, finder, costs);
  }
  costs.extended = grown.design();
  return costs;
}

}  // namespace tiernet::tree
