// Runs the heuristic, the bounds and an exact method, and shares the time between them.
#include "core/parallel.hpp"
#include "hubs/bounds/lagrangian.hpp"
#include "hubs/exact/enumeration.hpp"
#include "hubs/lp/master_search.hpp"
#include "hubs/obstacles.hpp"
#include "hubs/search/annealing.hpp"

namespace tiernet {
namespace hubs {
namespace {

// Up to this many nodes, enumeration is quicker than any bound that could help it.
constexpr int kMostNodesEnumeratedAtOnce = 10;
// Above this many, it cannot be expected to finish, so the heuristic gets most of the time.
constexpr int kMostNodesEnumeratedInEarnest = 24;
constexpr int kMostJobs = 8;
constexpr int kMostNodesSoonAnnealed = 40;
constexpr int kMostFruitlessRuns = 4;

class Solver {
 public:
  Solver(const Guide& guide, std::uint64_t seed, Record& record, const Stop& stop)
      : instance_(guide.instance),
        record_(record),
        stop_(stop),
        annealing_(guide, record, seed),
        pace_(stop, [this](long work) { give_heuristic_its_turn(work); }) {}

  void run() {
    annealing_.run(1, stop_);
    prove();
    annealing_.report();
  }

 private:
  void prove() {
    const long nodes = instance_.node_count;
    const Counts counts(instance_, pace_);
    if (stop_.requested()) return;
    const double building = counts.bound(instance_, instance_.cluster_count);
    record_.offer_bound(building);
    const Routes routes(instance_, pace_);
    if (stop_.requested()) return;
    record_.offer_bound(building + rounded_down(routes.least_traffic, routes.least_traffic));
    // The Lagrangian steps and the exact methods both lean on a good design.
    annealing_.run(std::min(nodes * nodes * nodes * 5'000, 500'000'000L), stop_);
    annealing_.report();
    if (nodes > kMostNodesEnumeratedAtOnce)
      raise_lagrangian_bounds(instance_, counts, routes, record_, pace_);

    // The larger the problem, the less an exact method will add to those bounds.
    least_share_ = std::max(least_share_, std::pow(instance_.node_count / 250.0, 2));
    const std::optional<ClusterModel> model = choose_cluster_model(instance_);
    const Suggest suggest = [&](const std::vector<Cluster>& clusters) {
      annealing_.try_clusters(clusters, stop_);
    };
    if (model && !stop_.requested()) search_master(instance_, *model, counts, suggest, record_, pace_);
    if (nodes > kMostNodesEnumeratedInEarnest) least_share_ = 20;
    if (!stop_.requested()) enumerate_designs(instance_, routes, record_, pace_);
  }

  // The heuristic's share falls as its last success recedes.
  void give_heuristic_its_turn(long proof_work) {
    const double share = std::max(least_share_, 1.5 * annealing_.progress());
    annealing_.run(static_cast<long>(share * static_cast<double>(proof_work)), stop_);
  }

  const Instance& instance_;
  Record& record_;
  const Stop& stop_;
  Annealing annealing_;
  Pace pace_;
  double least_share_ = 0.1;  // The heuristic's work for each unit of the proof's.
};

// Further threads run the heuristic from other seeds.
void search_designs(const Instance& instance, const SolveOptions& options, const Stop& outer,
                    Record& record) {
  if (outer.requested()) return;
  const Guide guide(instance, outer);
  if (outer.requested()) return;
  std::atomic<bool> done = false;
  const Stop stop(kNoLimit, [&] { return done || outer.requested() || record.settled(); });
  // Jobs are taken in order, so the one that can finish starts whether or not the others ever get a thread.
  const auto job = [&](int turn) {
    if (turn == 0) {
      Solver(guide, options.seed, record, stop).run();
      done = true;
    } else {
      Annealing annealing(guide, record, Random(options.seed + turn).next());
      // Small problems soon have their best design. After that, more annealing only slows the proof down.
      const bool gives_up = instance.node_count <= kMostNodesSoonAnnealed;
      for (int fruitless = 0; !stop.requested() && (!gives_up || fruitless < kMostFruitlessRuns);) {
        const double before = record.objective();
        annealing.run(100'000'000, stop);
        fruitless = record.objective() < before || before == kNotAllowed ? 0 : fruitless + 1;
      }
      annealing.report();
    }
  };
  const int threads = instance.node_count > kMostNodesEnumeratedAtOnce ? options.threads : 1;
  with_threads(threads, [&] { in_parallel(std::min(thread_limit(), kMostJobs), job, done); });
}

}  // namespace
}  // namespace hubs

HubsDesign solve(const HubsProblem& problem, const SolveOptions& options) {
  Monitor monitor(options);
  const hubs::Instance instance(problem);
  hubs::Record record(problem, monitor, instance.grid);
  std::vector<std::string> reasons = hubs::plain_obstacles(instance);
  if (reasons.empty()) {
    hubs::search_designs(instance, options, monitor.stop(), record);
  } else {
    record.offer_bound(kNotAllowed);
  }
  HubsDesign design = record.result();
  if (design.status != Status::infeasible) return design;
  if (reasons.empty())
    reasons = {"no clusters within the limits can be given both topologies with the allowed edges"};
  design.reasons = std::move(reasons);
  return design;
}

}  // namespace tiernet
