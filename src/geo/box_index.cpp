#include "geo/box_index.hpp"

#include <cpl_conv.h>
#include <cpl_quad_tree.h>

#include <bit>
#include <cstdint>

namespace tiernet::geo {
namespace {

CPLRectObj rectangle(const Box& box) {
  return {box.low.x, box.low.y, box.high.x, box.high.y};
}

}  // namespace

BoxIndex::BoxIndex(const std::vector<Box>& boxes) {
  if (boxes.empty()) return;
  Box all;
  for (const Box& box : boxes) {
    all.add(box.low);
    all.add(box.high);
  }
  const CPLRectObj bounds = rectangle(all.grown(1));
  CPLQuadTree* tree = CPLQuadTreeCreate(&bounds, nullptr);
  tree_.reset(tree, CPLQuadTreeDestroy);
  // A fixed depth, because splitting full buckets never ends where many boxes coincide.
  CPLQuadTreeSetMaxDepth(tree, std::clamp(static_cast<int>(std::log2(all.size() + 1)) - 3, 1, 20));
  for (std::uintptr_t i = 0; i < boxes.size(); ++i) {
    const CPLRectObj item = rectangle(boxes[i]);
    CPLQuadTreeInsertWithBounds(tree, std::bit_cast<void*>(i), &item);
  }
}

std::vector<int> BoxIndex::meeting(const Box& box) const {
  if (!tree_) return {};
  const CPLRectObj area = rectangle(box);
  int count = 0;
  void** items = CPLQuadTreeSearch(static_cast<const CPLQuadTree*>(tree_.get()), &area, &count);
  std::vector<int> found(count);
  for (int i = 0; i < count; ++i) found[i] = static_cast<int>(std::bit_cast<std::uintptr_t>(items[i]));
  CPLFree(static_cast<void*>(items));
  std::ranges::sort(found);
  return found;
}

}  // namespace tiernet::geo
