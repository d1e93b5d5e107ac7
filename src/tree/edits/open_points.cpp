#include "tree/edits/open_points.hpp"

#include <algorithm>
#include <deque>

#include "graph/lists.hpp"

namespace tiernet::tree {
namespace {

class Reopener {
 public:
  Reopener(const TreeProblem& problem, const Pins& pins, const TreeDesign& design)
      : problem_(problem),
        design_(design),
        built_(design.spare_links),
        spare_count_(static_cast<int>(built_.size())),
        kept_supplier_(problem.node_count(), kNoEdge),
        is_kept_(problem.edge_count()),
        is_needed_(problem.node_count()),
        supplier_(problem.node_count(), kNoEdge) {
    for (int i = 0; const TreeLink& link : design.links) {
      if (link.level == 0) built_.push_back({link.edge, link.from, link.to, design.link_sizes[i].type});
      ++i;
    }
    for (const TreeLink& link : pins.edits.keep_links) {
      if (link.level > 0) continue;
      kept_supplier_[link.to] = link.edge;
      is_kept_[link.edge] = is_needed_[link.to] = true;
    }
    for (const SpareLink& spare : pins.staying.spare_links) is_kept_[spare.edge] = true;
    for (const auto& [node, level] : design.facilities) is_needed_[node] = is_needed_[node] || level == 1;
    for (const auto& [node, level] : design.customers) is_needed_[node] = is_needed_[node] || level == 0;
  }

  std::optional<TreeDesign> run() {
    grow();
    std::vector<bool> is_link(built_.size());
    for (int needed = 0; needed < problem_.node_count(); ++needed) {
      for (int node = needed; is_needed_[needed] && supplier_[node] != kRootSupply;
           node = other_end(supplier_[node], node)) {
        if (supplier_[node] == kNoEdge) return std::nullopt;
        if (is_link[supplier_[node]]) break;
        is_link[supplier_[node]] = true;
      }
    }
    TreeDesign result = design_;
    result.links.clear();
    result.link_sizes.clear();
    result.spare_links.clear();
    for (int part = 0; part < std::ssize(built_); ++part) {
      const auto [edge, one, other, type] = built_[part];
      if (!is_link[part]) {
        result.spare_links.push_back(built_[part]);
        continue;
      }
      const int to = supplier_[other] == part ? other : one;
      result.links.push_back({edge, other_end(part, to), to, 0});
      result.link_sizes.push_back({type});
    }
    for (std::size_t i = 0; i < design_.links.size(); ++i) {
      if (design_.links[i].level == 0) continue;
      result.links.push_back(design_.links[i]);
      result.link_sizes.push_back(design_.link_sizes[i]);
    }
    return result;
  }

 private:
  static constexpr int kNoEdge = -1, kRootSupply = -2;

  int other_end(int part, int node) const { return built_[part].from + built_[part].to - node; }

  // Kept links go first, and so do the design's own. Anything else is used only where those do not reach.
  void grow() {
    const Lists incident = by_ends(built_, problem_.node_count());
    std::deque<std::pair<int, int>> offers;  // A node, and the part that would supply it.
    for (const int root : problem_.spec().roots) offers.emplace_back(root, kRootSupply);
    while (!offers.empty()) {
      const auto [node, supplier] = offers.front();
      offers.pop_front();
      if (supplier_[node] != kNoEdge) continue;
      supplier_[node] = supplier;
      for (const int part : incident[node]) {
        const int next = other_end(part, node), edge = built_[part].edge;
        const bool is_kept_way = kept_supplier_[next] == edge;
        const bool is_open = kept_supplier_[next] == kNoEdge && !is_kept_[edge] &&
                             (!problem_.edge(edge).oneway || problem_.edge(edge).to == next);
        if (is_kept_way || (is_open && part >= spare_count_ && built_[part].to == next)) {
          offers.emplace_front(next, part);
        } else if (is_open && std::ranges::count(problem_.spec().roots, next) == 0) {
          offers.emplace_back(next, part);
        }
      }
    }
  }

  const TreeProblem& problem_;
  const TreeDesign& design_;
  std::vector<SpareLink> built_;  // The spare links, and then the highest level's links.
  int spare_count_;
  std::vector<int> kept_supplier_;  // By node: an edge.
  std::vector<bool> is_kept_;       // By edge.
  std::vector<bool> is_needed_;     // By node, like the next.
  std::vector<int> supplier_;       // One of `built_`.
};

}  // namespace

std::optional<TreeDesign> with_kept_open_points(const TreeProblem& problem, const Pins& pins,
                                                const TreeDesign& design) {
  return Reopener(problem, pins, design).run();
}

}  // namespace tiernet::tree
