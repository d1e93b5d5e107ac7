#pragma once

#include <vector>

#include "tiernet/tree.hpp"

namespace tiernet::tree {

/// By node: some optimum has no facility there. Without its facilities a junction is plain on every level,
/// and the reductions can remove it. Only for problems without limits; with `strict_tree` or a trunk path it
/// finds none.
///
/// A facility in a dead end with no customer may as well stand at the dead end's mouth, if that is no dearer.
/// One along a street with no junction or customer may slide to one of the street's ends, if those are no
/// dearer and no link costs more on a lower level. With more than three levels, two steps at one node can be
/// torn between the two ends, so only dead ends are found.
std::vector<char> needless_sites(const TreeProblem& problem);

}  // namespace tiernet::tree
