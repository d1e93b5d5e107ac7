// Runs the heuristic, the bounds and an exact method, and shares the time between them.
#include "core/parallel.hpp"
#include "hubs/bounds/lagrangian.hpp"
#include "hubs/exact/enumeration.hpp"
#include "hubs/lp/master_search.hpp"
#include "hubs/obstacles.hpp"
#include "hubs/team.hpp"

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

// The flow bound waits for an LP that may soon give a proof, for this much work and while the gap is this
// small.
constexpr int kMostNodesSoonProved = 120;
constexpr long kHeadStartOfLp = 300'000'000;
constexpr long kHeadStartOfStrongLp = 5'000'000'000;
constexpr double kGapOfNearProof = 0.015;
// Work for each unit of the exact method's.
constexpr double kLeastShare = 0.1;
constexpr double kShareOfLeader = 3;
constexpr double kSharePerProgress = 1.5;
constexpr double kNodesOfEvenShare = 250;
constexpr double kShareBesideHopelessProof = 20;
constexpr long kWorkOfHelperTurn = 100'000'000;
// Of the heuristic, before any bound.
constexpr long kFirstWorkPerCubedNode = 5'000;
constexpr long kMostFirstWork = 500'000'000;

long work_for_good_design(const Instance& instance) {
  const long nodes = instance.node_count;
  return std::min(nodes * nodes * nodes * kFirstWorkPerCubedNode, kMostFirstWork);
}

bool wants_flow_bound(const Instance& instance) {
  return instance.node_count > kMostNodesEnumeratedAtOnce && suits_flow_bound(instance);
}

// Such an LP has every cut that the flows stand for, in one case, and no whole clusters to gain from.
bool lp_implies_flow_bound(const Instance& instance) {
  const Topology backbone = instance.backbone().topology;
  return instance.access().topology == Topology::star && backbone != Topology::star &&
         backbone != Topology::full;
}

bool is_near_proof(const Record& record) {
  return record.objective() - record.bound() < kGapOfNearProof * std::abs(record.bound());
}

class Solver {
 public:
  Solver(const Guide& guide, std::uint64_t seed, Team& team, Record& record, const Stop& stop)
      : instance_(guide.instance),
        team_(team),
        record_(record),
        stop_(stop),
        annealing_(guide, record, seed),
        pace_(stop, [this](long work) { give_others_their_turns(work); }) {}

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
    const Routes& routes = routes_.emplace(instance_, pace_);
    if (stop_.requested()) return;
    record_.offer_bound(building + rounded_down(routes.least_traffic, routes.least_traffic));
    // The Lagrangian steps and the exact methods both lean on a good design.
    annealing_.run(work_for_good_design(instance_) / (team_.has_helper ? 2 : 1), stop_);
    annealing_.report();
    if (nodes > kMostNodesEnumeratedAtOnce)
      raise_lagrangian_bounds(instance_, counts, routes, record_, pace_);

    const std::optional<ClusterModel> model = choose_cluster_model(instance_);
    if (!team_.has_helper && wants_flow_bound(instance_)) {
      flows_due_ = pace_.spent() + (lp_implies_flow_bound(instance_) ? kHeadStartOfStrongLp : kHeadStartOfLp);
      if (!model || nodes > kMostNodesSoonProved) level_flow_bound();
    }
    // The larger the problem, the less an exact method will add to those bounds.
    size_share_ = std::pow(instance_.node_count / kNodesOfEvenShare, 2);
    const Suggest suggest = [&](const std::vector<Cluster>& clusters) {
      annealing_.try_clusters(clusters, stop_);
    };
    if (model && !stop_.requested()) search_master(instance_, *model, counts, suggest, record_, pace_);
    if (nodes > kMostNodesEnumeratedInEarnest) size_share_ = kShareBesideHopelessProof;
    if (!stop_.requested()) enumerate_designs(instance_, routes, record_, pace_);
  }

  void level_flow_bound() {
    if (stop_.requested()) return;
    flows_.emplace(instance_, *routes_, annealing_, team_, record_, stop_);
    while (!flows_->has_levelled() && !stop_.requested()) flows_->take_turn(true);
  }

  // An exact method that trails the flow bound gets little time. The heuristic's share falls as its last
  // success recedes, and a helper takes that share over.
  void give_others_their_turns(long proof_work) {
    if (!flows_ && pace_.spent() >= flows_due_ && !is_near_proof(record_)) level_flow_bound();
    const bool trails =
        team_.flows_lead && !is_near_proof(record_) && instance_.node_count > kMostNodesEnumeratedInEarnest;
    const double share = std::max(size_share_, trails ? kShareOfLeader : 0);
    const double own_share =
        team_.has_helper ? 0 : std::max(kLeastShare, kSharePerProgress * annealing_.progress());
    const auto work = static_cast<double>(proof_work);
    annealing_.run(static_cast<long>(std::max(share, own_share) * work), stop_);
    if (flows_ && trails) flows_->run(static_cast<long>(share * work));
  }

  const Instance& instance_;
  Team& team_;
  Record& record_;
  const Stop& stop_;
  Annealing annealing_;
  Pace pace_;
  std::optional<Routes> routes_;
  std::optional<FlowWorker> flows_;
  long flows_due_ = std::numeric_limits<long>::max();  // In the work of the exact method.
  double size_share_ = 0;
};

// A further thread runs the heuristic from another seed. The first also raises the flow bound.
void help(const Guide& guide, std::uint64_t seed, bool with_flows, Team& team, Record& record,
          const Stop& stop) {
  const Instance& instance = guide.instance;
  Annealing annealing(guide, record, seed);
  if (with_flows) {
    Pace pace(stop);
    const Routes routes(instance, pace);
    annealing.run(std::min(kWorkOfHelperTurn, work_for_good_design(instance) / 2), stop);
    if (stop.requested()) return annealing.report();
    FlowWorker worker(instance, routes, annealing, team, record, stop);
    const auto is_useful = [&] {
      return !worker.has_levelled() ||
             (team.flows_lead && instance.node_count > kMostNodesEnumeratedInEarnest);
    };
    while (!worker.finished() && is_useful() && !stop.requested()) worker.take_turn(worker.has_levelled());
  }
  // Small problems soon have their best design. After that, more annealing only slows the proof down.
  const bool gives_up = instance.node_count <= kMostNodesSoonAnnealed;
  for (int fruitless = 0; !stop.requested() && (!gives_up || fruitless < kMostFruitlessRuns);) {
    const double before = record.objective();
    annealing.run(kWorkOfHelperTurn, stop);
    fruitless = record.objective() < before || before == kNotAllowed ? 0 : fruitless + 1;
  }
  annealing.report();
}

void search_designs(const Instance& instance, const SolveOptions& options, const Stop& outer,
                    Record& record) {
  if (outer.requested()) return;
  const Guide guide(instance, outer);
  if (outer.requested()) return;
  std::atomic<bool> done = false;
  const Stop stop(kNoLimit, [&] { return done || outer.requested() || record.settled(); });
  Team team;
  // Jobs are taken in order, so the one that can finish starts whether or not the others ever get a thread.
  const auto job = [&](int turn) {
    if (turn == 0) {
      Solver(guide, options.seed, team, record, stop).run();
      done = true;
    } else {
      help(guide, Random(options.seed + turn).next(), turn == 1 && wants_flow_bound(instance), team, record,
           stop);
    }
  };
  const int threads = instance.node_count > kMostNodesEnumeratedAtOnce ? options.threads : 1;
  with_threads(threads, [&] {
    team.has_helper = thread_limit() > 1;
    in_parallel(std::min(thread_limit(), kMostJobs), job, done);
  });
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
