#pragma once

#include <string>

#include "tiernet/tree.hpp"

namespace tiernet {

/// The feeder runs from the root to a cabinet, and one distribution cable returns along the same trench.
struct SmallNetwork {
  explicit SmallNetwork(const std::string& text = "low") : problem(spec(text)) {
    design.status = Status::feasible;
    design.objective = 100 + 10 + 3 + 50 + 4 + 500 + 7;
    design.bound = 600;
    design.seconds = 2;
    design.links = {{0, 0, 1, 0}, {0, 1, 0, 1}, {1, 1, 2, 1}};
    design.facilities = {{1, 1}};
    design.customers = {{0, 1}, {2, 1}, {3, {}}};
  }

  static TreeSpec spec(const std::string& text) {
    TreeSpec made;
    made.name = text;
    made.levels = {"high", text};
    made.nodes = {{"root", 0, 0, 1, {}, 2, {}},
                  {"cabinet", 100, 0, {}, {}, 1, {}},
                  {text, 100, 50, 1, {}, 3, {}},
                  {"remote", 0, 50, 1, 7, 1, {}}};
    made.edges = {{0, 1, {10, 3}, false, 100, 100, ""}, {1, 2, {9, 4}, false, 50, 50, ""}};
    made.roots = {0};
    made.facility_cost = {500};
    made.facility_capacity = {10};
    return made;
  }

  TreeProblem problem;
  TreeDesign design;
};

}  // namespace tiernet
