#include <cmath>

#include "mip/branch_and_cut.hpp"
#include "protection/cycle_listing.hpp"
#include "protection/pricing.hpp"
#include "protection/rerouting.hpp"

namespace tiernet {
namespace {

using namespace protection;

constexpr long kProtectionTurn = 50'000'000;
constexpr double kYardstickShareOfTime = 0.2;

struct RootProof {
  Prices prices;
  double bound;
};

// Column generation at the root. It fills the pool, and proves a bound if `proves`.
RootProof generate_cycles(const Instance& instance, CyclePool& pool, protection::Record& record, bool proves, Random& random,
                          const Stop& stop) {
  Master master(instance, pool, record, random.next());
  CyclePricer pricer(instance, pool, master, proves, random.next());
  mip::Tactics tactics = master.tactics();
  tactics.most_probes = 0;
  mip::BranchAndCut driver(master.columns(false), master.constraints(), {}, master, tactics, &pricer);
  while (!driver.finished() && driver.branchings() == 0 && !stop.requested()) {
    driver.run(1, stop);
    record.offer_search_bound(pricer.proved_bound());
  }
  return {pricer.proved_prices(), pricer.proved_bound()};
}

// Branch and cut over a pool, where a design with any other cycle costs at least `bound_outside`. Ends after
// `work`, or when the search is complete.
void search_pool(const Instance& instance, const CyclePool& pool, protection::Record& record, double bound_outside, long work,
                 Random& random, const Stop& stop) {
  Master master(instance, pool, record, random.next());
  mip::BranchAndCut driver(master.columns(true), master.constraints(), {}, master, master.tactics());
  while (!driver.finished() && driver.work() < work && !record.settled() && !stop.requested()) {
    driver.run(std::min(work, kProtectionTurn), stop);
    record.offer_search_bound(std::min(bound_outside, driver.bound()));
    if (std::getenv("TRACE")) fprintf(stderr, "%.2f pool %d out %.2f br %ld bound %.3f best %.1f\n", stop.elapsed(), pool.size(), bound_outside, driver.branchings(), driver.bound(), record.objective());
  }
}

void search_cycles(const Instance& instance, protection::Record& record, Random& random, const Stop& stop) {
  CyclePool pool(instance);
  // With the routes fixed, the LP is small: that gives good cycles and a good design early.
  if (!instance.commodities.empty()) generate_cycles(instance.with_shortest_routes(), pool, record, false, random, stop);
  const RootProof root = generate_cycles(instance, pool, record, true, random, stop);
  if (root.prices.on_cycle.empty()) return;

  // A better design can only have cycles whose reduced cost is within the gap. As long as they are too many to
  // list, the search is among the best of them, or among those that pricing found.
  long work = 4 * kProtectionTurn;
  for (std::size_t most = 2000; !record.settled() && !stop.requested(); work = std::min(3 * work, 1L << 58)) {
    const double gap = std::max(0.0, record.cutoff() - root.bound) + 1e-12 * std::abs(root.bound);
    const auto listing = list_cycles(instance, root.prices, gap, most, work / 8, stop);
    if (!listing) {
      search_pool(instance, pool, record, root.bound, work, random, stop);
      continue;
    }
    CyclePool listed(instance);
    for (const std::vector<int>& cycle : listing->cycles) listed.add(cycle);
    if (listing->left_out == gap) return search_pool(instance, listed, record, kNoLimit, 1L << 62, random, stop);
    search_pool(instance, listed, record, root.bound + listing->left_out, work, random, stop);
    most = std::min<std::size_t>(2 * most, 1 << 20);
  }
}

}  // namespace

ProtectionDesign solve(const ProtectionProblem& problem, const SolveOptions& options) {
  Monitor monitor(options);
  const ProtectionSpec& spec = problem.spec();
  CostGrid grid;
  for (const ProtectionEdge& edge : spec.edges) grid.add(edge.unit_cost);
  protection::Record record(problem, monitor, grid);
  Instance instance(spec);
  if (auto reasons = obstacles(spec, instance); !reasons.empty()) {
    record.offer_bound(kNotAllowed);
    ProtectionDesign none = record.result();
    none.reasons = std::move(reasons);
    return none;
  }
  const Instance routed = instance.with_shortest_routes();
  if (spec.routing == Routing::shortest) instance = routed;
  complete_design(routed, CyclePool(routed), {}, {}, record);
  record.offer_bound(node_bound(instance));

  // Reaching the wanted gap does not end this.
  const Stop for_yardstick(kYardstickShareOfTime * monitor.stop().remaining(),
                           [&] { return monitor.stop().requested() && options.cancel != nullptr && options.cancel->load(); });
  const std::optional<double> yardstick = rerouting_spare_cost(spec, for_yardstick);
  Random random(options.seed);
  if (!record.settled()) search_cycles(instance, record, random, monitor.stop());
  ProtectionDesign design = record.result();
  design.rerouting_spare_cost = yardstick;
  return design;
}

}  // namespace tiernet
