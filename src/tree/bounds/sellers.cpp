#include "tree/bounds/sellers.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "core/parallel.hpp"
#include "core/vectors.hpp"
#include "tree/bounds/auction.hpp"

namespace tiernet::tree {
namespace {

// A price steps by shares of its arc's cost, of the trench's, of a typical arc's, and of itself.
constexpr double kTrenchShareOfStep = 0.1;
constexpr double kLeastShareOfStep = 0.05;
constexpr float kOwnShareOfStep = 0.8F;
constexpr double kExpectedFill = 0.5;  // Of a facility.
constexpr double kSoftnessPerStep = 0.4;
// An infinite price on the only way to a customer would be taken for proof that there is no way.
constexpr double kMostFirstPrice = 1e30;
constexpr int kBundlesPerTask = 512;
constexpr float kDozingMean = 0.02F;  // A block with no prices and means below this falls asleep.

}  // namespace

std::vector<double> tolls_of(const LimitedInstance& limited, const LoadRanges& ranges) {
  std::vector<double> tolls;
  for (const int arc : limited.graph().arcs()) {
    double least = ranges.sizes(arc).empty() ? 0 : kNoLimit;
    for (const SummedSize& each : ranges.sizes(arc))
      least = std::min(least, each.size.load_cost * each.load_per_sum);
    tolls.push_back(least * limited.arc(arc).length);
  }
  return tolls;
}

// One thread's work on its bundles.
class Sellers::Desk {
 public:
  Desk(Sellers& sellers, At where, std::span<const double> rewards)
      : sellers_(sellers),
        families_(sellers.families_),
        prices_(sellers.prices_),
        rewards_(rewards),
        auction_(sellers.limited_, sellers.ranges_, families_, sellers.tolls_, prices_, sellers.drops_,
                 where) {}

  long awake_blocks = 0;

  // Sorting bids is the dear part, so it is left until an arc would be bought on its hopeful value.
  double decide(const Bundle& bundle, double softness) {
    offers_ = std::span(sellers_.offers_).subspan(bundle.first, bundle.last - bundle.first);
    if (sales_.size() < offers_.size()) sales_.resize(offers_.size());
    for (std::size_t index = 0; index < offers_.size(); ++index) {
      if (offers_[index].direction == kInRing) {
        auction_.open_ring(offers_[index].arc, std::span(sales_).first(index), sales_[index]);
        continue;
      }
      auction_.open(offers_[index].arc, rewards_[offers_[index].arc], sales_[index]);
      awake_blocks += std::ssize(sales_[index].blocks);
    }

    while (true) {
      const double loss = choose(bundle, softness);

      bool is_final = true;
      for (std::size_t index = 0; index < offers_.size(); ++index) {
        if (sales_[index].share == 0 || sales_[index].is_exact) continue;
        is_final = false;
        auction_.close(offers_[index].arc, sales_[index]);
      }
      if (is_final) return loss;
    }
  }

  void learn(const Bundle& bundle, const Pace& pace, std::span<float> bought) {
    for (int direction = 0; direction < 2; ++direction) {
      if (bundle.routes[direction] >= 0)
        bought[bundle.routes[direction]] = static_cast<float>(shares_[direction]);
    }
    const auto ring = std::ranges::find(offers_, kInRing, &Offer::direction) - offers_.begin();
    RingShare in_ring{ring < std::ssize(offers_) && sales_[ring].share > 0 ? &sales_[ring] : nullptr};
    for (std::size_t index = 0; index < offers_.size(); ++index) {
      if (offers_[index].direction == kInRing) {
        in_ring = {};
        continue;
      }
      bought[offers_[index].arc] = static_cast<float>(sales_[index].share);
      if (sales_[index].share > 0 && sellers_.drops_.applies_to(sellers_.limited_.arc(offers_[index].arc)))
        sellers_.drops_.note_drop(offers_[index].arc, sales_[index].drop,
                                  pace.memory * static_cast<float>(sales_[index].share));
      const double cost = scale_of(bundle, sales_[index]);
      if (!sales_[index].blocks.empty())
        move_prices(offers_[index], sales_[index], in_ring, static_cast<float>(cost), pace);
      in_ring.first_block += sales_[index].blocks.size();
    }
  }

 private:
  // The sale of an arc's edge as a part of a ring, if any of that is bought.
  struct RingShare {
    const Sale* sale = nullptr;
    std::size_t first_block = 0;  // The arc's, among those of that sale.
  };

  const Family& family_of(int block) const { return families_.all[families_.family_of_block[block]]; }

  // A part that barely pays is bought in part: wholly only once it earns `softness`. Buying it whole would
  // make the prices overshoot, at hundreds of sites at once. Returns the share, and the loss.
  static std::pair<double, double> buy(double value, double softness) {
    if (value >= 0) return {0, 0};
    const double share = -value < softness ? -value / softness : 1;
    return {share, share * (value + softness * share / 2)};
  }

  // The same for a choice among several: the shares add up to 1, and go to those within `softness` of the
  // best.
  static void share_out(const std::array<double, 4>& losses, double softness, std::array<double, 4>& shares) {
    std::array<double, 4> rising = losses;
    std::ranges::sort(rising);
    shares = {};
    if (rising[1] - rising[0] >= softness) {
      shares[std::ranges::find(losses, rising[0]) - losses.begin()] = 1;
      return;
    }
    double level = softness + rising[0];
    for (int count = 1; count < 4 && rising[count] < level; ++count)
      level = (level * count + rising[count]) / (count + 1);
    for (int choice = 0; choice < 4; ++choice)
      shares[choice] = std::max(0.0, level - losses[choice]) / softness;
  }

  // Each level runs one way at most. The skeleton's arc needs a level that runs its way.
  double choose(const Bundle& bundle, double softness) {
    enum Choice : char { kForwards, kBackwards, kUnrouted, kUndug };
    double levels = 0;
    double scale = bundle.trench;
    std::array<double, 2> detour{kNoLimit, kNoLimit};
    std::array<std::size_t, 2> carrier{};
    for (std::size_t first = 0, last = 0; first < offers_.size(); first = last) {
      std::size_t best = first;
      for (; last < offers_.size() && offers_[last].level == offers_[first].level; ++last) {
        sales_[last].share = 0;
        if (sales_[last].value < sales_[best].value) best = last;
      }
      const auto [share, loss] = buy(sales_[best].value, softness * scale_of(bundle, sales_[best]));
      sales_[best].share = share;
      levels += loss;
      scale = std::max(scale, scale_of(bundle, sales_[best]));
      for (std::size_t index = first; index < last; ++index) {
        for (const Choice direction : {kForwards, kBackwards}) {
          const bool runs_that_way =
              offers_[index].direction == direction || offers_[index].direction == kInRing;
          if (!runs_that_way || sales_[index].value - loss >= detour[direction]) continue;
          detour[direction] = sales_[index].value - loss;
          carrier[direction] = index;
        }
      }
    }
    std::array<double, 4> losses{kNoLimit, kNoLimit, bundle.trench + levels,
                                 bundle.trench > 0 ? 0 : kNoLimit};
    for (const Choice direction : {kForwards, kBackwards}) {
      if (bundle.routes[direction] >= 0)
        losses[direction] = losses[kUnrouted] + detour[direction] - rewards_[bundle.routes[direction]];
    }
    share_out(losses, softness * scale, shares_);
    for (std::size_t index = 0; index < offers_.size(); ++index) {
      const double alone = sales_[index].share;
      sales_[index].share *= shares_[kUnrouted];
      for (const Choice direction : {kForwards, kBackwards}) {
        const bool is_bound = offers_[index].level == offers_[carrier[direction]].level;
        sales_[index].share +=
            shares_[direction] * (is_bound ? static_cast<double>(index == carrier[direction]) : alone);
      }
    }
    return std::ranges::min(losses);
  }

  double scale_of(const Bundle& bundle, const Sale& sale) const {
    return sale.cost + kTrenchShareOfStep * bundle.trench + sellers_.least_scale_;
  }

  // Those who take an arc share its cost, so each one's price steps by its share of that.
  TIERNET_WIDE_VECTORS void move_prices(Offer& offer, const Sale& sale, RingShare ring, float cost,
                                        const Pace& pace) {
    Lanes customers{};
    for (const int block : sale.blocks) customers += prices_.flow[block].lanes * family_of(block).counts;
    float count = 0;
    for (int lane = 0; lane < kLanes; ++lane) count += customers[lane];
    offer.customers += pace.memory * (count - offer.customers);
    const float sharing = std::max({count, offer.customers, offer.expected});
    for (std::size_t place = 0; place < sale.blocks.size(); ++place) {
      const int block = sale.blocks[place];
      const Lanes& counts = family_of(block).counts;
      Lanes& trial = prices_.trial[block].lanes;
      Lanes& centre = prices_.centre[block].lanes;
      Lanes& mean = prices_.mean[block].lanes;
      Lanes& flow = prices_.flow[block].lanes;
      Lanes paying{};
      float room = 0;  // For those who pay nothing.
      for (const auto [seller, at] :
           {RingShare{&sale, place}, RingShare{ring.sale, ring.first_block + place}}) {
        if (seller == nullptr || seller->share == 0) continue;
        const auto share = static_cast<float>(seller->share * seller->fill);
        paying += seller->carries_all ? Lanes{} + share : share * seller->carried[at].lanes;
        room += seller->has_room ? share : 0;
      }
      const Lanes violation = flow - (trial > 0 ? paying : flow < room ? flow : room);
      const Lanes step = pace.step * (cost * counts / (counts + sharing + 1e-3F) + kOwnShareOfStep * centre);
      mean += pace.memory * (violation - mean);
      centre += pace.drift * step * violation;
      centre = centre > 0 ? centre : 0;
      trial = centre + step * mean;
      trial = trial > 0 ? trial : 0;
      flow = Lanes{};
      const LaneIndices stirs = (centre > 0) | (mean > kDozingMean) | (mean < -kDozingMean);
      int any = 0;
      for (int lane = 0; lane < kLanes; ++lane) any |= stirs[lane];
      if (any != 0) continue;
      trial = mean = Lanes{};
      prices_.is_awake[block] = 0;
    }
  }

  Sellers& sellers_;
  const Families& families_;
  BlockPrices& prices_;
  std::span<const double> rewards_;
  Auction auction_;
  std::span<Offer> offers_;
  std::vector<Sale> sales_;
  std::array<double, 4> shares_{};  // Of the bundle's choices.
};

Sellers::Sellers(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
                 const Families& families, std::span<const double> tolls, BlockPrices& prices,
                 DropPrices& drops)
    : limited_(limited), ranges_(ranges), families_(families), tolls_(tolls), prices_(prices), drops_(drops) {
  form_bundles(skeleton);
  if (!families.all.empty()) find_ways_out();
  int entered = 0;
  for (const int state : limited.graph().nodes())
    entered += static_cast<int>(!limited.ways_into(state).empty());
  const double typical = limited.cost_of_first_ways() / (entered + 1);
  for (const int arc : limited.graph().arcs()) part_costs_.push_back(limited.least_cost(limited.arc(arc)));
  for (const Cost ticks : skeleton.instance().cost)
    part_costs_.push_back(skeleton.cost(static_cast<double>(ticks)));
  least_scale_ = kLeastShareOfStep * (typical > 0 ? typical : 1);
  for (double& cost : part_costs_) cost += least_scale_;
}

void Sellers::form_bundles(const Skeleton& skeleton) {
  const auto key = [&](int index) {
    const ArcMeaning& meaning = limited_.layering().meaning(index);
    const bool is_routed = skeleton.arc_of(index) != kNoArc;
    return meaning.edge >= 0 ? std::pair(0, meaning.edge)
           : is_routed       ? std::pair(1, skeleton.arc_of(index))
                             : std::pair(2, index);
  };
  std::vector<int> arcs;
  for (const int arc : limited_.graph().arcs()) {
    if (!ranges_.sizes(arc).empty()) arcs.push_back(arc);
  }
  std::ranges::stable_sort(arcs, {}, [&](int arc) { return std::pair(key(arc), limited_.arc(arc).level); });
  for (auto next = arcs.begin(); next != arcs.end();) {
    const int index = *next++;
    const int place = static_cast<int>(offers_.size());
    const LimitedArc& arc = limited_.arc(index);
    if (offers_.empty() || key(offers_.back().arc) != key(index))
      bundles_.push_back({place, place, limited_.trench_cost(arc)});
    const ArcMeaning& meaning = limited_.layering().meaning(index);
    const bool is_backward = arc.is_link() && meaning.node != limited_.problem().edge(meaning.edge).to;
    const double room = limited_.total_load() > 0 ? ranges_.most_sum(index) / limited_.total_load() : 1;
    const double expected =
        arc.is_facility() ? kExpectedFill * room * static_cast<double>(limited_.terminals().size()) : 0;
    offers_.push_back(
        {index, arc.level, static_cast<std::uint8_t>(is_backward), static_cast<float>(expected)});
    ++bundles_.back().last;
    const bool ends_level = next == arcs.end() || key(*next) != key(index) || limited_.arc(*next).level > 0;
    if (limited_.may_lie_in_ring(arc) && ends_level) {
      offers_.push_back({index, 0, kInRing});
      ++bundles_.back().last;
    }
    if (skeleton.arc_of(index) != kNoArc)
      bundles_.back().routes[is_backward ? 1 : 0] = limited_.arc_count() + skeleton.arc_of(index);
  }
}

void Sellers::find_ways_out() {
  for (int bundle = 0; bundle < std::ssize(bundles_); ++bundle) {
    const int arc = offers_[bundles_[bundle].first].arc;
    if (!limited_.arc(arc).leaves_out()) continue;
    const int block = families_.first_block[arc];
    assert(families_.first_block[arc + 1] == block + 1 && bundles_[bundle].routes[0] >= 0);
    const Family& family = families_.all[families_.family_of_block[block]];
    const auto member =
        std::ranges::find(family.members, limited_.arc(arc).head,
                          [&](const Family::Member& each) { return family.states[each.terminal]; });
    ways_out_.push_back({bundle, block, static_cast<int>(member - family.members.begin())});
  }
}

void Sellers::share_out_facilities() {
  for (const Offer& offer : offers_) {
    const LimitedArc& arc = limited_.arc(offer.arc);
    if (!arc.is_facility() || families_.all.empty()) continue;
    double rate = kNoLimit;
    for (const SummedSize& each : ranges_.sizes(offer.arc))
      rate =
          std::min(rate, (arc.cost + each.size.cost) / std::min(each.most_sum, ranges_.most_sum(offer.arc)));
    const bool fits_a_float = rate * std::max(1.0, limited_.total_load()) <= kMostFirstPrice;
    if (!fits_a_float || ranges_.most_sum(offer.arc) >= limited_.total_load()) continue;
    for (int block = families_.first_block[offer.arc]; block < families_.first_block[offer.arc + 1];
         ++block) {
      prices_.trial[block].lanes = prices_.centre[block].lanes =
          families_.all[families_.family_of_block[block]].loads * static_cast<float>(rate);
      prices_.is_awake[block] = 1;
    }
  }
}

void Sellers::price_ways_out(At where, std::span<const double> rewards) {
  for (const auto& [bundle, block, lane] : ways_out_) {
    const int arc = offers_[bundles_[bundle].first].arc;
    const double left = limited_.arc(arc).cost - rewards[arc] - rewards[bundles_[bundle].routes[0]];
    (where == At::trial ? prices_.trial : prices_.centre)[block].lanes[lane] =
        static_cast<float>(std::max(0.0, left));
    prices_.is_awake[block] = 1;
  }
}

double Sellers::loss_at_centres(std::span<const double> rewards) {
  return decide_all(At::centre, rewards, {}, {});
}

void Sellers::choose_and_learn(std::span<const double> rewards, const Pace& pace, std::span<float> bought) {
  // A way out that earns just its cost is bought if it is taken.
  std::vector<float> taken;
  taken.reserve(ways_out_.size());
  for (const auto& [bundle, block, lane] : ways_out_)
    taken.push_back(prices_.trial[block].lanes[lane] > 0 ? prices_.flow[block].lanes[lane] : 1);
  decide_all(At::trial, rewards, pace, bought);
  for (std::size_t index = 0; index < taken.size(); ++index) {
    const Bundle& bundle = bundles_[ways_out_[index].bundle];
    bought[offers_[bundle.first].arc] = bought[bundle.routes[0]] = taken[index];
  }
}

double Sellers::decide_all(At where, std::span<const double> rewards, const Pace& pace,
                           std::span<float> bought) {
  const int count = static_cast<int>(bundles_.size());
  const int tasks = (count + kBundlesPerTask - 1) / kBundlesPerTask;
  std::vector<double> losses(tasks, 0);
  std::vector<long> awake(tasks, 0);
  in_parallel(tasks, [&](int task) {
    Desk desk(*this, where, rewards);
    double loss = 0;
    for (int index = task * kBundlesPerTask; index < std::min(count, (task + 1) * kBundlesPerTask); ++index) {
      loss += desk.decide(bundles_[index], kSoftnessPerStep * pace.step);
      if (where == At::trial) desk.learn(bundles_[index], pace, bought);
    }
    losses[task] = loss;
    awake[task] = desk.awake_blocks;
  });
  awake_blocks_ = std::accumulate(awake.begin(), awake.end(), 0L);
  return std::accumulate(losses.begin(), losses.end(), 0.0);
}

}  // namespace tiernet::tree
