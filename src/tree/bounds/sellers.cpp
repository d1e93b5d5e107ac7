#include "tree/bounds/sellers.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"
#include "core/vectors.hpp"
#include "tree/limits/tune.hpp"

namespace tiernet::tree {
namespace {

constexpr int kBundlesPerTask = 512;
constexpr float kDozingMean = 0.02F;  // A block with no prices and means below this falls asleep.

// One member that offers to pay for an arc.
struct Bid {
  double rate;  // For each unit of load.
  double price;
  double load;
  float lightest;
  int slot;  // Its lane, among the lanes of the arc's awake blocks.
};

// The bids of a sale are sorted into bands of their rate, by the leading bits of its floating-point form.
constexpr int kBandShift = 19;  // Sixteen bands to a doubling.
constexpr int kBands = 128;
struct BandLanes {
  LaneIndices lanes;
};

// What is known of an arc while its bundle is being decided.
struct Sale {
  std::vector<int> blocks;  // Those that are awake.
  double prices = 0;
  double load = 0;  // Of those who pay.
  double value =
      0;  // Cost less earnings. Until it is exact, it is what carrying everybody in any size would give.
  bool is_exact = false;
  double share = 0;  // That is bought.
  bool carries_all = true;
  bool has_room = true;
  double cost = 0;                 // Of the size.
  std::vector<LaneBlock> carried;  // By awake block, unless it carries all.
};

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
        paid_(prices_.at(where)),
        rewards_(rewards),
        is_proof_(where == At::centre) {}

  long awake_blocks = 0;

  // Sorting bids is the dear part, so it is left until an arc would be bought on its hopeful value.
  double decide(const Bundle& bundle, double softness) {
    offers_ = std::span(sellers_.offers_).subspan(bundle.first, bundle.last - bundle.first);
    if (sales_.size() < offers_.size()) sales_.resize(offers_.size());
    for (std::size_t index = 0; index < offers_.size(); ++index) open_sale(offers_[index].arc, sales_[index]);
    while (true) {
      const double loss = choose(bundle, softness);
      bool is_final = true;
      for (std::size_t index = 0; index < offers_.size(); ++index) {
        if (sales_[index].share == 0 || sales_[index].is_exact) continue;
        is_final = false;
        if (is_proof_ || sellers_.limited_.arc(offers_[index].arc).is_facility() ||
            !choose_size_roughly(offers_[index].arc, sales_[index]))
          choose_size(offers_[index].arc, sales_[index]);
      }
      if (is_final) return loss;
    }
  }

  void learn(const Bundle& bundle, const Pace& pace, std::span<float> bought) {
    for (int direction = 0; direction < 2; ++direction) {
      if (bundle.routes[direction] >= 0)
        bought[bundle.routes[direction]] = static_cast<float>(shares_[direction]);
    }
    for (std::size_t index = 0; index < offers_.size(); ++index) {
      bought[offers_[index].arc] = static_cast<float>(sales_[index].share);
      const double cost = scale_of(bundle, sales_[index]);
      if (!sales_[index].blocks.empty())
        move_prices(offers_[index], sales_[index], static_cast<float>(cost), pace);
    }
  }

 private:
  const Family& family_of(int block) const { return families_.all[families_.family_of_block[block]]; }

  TIERNET_WIDE_VECTORS void open_sale(int index, Sale& sale) {
    using Wide __attribute__((vector_size(kLanes * sizeof(double)))) = double;
    Wide prices{};
    Lanes load{};
    sale.blocks.clear();
    for (int block = families_.first_block[index], end = families_.first_block[index + 1]; block < end;
         ++block) {
      if (prices_.is_awake[block] == 0) continue;
      sale.blocks.push_back(block);
      prices += __builtin_convertvector(paid_[block].lanes, Wide);
      load += paid_[block].lanes > 0 ? family_of(block).loads : 0;
    }
    awake_blocks += std::ssize(sale.blocks);
    sale.prices = sale.load = 0;
    for (int lane = 0; lane < kLanes; ++lane) {
      sale.prices += prices[lane];
      sale.load += load[lane];
    }
    const LimitedArc& arc = sellers_.limited_.arc(index);
    const std::span<const SummedSize> sizes = sellers_.ranges_.sizes(index);
    const SummedSize& cheapest =
        *std::ranges::min_element(sizes, {}, [](const SummedSize& each) { return each.size.cost; });
    sale.cost = arc.cost + arc.length * cheapest.size.cost;
    sale.value = sale.cost - sale.prices - rewards_[index];
    sale.carries_all = sale.has_room = true;
    sale.is_exact = room_in(index, cheapest) > sale.load && rate_of(index, cheapest) <= 0;
  }

  // A limit that all customers together keep is none.
  double room_in(int arc, const SummedSize& size) const {
    const double room = std::min(size.most_sum, sellers_.ranges_.most_sum(arc));
    return room >= sellers_.limited_.total_load() ? kNoLimit : room;
  }

  double rate_of(int arc, const SummedSize& each) const {
    return each.size.load_cost * each.load_per_sum * sellers_.limited_.arc(arc).length - sellers_.tolls_[arc];
  }

  // Fills a size with the best bids, and calls `take` with each and its share. Returns the earnings.
  template <class Take>
  double fill(double room, double rate, const Take& take) const {
    const double heaviest = room * (1 + 1e-6);
    double earnings = 0;
    for (const Bid& bid : bids_) {
      if (bid.rate <= rate) break;
      if (bid.lightest > heaviest) continue;
      const double share = bid.load > room ? room / bid.load : 1;
      earnings += share * (bid.price - rate * bid.load);
      take(bid, share);
      if (share < 1) break;
      room -= bid.load;
    }
    return earnings;
  }

  void gather_bids(const Sale& sale) {
    bids_.clear();
    for (std::size_t place = 0; place < sale.blocks.size(); ++place) {
      const Family& family = family_of(sale.blocks[place]);
      const Lanes& prices = paid_[sale.blocks[place]].lanes;
      for (int lane = 0; lane < static_cast<int>(family.members.size()); ++lane) {
        if (!(prices[lane] > 0)) continue;
        const double load = family.members[lane].load;
        bids_.push_back({load > 0 ? prices[lane] / load : kNoLimit, prices[lane], load, family.lightest[lane],
                         static_cast<int>(place) * kLanes + lane});
      }
    }
    std::ranges::sort(bids_, std::greater(), &Bid::rate);
  }

  void choose_size(int index, Sale& sale) {
    gather_bids(sale);
    const LimitedArc& arc = sellers_.limited_.arc(index);
    const SummedSize* best = nullptr;
    double least = kNoLimit;
    for (const SummedSize& each : sellers_.ranges_.sizes(index)) {
      const double cost = arc.length * each.size.cost;
      if (cost - sale.prices >= least) continue;
      const double value = cost - fill(room_in(index, each), rate_of(index, each), [](const Bid&, double) {});
      if (value >= least) continue;
      least = value;
      best = &each;
    }
    sale.is_exact = true;
    sale.cost = arc.cost + arc.length * best->size.cost;
    sale.value = arc.cost + least - rewards_[index];
    sale.carries_all = false;
    sale.carried.assign(sale.blocks.size(), {});
    double room = room_in(index, *best);
    fill(room, rate_of(index, *best), [&](const Bid& bid, double share) {
      sale.carried[bid.slot / kLanes].lanes[bid.slot % kLanes] = static_cast<float>(share);
      room -= bid.load;
    });
    sale.has_room = room > 0 && rate_of(index, *best) <= 0;
  }

  // Enough for steering, and far quicker than sorting: bids of nearly one rate are taken in equal shares.
  // False if the size that it finds is too small for one of the bidders alone.
  TIERNET_WIDE_VECTORS bool choose_size_roughly(int index, Sale& sale) {
    bands_.resize(sale.blocks.size());
    LaneIndices highest{};
    Lanes heaviest{};
    for (std::size_t place = 0; place < sale.blocks.size(); ++place) {
      const Family& family = family_of(sale.blocks[place]);
      const Lanes& prices = paid_[sale.blocks[place]].lanes;
      const Lanes rates = prices / (family.loads + std::numeric_limits<float>::min());
      const LaneIndices band = reinterpret_cast<LaneIndices>(rates) >> kBandShift;
      bands_[place].lanes = band;
      highest = band > highest && family.loads > 0 ? band : highest;
      heaviest = prices > 0 && family.lightest > heaviest ? family.lightest : heaviest;
    }
    int top = 0;
    for (int lane = 0; lane < kLanes; ++lane) top = std::max(top, highest[lane]);
    struct Band {
      float price = 0;
      float load = 0;
    };
    std::array<Band, kBands + kLanes> bands{};  // Each lane has a place of its own for those who pay nothing.
    for (std::size_t place = 0; place < sale.blocks.size(); ++place) {
      constexpr LaneIndices kUnpaid{kBands,     kBands + 1, kBands + 2, kBands + 3,
                                    kBands + 4, kBands + 5, kBands + 6, kBands + 7};
      const Lanes& loads = family_of(sale.blocks[place]).loads;
      const Lanes& prices = paid_[sale.blocks[place]].lanes;
      LaneIndices band = top - bands_[place].lanes;
      band = band > 0 ? band : 0;
      band = band < kBands - 1 ? band : kBands - 1;
      bands_[place].lanes = band = prices > 0 ? band : kUnpaid;
      for (int lane = 0; lane < kLanes; ++lane) {
        bands[band[lane]].price += prices[lane];
        bands[band[lane]].load += loads[lane];
      }
    }

    const LimitedArc& arc = sellers_.limited_.arc(index);
    double least = kNoLimit;
    double best_room = 0;
    int last_band = 0;
    double last_share = 0;
    double taken_price = 0;
    double taken_load = 0;
    int band = 0;
    for (const SummedSize& each : sellers_.ranges_.sizes(index)) {
      const double cost = arc.length * each.size.cost;
      if (cost - sale.prices >= least) continue;
      const double room = room_in(index, each);
      const double rate = rate_of(index, each);
      if (rate > 0) taken_price = taken_load = band = 0;
      const auto pays = [&] { return band < kBands && bands[band].price >= rate * bands[band].load; };
      for (; pays() && taken_load + bands[band].load <= room; ++band) {
        taken_price += bands[band].price;
        taken_load += bands[band].load;
      }
      const double share = pays() ? (room - taken_load) / bands[band].load : 0;
      const double value =
          cost - (taken_price + share * bands[band].price) + rate * (taken_load + share * bands[band].load);
      if (value >= least) continue;
      least = value;
      best_room = room;
      last_band = band;
      last_share = share;
      sale.cost = arc.cost + cost;
      sale.has_room = band == kBands && rate <= 0;
    }
    for (int lane = 0; lane < kLanes; ++lane) {
      if (heaviest[lane] > best_room * (1 + 1e-6)) return false;
    }
    sale.is_exact = true;
    sale.value = arc.cost + least - rewards_[index];
    sale.carries_all = false;
    sale.carried.resize(sale.blocks.size());
    for (std::size_t place = 0; place < sale.blocks.size(); ++place) {
      const LaneIndices& own = bands_[place].lanes;
      sale.carried[place].lanes = own < last_band    ? Lanes{} + 1
                                  : own == last_band ? Lanes{} + static_cast<float>(last_share)
                                                     : Lanes{};
    }
    return true;
  }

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
        const int direction = offers_[index].direction;
        if (sales_[index].value - loss >= detour[direction]) continue;
        detour[direction] = sales_[index].value - loss;
        carrier[direction] = index;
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
    return sale.cost + TUNE("TRENCH", 0.3) * bundle.trench + sellers_.least_scale_;
  }

  // Those who take an arc share its cost, so each one's price steps by its share of that.
  TIERNET_WIDE_VECTORS void move_prices(Offer& offer, const Sale& sale, float cost, const Pace& pace) {
    Lanes customers{};
    const auto self = static_cast<float>(TUNE("SELF", 0.3));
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
      Lanes carried{};
      if (sale.share > 0) {
        const auto share = static_cast<float>(sale.share);
        const Lanes paying = sale.carries_all ? Lanes{} + 1 : sale.carried[place].lanes;
        const Lanes free = sale.has_room ? (flow < share ? flow : share) : Lanes{};
        carried = trial > 0 ? share * paying : free;
      }
      const Lanes violation = flow - carried;
      const Lanes step = pace.step * (cost * counts / (counts + sharing + 1e-3F) + self * centre);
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
  const std::vector<LaneBlock>& paid_;
  std::span<const double> rewards_;
  bool is_proof_;
  std::vector<BandLanes> bands_;
  std::span<Offer> offers_;
  std::vector<Sale> sales_;
  std::vector<Bid> bids_;
  std::array<double, 4> shares_{};  // Of the bundle's choices.
};

Sellers::Sellers(const LimitedInstance& limited, const LoadRanges& ranges, const Skeleton& skeleton,
                 const Families& families, std::span<const double> tolls, BlockPrices& prices)
    : limited_(limited), ranges_(ranges), families_(families), tolls_(tolls), prices_(prices) {
  form_bundles(skeleton);
  std::vector<double> entries;
  for (const int state : limited.graph().nodes()) {
    if (const auto ways = limited.ways_into(state); !ways.empty())
      entries.push_back(limited.least_cost(limited.arc(ways.front())));
  }
  const double typical =
      std::accumulate(entries.begin(), entries.end(), 0.0) / static_cast<double>(entries.size() + 1);
  for (const int arc : limited.graph().arcs()) part_costs_.push_back(limited.least_cost(limited.arc(arc)));
  for (const Cost ticks : skeleton.instance().cost)
    part_costs_.push_back(skeleton.cost(static_cast<double>(ticks)));
  least_scale_ = TUNE("FLOOR", 0.05) * (typical > 0 ? typical : 1);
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
  for (const int index : arcs) {
    const int place = static_cast<int>(offers_.size());
    const LimitedArc& arc = limited_.arc(index);
    if (offers_.empty() || key(offers_.back().arc) != key(index))
      bundles_.push_back({place, place, limited_.trench_cost(arc)});
    const ArcMeaning& meaning = limited_.layering().meaning(index);
    const bool is_backward = arc.is_link() && meaning.node != limited_.problem().edge(meaning.edge).to;
    const double room = limited_.total_load() > 0 ? ranges_.most_sum(index) / limited_.total_load() : 1;
    const double expected = arc.is_facility()
                                ? TUNE("FAC", 0.5) * room * static_cast<double>(limited_.terminals().size())
                                : TUNE("LINK", 0);
    offers_.push_back(
        {index, arc.level, static_cast<std::uint8_t>(is_backward), static_cast<float>(expected)});
    ++bundles_.back().last;
    if (skeleton.arc_of(index) != kNoArc)
      bundles_.back().routes[is_backward ? 1 : 0] = limited_.arc_count() + skeleton.arc_of(index);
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
    if (!std::isfinite(rate) || ranges_.most_sum(offer.arc) >= limited_.total_load()) continue;
    for (int block = families_.first_block[offer.arc]; block < families_.first_block[offer.arc + 1];
         ++block) {
      prices_.trial[block].lanes = prices_.centre[block].lanes =
          families_.all[families_.family_of_block[block]].loads * static_cast<float>(rate);
      prices_.is_awake[block] = 1;
    }
  }
}

double Sellers::loss_at_centres(std::span<const double> rewards) {
  return decide_all(At::centre, rewards, {}, {});
}

double Sellers::choose_and_learn(std::span<const double> rewards, const Pace& pace, std::span<float> bought) {
  return decide_all(At::trial, rewards, pace, bought);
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
      loss += desk.decide(bundles_[index], TUNE("SOFT", 0.5) * pace.step);
      if (where == At::trial) desk.learn(bundles_[index], pace, bought);
    }
    losses[task] = loss;
    awake[task] = desk.awake_blocks;
  });
  awake_blocks_ = std::accumulate(awake.begin(), awake.end(), 0L);
  return std::accumulate(losses.begin(), losses.end(), 0.0);
}

}  // namespace tiernet::tree
