#include "tree/bounds/buyers.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/parallel.hpp"
#include "core/vectors.hpp"

namespace tiernet::tree {
namespace {

constexpr std::size_t kWaysAhead = 24;  // A family's prices lie far apart, so they are fetched early.
constexpr int kFamiliesPerTask = 32;
constexpr float kLeastCustomersToShare = 200;  // Between threads.

// Doubles fill the vector registers with half as many lanes.
template <class Real>
struct Packs {
  static constexpr int kCount = std::is_same_v<Real, double> ? 2 : 1;
  static constexpr int kWidth = kLanes / kCount;
  using Pack __attribute__((vector_size(sizeof(Lanes)), aligned(alignof(Real)))) = Real;

  Real at(int lane) const { return packs[lane / kWidth][lane % kWidth]; }
  void set(int lane, Real value) { packs[lane / kWidth][lane % kWidth] = value; }

  Pack packs[kCount];
};

struct LaneWays {
  LaneIndices lanes;
};

template <class Real>
struct PathSearch {
  const Family& family;
  std::span<Packs<Real>> costs;       // By way.
  std::vector<Packs<Real>> distance;  // By place, like the next.
  std::vector<LaneWays> last_way;
};

// By member. All are 0 in a family that draws nothing.
template <class Real>
std::array<Real, kLanes> load_shares(const Family& family) {
  double load = 0;
  for (const Family::Member& member : family.members) load += member.load;
  std::array<Real, kLanes> shares{};
  for (std::size_t lane = 0; lane < family.members.size() && load > 0; ++lane)
    shares[lane] = static_cast<Real>(family.members[lane].load / load);
  return shares;
}

// One thread uses it for one family at a time.
template <class Real>
std::span<Packs<Real>> room_for_costs(std::size_t ways) {
  thread_local std::vector<Packs<Real>> room;
  if (room.size() < ways) room.resize(ways);
  return room;
}

// It has no branches, since which labels change cannot be foreseen. Returns whether any did.
template <class Real>
[[gnu::always_inline]] inline bool pass_over(PathSearch<Real>& search, int first, int last) {
  using Words __attribute__((vector_size(sizeof(Lanes)))) = std::uint64_t;
  Packs<Real>* const distance = search.distance.data();
  const Packs<Real>* const costs = search.costs.data();
  LaneWays* const last_way = search.last_way.data();
  const Family::Way* const ways = search.family.ways.data();
  Words changed{};
  for (int way = first; way < last; ++way) {
    const int tail = ways[way].tail;
    const int head = ways[way].head;
    for (int pack = 0; pack < Packs<Real>::kCount; ++pack) {
      const auto through = distance[tail].packs[pack] + costs[way].packs[pack];
      const auto before = distance[head].packs[pack];
      const auto is_better = through < before;
      distance[head].packs[pack] = through < before ? through : before;
      if constexpr (std::is_same_v<Real, float>)
        last_way[head].lanes = is_better ? way : last_way[head].lanes;
      changed |= reinterpret_cast<Words>(is_better);
    }
  }
  return (changed[0] | changed[1] | changed[2] | changed[3]) != 0;
}

// Each half of a loop has no cycle, so it needs another pass only after the other half has changed a label.
template <class Real>
[[gnu::always_inline]] inline void correct_labels(PathSearch<Real>& search) {
  int done = 0;
  for (const auto& [first, turn, last] : search.family.loops) {
    pass_over(search, done, turn);
    while (pass_over(search, turn, last) && pass_over(search, first, turn)) continue;
    done = last;
  }
  pass_over(search, done, static_cast<int>(search.family.ways.size()));
}

TIERNET_WIDE_VECTORS void find_paths(PathSearch<float>& search, std::span<const double> tolls,
                                     const BlockPrices& prices) {
  constexpr LaneIndices kBits{1, 2, 4, 8, 16, 32, 64, 128};
  const std::span<const Family::Way> ways = search.family.ways;
  const LaneBlock* const trial = prices.trial.data();
  for (std::size_t index = 0; index < ways.size(); ++index) {
    const Family::Way& way = ways[index];
    __builtin_prefetch(trial + ways[std::min(index + kWaysAhead, ways.size() - 1)].block);
    Lanes price = trial[way.block].lanes;
    if (!tolls.empty()) price += search.family.loads * static_cast<float>(tolls[way.arc]);
    search.costs[index].packs[0] = (kBits & way.open) != 0 ? price : std::numeric_limits<float>::infinity();
  }
  correct_labels(search);
}

TIERNET_WIDE_VECTORS void find_paths(PathSearch<double>& search, std::span<const double> tolls,
                                     const BlockPrices& prices) {
  std::array<double, kLanes> loads{};
  std::ranges::transform(search.family.members, loads.begin(), &Family::Member::load);
  Packs<double>* cost = search.costs.data();
  for (const Family::Way& way : search.family.ways) {
    const Lanes price = prices.is_awake[way.block] != 0 ? prices.centre[way.block].lanes : Lanes{};
    const double toll = tolls.empty() ? 0 : tolls[way.arc];
    for (int lane = 0; lane < kLanes; ++lane)
      cost->set(lane, (way.open >> lane & 1) != 0 ? price[lane] + toll * loads[lane] : kNoLimit);
    ++cost;
  }
  correct_labels(search);
}

TIERNET_WIDE_VECTORS void rescale_family(const Family& family, std::span<const std::uint8_t> kind_of,
                                         std::span<LaneBlock> paid, float rounds, float share,
                                         BlockPrices& prices) {
  std::vector<LaneBlock> factors(paid.size());
  for (const Family::Way& way : family.ways) {
    if (prices.is_awake[way.block] != 0)
      factors[kind_of[way.arc]].lanes += prices.centre[way.block].lanes * prices.mean[way.block].lanes;
  }
  for (std::size_t kind = 0; kind < paid.size(); ++kind) {
    Lanes& factor = factors[kind].lanes;
    factor /= paid[kind].lanes / rounds + (factor < 0 ? -factor : 0) + std::numeric_limits<float>::min();
    factor = 1 + share * (factor < 1 ? factor : 1);
    paid[kind] = {};
  }
  for (const Family::Way& way : family.ways) {
    if (prices.is_awake[way.block] == 0) continue;
    prices.centre[way.block].lanes *= factors[kind_of[way.arc]].lanes;
    prices.trial[way.block].lanes *= factors[kind_of[way.arc]].lanes;
  }
}

}  // namespace

Buyers::Buyers(const LimitedInstance& limited, const Families& families, std::span<const double> tolls,
               BlockPrices& prices, DropPrices& drops)
    : kinds_(static_cast<int>(limited.catalogues().size())),
      families_(families),
      prices_(prices),
      drops_(drops),
      paid_(families.all.size() * kinds_) {
  for (const int arc : limited.graph().arcs()) kind_of_.push_back(limited.arc(arc).catalogue);
  if (std::ranges::any_of(tolls, [](double toll) { return toll > 0; })) tolls_ = tolls;
}

void Buyers::choose_paths() {
  const std::array<float, 1> free{};
  std::array<float, 1> flow{};
  visit<float>(static_cast<int>(families_.all.size()) - 1, free, flow);
  ++rounds_;
}

void Buyers::rescale(float share) {
  const auto rounds = static_cast<float>(rounds_ - std::exchange(rounds_at_rescaling_, rounds_));
  const int count = static_cast<int>(families_.all.size());
  in_parallel((count + kFamiliesPerTask - 1) / kFamiliesPerTask, [&](int task) {
    for (int index = task * kFamiliesPerTask; index < std::min(count, (task + 1) * kFamiliesPerTask);
         ++index) {
      const std::span<LaneBlock> paid =
          std::span(paid_).subspan(static_cast<std::size_t>(index) * kinds_, kinds_);
      rescale_family(families_.all[index], kind_of_, paid, rounds, share, prices_);
    }
  });
}

double Buyers::cost_at_centres() {
  const std::array<double, 1> free{};
  return visit<double>(static_cast<int>(families_.all.size()) - 1, free, {});
}

inline void Buyers::note_flow(int family, int lane, const Family::Way& way, float share) {
  prices_.flow[way.block].lanes[lane] += share;
  prices_.is_awake[way.block] = 1;
  if (drops_.is_in_use()) drops_.note_flow(family, lane, way.arc, share);
  paid_[static_cast<std::size_t>(family) * kinds_ + kind_of_[way.arc]].lanes[lane] +=
      share * prices_.trial[way.block].lanes[lane];
}

// The rim's prices are for the whole family, and its flows are shares of the family's load.
template <class Real>
double Buyers::visit(int index, std::span<const Real> rim_prices, std::span<float> rim_flows) {
  constexpr bool kTraces = std::is_same_v<Real, float>;
  constexpr Real kFar = std::numeric_limits<Real>::infinity();
  const Family& family = families_.all[index];
  const int members = static_cast<int>(family.members.size());
  const std::size_t places = family.states.size();
  const std::array<Real, kLanes> shares = load_shares<Real>(family);

  Packs<Real> far{};
  for (int lane = 0; lane < kLanes; ++lane) far.set(lane, kFar);
  PathSearch<Real> search{family, room_for_costs<Real>(family.ways.size()), std::vector(places, far),
                          std::vector<LaneWays>(kTraces ? places : 0)};
  for (std::size_t place = family.region_size; place < places; ++place) {
    const Real price = rim_prices[place - family.region_size];
    for (int lane = 0; lane < members && price != kFar; ++lane)
      search.distance[place].set(lane, price * shares[lane]);
  }
  find_paths(search, tolls_, prices_);

  std::array<double, kLanes> costs{};
  std::array<std::vector<float>, kLanes> flows;
  const auto visit_member = [&](int lane) {
    const Family::Member& member = family.members[lane];
    if (member.family < 0) {
      costs[lane] = search.distance[member.terminal].at(lane);
      return;
    }
    std::vector<Real> prices;
    for (const int place : families_.all[member.family].rim_in_parent)
      prices.push_back(place < 0 ? 0 : search.distance[place].at(lane));
    flows[lane].resize(kTraces ? prices.size() : 0);
    costs[lane] = visit<Real>(member.family, prices, flows[lane]);
  };
  if (family.counts[0] * static_cast<float>(members) >= kLeastCustomersToShare) {
    in_parallel(members, visit_member);
  } else {
    for (int lane = 0; lane < members; ++lane) visit_member(lane);
  }

  if constexpr (kTraces) {
    const auto trace = [&](int lane, int place, float share) {
      if (share == 0 || place < 0 || search.distance[place].at(lane) == kFar) return;
      while (place < family.region_size) {
        const Family::Way& way = family.ways[search.last_way[place].lanes[lane]];
        note_flow(index, lane, way, share);
        place = way.tail;
      }
      rim_flows[place - family.region_size] += share * shares[lane];
    };
    for (int lane = 0; lane < members; ++lane) {
      const Family::Member& member = family.members[lane];
      if (member.family < 0) trace(lane, member.terminal, 1);
      for (std::size_t rim = 0; rim < flows[lane].size(); ++rim)
        trace(lane, families_.all[member.family].rim_in_parent[rim], flows[lane][rim]);
    }
  }
  return std::accumulate(costs.begin(), costs.end(), 0.0);
}

}  // namespace tiernet::tree
