// Trees and meshes: Prim's algorithm, which with traffic also counts the way to the busiest node, and then
// local search that exchanges, drops and adds links.
#include <numeric>

#include "hubs/search/wiring.hpp"

namespace tiernet::hubs {
namespace {

constexpr int kShortcutsTried = 6;

// The links in `kept` are taken wherever they fit.
std::vector<Join> grow_tree(const WiringTask& task, const Square<char>& kept) {
  struct Waiting {
    int node;
    int parent;
    double key;
  };
  const std::vector<double> load = task.loads();
  const bool traffic = !task.flows.empty();
  int last = static_cast<int>(std::max_element(load.begin(), load.end()) - load.begin());
  std::vector<Waiting> waiting;
  waiting.reserve(task.size());
  for (int node = 0; node < task.size(); ++node) {
    if (node != last) waiting.push_back({node, last, kNotAllowed});
  }
  std::vector<double> depth(task.size(), 0);
  std::vector<Join> joins;
  joins.reserve(task.size());
  while (!waiting.empty()) {
    Waiting* best = &waiting.front();
    for (Waiting& item : waiting) {
      double key = task.cost(last, item.node);
      if (traffic)
        key = kept[last][item.node] != 0 ? -1
                                         : key + load[item.node] * (task.unit(last, item.node) + depth[last]);
      if (key < item.key) item = {item.node, last, key};
      if (item.key < best->key) best = &item;
    }
    last = best->node;
    joins.push_back({best->parent, last});
    if (traffic) depth[last] = depth[best->parent] + task.unit(best->parent, last);
    *best = waiting.back();
    waiting.pop_back();
  }
  task.work += 3L * task.size() * task.size();
  return joins;
}

class MeshImprover {
 public:
  MeshImprover(const WiringTask& task, std::vector<Join>& joins)
      : task_(task),
        size_(task.size()),
        is_mesh_(task.layer.topology == Topology::mesh),
        joins_(joins),
        linked_(size_, 0) {
    for (const Join& join : joins_) linked_.set_both(join.a, join.b, 1);
    joins_ = grow_tree(task, linked_);
    for (const Join& join : joins_) linked_.set_both(join.a, join.b, 0);
    for (int a = 0; is_mesh_ && a < size_; ++a) {
      for (int b = 0; b < a; ++b) {
        if (linked_[a][b] != 0) joins_.push_back({a, b});
      }
    }
    linked_.assign(size_, 0);
    for (const Join& join : joins_) linked_.set_both(join.a, join.b, 1);
    measure(-1, distance_);
    cost_ = full_cost(-1, distance_);
  }

  double improve() {
    const long until = task_.work + task_.effort;
    const auto move_count = [&] { return static_cast<int>(joins_.size()) + (is_mesh_ ? size_ : 0); };
    int move = task_.random.below(move_count());
    for (int failures = 0; size_ > 2 && failures < move_count() && task_.work < until; ++move) {
      move %= move_count();
      const int links = static_cast<int>(joins_.size());
      failures = (move < links ? exchange(move) : add_at(move - links)) ? 0 : failures + 1;
    }
    return cost_;
  }

 private:
  struct Addition {
    double change = 0;  // In the cost.
    Join join{-1, -1};
  };

  // The distances without one link: those of a spanning forest, shortened by each other link.
  void measure(int skipped, Table& distance) {
    distance.assign(size_, kNotAllowed);
    first_end_.assign(size_, -1);
    next_end_.resize(2 * joins_.size());
    for (int end = 0; end < std::ssize(next_end_); ++end) {
      if (end / 2 != skipped) next_end_[end] = std::exchange(first_end_[node_at(end)], end);
    }
    in_forest_.assign(joins_.size(), 0);
    for (int root = 0; root < size_; ++root) {
      if (distance[root][root] != 0) measure_tree(root, distance);
    }
    for (int link = 0; link < std::ssize(joins_); ++link) {
      if (link != skipped && in_forest_[link] == 0) shorten_by(joins_[link], distance);
    }
    task_.work += 100 + 2L * size_ * size_;
  }

  int node_at(int end) const { return end % 2 == 0 ? joins_[end / 2].a : joins_[end / 2].b; }

  void measure_tree(int root, Table& distance) {
    reached_.assign(1, root);
    distance[root][root] = 0;
    for (std::size_t next = 0; next < reached_.size(); ++next) {
      const int parent = reached_[next];
      for (int end = first_end_[parent]; end >= 0; end = next_end_[end]) {
        const int node = node_at(end ^ 1);
        if (distance[node][node] == 0) continue;
        in_forest_[end / 2] = 1;
        const double unit = task_.unit(parent, node);
        for (const int other : reached_) distance.set_both(node, other, distance[parent][other] + unit);
        distance[node][node] = 0;
        reached_.push_back(node);
      }
    }
  }

  void shorten_by(Join join, Table& distance) const {
    const double unit = task_.unit(join.a, join.b);
    for (int from = 0; from < size_; ++from) {
      double* row = distance[from];
      const int far = row[join.a] < row[join.b] ? join.b : join.a;
      const double first = row[join.a + join.b - far] + unit;
      if (first >= row[far]) continue;
      const double* onward = distance[far];
      for (int to = 0; to < size_; ++to) row[to] = std::min(row[to], first + onward[to]);
      task_.work += size_;
    }
  }

  // Flows that have no path are left out.
  double full_cost(int skipped, const Table& distance) const {
    double cost = 0;
    for (int link = 0; link < std::ssize(joins_); ++link) {
      if (link != skipped) cost += task_.cost(joins_[link].a, joins_[link].b);
    }
    for (const Demand& flow : task_.flows) {
      if (distance[flow.from][flow.to] != kNotAllowed) cost += flow.volume * distance[flow.from][flow.to];
    }
    task_.work += 2 * std::ssize(task_.flows);
    return cost;
  }

  // The best link between the part that holds `side` and the rest, with the traffic that crosses.
  Addition best_bridge(int side, const Table& distance) {
    crossing_.assign(size_, 0);
    double volume = 0;
    for (const Demand& flow : task_.flows) {
      if (distance[flow.from][flow.to] != kNotAllowed) continue;
      crossing_[flow.from] += flow.volume;
      crossing_[flow.to] += flow.volume;
      volume += flow.volume;
    }
    gathering_.assign(size_, 0);
    for (int from = 0; from < size_; ++from) {
      for (int to = 0; crossing_[from] > 0 && to < size_; ++to) {
        if (distance[from][to] != kNotAllowed) gathering_[to] += crossing_[from] * distance[from][to];
      }
    }
    Addition best{kNotAllowed};
    for (int a = 0; a < size_; ++a) {
      for (int b = 0; distance[side][a] != kNotAllowed && b < size_; ++b) {
        if (distance[side][b] != kNotAllowed) continue;
        const double change = task_.price(a, b, volume) + gathering_[a] + gathering_[b];
        if (change < best.change) best = {change, {a, b}};
      }
    }
    task_.work += 2L * size_ * size_;
    return best;
  }

  // Tries the links at a node that cut its own distances most for their cost.
  void try_shortcuts(int node, const Table& distance, Addition& best) {
    ranked_.clear();
    for (int other = 0; other < size_; ++other) {
      const double saved = distance[node][other] - task_.unit(node, other);
      if (saved > 0 && linked_[node][other] == 0)
        ranked_.emplace_back(task_.cost(node, other) / saved * task_.random.uniform(1, 3), other);
    }
    const auto tried = std::min<long>(kShortcutsTried, std::ssize(ranked_));
    std::partial_sort(ranked_.begin(), ranked_.begin() + tried, ranked_.end());
    for (int rank = 0; rank < tried; ++rank) {
      const int other = ranked_[rank].second;
      const double unit = task_.unit(node, other);
      const double* near = distance[node];
      const double* far = distance[other];
      double change = task_.cost(node, other);
      for (const Demand& flow : task_.flows) {
        const double through =
            unit + std::min(near[flow.from] + far[flow.to], near[flow.to] + far[flow.from]);
        change += flow.volume * std::min(0.0, through - distance[flow.from][flow.to]);
      }
      if (change < best.change) best = {change, {node, other}};
    }
    task_.work += 20L * size_ + 2 * tried * std::ssize(task_.flows);
  }

  bool is_better(double cost) const { return cost < cost_ * (1 - 1e-11); }

  void add(Join join) {
    joins_.push_back(join);
    linked_.set_both(join.a, join.b, 1);
    shorten_by(join, distance_);
  }

  bool add_at(int node) {
    Addition best;
    try_shortcuts(node, distance_, best);
    if (!is_better(cost_ + best.change)) return false;
    add(best.join);
    cost_ = full_cost(-1, distance_);
    return true;
  }

  bool exchange(int link) {
    const Join old = joins_[link];
    measure(link, without_);
    Addition best;
    if (without_[old.a][old.b] == kNotAllowed) {
      best = best_bridge(old.a, without_);
    } else {
      try_shortcuts(old.a, without_, best);
      try_shortcuts(old.b, without_, best);
    }
    if (!is_better(full_cost(link, without_) + best.change)) return false;
    joins_.erase(joins_.begin() + link);
    linked_.set_both(old.a, old.b, 0);
    std::swap(distance_, without_);
    if (best.join.a >= 0) add(best.join);
    cost_ = full_cost(-1, distance_);
    return true;
  }

  const WiringTask& task_;
  int size_;
  bool is_mesh_;
  std::vector<Join>& joins_;
  Square<char> linked_;
  Table distance_;
  double cost_ = 0;
  // Scratch space. The ends of link k are numbered 2k and 2k + 1.
  Table without_;
  std::vector<int> first_end_;
  std::vector<int> next_end_;
  std::vector<char> in_forest_;
  std::vector<int> reached_;
  std::vector<double> crossing_;
  std::vector<double> gathering_;
  std::vector<std::pair<double, int>> ranked_;
};

}  // namespace

double wire_connected(const WiringTask& task, std::vector<Join>& joins) {
  if (!task.flows.empty()) return MeshImprover(task, joins).improve();
  joins = grow_tree(task, {});
  double cost = 0;
  for (const Join& join : joins) cost += task.cost(join.a, join.b);
  return cost;
}

}  // namespace tiernet::hubs
