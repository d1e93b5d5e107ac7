#include "tree/protection/ring_model.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "graph/max_flow.hpp"
#include "tree/design/sizing.hpp"

namespace tiernet::tree {
namespace {

constexpr double kLeastRingViolation = 1e-3;
constexpr int kTurnsOfSeparation = 2;  // Between choosing the states and choosing the customers.

}  // namespace

RingModel::RingModel(const LimitedInstance& limited, ExactModel& model)
    : limited_(limited),
      model_(model),
      most_cut_load_(widened(limited.problem().goals().max_cut_load)),
      span_of_(limited.problem().edge_count(), -1),
      exits_(limited.state_count()) {
  std::map<int, std::vector<int>> arcs_of_edges;
  for (const int index : limited.graph().arcs()) {
    const LimitedArc& arc = limited.arc(index);
    if (arc.is_top_link()) arcs_of_edges[limited.edge_of(index)].push_back(index);
    if (arc.is_top_link() || arc.kind == ArcMeaning::Kind::trunk_start) top_arcs_.push_back(index);
    const bool leaves_level =
        arc.is_facility() ? arc.level == 1 : arc.kind == ArcMeaning::Kind::serve && arc.level == 0;
    if (!leaves_level) continue;
    for (const CustomerFlow& flow : model.flows[index])
      exits_[flow.terminal].push_back({arc.tail, flow.column});
  }
  for (auto& [edge, arcs] : arcs_of_edges) add_span(edge, std::move(arcs));
}

void RingModel::add_span(int edge, std::vector<int> arcs) {
  const LimitedArc& link = limited_.arc(arcs.front());
  span_of_[edge] = static_cast<int>(spans_.size());
  Span& span =
      spans_.emplace_back(Span{std::move(arcs), model_.add_column(0, ExactModel::kPlacePriority), {}});
  mip::Constraint built{{span.column}, {-1}, 0, 0};
  for (const int arc : span.arcs) built.add(arc, 1);
  for (const Size& size : limited_.catalogue(link).sizes()) {
    const int column = model_.add_column(link.cost + link.length * size.cost, ExactModel::kClassPriority);
    span.spares.emplace_back(column, size.capacity);
    built.add(column, 1);
  }
  model_.constraints.push_back(std::move(built));
  if (link.trench >= 0)
    model_.constraints.push_back(
        {{span.column, model_.trench_columns.at(link.trench)}, {1, -1}, -mip::kInfinity, 0});
}

int RingModel::column_of(int arc) const {
  return limited_.arc(arc).is_link() ? spans_[span_of_[limited_.edge_of(arc)]].column : arc;
}

double RingModel::weight(int arc) const {
  return limited_.arc(arc).is_link() && !limited_.problem().is_reliable(limited_.edge_of(arc)) ? 1 : 2;
}

std::vector<int> RingModel::spares_beside(std::span<const int> tree, std::span<const double> x) const {
  const std::set<int> taken(tree.begin(), tree.end());
  std::vector<int> spares;
  for (const Span& span : spans_) {
    if (x[span.column] > 0.5 && std::ranges::none_of(span.arcs, [&](int arc) { return taken.contains(arc); }))
      spares.push_back(span.arcs.front());
  }
  return spares;
}

// The set for which the cut of these customers is violated most, by a minimum cut.
RingModel::Side RingModel::weakest_side(std::span<const double> x, std::span<const int> customers) const {
  double load = 0;
  std::vector<double> leaving(limited_.state_count(), 0);
  for (const int terminal : customers) {
    load += limited_.load(terminal);
    for (const Exit& exit : exits_[terminal]) leaving[exit.state] += limited_.load(terminal) * x[exit.column];
  }
  const int sink = limited_.state_count();
  std::vector<int> tails;
  std::vector<int> heads;
  std::vector<double> capacities;
  const auto add = [&](int tail, int head, double capacity) {
    tails.push_back(tail);
    heads.push_back(head);
    capacities.push_back(capacity);
  };
  for (const int arc : top_arcs_)
    add(limited_.arc(arc).tail, limited_.arc(arc).head, weight(arc) * x[column_of(arc)]);
  for (int state = kRoot + 1; state < sink; ++state) {
    if (leaving[state] > 0) add(state, sink, 2 * leaving[state] / (load - most_cut_load_));
  }
  const Digraph graph(sink + 1, std::move(tails), std::move(heads));
  MaxFlow flow(graph, capacities);
  flow.add_source(kRoot);
  flow.push({&sink, 1}, 2 * load / (load - most_cut_load_) + 1);
  Side side(sink + 1, 0);
  for (const int state : flow.sink_side()) side[state] = 1;
  return side;
}

// Chooses the customers that suit the set best, and adds their cut if it is violated.
bool RingModel::cut_around(const Side& side, std::span<const double> x, std::vector<int>& customers,
                           std::vector<mip::Constraint>& cuts) const {
  std::vector<std::pair<double, int>> shares;
  for (const int terminal : limited_.terminals()) {
    double share = 0;
    for (const Exit& exit : exits_[terminal]) share += side[exit.state] != 0 ? x[exit.column] : 0;
    if (share > 0) shares.emplace_back(share, terminal);
  }
  std::ranges::sort(shares, std::greater());
  double load = 0;
  double inside = 0;
  double best_ratio = 0;
  double excess = 0;
  customers.clear();
  for (std::size_t count = 0; count < shares.size(); ++count) {
    load += limited_.load(shares[count].second);
    inside += limited_.load(shares[count].second) * shares[count].first;
    if (load <= most_cut_load_ || (inside - most_cut_load_) / (load - most_cut_load_) <= best_ratio) continue;
    excess = load - most_cut_load_;
    best_ratio = (inside - most_cut_load_) / excess;
    while (customers.size() <= count) customers.push_back(shares[customers.size()].second);
  }
  if (customers.empty()) return false;
  mip::Constraint cut{{}, {}, 0, mip::kInfinity};
  for (const int arc : top_arcs_) {
    if (side[limited_.arc(arc).head] != 0 && side[limited_.arc(arc).tail] == 0)
      cut.add(column_of(arc), weight(arc));
  }
  // In whole numbers, no customer's absence need count for more than the whole excess.
  cut.lower = 2;
  for (const int terminal : customers) {
    const double share = 2 * std::min(1.0, limited_.load(terminal) / excess);
    cut.lower -= share;
    for (const Exit& exit : exits_[terminal]) {
      if (side[exit.state] != 0) cut.add(exit.column, -share);
    }
  }
  if (cut.violation(x) <= kLeastRingViolation) return false;
  cuts.push_back(std::move(cut));
  return true;
}

// The states that the rounded point does not reach without one edge.
RingModel::Side RingModel::parted_by(int column, std::span<const double> x) const {
  Side side(limited_.state_count(), 1);
  side[kRoot] = 0;
  for (std::vector<int> stack{kRoot}; !stack.empty();) {
    const int state = stack.back();
    stack.pop_back();
    for (const int index : limited_.graph().out(state)) {
      const LimitedArc& arc = limited_.arc(index);
      if (!arc.is_top_link() && arc.kind != ArcMeaning::Kind::trunk_start) continue;
      if (column_of(index) != column && x[column_of(index)] > 0.5 && std::exchange(side[arc.head], 0) != 0)
        stack.push_back(arc.head);
    }
  }
  return side;
}

void RingModel::separate(std::span<const double> x, std::vector<mip::Constraint>& cuts) const {
  std::set<Side> tried;
  const auto improve = [&](Side side) {
    std::vector<int> customers;
    for (int turn = 0; turn < kTurnsOfSeparation && tried.insert(side).second; ++turn) {
      if (cut_around(side, x, customers, cuts) || customers.empty()) return;
      side = weakest_side(x, customers);
    }
  };
  for (const Span& span : spans_) {
    if (x[span.column] > 0.5 && weight(span.arcs.front()) == 1) improve(parted_by(span.column, x));
  }
  std::vector<int> customers;
  for (const int terminal : limited_.terminals()) {
    if (!exits_[terminal].empty()) customers.push_back(terminal);
    if (limited_.load(terminal) > most_cut_load_) improve(weakest_side(x, {&terminal, 1}));
  }
  double load = 0;
  for (const int terminal : customers) load += limited_.load(terminal);
  if (load > most_cut_load_) improve(weakest_side(x, customers));
}

// While all of a ring's edges are built and its customers enter it where they do, it holds at least its load.
void RingModel::separate_types(const Layout& layout, std::span<const double> x,
                               std::vector<mip::Constraint>& cuts) const {
  for (const LoadedRing& ring : rings_of(limited_, layout)) {
    if (ring.load <= widened(limited_.links_of(0).sizes().front().capacity)) continue;
    std::vector<int> arc_into(limited_.state_count(), kNoArc);
    for (const int arc : layout.arcs) arc_into[limited_.arc(arc).head] = arc;
    const auto passes = [&](int state, int arc) {
      while (state != kRoot && arc_into[state] != arc) state = limited_.arc(arc_into[state]).tail;
      return state != kRoot;
    };
    mip::Constraint premise{{}, {}, -mip::kInfinity, -1};
    for (const int edge : ring.edges) premise.add(spans_[span_of_[edge]].column, 1);
    for (const int arc : ring.first_links) {
      for (const CustomerFlow& flow : model_.flows[arc]) {
        if (passes(flow.terminal, arc)) premise.add(flow.column, 1);
      }
    }
    premise.upper = static_cast<double>(premise.columns.size());
    for (const int edge : ring.edges) {
      mip::Constraint cut = premise;
      const Span& span = spans_[span_of_[edge]];
      for (const auto& [column, capacity] : span.spares) {
        if (ring.load > widened(capacity)) cut.add(column, 1);
      }
      for (const int arc : span.arcs) {
        for (const SizeClass& each : model_.classes[arc]) {
          if (ring.load > widened(each.size.capacity)) cut.add(each.column, 1);
        }
      }
      if (cut.violation(x) > kLeastRingViolation) cuts.push_back(std::move(cut));
    }
  }
}

}  // namespace tiernet::tree
