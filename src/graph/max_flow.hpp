// Many small maximum flows in one graph, as cut separation needs them.
//
// Augmenting paths are searched backwards from the sinks, and end at the first source that they meet. As in
// Hao and Orlin (1994), a sink that has been dealt with can join the sources and keep its flow, so later
// searches start warm and stay local.
#pragma once

#include <span>
#include <vector>

#include "graph/digraph.hpp"
#include "graph/marks.hpp"

namespace tiernet {

class MaxFlow {
 public:
  /// Arcs of negligible capacity are left out.
  MaxFlow(const Digraph& graph, std::span<const double> capacity);

  void add_source(int node) { source_[node] = 1; }
  void remove_source(int node) { source_[node] = 0; }
  bool is_source(int node) const { return source_[node] != 0; }

  /// Pushes up to `wanted` more units into the sinks, which must not be sources, and returns how many it
  /// pushed. If that is less, `sink_side` is the smallest sink side of a minimum cut.
  double push(std::span<const int> sinks, double wanted);
  const std::vector<int>& sink_side() const { return queue_; }
  bool on_sink_side(int node) const { return seen_.has(node); }

  /// Keeps the flow pushed since the last `keep` or `undo`. Its sinks must become sources.
  void keep() { journal_.clear(); }
  /// Takes it back.
  void undo();

  /// The number of arcs looked at so far.
  long work() const { return work_; }

 private:
  // Stored at the node that it enters.
  struct Residual {
    int tail;
    int reverse;
    double room;
  };

  int search(std::span<const int> sinks);

  std::vector<int> first_;
  std::vector<Residual> residual_;
  std::vector<char> source_;
  Marks seen_;
  std::vector<int> onward_;  // The residual arc that leads towards the sinks, or -1 at a sink.
  std::vector<int> queue_;
  std::vector<std::pair<int, double>> journal_;
  long work_ = 0;
};

}  // namespace tiernet
