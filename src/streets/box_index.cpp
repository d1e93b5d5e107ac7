#include "streets/box_index.hpp"

namespace tiernet::geo {

BoxIndex::BoxIndex(const std::vector<Box>& boxes) {
  std::vector<Node> leaves;
  leaves.reserve(boxes.size());
  for (int i = 0; const Box& box : boxes) leaves.push_back({box, i++});
  nodes_.reserve(2 * leaves.size());
  if (!leaves.empty()) add_subtree(leaves.begin(), leaves.end());
}

void BoxIndex::add_subtree(Items first, Items last) {
  const std::size_t top = nodes_.size();
  nodes_.push_back(*first);
  if (last - first > 1) {
    Box all;
    for (auto leaf = first; leaf != last; ++leaf) {
      all.add(leaf->box.low);
      all.add(leaf->box.high);
    }
    nodes_[top] = {all};
    const auto axis = all.high.x - all.low.x > all.high.y - all.low.y ? &Point::x : &Point::y;
    const auto middle = first + (last - first) / 2;
    std::ranges::nth_element(first, middle, last, {},
                             [&](const Node& leaf) { return leaf.box.low.*axis + leaf.box.high.*axis; });
    add_subtree(first, middle);
    add_subtree(middle, last);
  }
  nodes_[top].end = static_cast<int>(nodes_.size());
}

std::vector<int> BoxIndex::meeting(const Box& box) const {
  std::vector<int> found;
  any_of([&](const Box& other) { return box.meets(other); },
         [&](int item) {
           found.push_back(item);
           return false;
         });
  std::ranges::sort(found);
  return found;
}

}  // namespace tiernet::geo
