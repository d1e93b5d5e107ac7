// A lower bound on a tree problem, in a form that can be verified without trusting the solver. The
// mathematics is in docs/certificates.md.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace tiernet {

/// With n nodes and L levels, node v on level k is the state `k * n + v`, its being served as a customer is
/// `L * n + v`, and the end of the trunk path is `(L + 1) * n`. Amounts are in ticks.
struct Duals {
  /// A nest of cuts around one state: how far each listed state lies from it. All others lie `depth` away.
  struct Moat {
    int around = 0;
    std::int64_t depth = 0;
    std::vector<int> states;
    std::vector<std::int64_t> distances;
  };
  struct Price {
    int at = 0;
    std::int64_t amount = 0;
  };

  std::vector<Moat> moats;
  std::vector<Price> dead_ends;  ///< By state: on being supplied without passing anything on.
  std::vector<Price> entries;    ///< By node: on a second link in, under `strict_tree`.
  std::vector<Price> forks;      ///< By node: on a branch of the trunk path. At n: on a second start.
};

/// Trenches are bounded apart, as a tree of one level. Some of the other costs may count with them.
/// `certify` uses ArcPrices instead, but such certificates stay valid.
struct TrenchDuals {
  /// Each edge's least cost counts with its trench, and not with its links.
  bool takes_cheapest_level = false;
  int prize_percent = 0;  ///< This much of each prize counts here.
  Duals duals;
};

/// What customers pay on arcs, for a bound that knows of capacities, reach, shared trenches and types.
struct ArcPrices {
  struct Family {
    /// The state of a customer or of the trunk path's end, or -1 less an earlier family.
    std::vector<int> members;
    std::vector<int> region;  ///< States.
    std::vector<int> arcs;
    std::vector<std::int64_t> prices;  ///< For each arc, one for each member.
  };
  struct Row {
    int around = 0;  ///< Of a cut.
    std::int64_t amount = 0;
    std::vector<int> arcs;
  };

  std::vector<Family> families;
  std::vector<Row> cuts;
  std::vector<Row> exclusive_arcs;
  std::vector<Row> exclusive_routes;
};

struct TreeCertificate {
  double bound = 0;  ///< What it claims to prove.
  int scale = 0;     ///< A cost of 1 is two to this power in ticks.
  Duals links;
  std::optional<TrenchDuals> trenches;
  std::optional<ArcPrices> prices;      ///< A second proof. The better one counts.
  std::optional<std::string> checksum;  ///< Reveals damage. No proof rests on it.
};

/// Of everything in the certificate but its own checksum.
std::string checksum_of(const TreeCertificate& certificate);

}  // namespace tiernet
