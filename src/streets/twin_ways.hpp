// Finds ways that run along one street: the halves of a dual carriageway, a pavement and its road, or two
// ways over one bridge. One digger cuts both, so one is no way round the other.
#pragma once

#include <vector>

#include "graph/undirected.hpp"
#include "streets/street_graph.hpp"

namespace tiernet::geo {

/// By edge: whether its way runs beside a preferred one, no more than `width` from it. A way leads from fork
/// to fork along the edges of `on_cycle`, so the legs of a hairpin bend are one way. `graph` has the edges of
/// `streets`, with all sources at `root`.
std::vector<bool> twin_ways(const StreetGraph& streets, const UndirectedGraph& graph, int root,
                            const std::vector<bool>& on_cycle, double width);

}  // namespace tiernet::geo
