#include "protection/search.hpp"

#include <cmath>
#include <deque>

#include "core/parallel.hpp"
#include "mip/branch_and_cut.hpp"
#include "protection/dive.hpp"

namespace tiernet::protection {
namespace {

constexpr long kWorkPerTurn = 50'000'000;
constexpr int kMostWorkers = 8;  // Each holds an LP.
constexpr long kEndlessWork = 1L << 60;

class CycleSearch {
 public:
  CycleSearch(const Instance& instance, const std::optional<CycleDiagram>& diagram, Record& record,
              std::uint64_t seed, const Stop& stop)
      : instance_(instance),
        diagram_(diagram),
        record_(record),
        random_(seed),
        stop_(stop),
        pool_(instance) {}

  void run(const Instance& routed) {
    // With the routes fixed, the LP is small: that gives good cycles and a good design early.
    if (!instance_.commodities.empty()) generate_cycles(routed, false);
    if (!diagram_) {
      generate_cycles(instance_, false);
      dive_once();
    }
    generate_cycles(instance_, true);
    if (!root_prices_.on_cycle.empty()) close_gap();
  }

 private:
  bool goes_on() const { return !record_.settled() && !stop_.requested(); }

  // Column generation at the root. It fills the pool, and proves a bound if `proves`.
  void generate_cycles(const Instance& instance, bool proves) {
    if (!goes_on()) return;
    Master master(instance, pool_, record_, random_.next());
    CyclePricer pricer(instance, pool_, master, diagram_, proves, random_.next());
    mip::Tactics tactics = master.tactics();
    tactics.most_probes = 0;
    mip::BranchAndCut driver(master.columns(false), master.constraints(), {}, master, tactics, &pricer);
    while (!driver.finished() && driver.branchings() == 0 && goes_on()) {
      driver.run(1, stop_);
      record_.offer_search_bound(pricer.proved_bound());
    }
    root_prices_ = pricer.proved_prices();
    root_bound_ = pricer.proved_bound();
  }

  void dive_once() {
    if (!goes_on()) return;
    Master master(instance_, pool_, record_, random_.next());
    CyclePricer pricer(instance_, pool_, master, diagram_, false, random_.next());
    dive(master, pricer, pool_, random_, stop_);
  }

  // Branch and cut over a pool, where a design with any other cycle costs at least `bound_outside`. Each
  // worker may do `work`.
  void search_pool(const CyclePool& pool, double bound_outside, long work) {
    if (!goes_on()) return;
    struct Worker {
      Worker(const Instance& instance, const CyclePool& cycles, Record& record, std::uint64_t seed)
          : master(instance, cycles, record, seed),
            driver(master.columns(true), master.constraints(), {}, master, master.tactics()) {}
      Master master;
      mip::BranchAndCut driver;
    };
    std::deque<Worker> workers;
    workers.emplace_back(instance_, pool, record_, random_.next());
    const auto is_idle = [](const Worker& worker) { return worker.driver.finished(); };
    const auto is_spent = [&](const Worker& worker) { return worker.driver.work() >= work; };
    while (!std::ranges::all_of(workers, is_idle) && std::ranges::none_of(workers, is_spent) && goes_on()) {
      const auto giver =
          std::ranges::find_if(workers, [](const Worker& worker) { return worker.driver.can_share(); });
      if (mip::BranchAndCut* busy = giver == workers.end() ? nullptr : &giver->driver) {
        if (const auto idle = std::ranges::find_if(workers, is_idle); idle != workers.end()) {
          busy->share_with(idle->driver);
        } else if (std::ssize(workers) < std::min(thread_limit(), kMostWorkers)) {
          busy->share_with(workers.emplace_back(instance_, pool, record_, random_.next()).driver);
        }
      }
      in_parallel(static_cast<int>(workers.size()),
                  [&](int index) { workers[index].driver.run(kWorkPerTurn / 5, stop_); });
      double bound = bound_outside;
      for (const Worker& worker : workers) bound = std::min(bound, worker.driver.bound());
      record_.offer_search_bound(bound);
    }
  }

  // A better design can only have cycles whose reduced cost is within the gap. As long as they are too many,
  // the search is among the best of them and those that pricing found.
  void close_gap() {
    long work = 4 * kWorkPerTurn;
    for (std::size_t most = 2000; goes_on(); work = std::min(3 * work, kEndlessWork)) {
      dive_once();
      const double gap = std::max(0.0, record_.cutoff() - root_bound_) + 1e-12 * std::abs(root_bound_);
      const auto listing = diagram_ ? diagram_->list(root_prices_, gap, most)
                                    : list_cycles(instance_, root_prices_, gap, most, work / 8, stop_);
      if (!listing) {
        search_pool(pool_, root_bound_, work);
        continue;
      }
      const bool is_complete = listing->left_out == gap;
      CyclePool listed = is_complete ? CyclePool(instance_) : pool_;
      for (const std::vector<int>& cycle : listing->cycles) listed.add(cycle);
      if (is_complete) return search_pool(listed, kNoLimit, kEndlessWork);
      search_pool(listed, root_bound_ + listing->left_out, work);
      most = std::min<std::size_t>(2 * most, 1 << 19);
    }
  }

  const Instance& instance_;
  const std::optional<CycleDiagram>& diagram_;
  Record& record_;
  Random random_;
  const Stop& stop_;
  CyclePool pool_;
  Prices root_prices_;
  double root_bound_ = -kNoLimit;
};

}  // namespace

void search_cycles(const Instance& instance, const Instance& routed,
                   const std::optional<CycleDiagram>& diagram, Record& record, std::uint64_t seed,
                   const Stop& stop) {
  CycleSearch(instance, diagram, record, seed, stop).run(routed);
}

}  // namespace tiernet::protection
