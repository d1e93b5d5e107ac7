// Who pays prices where. Near home, each customer has prices of their own. Further away, up to eight
// neighbours share one price for each unit of load, further still eight such groups do, and so on. The prices
// of a town then grow with n log n and not with n squared.
//
// A *family* is up to eight *members*, each a customer or a whole family, with a *region* of states. A member
// pays its own prices on the arcs into the region's states, from where its path last entered the region. The
// tails of those arcs that lie outside are the *rim*. Up to the rim it pays its share of its family's prices.
// The region of a parent holds the rims of its members, and the eldest family's rim is the root alone.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/stop.hpp"
#include "tree/bounds/load_ranges.hpp"
#include "tree/limits/lanes.hpp"

namespace tiernet::tree {

struct Family {
  struct Member {
    int terminal = -1;  ///< Its place among the states, if it is one.
    int family = -1;    ///< Otherwise this.
    double load = 0;
  };
  struct Way {
    int head = 0;  ///< A place among the states, like the next.
    int tail = 0;
    int arc = 0;
    int block = 0;          ///< Where the members' prices for the arc are kept.
    std::uint8_t open = 0;  ///< A bit for each member whose reach allows the arc.
  };

  /// A run of ways that form cycles. Those before `turn` lead towards their middle.
  struct Loop {
    int first = 0;
    int turn = 0;
    int last = 0;
  };

  std::vector<Member> members;
  Lanes loads{};            ///< By member, like the next two.
  Lanes lightest{};         ///< The least load of one of its customers.
  Lanes counts{};           ///< Of customers.
  std::vector<int> states;  ///< The region, and then the rim.
  int region_size = 0;
  /// The place of each state of the rim among the parent's; -1 for the root.
  std::vector<int> rim_in_parent;
  std::vector<Way> ways;  ///< Outside the loops, each comes after all those into its tail.
  std::vector<Loop> loops;
};

struct Families {
  /// Members before their parents, so the eldest is last. None if there is no terminal.
  std::vector<Family> all;
  std::vector<int> first_block;  ///< By arc, and one more. The blocks of an arc follow each other.
  std::vector<int> family_of_block;
};

/// Customers who are neighbours in the design with these arcs, which may be none, share a family. The regions
/// have about `blocks` arcs in all, or fewer if that covers everything. The result is empty if stopped.
Families form_families(const LimitedInstance& limited, const LoadRanges& ranges, std::span<const int> design,
                       long blocks, const Stop& stop);

}  // namespace tiernet::tree
