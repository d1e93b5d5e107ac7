#pragma once

#include "core/random.hpp"
#include "mesh/instance.hpp"

namespace tiernet::mesh {

/// Hubs and links, on which every demand takes its cheapest path. Only for problems with no capacities.
struct Layout {
  std::vector<int> hubs;
  std::vector<int> links;
};

/// Records the layout if it connects every demand and is the best so far. A stop may keep it from that.
void record_layout(const Instance& instance, const Layout& layout, MeshRecord& record, const Stop& stop);

/// Drops, adds and swaps links and moves hubs while that pays, for at most about `work` looks at a link. It
/// only brings in what the guide uses at all.
void improve_layout(const Instance& instance, Layout layout, const Guide& guide, long work, Random& random,
                    MeshRecord& record, const Stop& stop);

}  // namespace tiernet::mesh
