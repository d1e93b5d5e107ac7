#include "tree/certificate/dual_writer.hpp"

#include <algorithm>
#include <map>

#include "graph/heap.hpp"
#include "graph/marks.hpp"

namespace tiernet::tree {
namespace {

using steiner::kRoot;
using steiner::Row;

class DualWriter {
 public:
  DualWriter(const TreeProblem& problem, const Layering& layering, double ticks_per_cost)
      : problem_(problem),
        layering_(layering),
        graph_(layering.instance().graph),
        ticks_per_cost_(ticks_per_cost),
        charge_(graph_.arc_count(), 0),
        settled_(graph_.node_count()) {}

  Duals write(std::span<const Row> rows) {
    std::map<int, std::vector<const Row*>> nests;
    for (const Row& row : rows) {
      if (row.is_balance) {
        duals_.dead_ends.push_back({state_of(row.node), ticks(row.mean_dual)});
      } else if (row.node >= 0) {
        nests[row.node].push_back(&row);
      } else {
        add_rule(row);
      }
    }
    for (const auto& [node, nest] : nests) add_moat(node, nest);
    return std::move(duals_);
  }

 private:
  using Kind = ArcMeaning::Kind;

  std::int64_t ticks(double cost) const {
    return static_cast<std::int64_t>(std::min(cost * ticks_per_cost_, 0x1p52));
  }

  // The layered graph numbers the copies from 1, and the terminals after them.
  int state_of(int node) const {
    const int nodes = problem_.node_count(), copies = nodes * problem_.level_count();
    if (node <= copies) return node - 1;
    const ArcMeaning& meaning = layering_.meaning(graph_.in(node).first);
    return copies + (meaning.kind == Kind::trunk_end ? nodes : meaning.node);
  }

  // A packing row on one node is left out: `verify` takes one arc into each state anyway.
  void add_rule(const Row& row) {
    const int first = row.minus().front();
    const auto shares_head = [&](int arc) { return graph_.head(arc) == graph_.head(first); };
    if (std::ranges::all_of(row.minus(), shares_head)) return;
    const ArcMeaning& meaning = layering_.meaning(first);
    const auto enters_same_node = [&](int arc) { return layering_.meaning(arc).node == meaning.node; };
    if (row.least < 0 && std::ranges::all_of(row.minus(), enters_same_node)) {
      duals_.entries.push_back({meaning.node, ticks(row.mean_dual)});
    } else if (meaning.kind == Kind::trunk_start) {
      duals_.forks.push_back({problem_.node_count(), ticks(row.mean_dual)});
    } else if (const auto& trunk = problem_.spec().trunk_path) {
      const int tail = graph_.tail(first);
      duals_.forks.push_back({tail == kRoot ? trunk->from.front() : state_of(tail), ticks(row.mean_dual)});
    }
  }

  // The cuts around one node may cross. Distances under their charges make a nest that charges no arc more.
  void add_moat(int around, std::span<const Row* const> nest) {
    double depth = 0;
    for (const Row* row : nest) {
      depth += row->mean_dual;
      for (const int arc : row->plus()) charge_[arc] += row->mean_dual;
      if (row->is_cut()) continue;
      // A reach row leaves out the arcs into its node that cross the cut.
      for (const int arc : graph_.in(around)) charge_[arc] += row->mean_dual;
      for (const int arc : row->minus()) charge_[arc] -= row->mean_dual;
    }
    Duals::Moat moat{state_of(around), ticks(depth), {}, {}};
    settled_.clear();
    queue_.clear();
    for (queue_.push(0, around); !queue_.empty();) {
      const auto [distance, node] = queue_.pop();
      if (node == kRoot || !settled_.add(node)) continue;
      if (node != around) {
        moat.states.push_back(state_of(node));
        moat.distances.push_back(ticks(distance));
      }
      for (const int arc : graph_.in(node)) {
        const double further = distance + std::max(charge_[arc], 0.0);
        if (ticks(further) + 1 < moat.depth && !settled_.has(graph_.tail(arc)))
          queue_.push(further, graph_.tail(arc));
      }
    }
    for (const Row* row : nest) {
      for (const int arc : row->plus()) charge_[arc] = 0;
    }
    for (const int arc : graph_.in(around)) charge_[arc] = 0;
    // A moat of one state gives back all that it charges.
    if (!moat.states.empty()) duals_.moats.push_back(std::move(moat));
  }

  const TreeProblem& problem_;
  const Layering& layering_;
  const Digraph& graph_;
  double ticks_per_cost_;
  std::vector<double> charge_;
  Marks settled_;
  Heap<double> queue_;
  Duals duals_;
};

}  // namespace

Duals duals_of(const TreeProblem& problem, const Layering& layering, std::span<const Row> rows,
               double ticks_per_cost) {
  return DualWriter(problem, layering, ticks_per_cost).write(rows);
}

}  // namespace tiernet::tree
