// Both halves work on the highest level alone, with all sources merged into one vertex.
//
// Rings: spare links extend the links to a spanning tree. Each of the others closes a cycle with it, and
// cycles that share a link are one ring.
//
// Cuts: cutting a spare link loses nothing, and cutting a link that lies in no ring loses all behind it. A
// ring of two-way edges survives any cut. That leaves the rings with a one-way edge, in which a search
// follows each cut. No way leaves a ring and comes back, so the search stays inside it.
#include "tree/check_protection.hpp"

#include <utility>

#include "core/display.hpp"
#include "graph/union_find.hpp"

namespace tiernet::checking {
namespace {

// By node: itself, or for a source the extra vertex that stands for them all.
std::vector<int> merged_vertices(const TreeProblem& problem, const TracedForest& forest) {
  std::vector<int> vertex(problem.node_count());
  std::iota(vertex.begin(), vertex.end(), 0);
  for (const SuppliedState& state : forest.states) {
    if (state.level == 0 && !state.link) vertex[state.node] = problem.node_count();
  }
  return vertex;
}

class RingFinder {
 public:
  RingFinder(const TreeProblem& problem, const TracedForest& forest)
      : forest_(forest),
        vertex_(merged_vertices(problem, forest)),
        source_(problem.node_count()),
        parent_(source_ + 1, kNone),
        depth_(source_ + 1, kNone),
        in_ring_(source_ + 1),
        rings_(source_ + 1),
        spare_head_(forest.spare_links.size(), kNone) {}

  void run(Rings& found) {
    span_all();
    top_ = parent_;
    for (std::size_t i = 0; i < spare_head_.size(); ++i) {
      const SpareLink& spare = forest_.spare_links[i];
      if (spare_head_[i] == kNone && depth_[vertex_[spare.from]] != kNone)
        spare_head_[i] = close_cycle(vertex_[spare.from], vertex_[spare.to]);
    }
    found.count = source_;
    for (const int index : forest_.top_down) {
      if (forest_.states[index].level == 0) found.of_state[index] = ring_into(forest_.states[index].node);
    }
    for (std::size_t i = 0; i < spare_head_.size(); ++i) found.of_spare_link[i] = ring_into(spare_head_[i]);
  }

 private:
  int ring_into(int vertex) { return vertex != kNone && in_ring_[vertex] ? rings_.find(vertex) : kNone; }

  void span_all() {
    std::vector<int> reached = {source_};
    depth_[source_] = 0;
    const auto attach = [&](int from, int to) {
      parent_[to] = from;
      depth_[to] = depth_[from] + 1;
      reached.push_back(to);
    };
    for (const int index : forest_.top_down) {
      const SuppliedState& state = forest_.states[index];
      if (state.level == 0) attach(vertex_[state.link->from], state.node);
    }
    std::vector<std::vector<std::pair<int, int>>> spares_at(source_ + 1);  // Each with its other end.
    for (int i = 0; const SpareLink& spare : forest_.spare_links) {
      spares_at[vertex_[spare.from]].emplace_back(i, vertex_[spare.to]);
      spares_at[vertex_[spare.to]].emplace_back(i++, vertex_[spare.from]);
    }
    for (std::size_t next = 0; next < reached.size(); ++next) {
      for (const auto& [spare, other] : spares_at[reached[next]]) {
        if (depth_[other] != kNone) continue;
        attach(reached[next], other);
        spare_head_[spare] = other;
      }
    }
  }

  // Climbs from both ends until they meet, over a whole earlier ring at a time. Returns a vertex of the ring.
  int close_cycle(int one, int other) {
    std::vector<int> passed;
    while (one != other) {
      if (depth_[one] < depth_[other]) std::swap(one, other);
      in_ring_[one] = true;
      passed.push_back(one);
      one = top_[rings_.find(one)];
    }
    if (passed.empty()) return kNone;
    for (const int vertex : passed) rings_.unite(vertex, passed.front());
    top_[rings_.find(passed.front())] = one;
    return passed.front();
  }

  const TracedForest& forest_;
  std::vector<int> vertex_;
  int source_;
  // By vertex, which also stands for the spanning tree's link into it.
  std::vector<int> parent_, depth_;
  std::vector<bool> in_ring_;
  UnionFind rings_;
  std::vector<int> top_;  // By ring: its vertex nearest the source.
  std::vector<int>
      spare_head_;  // By spare link: a vertex whose link is in the same ring, if either is in one.
};

class Cutter {
 public:
  Cutter(const TreeProblem& problem, const TracedForest& forest, const Rings& rings)
      : problem_(problem),
        forest_(forest),
        rings_(rings),
        vertex_(merged_vertices(problem, forest)),
        behind_(forest.states.size()),
        leaving_ring_(forest.states.size()),
        members_(rings.count),
        has_oneway_(rings.count),
        steps_(vertex_.size() + 1),
        reached_in_(vertex_.size() + 1, kNone) {
    add_up_loads();
    for (const int index : forest.top_down) {
      if (rings.of_state[index] == kNone) continue;
      members_[rings.of_state[index]].push_back(index);
      add_steps(forest.states[index].link->edge, rings.of_state[index]);
    }
    for (std::size_t i = 0; i < forest.spare_links.size(); ++i) {
      if (rings.of_spare_link[i] != kNone) add_steps(forest.spare_links[i].edge, rings.of_spare_link[i]);
    }
  }

  double load_behind(int index) const { return behind_[index]; }

  double load_lost(int index) {
    const int ring = rings_.of_state[index];
    if (ring == kNone) return behind_[index];
    if (!has_oneway_[ring]) return 0;
    const int cut = forest_.states[index].link->edge;
    std::vector<int> open = {vertex_[forest_.states[members_[ring].front()].link->from]};
    reached_in_[open.front()] = index;
    while (!open.empty()) {
      const int at = open.back();
      open.pop_back();
      for (const Step& step : steps_[at]) {
        if (step.ring == ring && step.edge != cut && std::exchange(reached_in_[step.to], index) != index)
          open.push_back(step.to);
      }
    }
    double lost = 0;
    for (const int member : members_[ring]) {
      if (reached_in_[forest_.states[member].node] != index) lost += leaving_ring_[member];
    }
    return lost;
  }

 private:
  struct Step {
    int edge, to, ring;
  };

  void add_up_loads() {
    for (const auto& [node, index] : forest_.served)
      leaving_ring_[index] = behind_[index] = problem_.node(node).load;
    for (auto index = forest_.top_down.rbegin(); index != forest_.top_down.rend(); ++index) {
      const int parent = forest_.states[*index].parent;
      behind_[parent] += behind_[*index];
      if (rings_.of_state[*index] != rings_.of_state[parent]) leaving_ring_[parent] += behind_[*index];
    }
  }

  void add_steps(int index, int ring) {
    const TreeEdge& edge = problem_.edge(index);
    steps_[vertex_[edge.from]].push_back({index, vertex_[edge.to], ring});
    if (edge.oneway) {
      has_oneway_[ring] = true;
    } else {
      steps_[vertex_[edge.to]].push_back({index, vertex_[edge.from], ring});
    }
  }

  const TreeProblem& problem_;
  const TracedForest& forest_;
  const Rings& rings_;
  std::vector<int> vertex_;
  std::vector<double> behind_, leaving_ring_;  // By state.
  std::vector<std::vector<int>> members_;      // By ring: the states that its links supply, top down.
  std::vector<bool> has_oneway_;
  std::vector<std::vector<Step>> steps_;  // By vertex.
  std::vector<int> reached_in_;           // By vertex: the state whose link was cut.
};

}  // namespace

Rings find_rings(const TreeProblem& problem, const TracedForest& forest) {
  Rings rings{0, std::vector(forest.states.size(), kNone), std::vector(forest.spare_links.size(), kNone)};
  if (!forest.spare_links.empty()) RingFinder(problem, forest).run(rings);
  return rings;
}

void check_cuts(const TreeProblem& problem, const TracedForest& forest, const Rings& rings,
                Inspection& inspection) {
  if (!problem.is_protected()) return;
  const double most = problem.goals().max_cut_load;
  Cutter cutter(problem, forest, rings);
  for (const int index : forest.top_down) {
    const SuppliedState& state = forest.states[index];
    if (state.level > 0 || problem.is_reliable(state.link->edge) ||
        !Inspection::exceeds(cutter.load_behind(index), most))
      continue;
    if (const double lost = cutter.load_lost(index); Inspection::exceeds(lost, most)) {
      inspection.report("max-cut-load", "a cut of {} loses a load of {}, {} more than the max_cut_load of {}",
                        forest.supplier_name(state), display_amount(lost), display_amount(lost - most),
                        display_amount(most));
    }
  }
}

}  // namespace tiernet::checking
