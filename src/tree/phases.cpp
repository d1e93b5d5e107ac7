// A schedule is an order of the customers. Each in turn gets what it still lacks, in the first year whose
// money, with all earlier years', covers everything so far. With S(t) the customers connected by year t, the
// revenue is
//
//     the sum over t of (1 + rate)^-t x revenue of S(t),    where S(t) costs no more than the money up to t.
//
// The bound takes each year by itself, and lets a part be built in a fraction. It also splits each trench
// among the links in it, which charges no set of parts more than it costs. What is left is a knapsack on a
// tree, whose optimum takes subtrees in the order of revenue over cost (Horn 1972; Sidney 1975). Any split
// gives a bound and an order. Each round moves the split towards the links that came first, and local search
// improves the best order.
#include "tree/phases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/random.hpp"
#include "core/validation.hpp"
#include "graph/heap.hpp"
#include "graph/union_find.hpp"
#include "tree/phase_tasks.hpp"
#include "tree/resources.hpp"

namespace tiernet::tree {
namespace {

constexpr int kMostYears = 1000;
constexpr int kSplitRounds = 30;
constexpr long kPhaseSearchWork = 40'000'000;  // In tasks visited.
constexpr long kMostMovesPerCustomer = 300;
constexpr int kMostClimb = 40;  // From a customer to the top of the branch that moves with it.
constexpr double kChanceOfFurtherMove = 0.4;

using TaskOrder = std::vector<int>;

void require_terms(const PhaseTerms& terms) {
  if (terms.budgets.empty()) throw InputError("phases need a budget for the first year at least");
  for (const double budget : terms.budgets) validation::amount(budget, "a year's budget");
  for (const double revenue : terms.revenue) validation::amount(revenue, "a customer's revenue");
  validation::amount(terms.discount_rate, "the discount rate");
  if (terms.years < 1 || terms.years > kMostYears)
    throw InputError(fmt::format("the years are {}, but must be from 1 to {}", terms.years, kMostYears));
}

// Horn's rule: the group of tasks with the best ratio follows its parent's group at once, and so joins it.
class RatioOrder {
 public:
  RatioOrder(const PhaseTasks& list, std::vector<double> costs)
      : cost_(std::move(costs)), next_(cost_.size(), -1), last_(cost_.size()) {
    std::iota(last_.begin(), last_.end(), 0);
    for (const PhaseTasks::Task& task : list.tasks) revenue_.push_back(task.revenue);
    UnionFind groups(static_cast<int>(cost_.size()));
    Heap<double> heap;
    for (int task = 1; task < std::ssize(cost_); ++task) heap.push(key(task), task);
    while (!heap.empty()) {
      const auto [stated, group] = heap.pop();
      if (groups.find(group) != group || stated != key(group)) continue;
      const int parent = groups.find(list.tasks[group].parent);
      groups.unite(group, parent);
      next_[std::exchange(last_[parent], last_[group])] = group;
      if (parent == PhaseTasks::kStart) {
        blocks_.push_back(group);
        continue;
      }
      cost_[parent] += cost_[group];
      revenue_[parent] += revenue_[group];
      heap.push(key(parent), parent);
    }
  }

  TaskOrder tasks() const {
    TaskOrder order;
    for (int task = next_[PhaseTasks::kStart]; task >= 0; task = next_[task]) order.push_back(task);
    return order;
  }

  // For each of some rising amounts, the most revenue that it buys in fractions.
  std::vector<double> most_revenue(const std::vector<double>& amounts) const {
    std::vector<double> most;
    double spent = 0, earned = 0;
    auto block = blocks_.begin();
    for (const double amount : amounts) {
      for (; block != blocks_.end() && spent + cost_[*block] <= amount; ++block) {
        spent += cost_[*block];
        earned += revenue_[*block];
      }
      most.push_back(earned +
                     (block == blocks_.end() ? 0 : revenue_[*block] * (amount - spent) / cost_[*block]));
    }
    return most;
  }

 private:
  double key(int group) const { return revenue_[group] > 0 ? cost_[group] / revenue_[group] : kNoLimit; }

  std::vector<double> cost_, revenue_;  // By group, which is named after its first task.
  std::vector<int> next_, last_;
  std::vector<int> blocks_;  // The groups that joined the start, best first.
};

class Scheduler {
 public:
  Scheduler(const PhaseTasks& list, const PhaseTerms& terms)
      : list_(list),
        years_(terms.years),
        worth_(years_ + 1),
        year_(list.tasks.size()),
        is_dug_(list.trench_costs.size()) {
    double money = 0;
    for (std::size_t year = 0; year < static_cast<std::size_t>(years_); ++year) {
      money += terms.budgets[std::min(year, terms.budgets.size() - 1)];
      money_.push_back(with_tolerance(money));
    }
    for (int year = years_ - 1; year >= 0; --year)
      worth_[year] = worth_[year + 1] + std::pow(1 + terms.discount_rate, -year);
  }

  // Afterwards, `year` has the best schedule.
  void run() {
    relax();
    improve();
    // What earns nothing comes last.
    TaskOrder all = best_;
    all.insert(all.end(), last_order_.begin(), last_order_.end());
    best_value_ = follow(all);
  }

  std::optional<int> year(int task) const {
    return task >= 0 && year_[task] < years_ ? std::optional(year_[task]) : std::nullopt;
  }
  double value() const { return best_value_; }
  double bound() const {
    assert(best_value_ <= with_tolerance(bound_));
    return std::max(bound_, best_value_);
  }
  const std::vector<double>& spent_by_year() const { return spent_; }

 private:
  static constexpr int kUnbuilt = kMostYears + 1;

  // Returns the discounted revenue, and notes where in the order each year ends.
  double follow(const TaskOrder& order) {
    std::ranges::fill(year_, kUnbuilt);
    std::ranges::fill(is_dug_, 0);
    year_[PhaseTasks::kStart] = 0;
    spent_.assign(years_ + 1, 0);
    turns_.clear();
    double spent = 0, value = 0;
    for (int position = 0, year = 0; position < std::ssize(order) && year < years_; ++position) {
      way_.clear();
      for (int task = order[position]; year_[task] == kUnbuilt; task = list_.tasks[task].parent)
        way_.push_back(task);
      for (; !way_.empty(); way_.pop_back()) {
        const PhaseTasks::Task& task = list_.tasks[way_.back()];
        double cost = task.cost;
        for (const int trench : task.trenches)
          cost += std::exchange(is_dug_[trench], 1) != 0 ? 0 : list_.trench_costs[trench];
        spent += cost;
        if (year < years_ && spent > money_[year]) turns_.push_back(position);
        while (year < years_ && spent > money_[year]) ++year;
        year_[way_.back()] = year;
        spent_[year] += cost;
        value += task.revenue * worth_[year];
      }
    }
    return value;
  }

  void relax() {
    std::vector<int> users(list_.trench_costs.size());
    std::vector<double> costs;  // By task, with its shares of trenches.
    for (const PhaseTasks::Task& task : list_.tasks) {
      for (const int trench : task.trenches) ++users[trench];
    }
    for (const PhaseTasks::Task& task : list_.tasks) {
      costs.push_back(task.cost);
      for (const int trench : task.trenches) costs.back() += list_.trench_costs[trench] / users[trench];
    }
    const bool is_shared = std::ranges::any_of(users, [](int count) { return count > 1; });
    std::vector<double> most(years_, kNoLimit);
    for (int round = 0; round < (is_shared ? kSplitRounds : 1); ++round) {
      const RatioOrder order(list_, costs);
      std::ranges::transform(most, order.most_revenue(money_), most.begin(),
                             [](double one, double other) { return std::min(one, other); });
      last_order_ = order.tasks();
      TaskOrder earners = last_order_;
      std::erase_if(earners, [&](int task) { return list_.tasks[task].revenue == 0; });
      if (const double value = follow(earners); value > best_value_) {
        best_value_ = value;
        best_ = std::move(earners);
      }
      shift_trenches(costs, 1.0 / (round + 2));
    }
    for (int year = 0; year < years_; ++year) bound_ += (worth_[year] - worth_[year + 1]) * most[year];
  }

  void shift_trenches(std::vector<double>& costs, double step) {
    std::ranges::fill(is_dug_, 0);
    for (const int task : last_order_) {
      double as_built = list_.tasks[task].cost;
      for (const int trench : list_.tasks[task].trenches)
        as_built += std::exchange(is_dug_[trench], 1) != 0 ? 0 : list_.trench_costs[trench];
      costs[task] += step * (as_built - costs[task]);
    }
  }

  void improve() {
    Random random(0);
    const long moves =
        std::min(kPhaseSearchWork / std::ssize(list_.tasks), kMostMovesPerCustomer * std::ssize(best_));
    follow(best_);
    std::vector<int> turns = turns_;
    for (long move = 0; move < moves && !turns.empty() && best_value_ < bound_; ++move) {
      TaskOrder order = best_;
      const int turn = turns[random.below(static_cast<int>(turns.size()))];
      do {
        move_branch(order, turn, random);
      } while (random.chance(kChanceOfFurtherMove));
      if (const double value = follow(order); value >= best_value_) {
        best_value_ = value;
        best_ = std::move(order);
        turns = turns_;
      }
    }
  }

  // Gathers the customers of a branch on one side of a year's end, and moves them to the other side.
  void move_branch(TaskOrder& order, int turn, Random& random) {
    const int count = static_cast<int>(order.size());
    // Short distances are the likely ones, but any can occur.
    const auto distance = [&](int most) {
      return static_cast<int>(std::pow(most + 1.0, random.uniform())) - 1;
    };
    const int earlier = turn - distance(turn + 1), later = turn + distance(count - turn);
    const bool advances = random.chance(0.5);
    int top = order[advances ? later : earlier];
    for (int climb = distance(kMostClimb); climb > 0 && list_.tasks[top].parent != PhaseTasks::kStart;
         --climb)
      top = list_.tasks[top].parent;
    const auto is_behind = [&](int task) {
      while (task > top) task = list_.tasks[task].parent;
      return task == top;
    };
    std::stable_partition(order.begin() + earlier, order.begin() + later + 1,
                          [&](int task) { return is_behind(task) == advances; });
  }

  const PhaseTasks& list_;
  int years_;
  std::vector<double> money_;  // By year, with all earlier years'.
  std::vector<double> worth_;  // By year: of a unit of revenue from then on.
  TaskOrder best_;             // Of the tasks that earn.
  TaskOrder last_order_;       // Of all.
  double best_value_ = -1, bound_ = 0;
  // Of the order last followed.
  std::vector<int> year_, turns_, way_;
  std::vector<char> is_dug_;
  std::vector<double> spent_;
};

void add_totals(const PhaseTasks& list, const PhaseTerms& terms, const Scheduler& scheduler, Phases& phases) {
  for (int task = 1; task < std::ssize(list.tasks); ++task) {
    const std::optional<int> year = scheduler.year(task);
    if (!year) continue;
    if (*year >= std::ssize(phases.totals)) phases.totals.resize(*year + 1);
    phases.totals[*year].revenue += list.tasks[task].revenue;
  }
  for (const Phases::Year& year : phases.customers) {
    if (year) ++phases.totals[*year].customers;
  }
  Phases::Total before;
  for (std::size_t year = 0; year < phases.totals.size(); ++year) {
    Phases::Total& total = phases.totals[year];
    total.spent = scheduler.spent_by_year()[year];
    total.carried_over = std::max(
        0.0, before.carried_over + terms.budgets[std::min(year, terms.budgets.size() - 1)] - total.spent);
    total.revenue += before.revenue;
    before = total;
  }
}

}  // namespace

Phases plan_phases(const TreeProblem& problem, const TreeDesign& design, const PhaseTerms& terms) {
  require_terms(terms);
  const PhaseTasks list(problem, design, terms.revenue, terms.protects_every_year);
  Scheduler scheduler(list, terms);
  scheduler.run();

  Phases phases;
  const auto years_of = [&](const std::vector<int>& tasks) {
    std::vector<Phases::Year> years(tasks.size());
    std::ranges::transform(tasks, years.begin(), [&](int task) { return scheduler.year(task); });
    return years;
  };
  phases.links = years_of(list.of_link);
  phases.spare_links = years_of(list.of_spare_link);
  phases.facilities = years_of(list.of_facility);
  phases.customers = years_of(list.of_customer);
  phases.trenches.resize(problem.edge_count());
  const auto dig = [&](int edge, Phases::Year year) {
    if (year && (!phases.trenches[edge] || year < phases.trenches[edge])) phases.trenches[edge] = year;
  };
  for (int i = 0; const TreeLink& link : design.links) dig(link.edge, phases.links[i++]);
  for (int i = 0; const SpareLink& spare : design.spare_links) dig(spare.edge, phases.spare_links[i++]);
  add_totals(list, terms, scheduler, phases);
  phases.discounted_revenue = scheduler.value();
  phases.bound = scheduler.bound();
  return phases;
}

}  // namespace tiernet::tree
