#include "tree/certificate/priced_graph.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace tiernet::verifying {
namespace {

constexpr double kWidening = 1 + 2e-9;  // Of a limit: twice what `check` allows.
constexpr double kSumError = 1e-10;

// For each state that the origin reaches, the nearest state that every path to it passes (Cooper, Harvey and
// Kennedy 2001).
struct Gates {
  std::vector<int> postorder;
  std::vector<int> gate;   // -1 where the origin does not reach.
  std::vector<int> first;  // A state's place in a preorder of the gates, and how many it is the gate to.
  std::vector<int> count;

  bool guards(int above, int below) const {
    return first[above] <= first[below] && first[below] < first[above] + count[above];
  }
};

std::vector<int> postorder_from(int origin, const std::vector<std::vector<int>>& heads) {
  std::vector<int> order;
  std::vector<bool> seen(heads.size());
  seen[origin] = true;
  for (std::vector<std::pair<int, std::size_t>> stack{{origin, 0}}; !stack.empty();) {
    const auto [state, next] = stack.back();
    ++stack.back().second;
    if (next == heads[state].size()) {
      order.push_back(state);
      stack.pop_back();
    } else if (const int head = heads[state][next]; !seen[head]) {
      seen[head] = true;
      stack.emplace_back(head, 0);
    }
  }
  return order;
}

Gates find_gates(int origin, const std::vector<PricedArc>& arcs) {
  std::vector<std::vector<int>> heads(origin + 1);
  std::vector<std::vector<int>> tails(origin + 1);
  for (const PricedArc& arc : arcs) {
    if (arc.room < 0) continue;
    heads[arc.tail].push_back(arc.head);
    tails[arc.head].push_back(arc.tail);
  }
  Gates gates{postorder_from(origin, heads), std::vector(origin + 1, -1), std::vector(origin + 1, 0),
              std::vector(origin + 1, 1)};
  std::vector<int> rank(origin + 1);
  for (std::size_t place = 0; place < gates.postorder.size(); ++place)
    rank[gates.postorder[place]] = static_cast<int>(place);
  gates.gate[origin] = origin;
  for (bool changed = true; std::exchange(changed, false);) {
    for (auto state = gates.postorder.rbegin() + 1; state != gates.postorder.rend(); ++state) {
      int common = -1;
      for (int tail : tails[*state]) {
        if (gates.gate[tail] < 0) continue;
        if (common < 0) common = tail;
        while (tail != common)
          rank[tail] < rank[common] ? tail = gates.gate[tail] : common = gates.gate[common];
      }
      changed = std::exchange(gates.gate[*state], common) != common || changed;
    }
  }
  for (const int state : gates.postorder) {
    if (state != origin) gates.count[gates.gate[state]] += gates.count[state];
  }
  std::vector<int> next(origin + 1, 1);
  for (auto state = gates.postorder.rbegin() + 1; state != gates.postorder.rend(); ++state) {
    gates.first[*state] =
        std::exchange(next[gates.gate[*state]], next[gates.gate[*state]] + gates.count[*state]);
    next[*state] = gates.first[*state] + 1;
  }
  return gates;
}

}  // namespace

PricedGraph::PricedGraph(const TreeProblem& problem)
    : problem_(problem),
      nodes_(problem.node_count()),
      levels_(problem.level_count()),
      origin_((levels_ + 1) * nodes_ + 1),
      is_source_(nodes_),
      arcs_(arc_number(problem, Step::trunk_end, nodes_, 0)),
      into_(origin_ + 1) {
  const auto& trunk = problem.spec().trunk_path;
  const std::vector<int>& starts = trunk ? trunk->from : problem.spec().roots;
  for (const int node : starts)
    is_source_[node] = !trunk || std::ranges::min(starts) == std::ranges::max(starts);
  for (int edge = 0; edge < problem.edge_count(); ++edge) add_links(edge);
  for (int node = 0; node < nodes_; ++node) add_steps(node);
  if (trunk) {
    for (const int node : trunk->from) add(Step::trunk_start, node, 0, origin_, state(node, 0), 0, 0);
    for (const int node : trunk->to) add(Step::trunk_end, node, 0, state(node, 0), origin_ - 1, 0, 0);
  }
  list_options();
  bound_loads();
  for (int number = 0; number < arc_count(); ++number) {
    if (is_open(number)) into_[arcs_[number].head].push_back(number);
  }
}

int PricedGraph::state(int node, int level) const {
  return level == 0 && is_source_[node] ? origin_ : level * nodes_ + node;
}

bool PricedGraph::is_terminal(int state) const {
  if (state == origin_ - 1) return problem_.spec().trunk_path.has_value();
  return state >= levels_ * nodes_ && state < origin_ && problem_.node(state % nodes_).level;
}

double PricedGraph::load(int terminal) const {
  return terminal == origin_ - 1 ? 0 : problem_.node(terminal % nodes_).load;
}

int PricedGraph::place(int state) const {
  const bool stands_alone =
      state >= origin_ - 1 || (state >= levels_ * nodes_ && problem_.node(state % nodes_).prize);
  return stands_alone ? state : this->state(state % nodes_, 0);
}

void PricedGraph::add(Step step, int at, int level, int tail, int head, double cost, double length) {
  if (cost == kNotAllowed || head == origin_ || head == tail) return;
  arcs_[arc_number(problem_, step, at, level)] = {
      step,
      level,
      tail,
      head,
      step == Step::link ? at / 2 : -1,
      arc_number(problem_, step, at, step == Step::facility ? level : 0),
      cost,
      length,
      kNoLimit};
}

// Under strict_tree no link enters a source, and the one link into a customer must be good enough for them.
void PricedGraph::add_links(int index) {
  const TreeEdge& edge = problem_.edge(index);
  for (int backwards = 0; backwards <= (edge.oneway ? 0 : 1); ++backwards) {
    const int from = backwards != 0 ? edge.to : edge.from;
    const int to = backwards != 0 ? edge.from : edge.to;
    const TreeNode& node = problem_.node(to);
    const int lowest = !problem_.spec().strict_tree ? levels_ - 1
                       : is_source_[to]             ? -1
                       : node.prize                 ? levels_ - 1
                                                    : node.level.value_or(levels_ - 1);
    for (int level = 0; level <= lowest; ++level)
      add(Step::link, 2 * index + backwards, level, state(from, level), state(to, level), edge.cost[level],
          edge.length);
  }
}

void PricedGraph::add_steps(int node) {
  for (int level = 1; level < levels_; ++level)
    add(Step::facility, node, level, state(node, level - 1), state(node, level),
        problem_.facility_cost(node, level - 1), 1);
  const TreeNode& customer = problem_.node(node);
  for (int level = 0; level <= customer.level.value_or(-1); ++level)
    add(Step::serve, node, level, state(node, level), state(node, levels_), 0, 0);
  if (customer.prize) add(Step::leave_out, node, 0, origin_, state(node, levels_), *customer.prize, 0);
  if (customer.level && customer.load > 0) loads_.push_back(customer.load);
}

// No customers with a given sum have a smaller norm than the lightest, the last of them taken in part.
double PricedGraph::largest_sum(double capacity, Simultaneity rule) const {
  const bool is_plain = rule.floor == 1 || rule.exponent == 0;
  double sum = 0;
  double norm = 0;
  for (const double load : loads_) {
    // The load is the largest so far, and dividing by it keeps high powers within range.
    const auto norm_with = [&](double share) {
      if (is_plain || rule.exponent == 1) return is_plain ? norm + share * load : load;
      const double larger = std::max(load, norm);
      const double power = 1 / (1 - rule.exponent);
      return larger * std::pow(std::pow(norm / larger, power) + share * std::pow(load / larger, power),
                               1 - rule.exponent);
    };
    const auto fits = [&](double share) {
      return rule.floor * (sum + share * load) + (1 - rule.floor) * norm_with(share) <= capacity * kWidening;
    };
    if (!fits(1)) {
      double too_much = 1;
      for (int halvings = 1; halvings <= 45; ++halvings) {
        if (const double less = too_much - std::ldexp(1, -halvings); !fits(less)) too_much = less;
      }
      const double most = (sum + too_much * load) * (1 + kSumError);
      return unit_ > 0 ? unit_ * std::floor(most / unit_) : most;
    }
    norm = norm_with(1);
    sum += load;
  }
  return kNoLimit;
}

Option PricedGraph::option(double capacity, double cost, double load_cost, Simultaneity rule) const {
  const double room = capacity == kNoLimit ? kNoLimit : largest_sum(capacity, rule);
  const double customers =
      loads_.empty() ? 1 : std::clamp(room / loads_.front(), 1.0, static_cast<double>(loads_.size()));
  return {cost, load_cost * (rule.floor + (1 - rule.floor) * std::pow(customers, -rule.exponent)), room};
}

void PricedGraph::list_options() {
  std::ranges::sort(loads_);
  const auto is_whole = [](double load) { return load == std::floor(load) && load <= 1e9; };
  if (!loads_.empty() && loads_.front() == loads_.back()) {
    unit_ = loads_.front();
  } else if (std::ranges::all_of(loads_, is_whole)) {
    for (const double load : loads_)
      unit_ = static_cast<double>(std::gcd(std::lround(unit_), std::lround(load)));
  }
  const bool some_draw_nothing = std::ranges::any_of(
      problem_.spec().nodes, [](const TreeNode& node) { return node.level && node.load == 0; });
  const double lightest = some_draw_nothing || loads_.empty() ? 0 : loads_.front();
  for (int level = 0; level < levels_; ++level) {
    const Simultaneity rule = problem_.simultaneity(level);
    std::vector<Option>& links = link_options_.emplace_back();
    double least_drop = problem_.link_types(level).empty() ? 0 : kNoLimit;
    for (const LinkType& type : problem_.link_types(level)) {
      links.push_back(option(type.capacity, type.cost, type.load_cost, rule));
      least_drop = std::min(least_drop, type.drop * std::pow(lightest, problem_.drop_exponent(level)));
    }
    if (links.empty()) links.push_back({0, 0, kNoLimit});
    reach_.push_back(kWidening * std::min(problem_.reach(level),
                                          least_drop > 0 ? problem_.max_drop(level) / least_drop : kNoLimit));

    // The entry of the highest level, which no facility feeds, is for all the arcs that have no size.
    std::vector<Option>& facilities = facility_options_.emplace_back();
    const double capacity = level == 0 ? kNoLimit : problem_.facility_capacity(level - 1);
    for (const FacilityType& type :
         level == 0 ? std::span<const FacilityType>() : problem_.facility_types(level - 1))
      facilities.push_back(option(std::min(capacity, type.capacity), type.cost, 0, rule));
    if (facilities.empty()) facilities.push_back(option(capacity, 0, 0, rule));
  }
}

const std::vector<Option>& PricedGraph::all_options(const PricedArc& arc) const {
  return arc.step == Step::link ? link_options_[arc.level]
                                : facility_options_[arc.step == Step::facility ? arc.level : 0];
}

std::vector<Option> PricedGraph::options(const PricedArc& arc) const {
  std::vector<Option> holding;
  for (const Option& each : all_options(arc)) {
    if (each.room >= least_sum_[arc.head] * (1 - kSumError))
      holding.push_back({each.cost, each.rate, std::min(each.room, arc.room)});
  }
  return holding;
}

double PricedGraph::toll(const PricedArc& arc) const {
  return arc.length * std::ranges::min(options(arc), {}, &Option::rate).rate;
}

// An arc carries all who cannot do without its head, and none of those who can only stay at its tail.
void PricedGraph::bound_loads() {
  const Gates gates = find_gates(origin_, arcs_);
  least_sum_.assign(origin_ + 1, 0);
  for (const int state : gates.postorder) {
    if (is_terminal(state)) least_sum_[state] += load(state);
    if (state != origin_) least_sum_[gates.gate[state]] += least_sum_[state];
  }
  const auto largest = [](const std::vector<Option>& options) {
    return std::ranges::max(options, {}, &Option::room).room;
  };
  std::vector<double> supplied{std::accumulate(loads_.begin(), loads_.end(), 0.0)};
  for (int level = 1; level < levels_; ++level)
    supplied.push_back(std::min(supplied.back(), largest(facility_options_[level])));
  std::vector<double> most_into(origin_ + 1, 0);
  for (PricedArc& arc : arcs_) {
    if (arc.room < 0) continue;
    const bool is_needless = gates.gate[arc.tail] < 0 || gates.guards(arc.head, arc.tail);
    arc.room = is_needless ? -1
                           : std::min({supplied[arc.level], largest(all_options(arc)),
                                       is_terminal(arc.head) ? load(arc.head) : kNoLimit});
    most_into[arc.head] = std::max(most_into[arc.head], arc.room);
  }
  for (PricedArc& arc : arcs_) {
    if (arc.room < 0) continue;
    if (arc.tail != origin_ && !gates.guards(arc.tail, arc.head))
      arc.room = std::min(arc.room, most_into[arc.tail] * (1 + kSumError) - least_sum_[arc.tail]);
    if (arc.room < least_sum_[arc.head] * (1 - kSumError)) arc.room = -1;
  }
}

}  // namespace tiernet::verifying
