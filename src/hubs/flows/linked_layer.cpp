#include "hubs/flows/linked_layer.hpp"

namespace tiernet::hubs {
namespace {

// A node's candidates are this many links, twice as many as it has taken, and those lately in use.
constexpr int kSpareCandidates = 8;
constexpr int kMostIdleRounds = 4;
// Stands for the cost of access links that a node does not have, in units of the layer's price.
constexpr double kMissingLinkPrice = 1e4;
// At rate 1, in units of the layer's price.
constexpr double kLinkPriceStride = 0.02;
constexpr double kRootPriceStride = 0.1;
constexpr double kLinkSoftness = 0.1;
constexpr int kCommoditiesPerWork = 5;
constexpr int kWorkPerLink = 30;

}  // namespace

LinkedLayer::LinkedLayer(const Instance& instance, const Routes& routes, Layer layer)
    : nodes_(instance.node_count),
      scale_(instance, layer),
      candidates_(nodes_),
      cost_(nodes_, kNotAllowed),
      share_(nodes_, 0),
      instance_(instance),
      layer_(layer),
      is_tree_(instance.layers[layer].topology == Topology::tree),
      flows_(flows_of_layer(instance, routes, layer, scale_)),
      link_prices_(is_tree_ && !has_root() ? 0 : cell(nodes_, 0), kLinkPriceStride * scale_.price),
      root_price_(1, kRootPriceStride * scale_.price),
      idle_(nodes_, kMostIdleRounds),
      taken_(nodes_),
      roots_(nodes_, 0) {
  if (has_root()) link_prices_.limit(0, Prices::kUnlimited);
  for (const auto& flows : flows_) commodities_ += flows->size();
}

void LinkedLayer::list_prices(std::vector<Prices*>& blocks) {
  for (const auto& flows : flows_) blocks.push_back(&flows->prices());
  blocks.insert(blocks.end(), {&link_prices_, &root_price_});
}

void LinkedLayer::cover(const FlowCase& covered) {
  const Range others{covered.counts.min - 1, covered.counts.max - 1};
  const Topology topology = instance_.layers[layer_].topology;
  degree_ = is_tree_                     ? Range{1, 1}
            : topology == Topology::ring ? Range{2, 2}
            : topology == Topology::full ? others
                                         : Range{std::min(1, others.min), others.max};
  for (const auto& flows : flows_) flows->cover(covered);
}

// Returns the size of the terms.
double LinkedLayer::price_link(int a, int b, double rate) {
  const double built = instance_.layers[layer_].cost[a][b];
  double shared = 0;
  double into_a = 0;
  double into_b = 0;
  for (const auto& flows : flows_) {
    if (flows->way() == FlowWay::outward) {
      into_a += flows->gain(b, a, rate);
      into_b += flows->gain(a, b, rate);
    } else {
      shared += flows->gain(a, b, rate) + (flows->way() == FlowWay::both ? flows->gain(b, a, rate) : 0);
    }
  }
  double price = 0;
  if (is_tree_) {
    if (has_root()) price = double{link_prices_.values[cell(a, b)]} + link_prices_.values[cell(b, a)];
    cost_[a][b] = built + price - shared - into_a;
    cost_[b][a] = built + price - shared - into_b;
  } else {
    price = link_prices_.values[cell(a, b)];
    cost_[a][b] = (built - shared) / 2 + price;
    cost_[b][a] = (built - shared) / 2 - price;
  }
  return built + shared + into_a + into_b + 2 * std::abs(price);
}

void LinkedLayer::price_all_links(Charges& charges, Pace& pace) {
  for (int a = 0; a < nodes_; ++a) {
    if (!pace.spend((nodes_ - a) * (kWorkPerLink + commodities_ / kCommoditiesPerWork))) return;
    for (int b = a + 1; b < nodes_; ++b) {
      if (instance_.layers[layer_].edge[a][b] >= 0) charges.magnitude += price_link(a, b, 0);
    }
  }
}

void LinkedLayer::choose_candidates() {
  Square<char> wanted(nodes_, 0);
  std::vector<Taken> best;
  for (int a = 0; a < nodes_; ++a) {
    offers_.assign(cost_[a], cost_[a] + nodes_);
    const int allowed = nodes_ - static_cast<int>(std::ranges::count(offers_, kNotAllowed));
    const int count = std::min(allowed, kSpareCandidates + 2 * static_cast<int>(taken_[a].size()));
    best.clear();
    chooser_.choose(offers_, {count, count}, 0, best);
    for (const Taken& link : best) wanted.set_both(a, link.item, 1);
  }
  for (int a = 0; a < nodes_; ++a) candidates_[a].clear();
  for (int a = 0; a < nodes_; ++a) {
    for (int b = a + 1; b < nodes_; ++b) {
      if (idle_[a][b] >= kMostIdleRounds && wanted[a][b] == 0) continue;
      idle_[a][b] = std::min(idle_[a][b] + 1, kMostIdleRounds);
      candidates_[a].push_back(b);
      candidates_[b].push_back(a);
    }
  }
}

void LinkedLayer::choose_links(int node, double softness, Charges& charges) {
  taken_[node].clear();
  if (layer_ == kBackbone && !charges.allows(node)) return;
  const bool among_all = softness == 0;
  const std::vector<int>& candidates = candidates_[node];
  offers_.clear();
  if (among_all) {
    offers_.assign(cost_[node], cost_[node] + nodes_);
  } else {
    for (const int other : candidates) offers_.push_back(cost_[node][other]);
  }
  const auto links = std::ssize(offers_);
  if (has_root()) offers_.push_back(charges.root[node] + root_price_.values[0]);
  double cost = chooser_.choose(offers_, degree_, softness, taken_[node]);
  for (Taken& link : taken_[node])
    link.item = link.item == links ? node : among_all ? link.item : candidates[link.item];

  if (layer_ == kBackbone) {
    for (int other = 0; has_root() && other < nodes_; ++other) cost -= link_prices_.values[cell(node, other)];
    charges.member[node][node] += cost;
    return;
  }
  cost = std::min(cost, kMissingLinkPrice * scale_.price);
  charges.constant += cost;
  charges.magnitude += 2 * std::abs(cost);
  // A hub has no parent.
  if (is_tree_) charges.member[node][node] -= cost;
}

void LinkedLayer::choose(double rate, Charges& charges, Pace& /*pace*/) {
  if (has_root()) {
    charges.constant -= root_price_.values[0];
    charges.magnitude += static_cast<double>(nodes_) * std::abs(root_price_.values[0]);
  }
  for (int node = 0; node < nodes_; ++node) choose_links(node, kLinkSoftness * rate * scale_.price, charges);
}

void LinkedLayer::charge(double rate, Charges& charges, Pace& pace) {
  for (const auto& flows : flows_) flows->charge(charges);
  if (rate == 0) price_all_links(charges, pace);
  long work = 3 * commodities_ * nodes_;
  for (int a = 0; rate > 0 && a < nodes_; ++a) {
    for (const int b : candidates_[a]) {
      if (a > b || (layer_ == kBackbone && !charges.allows(a) && !charges.allows(b))) continue;
      price_link(a, b, rate);
      work += 2 * (kWorkPerLink + commodities_ / kCommoditiesPerWork);
    }
  }
  pace.spend(work);
  choose(rate, charges, pace);
  if (rate == 0) choose_candidates();
}

void LinkedLayer::follow_link(int a, int b, double rate, const Shares& shares) {
  const double at_a = std::exchange(share_[a][b], 0);
  const double at_b = std::exchange(share_[b][a], 0);
  const double built = is_tree_ ? at_a + at_b : (at_a + at_b) / 2;
  if (has_root()) {
    link_prices_.slopes[cell(a, b)] = static_cast<float>(built - shares.hub(a));
    link_prices_.slopes[cell(b, a)] = static_cast<float>(built - shares.hub(b));
  } else if (!is_tree_) {
    link_prices_.slopes[cell(a, b)] = static_cast<float>(at_a - at_b);
  }
  if (built == 0) return;
  idle_[a][b] = 0;
  for (const auto& flows : flows_) {
    if (flows->way() == FlowWay::outward) {
      if (at_a > 0) flows->carry(b, a, at_a, rate);
      if (at_b > 0) flows->carry(a, b, at_b, rate);
    } else {
      flows->carry(a, b, built, rate);
      if (flows->way() == FlowWay::both) flows->carry(b, a, built, rate);
    }
  }
}

void LinkedLayer::share_links(const Shares& shares) {
  std::ranges::fill(roots_, 0);
  for (int node = 0; node < nodes_; ++node) {
    const double chooses = layer_ == kBackbone ? shares.hub(node) : is_tree_ ? 1 - shares.hub(node) : 1;
    for (const Taken& link : taken_[node])
      (link.item == node ? roots_[node] : share_[node][link.item]) = chooses * link.share;
    if (has_root())
      std::fill_n(&link_prices_.slopes[cell(node, 0)], nodes_, static_cast<float>(-shares.hub(node)));
    root_price_.slopes[0] += static_cast<float>(roots_[node]);
  }
  root_price_.slopes[0] -= 1;
}

void LinkedLayer::step(double rate, const Shares& shares) {
  share_links(shares);
  for (int a = 0; a < nodes_; ++a) {
    for (const int b : candidates_[a]) {
      if (a < b) follow_link(a, b, rate, shares);
    }
  }
  for (const auto& flows : flows_) {
    flows->deliver(shares, roots_);
    flows->step(rate);
  }
  link_prices_.step(rate);
  root_price_.step(rate);
}

}  // namespace tiernet::hubs
