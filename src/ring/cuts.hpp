// Inequalities that every ring in the formulation's scope keeps. b(S) is the sum of x on the edges that leave
// the set S, and p(S) a Support::Presence.
#pragma once

#include "core/random.hpp"
#include "ring/support.hpp"

namespace tiernet::ring {

/// x(i to j) <= y(i), and the same for all edges from i into one group (Fischetti, Salazar and Toth 1997).
void separate_fans(Support& support, mip::CutSelection& cuts);

/// b(S) >= 2 (p(S) + p(not S) - 1), b(S) >= 2 z(i, j) for i in S and j outside, and b(S) >= 2 (y(i) - r(S)).
/// It finds one at every whole point that has several cycles.
void separate_subtours(Support& support, Random& random, const Stop& stop, mip::CutSelection& cuts);

/// Blossoms, exactly (Letchford, Reinelt and Theis 2008), and combs as the blossoms of shrunken graphs:
/// b(H) + sum b(T) >= 1 - t + 2 sum (p(T in H) + p(T outside H)), for an odd number t > 1 of disjoint teeth
/// T.
void separate_combs(Support& support, Random& random, const Stop& stop, mip::CutSelection& cuts);

/// What makes z the product of y: its bounds by y and x, and the size limits times y(i) and 1 - y(i).
void separate_products(Support& support, mip::CutSelection& cuts);

/// Paper A's star and clique facets, for three nodes and grown greedily from there.
void separate_triangles(Support& support, const Stop& stop, mip::CutSelection& cuts);

}  // namespace tiernet::ring
