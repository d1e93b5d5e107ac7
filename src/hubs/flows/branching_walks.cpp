#include "hubs/flows/branching_walks.hpp"

#include <bit>
#include <cassert>

#include "core/vectors.hpp"

namespace tiernet::hubs {
namespace {

constexpr int kFar = BranchingWalks::kNear;  // The rank of a neighbour that is not near.
constexpr int kRanks = kFar + 1;
constexpr int kNearSets = 1 << kFar;
constexpr int kAllNear = kNearSets - 1;

// The near neighbours that may be children of a node whose parent has this rank.
int allowed_under(int parent_rank) {
  return kAllNear & ~(1 << parent_rank);
}

// A set's last branch goes through its first member. With no members it goes through a far neighbour.
int last_rank(int allowed) {
  return std::countr_zero(static_cast<unsigned>(allowed | kNearSets));
}

int without_last(int allowed) {
  return allowed & (allowed - 1);
}

// Fills one node's entries for one size. Each of its rows has `sizes` entries.
TIERNET_WIDE_VECTORS void grow_below(const BranchingWalks::Descents& descents, int size, int sizes,
                                     const Lanes* __restrict subtrees, Lanes* __restrict branches,
                                     Lanes* __restrict below) {
  for (int rank = 0; rank < kRanks; ++rank) {
    Lanes least(ClusterFinder::kDear);
    for (const auto& descent : rank == kFar ? std::span(descents.far) : std::span(&descents.near[rank], 1))
      least.lower_to(subtrees[descent.list].each + descent.cost);
    branches[rank * sizes + size].each = least.each;
  }
  std::array<Lanes, kNearSets> least;
  for (int allowed = 0; allowed < kNearSets; ++allowed)
    least[allowed].each = branches[last_rank(allowed) * sizes + size].each;
  for (int part = 1; part < size; ++part) {
    for (int allowed = 0; allowed < kNearSets; ++allowed) {
      least[allowed].lower_to(branches[last_rank(allowed) * sizes + part].each +
                              below[without_last(allowed) * sizes + size - part].each);
    }
  }
  for (int allowed = 0; allowed < kNearSets; ++allowed) {
    least[allowed].lower_to(least[without_last(allowed)].each);
    below[allowed * sizes + size].each = least[allowed].each;
  }
}

TIERNET_WIDE_VECTORS void top_subtrees(const std::vector<Lanes>& visit, int sizes,
                                       const Lanes* __restrict below, Lanes* __restrict subtrees) {
  for (long node = 0; node < std::ssize(visit); ++node) {
    for (int rank = 0; rank < kRanks; ++rank) {
      Lanes least(ClusterFinder::kDear);
      least.lower_to(visit[node].each + below[(node * kNearSets + allowed_under(rank)) * sizes].each);
      subtrees[node * kRanks + rank].each = least.each;
    }
  }
}

}  // namespace

BranchingWalks::BranchingWalks(const Table& cost, Range sizes, double usual_cost)
    : ClusterFinder(cost.size(), sizes, usual_cost),
      near_(nodes_),
      descents_(nodes_),
      below_(static_cast<std::size_t>(nodes_) * kNearSets * sizes.max, Lanes(0)),
      branches_(static_cast<std::size_t>(nodes_) * kRanks * sizes.max),
      subtrees_(static_cast<std::size_t>(nodes_) * kRanks) {
  for (int node = 0; node < nodes_; ++node) {
    std::vector<std::pair<double, int>> others(kNear, {kNotAllowed, -1});
    for (int other = 0; other < nodes_; ++other) others.emplace_back(cost[node][other], other);
    std::partial_sort(others.begin(), others.begin() + kNear, others.end());
    for (int rank = 0; rank < kNear; ++rank) near_[node][rank] = others[rank].second;
  }
}

int BranchingWalks::near_rank(int node, int other) const {
  return static_cast<int>(std::ranges::find(near_[node], other) - near_[node].begin());
}

void BranchingWalks::note_arcs() {
  for (int node = 0; node < nodes_; ++node) {
    Descents& own = descents_[node];
    own.near.fill({});
    own.far.clear();
    for (const Arc arc : arcs_[node]) {
      const int rank = near_rank(node, arc.node);
      (rank == kFar ? own.far.emplace_back() : own.near[rank]) =
          Descent{arc.node, arc.node * kRanks + near_rank(arc.node, node), arc.cost};
    }
  }
}

long BranchingWalks::fill(std::span<const int> /*hubs*/) {
  const long sizes = sizes_.max;
  for (int size = 1; size < sizes; ++size) {
    top_subtrees(visit_, sizes_.max, &below_[size - 1], subtrees_.data());
    for (int node = 0; node < nodes_; ++node) {
      grow_below(descents_[node], size, sizes_.max, subtrees_.data(), &branches_[node * sizes * kRanks],
                 &below_[node * sizes * kNearSets]);
    }
  }
  return sizes * (arc_count_ + sizes * kNearSets * nodes_) / 2;
}

void BranchingWalks::trace_below(int node, int allowed, int size, int lane,
                                 std::vector<FoundCluster::Link>& links) const {
  const auto below = [&](int top, int set, int count) {
    return below_[(top * kNearSets + set) * sizes_.max + count].each[lane];
  };
  for (; size > 0; allowed = without_last(allowed)) {
    const int rank = last_rank(allowed);
    const Lanes* branch = &branches_[static_cast<std::size_t>(node * kRanks + rank) * sizes_.max];
    int part = size;
    while (part > 0 && branch[part].each[lane] + below(node, without_last(allowed), size - part) !=
                           below(node, allowed, size))
      --part;
    assert(part > 0 || allowed != 0);
    if (part == 0) continue;
    const Descents& own = descents_[node];
    const auto descents = rank == kFar ? std::span(own.far) : std::span(&own.near[rank], 1);
    const Descent& taken = *std::ranges::min_element(descents, {}, [&](const Descent& descent) {
      return descent.cost + visit_[descent.node].each[lane] +
             below(descent.node, allowed_under(descent.list % kRanks), part - 1);
    });
    links.push_back({node, taken.node});
    trace_below(taken.node, allowed_under(taken.list % kRanks), part - 1, lane, links);
    size -= part;
  }
}

std::int32_t BranchingWalks::trace(int hub, int lane, std::vector<FoundCluster::Link>& links) const {
  std::pair least{+kWidestGain, 0};
  for (int size = sizes_.min - 1; size < sizes_.max; ++size)
    least = std::min(least, {below_[(hub * kNearSets + kAllNear) * sizes_.max + size].each[lane], size});
  trace_below(hub, kAllNear, least.second, lane, links);
  return least.first;
}

}  // namespace tiernet::hubs
