// Both halves work on the highest level alone, with all sources merged into one vertex.
//
// Rings: spare links extend the links to a spanning tree. Each of the others closes a cycle with it, and
// cycles that share a link are one ring.
//
// Cuts: cutting a spare link loses nothing, and cutting a link that lies in no ring loses all behind it. A
// ring of two-way edges survives any cut. That leaves the rings with a one-way edge, in which a search
// follows each cut. No way leaves a ring and comes back, so the search stays inside it.
#include "tree/check_protection.hpp"

#include <cstdint>
#include <map>
#include <numeric>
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
  // By spare link: a vertex whose link is in the same ring, if either is in one.
  std::vector<int> spare_head_;
};

class Cutter {
 public:
  Cutter(const TreeProblem& problem, const TracedForest& forest, const Rings& rings)
      : problem_(problem),
        forest_(forest),
        rings_(rings),
        vertex_(merged_vertices(problem, forest)),
        lost_(forest.states.size()),
        leaving_ring_(forest.states.size()),
        members_(rings.count),
        has_oneway_(rings.count),
        steps_(vertex_.size() + 1),
        fed_in_(vertex_.size() + 1),
        cut_in_(problem.edge_count()) {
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

  // By state: what a cut of its link loses.
  std::vector<double> run() && {
    for (int ring = 0; ring < rings_.count; ++ring) {
      const std::span<const int> members = members_[ring];
      for (const int index : members) lost_[index] = 0;
      for (std::size_t first = 0; first < members.size() && has_oneway_[ring]; first += kCutsAtOnce) {
        const auto cut = members.subspan(first, std::min(kCutsAtOnce, members.size() - first));
        search(ring, cut);
        add_losses(ring, cut);
      }
    }
    return std::move(lost_);
  }

 private:
  using Cuts = std::uint64_t;  // A bit for each of the cuts that one search follows.
  static constexpr std::size_t kCutsAtOnce = 64;
  static constexpr Cuts kAllCuts = ~Cuts{0};

  struct Step {
    int edge, to, ring;
  };

  void search(int ring, std::span<const int> cut) {
    for (std::size_t bit = 0; bit < cut.size(); ++bit)
      cut_in_[forest_.states[cut[bit]].link->edge] = Cuts{1} << bit;
    const int top = vertex_[forest_.states[members_[ring].front()].link->from];
    std::vector<int> open = {top};
    fed_in_[top] = kAllCuts;
    reached_ = open;
    while (!open.empty()) {
      const int at = open.back();
      open.pop_back();
      for (const Step& step : steps_[at]) {
        const Cuts fed = fed_in_[step.to] | (fed_in_[at] & ~cut_in_[step.edge]);
        if (step.ring != ring || fed == fed_in_[step.to]) continue;
        if (std::exchange(fed_in_[step.to], fed) == 0) reached_.push_back(step.to);
        open.push_back(step.to);
      }
    }
    for (const int index : cut) cut_in_[forest_.states[index].link->edge] = 0;
  }

  // Most nodes share their fate with many others, so their loads are gathered first.
  void add_losses(int ring, std::span<const int> cut) {
    std::map<Cuts, double> load_fed_in;
    for (const int member : members_[ring])
      load_fed_in[fed_in_[forest_.states[member].node]] += leaving_ring_[member];
    for (const auto& [fed, load] : load_fed_in) {
      for (std::size_t bit = 0; bit < cut.size(); ++bit) lost_[cut[bit]] += (fed >> bit & 1) != 0 ? 0 : load;
    }
    for (const int vertex : reached_) fed_in_[vertex] = 0;
  }

  // To begin with, each cut loses all that lies behind it.
  void add_up_loads() {
    for (const auto& [node, index] : forest_.served)
      leaving_ring_[index] = lost_[index] = problem_.node(node).load;
    for (auto index = forest_.top_down.rbegin(); index != forest_.top_down.rend(); ++index) {
      const int parent = forest_.states[*index].parent;
      lost_[parent] += lost_[*index];
      if (rings_.of_state[*index] != rings_.of_state[parent]) leaving_ring_[parent] += lost_[*index];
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
  std::vector<double> lost_, leaving_ring_;  // By state.
  std::vector<std::vector<int>> members_;    // By ring: the states that its links supply, top down.
  std::vector<bool> has_oneway_;
  std::vector<std::vector<Step>> steps_;  // By vertex.
  std::vector<Cuts> fed_in_, cut_in_;     // By vertex, and by edge.
  std::vector<int> reached_;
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
  const std::vector<double> losses = Cutter(problem, forest, rings).run();
  for (const int index : forest.top_down) {
    const SuppliedState& state = forest.states[index];
    if (state.level > 0 || problem.is_reliable(state.link->edge)) continue;
    if (const double lost = losses[index]; Inspection::exceeds(lost, most)) {
      inspection.report("max-cut-load", "a cut of {} loses a load of {}, {} more than the max_cut_load of {}",
                        forest.supplier_name(state), display_amount(lost), display_amount(lost - most),
                        display_amount(most));
    }
  }
}

}  // namespace tiernet::checking
