// An earlier design carried over to a problem that may have changed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/named_design.hpp"

namespace tiernet {

struct StartDesign {
  TreeDesign design;                 ///< What still fits the problem, with no claims.
  std::optional<double> cost;        ///< As the file states it; failing that, as priced now if it is valid.
  std::optional<double> build_cost;  ///< As the file states it.
  std::vector<NamedLink> lost_links, lost_spare_links;
  std::vector<NamedStop> lost_facilities;
};

/// Matches by node ids and level names. An edge index counts only while it joins the same two nodes.
StartDesign carry_over(const TreeProblem& problem, const NamedTreeDesign& earlier);

}  // namespace tiernet
