#include "tree/phase_tasks.hpp"

#include "tiernet/ledger.hpp"

namespace tiernet::tree {
namespace {

class TaskLister {
 public:
  TaskLister(const TreeProblem& problem, const TreeDesign& design, bool builds_rings_whole, PhaseTasks& out)
      : problem_(problem),
        design_(design),
        ledger_(problem, design),
        builds_rings_whole_(builds_rings_whole),
        out_(out),
        of_ring_(ledger_.rings().size(), kNoTask),
        trench_of_(problem.edge_count(), kNoTask) {}

  void run(const std::vector<double>& revenue) {
    out_.tasks.emplace_back();
    out_.of_link.assign(design_.links.size(), kNoTask);
    out_.of_facility.assign(design_.facilities.size(), kNoTask);
    out_.of_customer.assign(problem_.node_count(), kNoTask);
    if (problem_.spec().trunk_path) first_ = add(PhaseTasks::kStart);
    for (const int link : ledger_.outward_order()) add_link(link);
    for (int facility = 0; facility < std::ssize(design_.facilities); ++facility) task_of({{}, facility});
    for (int i = 0; const Ledger::SpareEntry& spare : ledger_.spare_links()) {
      const int task = builds_rings_whole_ && spare.ring ? of_ring_[*spare.ring] : add(first_);
      out_.of_spare_link.push_back(task);
      charge(task, spare.cost, design_.spare_links[i++].edge);
    }
    for (const Ledger::CustomerEntry& customer : ledger_.customers()) {
      if (!customer.level) continue;
      out_.of_customer[customer.node] = add(task_of(customer.feed));
      if (customer.node < std::ssize(revenue)) out_.tasks.back().revenue = revenue[customer.node];
    }
  }

 private:
  static constexpr int kNoTask = -1;

  int add(int parent) {
    out_.tasks.push_back({parent});
    return static_cast<int>(out_.tasks.size()) - 1;
  }

  // A link's task exists by the time that anything behind it asks.
  int task_of(const Ledger::Feed& feed) {
    if (feed.link) return out_.of_link[*feed.link];
    if (!feed.facility) return first_;
    int& task = out_.of_facility[*feed.facility];
    if (task == kNoTask) {
      const Ledger::FacilityEntry& facility = ledger_.facilities()[*feed.facility];
      task = add(task_of(facility.feed));
      out_.tasks[task].cost = facility.cost;
    }
    return task;
  }

  void add_link(int link) {
    const std::optional<int> ring = builds_rings_whole_ ? ledger_.ring_of(link) : std::nullopt;
    int task = ring ? of_ring_[*ring] : kNoTask;
    if (problem_.spec().trunk_path && design_.links[link].level == 0) task = first_;
    if (task == kNoTask) task = add(task_of(ledger_.links()[link].feed));
    if (ring) of_ring_[*ring] = task;
    out_.of_link[link] = task;
    charge(task, ledger_.links()[link].cost, design_.links[link].edge);
  }

  void charge(int task, double cost, int edge) {
    out_.tasks[task].cost += cost;
    if (problem_.edge(edge).trench_cost == 0) return;
    if (trench_of_[edge] == kNoTask) {
      trench_of_[edge] = static_cast<int>(out_.trench_costs.size());
      out_.trench_costs.push_back(problem_.edge(edge).trench_cost);
    }
    out_.tasks[task].trenches.push_back(trench_of_[edge]);
  }

  const TreeProblem& problem_;
  const TreeDesign& design_;
  Ledger ledger_;
  bool builds_rings_whole_;
  PhaseTasks& out_;
  int first_ = PhaseTasks::kStart;  // What all else waits for: the trunk path, if there is one.
  std::vector<int> of_ring_, trench_of_;
};

}  // namespace

PhaseTasks::PhaseTasks(const TreeProblem& problem, const TreeDesign& design,
                       const std::vector<double>& revenue, bool builds_rings_whole) {
  TaskLister(problem, design, builds_rings_whole, *this).run(revenue);
}

}  // namespace tiernet::tree
