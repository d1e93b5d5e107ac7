#include "hubs/search/construction.hpp"

namespace tiernet::hubs {
namespace {

std::vector<int> spread_seeds(const Guide& guide, int count, Random& random) {
  const Instance& instance = guide.instance;
  std::vector<int> seeds;
  std::vector<double> remoteness(instance.node_count, guide.penalty);
  while (std::ssize(seeds) < count) {
    std::tuple best{false, -1.0, -1};
    for (int node = 0; node < instance.node_count; ++node) {
      if (remoteness[node] >= 0 && instance.may_be_hub(node))
        best = std::max(best, {instance.must_be_hub(node), remoteness[node] * random.uniform(), node});
    }
    const int seed = seeds.emplace_back(std::get<2>(best));
    for (int node = 0; node < instance.node_count; ++node)
      remoteness[node] = std::min(remoteness[node], guide.remoteness(seed, node));
    remoteness[seed] = -1;
  }
  return seeds;
}

// On a map, the least weighted sum of the squared distances lies on the line from the seed to the middle.
std::vector<int> pulled_hubs(const Guide& guide, const std::vector<int>& seeds, double pull) {
  const Instance& instance = guide.instance;
  std::vector<char> taken(instance.node_count, 0);
  for (const int seed : seeds) taken[seed] = 1;
  std::vector<int> hubs;
  for (const int seed : seeds) {
    std::pair best{kNotAllowed, seed};
    for (int node = 0; node < instance.node_count && !instance.must_be_hub(seed); ++node) {
      if ((taken[node] != 0 && node != seed) || !instance.may_be_hub(node)) continue;
      const double from_seed = guide.remoteness(seed, node);
      const double from_middle = guide.remoteness(guide.middle, node);
      best = std::min(best, {(1 - pull) * from_seed * from_seed + pull * from_middle * from_middle, node});
    }
    taken[hubs.emplace_back(best.second)] = 1;
  }
  return hubs;
}

// In a sparse graph, hubs that lie apart need further hubs between them: those on their paths of fewest
// backbone links to the first.
std::vector<int> stepping_stones(const Instance& instance, const std::vector<int>& hubs) {
  if (instance.backbone().topology != Topology::tree && instance.backbone().topology != Topology::mesh)
    return {};
  std::vector<int> parent(instance.node_count, -1);
  std::vector<int> queue{hubs.front()};
  parent[hubs.front()] = hubs.front();
  for (std::size_t next = 0; next < queue.size() && std::ssize(queue) < instance.node_count; ++next) {
    for (int node = 0; node < instance.node_count; ++node) {
      if (parent[node] >= 0 || instance.backbone().edge[queue[next]][node] < 0) continue;
      parent[node] = queue[next];
      queue.push_back(node);
    }
  }
  std::vector<char> is_hub(instance.node_count, 0);
  for (const int hub : hubs) is_hub[hub] = 1;
  std::vector<int> stones;
  for (const int hub : hubs) {
    for (int node = parent[hub]; node >= 0 && is_hub[node] == 0; node = parent[node])
      is_hub[stones.emplace_back(node)] = 1;
  }
  stones.resize(std::min(stones.size(), instance.cluster_count.max - hubs.size()));
  return stones;
}

}  // namespace

void construct(const Guide& guide, Outline outline, Editor& editor, Random& random) {
  const std::vector<int> seeds = spread_seeds(guide, outline.clusters, random);
  const std::vector<int> hubs = outline.pull > 0 ? pulled_hubs(guide, seeds, outline.pull) : seeds;
  const std::vector<int> stones = stepping_stones(guide.instance, hubs);
  // Where the way to the hub costs nothing of itself, clusters stay compact about their seeds.
  const bool grows_from_hubs =
      !stones.empty() || guide.instance.has_traffic() || guide.instance.access().topology == Topology::star;
  editor.clear();
  for (const int node : grows_from_hubs ? hubs : seeds) editor.open(node);
  for (const int node : stones) editor.open(node);
  editor.place_waiting();
  for (int group = 0; !grows_from_hubs && group < outline.clusters; ++group) {
    if (!editor.is_hub(hubs[group])) editor.move_hub(group, hubs[group]);
  }
  editor.trim_large_groups();
  editor.place_waiting();
}

}  // namespace tiernet::hubs
