#include "protection/pricing.hpp"

#include <algorithm>
#include <bit>

#include "ring/search.hpp"

namespace tiernet::protection {
namespace {

constexpr int kEnoughCycles = 20;
// A proof is far quicker with every link a little dearer, and costs the bound that share of the spare
// capacity.
constexpr double kFirstSurcharge = 0.01;

// A link on the ring earns its pair's revenue without being a chord, so its cost takes that back.
// `surcharge` is a share of the true cost.
RingSpec pricing_problem(const Instance& instance, const Prices& prices, double surcharge,
                         std::vector<int>& original) {
  RingSpec spec;
  spec.nodes.resize(instance.graph.node_count());
  spec.max_nodes = instance.max_links;
  for (int edge = 0; edge < instance.graph.edge_count(); ++edge) {
    if (!instance.usable(edge)) continue;
    const auto [from, to] = instance.graph.ends(edge);
    spec.edges.push_back({from,
                          to,
                          prices.on_cycle[edge] - prices.as_chord[edge] + surcharge * instance.cost[edge],
                          std::nullopt,
                          {}});
    spec.pairs.push_back({from, to, -prices.as_chord[edge]});
    original.push_back(edge);
  }
  return spec;
}

// The pricing problem, which passes its rings of negative reduced cost on to the pool.
class NewCycles : public ring::Sink {
 public:
  NewCycles(const Instance& instance, const Prices& prices, double surcharge, double typical_cost,
            CyclePool& pool)
      : rings_(pricing_problem(instance, prices, surcharge, original_)),
        ring_edge_(instance.graph.edge_count(), -1),
        pool_(pool),
        tolerance_(1e-8 * std::max(typical_cost, rings_.typical_amount)),
        cutoff_(-tolerance_) {
    for (int edge = 0; edge < rings_.edge_count(); ++edge)
      ring_edge_[original_[rings_.edges[edge].original]] = edge;
  }

  const ring::Instance& rings() const { return rings_; }
  double tolerance() const { return tolerance_; }
  double cutoff() const override { return cutoff_; }
  void offer(const ring::Ring& ring) override {
    const double reduced_cost = rings_.totals(ring).objective();
    if (reduced_cost > -tolerance_ || std::ssize(ring.edges) > rings_.max_nodes) return;
    std::vector<int> edges;
    edges.reserve(ring.edges.size());
    for (const int edge : ring.edges) edges.push_back(original_[rings_.edges[edge].original]);
    pool_.add(std::move(edges));
    // Also for one that the LP has already, within its tolerances: it must not be found for ever.
    if (narrows_) cutoff_ = std::min(cutoff_, reduced_cost - tolerance_);
  }
  void narrow() { narrows_ = true; }

  // Empty if one of its edges has lost to a parallel one.
  ring::Ring as_ring(const Candidate& cycle) const {
    ring::Ring ring;
    for (const int edge : cycle.edges) {
      if (ring.edges.emplace_back(ring_edge_[edge]) < 0) return {};
    }
    const ring::Edge& last = rings_.edges[ring.edges.back()];
    const ring::Edge& first = rings_.edges[ring.edges.front()];
    int node = first.from == last.from || first.from == last.to ? first.from : first.to;
    for (const int edge : ring.edges) node = rings_.edges[edge].other(ring.nodes.emplace_back(node));
    return ring;
  }

 private:
  std::vector<int> original_;  // The link of each edge of the pricing problem.
  ring::Instance rings_;
  std::vector<int> ring_edge_;  // By link, or -1.
  CyclePool& pool_;
  double tolerance_;
  double cutoff_;
  bool narrows_ = false;
};

}  // namespace

CyclePricer::CyclePricer(const Instance& instance, CyclePool& pool, Master& master,
                         const std::optional<CycleDiagram>& diagram, bool proves, std::uint64_t seed)
    : instance_(instance), pool_(pool), master_(master), diagram_(diagram), proves_(proves), random_(seed) {}

// Anneals from the cycles that the LP uses.
void CyclePricer::anneal_rings(const mip::LinearProgram& lp, const Prices& prices, const Stop& stop) {
  const int known = pool_.size();
  std::vector<int> in_use;
  for (int cycle = 0; cycle < known; ++cycle) {
    if (lp.point()[lp.column_count() - known + cycle] > 0) in_use.push_back(cycle);
  }
  random_.shuffle(in_use);
  NewCycles sink(instance_, prices, 0, master_.tactics().typical_cost, pool_);
  ring::DetourSearch annealing(sink.rings(), sink, random_.next());
  const long size = std::min(sink.rings().node_count(), 100);
  for (const long steps : {3 * size, size * size}) {
    if (pool_.size() > known) break;
    for (const int cycle : in_use) {
      if (pool_.size() < known + kEnoughCycles) annealing.run(sink.as_ring(pool_[cycle]), steps, stop);
    }
  }
}

// Ends at the first new cycle. Returns a lower bound on the reduced costs with the surcharge.
double CyclePricer::search_rings(const Prices& prices, double surcharge, const Stop& stop) {
  const int known = pool_.size();
  NewCycles sink(instance_, prices, surcharge, master_.tactics().typical_cost, pool_);
  sink.narrow();
  ring::Search search(sink.rings(), sink, random_.next(), {.heuristics = false});
  while (!search.finished() && pool_.size() == known && !stop.requested()) search.step(stop);
  return std::min(search.bound(), sink.cutoff()) - 1e-3 * sink.tolerance();
}

// Both return what the cycles that the LP lacks could take off its bound.
double CyclePricer::price_by_rings(const mip::LinearProgram& lp, const Prices& prices, const Stop& stop) {
  const int known = pool_.size();
  anneal_rings(lp, prices, stop);
  double missing = -kNoLimit;
  for (const double surcharge : {kFirstSurcharge, 0.0}) {
    if (!proves_ || pool_.size() > known || (surcharge > 0 && has_rough_proof_)) continue;
    const double least = search_rings(prices, surcharge, stop);
    has_rough_proof_ = has_rough_proof_ || pool_.size() == known;
    missing = std::max(missing, master_.most_copies() * least - surcharge * master_.most_spare_cost());
  }
  return missing;
}

double CyclePricer::price_by_diagram(const Prices& prices) {
  const double tolerance = 1e-9 * master_.tactics().typical_cost + 2 * prices.rounding();
  CycleListing listing = diagram_->list(prices, -tolerance, kEnoughCycles);
  for (std::vector<int>& cycle : listing.cycles) pool_.add(std::move(cycle));
  return master_.most_copies() * std::min(0.0, listing.least);
}

mip::Pricer::Proof CyclePricer::price(const mip::LinearProgram& lp, bool with_costs, const Stop& stop,
                                      std::vector<mip::NewColumn>& columns) {
  // The shortest cycles keep the root feasible, and the search does not go beyond it.
  if (!with_costs) return {};
  if (std::has_single_bit(static_cast<unsigned long>(++rounds_)))
    master_.find_solutions(lp.point(), false, stop);
  const Prices prices = master_.prices(lp.duals());
  const int known = pool_.size();
  const Proof proof{diagram_ ? price_by_diagram(prices) : price_by_rings(lp, prices, stop)};
  if (proves_ && lp.bound() + proof.missing > proved_bound_) {
    proved_bound_ = lp.bound() + proof.missing;
    proved_prices_ = prices;
  }
  for (int cycle = known; cycle < pool_.size(); ++cycle) columns.push_back(master_.cycle_column(cycle));
  return proof;
}

}  // namespace tiernet::protection
