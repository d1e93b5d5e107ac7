#include "tree/limits/neighbourhood_search.hpp"

#include <algorithm>

namespace tiernet::tree {
namespace {
constexpr int kUsualRuin = 12;
constexpr int kLargestRuin = 80;
}  // namespace

NeighbourhoodSearch::NeighbourhoodSearch(const LimitedInstance& limited, Random random)
    : limited_(limited), random_(random), network_(limited), seen_(limited.graph().node_count()) {
  double cost = 1;
  double length = 0;
  for (const int arc : limited.graph().arcs()) {
    if (!limited.is_link(arc)) continue;
    cost += static_cast<double>(limited.instance().cost[arc] + limited.trench(limited.meaning(arc).edge));
    length += limited.length(arc);
  }
  if (length > 0) price_per_length_ = cost / length;
}

bool NeighbourhoodSearch::attach_somehow(int terminal, Cost budget, Network::Bias bias) {
  if (network_.attach(terminal, budget, bias)) return true;
  if (budget < kInfiniteCost) return false;
  bias.may_leave_out = true;
  bias.length_price = 100 * price_per_length_;
  return network_.attach(terminal, budget, bias);
}

void NeighbourhoodSearch::start_from(std::span<const int> arcs, const Stop& stop) {
  const steiner::Instance& instance = limited_.instance();
  std::vector<int> parents(instance.graph.node_count(), -1);
  for (const int arc : arcs) parents[instance.graph.head(arc)] = arc;
  // The trunk path and the higher levels go first, so that lower ones cannot block them.
  std::vector<int> order = instance.terminals;
  const auto rank = [&](int node) { return limited_.is_customer(node) ? instance.layer[node] : 0; };
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return rank(a) < rank(b); });
  for (auto first = order.begin(); first != order.end();) {
    const auto last = std::find_if(first, order.end(), [&](int node) { return rank(node) != rank(*first); });
    for (auto terminal = first; terminal != last; ++terminal) network_.attach_along(*terminal, parents);
    for (; first != last; ++first) {
      if (network_.parent_arc(*first) < 0 && !stop.requested()) attach_somehow(*first, kInfiniteCost, {});
    }
  }
  network_.commit();
}

void NeighbourhoodSearch::run(long work, const Stop& stop) {
  if (limited_.instance().terminals.empty()) return;
  const long until = work_ + network_.work() + work;
  while (work_ + network_.work() < until && !stop.requested()) {
    work_ += 20;
    const auto before = score();
    if (random_.chance(0.3)) {
      move_branch();
    } else {
      rebuild_neighbourhood();
    }
    if (before < score()) network_.undo(0);
    network_.commit();
  }
}

int NeighbourhoodSearch::pick_terminal() {
  const auto& terminals = limited_.instance().terminals;
  const int count = static_cast<int>(terminals.size());
  int index = random_.below(count);
  if (network_.missing() > 0 && random_.chance(0.8)) {
    for (; network_.parent_arc(terminals[index]) >= 0; ++work_) index = (index + 1) % count;
  }
  return terminals[index];
}

// Chooses the terminals that are fewest arcs away. Returns one of the facilities near them, or -1.
int NeighbourhoodSearch::gather_around(int terminal, int count) {
  const Digraph& graph = limited_.graph();
  chosen_.clear();
  seen_.clear();
  seen_.add(steiner::kRoot);
  seen_.add(terminal);
  queue_.assign(1, terminal);
  int facility = -1;
  int facilities = 0;
  for (std::size_t next = 0; next < queue_.size() && static_cast<int>(chosen_.size()) < count; ++next) {
    const int node = queue_[next];
    if (limited_.instance().is_terminal(node)) chosen_.push_back(node);
    for (const int arc : graph.in(node)) {
      if (limited_.is_facility(arc) && random_.below(++facilities) == 0) facility = arc;
      if (seen_.add(graph.tail(arc))) queue_.push_back(graph.tail(arc));
    }
    for (const int arc : graph.out(node)) {
      if (seen_.add(graph.head(arc))) queue_.push_back(graph.head(arc));
    }
    work_ += 2L * graph.in(node).size();
  }
  return facility;
}

void NeighbourhoodSearch::rebuild_neighbourhood() {
  const int facility =
      gather_around(pick_terminal(), random_.between(1, random_.chance(0.1) ? kLargestRuin : kUsualRuin));
  const auto [missing_before, cost_before] = score();
  for (const int terminal : chosen_) {
    if (network_.parent_arc(terminal) >= 0) network_.detach(terminal);
  }
  if (random_.chance(0.7)) random_.shuffle(chosen_);
  if (random_.chance(0.3)) {
    std::ranges::stable_sort(chosen_, [&](int a, int b) { return limited_.load(a) > limited_.load(b); });
  }
  std::stable_partition(chosen_.begin(), chosen_.end(),
                        [&](int node) { return !limited_.is_customer(node); });
  // Optional customers may pay for a branch only together, so they are often all taken in at first.
  const Network::Bias bias{random_.chance(0.25) ? random_.uniform() * price_per_length_ : 0,
                           random_.chance(0.3) ? facility : -1, random_.chance(0.5)};
  for (const int terminal : chosen_) {
    const bool is_optional = limited_.is_optional(terminal);
    const bool bounded =
        missing_before == 0 && bias.length_price == 0 && (bias.may_leave_out || !is_optional);
    const Cost budget = bounded ? cost_before - network_.cost() + limited_.precision().step : kInfiniteCost;
    if (!attach_somehow(terminal, budget, bias) && missing_before == 0) return;
  }
  // The first ones in could not know of the others.
  for (const int terminal : chosen_) {
    if (network_.parent_arc(terminal) < 0) continue;
    const std::size_t checkpoint = network_.checkpoint();
    const Cost cost = network_.cost();
    network_.detach(terminal);
    if (!network_.attach(terminal, cost - network_.cost(), {})) network_.undo(checkpoint);
  }
}

void NeighbourhoodSearch::move_branch() {
  const Digraph& graph = limited_.graph();
  // A branching or a facility on the way to a random terminal, more often near it.
  queue_.clear();
  const int terminal = pick_terminal();
  for (int node = terminal; network_.parent_arc(node) >= 0; node = graph.tail(network_.parent_arc(node))) {
    ++work_;
    const bool is_key = network_.child_count(node) > 1 || limited_.is_facility(network_.parent_arc(node));
    if (is_key && node != terminal) queue_.push_back(node);
  }
  if (queue_.empty()) return;
  const int count = static_cast<int>(queue_.size());
  const int top = queue_[random_.below(random_.chance(0.5) ? count : std::min(count, 10))];
  const Cost before = network_.cost();
  network_.detach(top);
  if (!network_.attach(top, before - network_.cost(), {})) network_.undo(0);
}

}  // namespace tiernet::tree
