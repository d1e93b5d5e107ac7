#include "core/parallel.hpp"
#include "mesh/diagnosis.hpp"
#include "mesh/lagrangian_search.hpp"
#include "mesh/path_model.hpp"

namespace tiernet {
namespace {

using mesh::MeshRecord;

CostGrid grid_of(const mesh::Instance& instance) {
  CostGrid grid;
  CostGrid volumes;
  for (const double cost : instance.hub_cost) grid.add(cost);
  double least_volume = 1;
  for (const mesh::Traffic& traffic : instance.traffic) {
    volumes.add(traffic.volume());
    least_volume = std::min(least_volume, traffic.volume());
  }
  for (const mesh::Edge& edge : instance.edges) {
    grid.add(edge.cost);
    if (edge.unit_cost == 0) continue;
    grid.add(edge.unit_cost * (volumes.step() > 0 ? volumes.step() : least_volume));
    // A product of fractions is rounded even where it should be whole.
    if (volumes.step() < 1) grid.add(0.1);
    if (volumes.step() == 0 || (instance.has_capacities && instance.splittable)) grid.dissolve();
  }
  return grid;
}

void search_without_capacities(const mesh::Instance& instance, MeshRecord& record, Random& random,
                               const Stop& stop) {
  mesh::LagrangianSearch search(instance, record, random.next(), stop);
  while (!search.finished() && !record.settled() && !stop.requested()) {
    search.step(stop);
    record.offer_search_bound(search.bound());
  }
}

void search_with_capacities(const mesh::Instance& instance, MeshRecord& record, Random& random,
                            const Stop& stop) {
  // The bound without capacities comes long before the LP's, and guides a second design.
  mesh::Lagrangian relaxation(instance, stop);
  std::vector<double> multipliers = relaxation.first_multipliers(stop);
  record.offer_bound(
      relaxation.ascend(mesh::Choices(instance), multipliers, record.objective(), 300, false, stop));
  mesh::Router router(instance, record, random.next());
  if (router.construct(relaxation.guide(), stop)) router.improve(50L * instance.traffic_count(), stop);
  if (stop.requested()) return;

  mesh::PathModel model(instance, record, random.next());
  while (!model.driver().finished() && !record.settled() && !stop.requested()) {
    model.driver().run(1, stop);
    record.offer_search_bound(model.driver().bound());
  }
}

}  // namespace

MeshDesign solve(const MeshProblem& problem, const SolveOptions& options) {
  Monitor monitor(options);
  const Stop& stop = monitor.stop();
  const mesh::Instance instance(problem.spec());
  MeshRecord record(problem, monitor, grid_of(instance));
  std::vector<std::string> reasons = mesh::plain_obstacles(problem.spec(), instance, stop.portion(0.1));
  record.offer_bound(reasons.empty() ? 0 : kNotAllowed);
  if (reasons.empty()) {
    Random random(options.seed);
    const mesh::Guide none{std::vector<double>(instance.node_count(), 0),
                           std::vector<double>(instance.edge_count(), 0)};
    mesh::Router(instance, record, random.next()).construct(none, stop);
    const auto search = instance.has_capacities ? search_with_capacities : search_without_capacities;
    if (!stop.requested()) with_threads(options.threads, [&] { search(instance, record, random, stop); });
  }
  MeshDesign design = record.result();
  if (design.status == Status::infeasible) {
    design.reasons = reasons.empty() ? std::vector{mesh::general_obstacle(instance)} : std::move(reasons);
  }
  return design;
}

}  // namespace tiernet
