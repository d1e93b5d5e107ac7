#include "core/parallel.hpp"
#include "core/record.hpp"
#include "ring/diagnosis.hpp"
#include "ring/search.hpp"

namespace tiernet {
namespace {

using RingRecord = Record<RingProblem, RingDesign>;

class RecordSink : public ring::Sink {
 public:
  RecordSink(const ring::Instance& instance, RingRecord& record) : instance_(instance), record_(record) {}

  double cutoff() const override { return record_.cutoff(); }
  void offer(const ring::Ring& ring) override {
    RingDesign design;
    for (std::size_t place = 0; place < ring.nodes.size(); ++place) {
      const ring::Edge& edge = instance_.edges[ring.edges[place]];
      design.links.push_back({edge.original, ring.nodes[place], edge.other(ring.nodes[place])});
    }
    record_.offer(std::move(design));
  }

 private:
  const ring::Instance& instance_;
  RingRecord& record_;
};

CostGrid grid_of(const RingSpec& spec) {
  CostGrid grid;
  for (const RingEdge& edge : spec.edges) grid.add(edge.cost);
  for (const RingNode& node : spec.nodes) grid.add(-node.revenue);
  for (const Pair& pair : spec.pairs) grid.add(-pair.revenue);
  return grid;
}

}  // namespace

RingDesign solve(const RingProblem& problem, const SolveOptions& options) {
  Monitor monitor(options);
  RingRecord record(problem, monitor, grid_of(problem.spec()));
  record.offer({});  // The empty ring, if the rules allow it.
  const ring::Instance instance(problem.spec());
  RecordSink sink(instance, record);
  record.offer_search_bound(ring::node_bound(instance));
  with_threads(options.threads, [&] {
    if (monitor.stop().requested()) return;
    ring::Search search(instance, sink, options.seed, {.threads = thread_limit()});
    while (!search.finished() && !record.settled() && !monitor.stop().requested()) {
      search.step(monitor.stop());
      record.offer_search_bound(search.bound());
    }
  });
  RingDesign design = record.result();
  if (design.status == Status::infeasible) design.reasons = ring::explain_no_ring(problem.spec(), instance);
  return design;
}

}  // namespace tiernet
