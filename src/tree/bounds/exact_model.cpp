#include "tree/bounds/exact_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "graph/heap.hpp"
#include "steiner/dual/cut_form.hpp"

namespace tiernet::tree {
namespace {

using mip::Constraint;
using mip::kInfinity;

constexpr int kMostStates = 2000;
constexpr std::size_t kMostColumns = 200'000;
constexpr std::size_t kMostFlowColumns = 60'000;
constexpr std::size_t kMostOptionalFlowColumns = 5000;
constexpr double kMostSumsWithOwnClass = 24;
constexpr double kLeastRowScale = 1e-3;  // Of its largest weight.
// Into each state. The LP sees further arcs only once they could lower its cost.
constexpr int kWaysAwake = 5;

using enum ExactModel::Priority;

class ModelBuilder {
 public:
  ModelBuilder(const LimitedInstance& limited, const LoadRanges& ranges)
      : limited_(limited), ranges_(ranges) {
    model_.classes.resize(limited.arc_count());
    model_.flows.resize(limited.arc_count());
  }

  std::optional<ExactModel> build(const Skeleton& skeleton) && {
    add_arcs_and_states();
    for (const int arc : limited_.graph().arcs()) {
      add_classes(arc);
      if (model_.columns.size() > kMostColumns) return std::nullopt;
    }
    add_entries();
    if (!add_flows()) return std::nullopt;
    for (int level = 0; level < limited_.problem().level_count(); ++level) {
      if (limited_.links_of(level).limits_drop()) add_drops(level);
    }
    if (std::ranges::any_of(limited_.problem().spec().edges, has_shared_trench)) add_trenches(skeleton);
    return std::move(model_);
  }

 private:
  int add_column(double cost, int priority, bool resting = false) {
    return model_.add_column(cost, priority, resting);
  }
  void add_row(Constraint row, double lower, double upper) {
    row.lower = lower;
    row.upper = upper;
    model_.constraints.push_back(std::move(row));
  }

  void add_arcs_and_states() {
    model_.columns = steiner::cut_columns(limited_.layered());
    for (const int index : limited_.graph().arcs()) {
      const LimitedArc& arc = limited_.arc(index);
      const bool is_dear = arc.is_facility() && limited_.least_cost(arc) > 0;
      model_.columns[index] = {0, 0, ranges_.sizes(index).empty() ? 0.0 : 1.0,
                               is_dear ? kPlacePriority : kArcPriority};
    }
    for (const int state : limited_.graph().nodes()) {
      model_.columns[limited_.arc_count() + state].priority = kPlacePriority;
      const std::span<const int> ways = limited_.ways_into(state);
      for (const int arc : ways.subspan(std::min<std::size_t>(kWaysAwake, ways.size())))
        model_.columns[arc].resting = limited_.arc(arc).is_link() && limited_.arc(arc).tail != kRoot;
    }
  }

  bool has_class_for_each_sum(int arc) const {
    const Catalogue& catalogue = limited_.catalogue(limited_.arc(arc));
    const double most = ranges_.most_sum(arc);
    // A link in a ring may need a larger size than its own load does.
    if (limited_.may_lie_in_ring(limited_.arc(arc))) return false;
    return ranges_.unit() > 0 && most <= kMostSumsWithOwnClass * ranges_.unit() &&
           limited_.arc(arc).catalogue != 0 &&
           (catalogue.rule().is_plain_sum() || ranges_.loads_are_equal()) &&
           (catalogue.feels_load() || limited_.facilities_feeding(limited_.arc(arc).level).feels_load());
  }

  void list_sums(int arc, std::vector<SizeClass>& classes) const {
    const Catalogue& catalogue = limited_.catalogue(limited_.arc(arc));
    const bool may_be_idle =
        std::ranges::any_of(limited_.terminals(), [&](int terminal) { return limited_.load(terminal) == 0; });
    const long first = std::max(std::lround(ranges_.least_sum(arc) / ranges_.unit()), may_be_idle ? 0L : 1L);
    for (long units = first; units <= std::lround(ranges_.most_sum(arc) / ranges_.unit()); ++units) {
      const double sum = static_cast<double>(units) * ranges_.unit();
      const double load = ranges_.least_load(catalogue, sum);
      std::vector<Size> holding;
      std::ranges::copy_if(catalogue.sizes(), std::back_inserter(holding),
                           [&](const Size& size) { return load <= widened(size.capacity); });
      std::ranges::stable_sort(holding, {}, [&](const Size& size) { return size.cost_at(load); });
      double least_drop = kNoLimit;
      for (const Size& size : holding) {
        if (size.drop < least_drop) classes.push_back({size, sum, sum, load, true});
        least_drop = std::min(least_drop, size.drop);
      }
    }
  }

  void list_sizes(int index, std::vector<SizeClass>& classes) const {
    const LimitedArc& arc = limited_.arc(index);
    const double least =
        arc.is_link() || arc.is_facility() ? ranges_.least_sum(index) : limited_.load(arc.head);
    for (const SummedSize& each : ranges_.sizes(index)) {
      const double most = std::min(each.most_sum, ranges_.most_sum(index));
      classes.push_back(
          {each.size, std::min(least, most), most, std::min(widened(each.size.capacity), widened(most))});
    }
  }

  void add_classes(int index) {
    const LimitedArc& arc = limited_.arc(index);
    const Catalogue& catalogue = limited_.catalogue(arc);
    std::vector<SizeClass>& classes = model_.classes[index];
    if (!ranges_.sizes(index).empty())
      has_class_for_each_sum(index) ? list_sums(index, classes) : list_sizes(index, classes);
    if (classes.empty()) model_.columns[index].upper = 0;
    Constraint one_class{{index}, {-1}};
    for (SizeClass& each : classes) {
      each.column =
          classes.size() == 1 ? index : add_column(0, kClassPriority, model_.columns[index].resting);
      model_.columns[each.column].cost =
          (arc.leaves_out() ? limited_.prize(arc.head) : arc.cost) +
          arc.length * each.size.cost_at(each.has_one_load ? each.most_load : 0);
      one_class.add(each.column, 1);
      if (each.has_one_load || !catalogue.feels_load()) continue;
      const bool drops_by_load = each.size.drop > 0 && catalogue.drop_exponent() > 0;
      const bool needs_load = each.size.load_cost > 0 || drops_by_load;
      if (needs_load || !catalogue.rule().is_plain_sum())
        first_flow_level_ = std::min<int>(first_flow_level_, arc.level);
      first_gaining_level_ = std::min<int>(first_gaining_level_, arc.level);
      if (!needs_load) continue;
      each.load_column = add_column(arc.length * each.size.load_cost * each.most_load, kContinuous);
      add_row({{each.load_column, each.column}, {1, -1}}, -kInfinity, 0);
      if (!drops_by_load || catalogue.drop_exponent() == 1) continue;
      each.drop_column = add_column(0, kContinuous);
      add_row({{each.drop_column, each.column}, {1, -1}}, -kInfinity, 0);
    }
    if (classes.size() > 1) add_row(std::move(one_class), 0, 0);
  }

  // A state has one arc in at most, which carries what leaves it.
  void add_entries() {
    const double scale = ranges_.unit() > 0 ? ranges_.unit() : std::max(limited_.total_load(), 1e-300);
    for (int state = kRoot + 1; state < limited_.state_count(); ++state) {
      Constraint entered{{limited_.arc_count() + state}, {-1}};
      Constraint balance;
      bool is_exact = false;
      for (const int arc : limited_.ways_into(state)) {
        for (const SizeClass& each : model_.classes[arc]) {
          entered.add(each.column, 1);
          balance.add(each.column, each.most_sum / scale * (1 + 1e-12));
          is_exact = is_exact || each.has_one_load;
        }
      }
      add_row(std::move(entered), 0, 0);
      if (!is_exact) continue;
      for (const int arc : limited_.graph().out(state)) {
        for (const SizeClass& each : model_.classes[arc]) balance.add(each.column, -each.least_sum / scale);
      }
      add_row(std::move(balance), 0, kInfinity);
    }
  }

  // The arcs of `first_level` and below that lie within the reach on some way to the terminal.
  std::vector<int> arcs_towards(int terminal, int first_level) const {
    std::vector<int> arcs;
    std::vector<double> length(limited_.state_count(), kNoLimit);
    std::vector<char> is_done(limited_.state_count(), 0);
    Heap<std::pair<int, double>> heap;  // The lowest level first.
    heap.push({0, length[terminal] = 0}, terminal);
    while (!heap.empty()) {
      const int state = heap.pop().item;
      if (std::exchange(is_done[state], 1) != 0) continue;
      for (const int index : limited_.ways_into(state)) {
        const LimitedArc& arc = limited_.arc(index);
        const double further = arc.is_link() ? length[state] + arc.length : 0;
        const bool holds =
            !model_.classes[index].empty() && ranges_.most_sum(index) >= limited_.load(terminal) * (1 - 1e-9);
        if (!holds || further > ranges_.reach(arc.level)) continue;
        arcs.push_back(index);
        const int level = arc.level - (arc.is_facility() ? 1 : 0);
        if (arc.tail != kRoot && level >= first_level && further < length[arc.tail])
          heap.push({-level, length[arc.tail] = further}, arc.tail);
      }
    }
    return arcs;
  }

  // Above `first_level` a flow may start anywhere: the cuts connect those states.
  void add_flow(int terminal, std::span<const int> arcs) {
    std::map<int, Constraint> balances{{terminal, {}}};
    std::map<int, Constraint> lengths;
    for (const int index : arcs) balances[limited_.arc(index).head];
    for (const int index : arcs) {
      const LimitedArc& arc = limited_.arc(index);
      const int column = add_column(0, kContinuous);
      model_.flows[index].push_back({column, limited_.load(terminal), terminal});
      balances[arc.head].add(column, 1);
      const bool may_start = arc.tail == kRoot || arc.level - (arc.is_facility() ? 1 : 0) < first_flow_level_;
      if (!may_start) balances[arc.tail].add(column, -1);
      // Rows are divided by their limit, since the LP's tolerances are absolute.
      const double reach = widened(limited_.problem().reach(arc.level));
      if (arc.is_link() && arc.length > 0 && reach != kNoLimit)
        lengths[arc.level].add(column, arc.length / reach);
    }
    for (auto& [state, balance] : balances)
      add_row(std::move(balance), state == terminal ? 1 : 0, state == terminal ? 1 : 0);
    for (auto& [level, length] : lengths) add_row(std::move(length), -kInfinity, 1);
  }

  // False if flows are needed, but too many.
  bool add_flows() {
    for (int level = limited_.problem().level_count() - 1; level >= 0; --level) {
      if (limited_.problem().reach(level) != kNoLimit) first_flow_level_ = std::min(first_flow_level_, level);
      if (limited_.links_of(level).limits_drop())
        first_gaining_level_ = std::min(first_gaining_level_, level);
    }
    if (limited_.problem().is_protected()) first_flow_level_ = 0;
    const bool are_needed = first_flow_level_ != kNoLevel;
    first_flow_level_ = std::min(first_flow_level_, first_gaining_level_);
    if (first_flow_level_ == kNoLevel) return true;
    std::vector<std::pair<int, std::vector<int>>> routes;
    std::size_t count = 0;
    for (const int terminal : limited_.terminals()) {
      if (!limited_.is_customer(terminal)) continue;
      count += routes.emplace_back(terminal, arcs_towards(terminal, first_flow_level_)).second.size();
      if (count > (are_needed ? kMostFlowColumns : kMostOptionalFlowColumns)) return !are_needed;
    }
    for (const auto& [terminal, arcs] : routes) add_flow(terminal, arcs);
    for (const int index : limited_.graph().arcs()) {
      const Catalogue& catalogue = limited_.catalogue(limited_.arc(index));
      const bool is_limited = catalogue.feels_load() || ranges_.most_sum(index) < limited_.total_load();
      if (model_.flows[index].empty() || limited_.arc(index).catalogue == 0 || !is_limited) continue;
      Constraint sum;
      for (const CustomerFlow& flow : model_.flows[index])
        sum.add(flow.column, flow.load * catalogue.rule().floor());
      model_.constraints.push_back(model_.load_row(index, std::move(sum)));
    }
    return true;
  }

  // The potential of a state is the drop on the way to it, as a share of the limit. A trunk path may run on
  // beyond its last customer, so there only the states at which supply leaves the level are held to the
  // limit.
  void add_drops(int level) {
    const Catalogue& catalogue = limited_.links_of(level);
    const double limit = widened(catalogue.max_drop());
    const double exponent = catalogue.drop_exponent();
    const bool may_run_on = level == 0 && limited_.problem().spec().trunk_path && exponent == 0;
    double most = limit;
    for (const TreeEdge& edge : limited_.problem().spec().edges)
      most += may_run_on ? edge.length * std::ranges::max(catalogue.sizes(), {}, &Size::drop).drop : 0;
    const double scale = most > 0 ? most : 1;
    std::map<int, int> potentials;
    const auto potential = [&](int state) {
      const auto [entry, is_new] = potentials.try_emplace(state, 0);
      if (is_new) model_.columns[entry->second = add_column(0, kContinuous)].upper = most / scale;
      return entry->second;
    };
    for (const int index : limited_.graph().arcs()) {
      const LimitedArc& arc = limited_.arc(index);
      if (model_.classes[index].empty()) continue;
      const bool leaves_level =
          (arc.is_facility() && arc.level == 1) || (arc.kind == ArcMeaning::Kind::serve && arc.level == 0);
      if (may_run_on && leaves_level && arc.tail != kRoot)
        add_row({{potential(arc.tail), index}, {1, 1}}, -kInfinity, 1 + limit / scale);
      if (!arc.is_link() || arc.level != level) continue;
      std::map<int, double> drop;  // By column.
      for (const SizeClass& each : model_.classes[index]) {
        drop[each.drop_share(exponent)] +=
            arc.length * each.size.drop * drop_factor(each.most_load, exponent) / scale;
      }
      drop[potential(arc.head)] -= 1;
      if (arc.tail != kRoot) {
        drop[potential(arc.tail)] += 1;
        drop[index] += 1;
      }
      Constraint row;
      for (const auto& [column, weight] : drop) row.add(column, weight);
      add_row(std::move(row), -kInfinity, arc.tail != kRoot ? 1 : 0);
    }
  }

  // Each level's two directions need the trench. The skeleton counts as one more level, and needs a link.
  void add_trenches(const Skeleton& skeleton) {
    constexpr int kSkeletonLevel = -1;
    std::map<std::pair<int, int>, Constraint> within;
    for (const int index : limited_.graph().arcs()) {
      if (const LimitedArc& arc = limited_.arc(index); arc.trench >= 0)
        within[{arc.trench, arc.level}].add(index, 1);
    }
    model_.first_route = static_cast<int>(model_.columns.size());
    for (const int route : skeleton.instance().graph.arcs()) {
      Constraint carried{{add_column(0, kContinuous)}, {1}};
      for (const int member : skeleton.members(route)) carried.add(member, -1);
      const int trench = limited_.arc(skeleton.members(route).front()).trench;
      if (trench >= 0) within[{trench, kSkeletonLevel}].add(carried.columns.front(), 1);
      add_row(std::move(carried), -kInfinity, 0);
    }

    for (auto& [key, row] : within) {
      const auto [entry, is_new] = model_.trench_columns.try_emplace(key.first, 0);
      if (is_new) entry->second = add_column(limited_.problem().edge(key.first).trench_cost, kPlacePriority);
      row.add(entry->second, -1);
      add_row(std::move(row), -kInfinity, 0);
    }
  }

  static constexpr int kNoLevel = std::numeric_limits<int>::max();

  const LimitedInstance& limited_;
  const LoadRanges& ranges_;
  ExactModel model_;
  int first_flow_level_ = kNoLevel;     // The highest level that cannot do without flows.
  int first_gaining_level_ = kNoLevel;  // The highest that would gain by them.
};

}  // namespace

std::optional<ExactModel> ExactModel::build(const LimitedInstance& limited, const LoadRanges& ranges,
                                            const Skeleton& skeleton) {
  if (limited.state_count() > kMostStates || static_cast<std::size_t>(limited.arc_count()) > kMostColumns / 4)
    return std::nullopt;
  return ModelBuilder(limited, ranges).build(skeleton);
}

// Rows are divided by their limit, since the LP's tolerances are absolute.
void ExactModel::add_goals(const LimitedInstance& limited) {
  const Allowance allowance = widened_allowance(limited.problem());
  const auto add_limit = [&](Constraint row, double limit) {
    if (limit == kNoLimit) return;
    const double scale =
        std::max(limit, row.weights.empty() ? 1 : kLeastRowScale * std::ranges::max(row.weights));
    for (double& weight : row.weights) weight /= scale;
    row.upper = limit / scale;
    constraints.push_back(std::move(row));
  };
  Constraint money;
  Constraint lost_load;
  for (int column = 0; column < std::ssize(columns); ++column) {
    if (column < limited.arc_count() && limited.arc(column).leaves_out()) {
      if (const double load = limited.load(limited.arc(column).head); load > 0) lost_load.add(column, load);
    } else if (columns[column].cost > 0) {
      money.add(column, columns[column].cost);
    }
  }
  add_limit(std::move(money), allowance.money);
  add_limit(std::move(lost_load), allowance.lost_load);
}

mip::Constraint ExactModel::load_row(int arc, mip::Constraint weighted, double exponent) const {
  double scale = 0;
  for (const SizeClass& each : classes[arc]) {
    const double most = drop_factor(each.most_load, exponent);
    weighted.add(exponent == 1 && each.load_column >= 0 ? each.load_column : each.drop_share(exponent),
                 -most * (1 + 1e-12));
    scale = std::max(scale, most);
  }
  for (double& weight : weighted.weights) weight /= scale > 0 ? scale : 1;
  weighted.upper = 0;
  return weighted;
}

}  // namespace tiernet::tree
