#include "report/open_points.hpp"

#include <algorithm>
#include <numeric>

#include "graph/union_find.hpp"

namespace tiernet {

std::vector<bool> open_points(const TreeProblem& problem, const TreeDesign& design) {
  UnionFind joined(problem.node_count());
  for (const int root : problem.spec().roots) joined.unite(root, problem.spec().roots.front());
  for (const TreeLink& link : design.links) {
    if (link.level == 0) joined.unite(link.from, link.to);
  }
  // The longest link of a stretch comes last and gets the point, which a map can then show clear of others.
  std::vector<int> order(design.spare_links.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int i) { return problem.edge(design.spare_links[i].edge).length; });
  std::vector<bool> is_open(order.size());
  for (const int i : order) is_open[i] = !joined.unite(design.spare_links[i].from, design.spare_links[i].to);
  return is_open;
}

}  // namespace tiernet
