#include "tree/bounds/auction.hpp"

#include <algorithm>
#include <cassert>

#include "core/vectors.hpp"

namespace tiernet::tree {
namespace {

// The bids of a sale are sorted into bands of their rate, by the leading bits of its floating-point form.
// The bids for a facility lie close together, and need finer bands than those for a link.
constexpr int kFractionBits = 23;
constexpr int kLinkBandBits = 4;  // Sixteen bands to a doubling.
constexpr int kFacilityBandBits = 8;
constexpr int kBandedDoublings = 8;
constexpr LaneIndices kLaneNumbers{0, 1, 2, 3, 4, 5, 6, 7};
constexpr double kFloatSlack = 1 + 1e-6;  // For a load that has been rounded to single precision.
constexpr float kPrecisionOfProofs = 1e-4F;
constexpr float kPrecisionOfSteering = 3e-3F;

}  // namespace

TIERNET_WIDE_VECTORS void Auction::open(int index, double reward, Sale& sale) {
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
  sale.reward = reward;
  sale.prices = sale.load = 0;
  for (int lane = 0; lane < kLanes; ++lane) {
    sale.prices += prices[lane];
    sale.load += load[lane];
  }
  sale.sizes = ranges_.sizes(index);
  sale.most_sum = ranges_.most_sum(index);
  if (limited_.arc(index).is_top_link()) sale.most_sum = std::min(sale.most_sum, ranges_.spur_sum());
  sale.fill = 1;
  appraise(index, sale);
}

void Auction::open_ring(int index, std::span<const Sale> directions, Sale& sale) {
  sale.blocks.clear();
  sale.reward = sale.prices = sale.load = 0;
  for (const Sale& direction : directions) {
    sale.blocks.insert(sale.blocks.end(), direction.blocks.begin(), direction.blocks.end());
    sale.prices += direction.prices;
    sale.load += direction.load;
  }
  sale.sizes = ranges_.ring_sizes();
  sale.most_sum = kNoLimit;
  sale.fill = limited_.problem().is_reliable(limited_.edge_of(index)) ? 1 : 0.5;
  appraise(index, sale);
}

void Auction::appraise(int index, Sale& sale) const {
  const LimitedArc& arc = limited_.arc(index);
  const SummedSize& cheapest =
      *std::ranges::min_element(sale.sizes, {}, [](const SummedSize& each) { return each.size.cost; });
  sale.cost = arc.cost + arc.length * cheapest.size.cost;
  sale.value = sale.cost - sale.fill * sale.prices - sale.reward;
  sale.carries_all = sale.has_room = true;
  sale.is_exact =
      !drops_.applies_to(arc) && room_in(sale, cheapest) > sale.load && rate_of(index, cheapest) <= 0;
}

// A limit that all customers together keep is none.
double Auction::room_in(const Sale& sale, const SummedSize& size) const {
  const double room = std::min(size.most_sum, sale.most_sum);
  return room >= limited_.total_load() ? kNoLimit : room;
}

double Auction::rate_of(int arc, const SummedSize& each) const {
  return each.size.load_cost * each.load_per_sum * limited_.arc(arc).length - tolls_[arc];
}

// Fills a size with the best bids, and calls `take` with each and its share. Returns the earnings.
template <class Take>
double Auction::fill(double room, double rate, const Take& take) const {
  const double heaviest = room * kFloatSlack;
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

void Auction::gather_bids(const Sale& sale) {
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

void Auction::choose_size(int index, Sale& sale) {
  gather_bids(sale);
  const LimitedArc& arc = limited_.arc(index);
  const SummedSize* best = nullptr;
  double least = kNoLimit;
  for (const SummedSize& each : sale.sizes) {
    const double cost = arc.length * each.size.cost;
    if (cost - sale.fill * sale.prices >= least) continue;
    const double value =
        cost - sale.fill * fill(room_in(sale, each), rate_of(index, each), [](const Bid&, double) {});
    if (value >= least) continue;
    least = value;
    best = &each;
  }
  assert(best != nullptr);
  sale.is_exact = true;
  sale.cost = arc.cost + arc.length * best->size.cost;
  sale.value = arc.cost + least - sale.reward;
  sale.carries_all = false;
  sale.carried.assign(sale.blocks.size(), {});
  double room = room_in(sale, *best);
  fill(room, rate_of(index, *best), [&](const Bid& bid, double share) {
    sale.carried[bid.slot / kLanes].lanes[bid.slot % kLanes] = static_cast<float>(share);
    room -= bid.load;
  });
  sale.has_room = room > 0 && rate_of(index, *best) <= 0;
}

// Fills `bands_` and `totals_`, the best rates first. Returns the most room that a bidder needs for one
// customer.
TIERNET_WIDE_VECTORS float Auction::sort_into_bands(const Sale& sale, int bits) {
  const int count = kBandedDoublings << bits;
  bands_.resize(sale.blocks.size());
  LaneIndices highest{};
  Lanes heaviest{};
  for (std::size_t place = 0; place < sale.blocks.size(); ++place) {
    const Family& family = family_of(sale.blocks[place]);
    const Lanes& prices = paid_[sale.blocks[place]].lanes;
    const Lanes rates = prices / (family.loads + std::numeric_limits<float>::min());
    const LaneIndices band = reinterpret_cast<LaneIndices>(rates) >> (kFractionBits - bits);
    bands_[place].lanes = band;
    highest = band > highest && family.loads > 0 ? band : highest;
    heaviest = prices > 0 && family.lightest > heaviest ? family.lightest : heaviest;
  }
  int top = 0;
  for (int lane = 0; lane < kLanes; ++lane) top = std::max(top, highest[lane]);
  totals_.assign(count + kLanes, {});  // Each lane has a place of its own for those who pay nothing.
  Band* const bands = totals_.data();
  for (std::size_t place = 0; place < sale.blocks.size(); ++place) {
    const Lanes& loads = family_of(sale.blocks[place]).loads;
    const Lanes& prices = paid_[sale.blocks[place]].lanes;
    LaneIndices band = top - bands_[place].lanes;
    band = band > 0 ? band : 0;
    band = band < count - 1 ? band : count - 1;
    bands_[place].lanes = band = prices > 0 ? band : kLaneNumbers + count;
    for (int lane = 0; lane < kLanes; ++lane) {
      bands[band[lane]].price += prices[lane];
      bands[band[lane]].load += loads[lane];
    }
  }

  float most = 0;
  for (int lane = 0; lane < kLanes; ++lane) most = std::max(most, heaviest[lane]);
  return most;
}

// Enough for steering, and far quicker than sorting: bids of nearly one rate are taken in equal shares.
// False if the size that it finds is too small for one of the bidders alone.
TIERNET_WIDE_VECTORS bool Auction::choose_size_roughly(int index, Sale& sale) {
  const LimitedArc& arc = limited_.arc(index);
  const int bits = arc.is_facility() ? kFacilityBandBits : kLinkBandBits;
  const int count = kBandedDoublings << bits;
  const float heaviest = sort_into_bands(sale, bits);
  const Band* const bands = totals_.data();
  double least = kNoLimit;
  double best_room = 0;
  int last_band = 0;
  double last_share = 0;
  double taken_price = 0;
  double taken_load = 0;
  int band = 0;
  for (const SummedSize& each : sale.sizes) {
    const double cost = arc.length * each.size.cost;
    if (cost - sale.fill * sale.prices >= least) continue;
    const double room = room_in(sale, each);
    const double rate = rate_of(index, each);
    if (rate > 0) taken_price = taken_load = band = 0;
    const auto pays = [&] { return band < count && bands[band].price >= rate * bands[band].load; };
    for (; pays() && taken_load + bands[band].load <= room; ++band) {
      taken_price += bands[band].price;
      taken_load += bands[band].load;
    }
    const double share = pays() ? (room - taken_load) / bands[band].load : 0;
    const double value = cost - sale.fill * (taken_price + share * bands[band].price) +
                         rate * (taken_load + share * bands[band].load);
    if (value >= least) continue;
    least = value;
    best_room = room;
    last_band = band;
    last_share = share;
    sale.cost = arc.cost + cost;
    sale.has_room = band == count && rate <= 0;
  }
  if (heaviest > best_room * kFloatSlack) return false;
  sale.is_exact = true;
  sale.value = arc.cost + least - sale.reward;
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

void Auction::choose_size_and_drop(int index, Sale& sale) {
  drop_auction_.clear();
  for (int place = 0; place < static_cast<int>(sale.blocks.size()); ++place) {
    const int block = sale.blocks[place];
    const Lanes& rates = drops_.rates(families_.family_of_block[block], where_);
    const Lanes& loads = family_of(block).loads;
    for (int lane = 0; lane < kLanes; ++lane) {
      if (const float price = paid_[block].lanes[lane]; price > 0)
        drop_auction_.add(price, loads[lane], rates[lane], place * kLanes + lane);
    }
  }
  const LimitedArc& arc = limited_.arc(index);
  const DropAuction::Outcome outcome = drop_auction_.choose(
      arc, ranges_.sizes(index), drops_.bands(), ranges_.least_sum(index), ranges_.most_sum(index),
      tolls_[index], where_ == At::centre ? kPrecisionOfProofs : kPrecisionOfSteering);
  sale.is_exact = true;
  sale.cost = arc.cost + outcome.cost;
  sale.value = arc.cost + outcome.value - sale.reward;
  sale.drop = outcome.drop;
  sale.carries_all = sale.has_room = false;
  sale.carried.assign(sale.blocks.size(), {});
  drop_auction_.shares(sale.carried);
}

void Auction::close(int index, Sale& sale) {
  if (drops_.applies_to(limited_.arc(index))) return choose_size_and_drop(index, sale);
  if (where_ == At::centre || !choose_size_roughly(index, sale)) choose_size(index, sale);
}

}  // namespace tiernet::tree
