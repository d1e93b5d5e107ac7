#pragma once

#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet {

/// What each part of a design carries and costs. The lists run parallel to the design's.
struct DesignUsage {
  struct Link {
    double load = 0;
    double trench_cost = 0;  ///< A shared trench is charged to its highest level, so that costs add up.
    bool digs = false;       ///< Whether this is the link that is charged.
  };
  struct Facility {
    double load = 0;
    int customers = 0;
  };
  struct Customer {
    int facility = -1;    ///< The facility that feeds its level; -1 on the highest level or if left out.
    double distance = 0;  ///< Along links, from that facility or the root.
  };
  std::vector<Link> links;
  std::vector<Facility> facilities;
  std::vector<Customer> customers;
};

/// The design must have passed `check`, and list its customers.
DesignUsage design_usage(const TreeProblem& problem, const TreeDesign& design);

}  // namespace tiernet
