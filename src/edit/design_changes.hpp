// What a new design changes in an earlier one, in names, since the problem may have lost some of its parts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "edit/start_design.hpp"

namespace tiernet {

template <class Part>
struct Resized {
  Part part;
  std::string earlier_type, type;
};

template <class Part>
struct PartChanges {
  std::vector<Part> added, removed;
  std::vector<Resized<Part>> resized;

  bool empty() const { return added.empty() && removed.empty() && resized.empty(); }
};

struct MovedCustomer {
  std::string node;
  std::optional<std::string> earlier_facility, facility;  ///< Their nodes; none on the highest level.
};

struct DesignChanges {
  std::optional<double> start_cost;
  std::optional<double> cost_difference, build_cost_difference;
  PartChanges<NamedLink> links, spare_links;  ///< A link that only turns round is in no list.
  PartChanges<NamedStop> facilities;
  std::vector<MovedCustomer> customers_moved;
  std::vector<std::string> customers_joined, customers_dropped;
};

DesignChanges compare(const TreeProblem& problem, const StartDesign& start, const TreeDesign& design);

}  // namespace tiernet
