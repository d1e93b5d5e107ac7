#include "graph/max_flow.hpp"

#include <algorithm>

namespace tiernet {
namespace {
constexpr double kNegligible = 1e-7;
}

MaxFlow::MaxFlow(const Digraph& graph, std::span<const double> capacity)
    : first_(graph.node_count() + 2, 0),
      source_(graph.node_count(), 0),
      seen_(graph.node_count()),
      onward_(graph.node_count(), -1) {
  for (const int arc : graph.arcs()) {
    if (capacity[arc] <= kNegligible) continue;
    ++first_[graph.head(arc) + 2];
    ++first_[graph.tail(arc) + 2];
  }
  for (const int node : graph.nodes()) first_[node + 2] += first_[node + 1];
  residual_.resize(first_.back());
  for (const int arc : graph.arcs()) {
    if (capacity[arc] <= kNegligible) continue;
    const int forward = first_[graph.head(arc) + 1]++;
    const int backward = first_[graph.tail(arc) + 1]++;
    residual_[forward] = {graph.tail(arc), backward, capacity[arc]};
    residual_[backward] = {graph.head(arc), forward, 0};
  }
}

// Returns the source that it met, or -1.
int MaxFlow::search(std::span<const int> sinks) {
  seen_.clear();
  queue_.clear();
  for (const int sink : sinks) {
    if (seen_.add(sink)) queue_.push_back(sink);
    onward_[sink] = -1;
  }
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int node = queue_[next];
    work_ += first_[node + 1] - first_[node];
    for (int arc = first_[node]; arc < first_[node + 1]; ++arc) {
      const int tail = residual_[arc].tail;
      if (residual_[arc].room <= kNegligible || !seen_.add(tail)) continue;
      onward_[tail] = arc;
      if (is_source(tail)) return tail;
      queue_.push_back(tail);
    }
  }
  return -1;
}

double MaxFlow::push(std::span<const int> sinks, double wanted) {
  const auto after = [&](int arc) { return onward_[residual_[residual_[arc].reverse].tail]; };
  double pushed = 0;
  while (pushed < wanted) {
    const int source = search(sinks);
    if (source < 0) return pushed;
    double amount = kNegligible + wanted - pushed;
    for (int arc = onward_[source]; arc >= 0; arc = after(arc))
      amount = std::min(amount, residual_[arc].room);
    for (int arc = onward_[source]; arc >= 0; arc = after(arc)) {
      residual_[arc].room -= amount;
      residual_[residual_[arc].reverse].room += amount;
      journal_.emplace_back(arc, amount);
    }
    pushed += amount;
  }
  return pushed;
}

void MaxFlow::undo() {
  for (const auto& [arc, amount] : journal_) {
    residual_[arc].room += amount;
    residual_[residual_[arc].reverse].room -= amount;
  }
  journal_.clear();
}

}  // namespace tiernet
