// A tree of one level from any list of places and links, with flags for the root and the customers.
#pragma once

#include "io/places.hpp"
#include "io/read_choices.hpp"

namespace tiernet {

/// Whether a flag is given that only a tree takes.
bool asks_for_a_tree(const ReadChoices& choices);

/// The nodes and roots; the caller adds the edges. `attributes` are by place. Throws InputError.
TreeSpec pose_tree_nodes(const std::vector<Place>& places, const std::vector<GraphAttributes>& attributes,
                         ReadChoices& choices);

}  // namespace tiernet
