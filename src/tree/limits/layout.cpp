#include "tree/limits/layout.hpp"

namespace tiernet::tree {

Layout layout_of(const LimitedInstance& limited, const TreeDesign& design) {
  Layout layout{limited.layering().arcs_of(design)};
  if (design.spare_links.empty() || !limited.problem().is_protected()) return layout;
  std::vector<char> is_waiting(limited.problem().edge_count(), 0);
  for (const SpareLink& spare : design.spare_links) {
    if (spare.edge >= 0 && spare.edge < limited.problem().edge_count()) is_waiting[spare.edge] = 1;
  }
  std::vector<char> is_taken(limited.state_count(), 0);
  std::vector<int> taken{kRoot};
  for (const int arc : layout.arcs) taken.push_back(limited.arc(arc).head);
  for (const int state : taken) is_taken[state] = 1;
  for (std::size_t next = 0; next < taken.size(); ++next) {
    for (const int index : limited.graph().out(taken[next])) {
      const LimitedArc& arc = limited.arc(index);
      if (!arc.is_top_link() || arc.head == kRoot ||
          std::exchange(is_waiting[limited.edge_of(index)], 0) == 0)
        continue;
      const bool is_idle = std::exchange(is_taken[arc.head], 1) == 0;
      (is_idle ? layout.arcs : layout.spares).push_back(index);
      if (is_idle) taken.push_back(arc.head);
    }
  }
  return layout;
}

}  // namespace tiernet::tree
