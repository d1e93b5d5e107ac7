// plan_twice TOWN.gpkg FOLDER: plans a town of `tiernet plan --example-town`, and then again without its
// first cabinet.
#include <iostream>
#include <tiernet/plan.hpp>

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::cerr << "usage: plan_twice TOWN.gpkg FOLDER\n";
    return 2;
  }
  const tiernet::Planner planner(argv[1], argv[1], {argv[1]}, {{"preset", "fibre"}});
  tiernet::SolveOptions options;
  options.time_limit = 10;
  options.gap = 0.1;
  const tiernet::Plan first = planner.solve(options);

  tiernet::Revision revision{.start = first};
  revision.edits.forbid_facilities = {planner.problem().node(first.design().facilities.at(0).node).id};
  const tiernet::Plan second = planner.solve(options, revision);
  std::cout << second.summary();
  return second.save(argv[2]) ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
