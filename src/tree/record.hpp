#pragma once

#include "core/record.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::tree {

using Record = tiernet::Record<TreeProblem, TreeDesign>;

}  // namespace tiernet::tree
