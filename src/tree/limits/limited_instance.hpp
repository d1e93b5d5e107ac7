// A tree problem with limits, as the engine sees it. A *state* is a node on a level, or a customer's being
// dealt with (a *terminal*). A design picks one arc into each state that it uses, so that all hang from the
// root.
#pragma once

#include <span>
#include <vector>

#include "tree/goals/terms.hpp"
#include "tree/layering.hpp"
#include "tree/limits/catalogue.hpp"
#include "tree/topology.hpp"

namespace tiernet::tree {

using steiner::kRoot;
inline constexpr int kNoArc = -1;

struct LimitedArc {
  double cost = 0;    ///< Whatever its size, with a trench that no level could share. Or a customer's worth.
  double length = 0;  ///< What the costs of its size are multiplied by: 1 for a facility.
  int tail = 0;
  int head = 0;
  int trench = -1;       ///< Its edge, if that has a trench cost which levels may share.
  int reverse = kNoArc;  ///< The link that runs the other way on the same edge and level.
  std::uint8_t catalogue = 0;
  std::uint8_t level = 0;
  ArcMeaning::Kind kind = ArcMeaning::Kind::link;

  bool is_link() const { return kind == ArcMeaning::Kind::link; }
  bool is_top_link() const { return is_link() && level == 0; }
  bool is_facility() const { return kind == ArcMeaning::Kind::facility; }
  bool leaves_out() const { return kind == ArcMeaning::Kind::leave_out; }
};

class LimitedInstance {
 public:
  /// Both must outlive this.
  LimitedInstance(const TreeProblem& problem, const CostScale& scale);

  /// Sets what the arcs cost that leave a customer out. At first they cost the prizes.
  void set_terms(Terms terms);
  const Terms& terms() const { return terms_; }

  const TreeProblem& problem() const { return problem_; }
  const Layering& layering() const { return layering_; }
  const steiner::Instance& layered() const { return layering_.instance(); }
  const Digraph& graph() const { return layered().graph; }
  bool may_lie_in_ring(const LimitedArc& arc) const { return arc.is_top_link() && problem_.is_protected(); }
  int state_count() const { return graph().node_count(); }
  int arc_count() const { return graph().arc_count(); }
  const LimitedArc& arc(int index) const { return arcs_[index]; }
  int edge_of(int link) const { return layering_.meaning(link).edge; }
  /// The arcs into a state that a design could use, cheapest first.
  std::span<const int> ways_into(int state) const { return ways_into_[state]; }
  bool is_usable(int arc) const { return usable_[arc] != 0; }

  std::span<const Catalogue> catalogues() const { return catalogues_; }
  const Catalogue& catalogue(const LimitedArc& arc) const { return catalogues_[arc.catalogue]; }
  static int link_catalogue(int level) { return 2 * level + 1; }
  static int facility_catalogue(int fed_level) { return 2 * fed_level; }
  const Catalogue& links_of(int level) const { return catalogues_[link_catalogue(level)]; }
  const Catalogue& facilities_feeding(int level) const { return catalogues_[facility_catalogue(level)]; }

  std::span<const int> terminals() const { return layered().terminals; }
  bool is_terminal(int state) const { return layered().is_terminal(state); }
  /// Every terminal is a customer, but for the end of a trunk path.
  bool is_customer(int state) const { return is_customer_[state] != 0; }
  /// The node of a customer's terminal.
  int customer_node(int terminal) const { return layering_.meaning(graph().in(terminal).first).node; }
  /// Of a customer's terminal; 0 for every other state.
  double load(int state) const { return load_[state]; }
  /// The arc that leaves a terminal out, if it has a prize.
  int way_out(int terminal) const { return way_out_[terminal]; }
  double prize(int terminal) const { return problem_.node(customer_node(terminal)).prize.value_or(0); }
  /// What leaving a terminal out costs on these terms; infinite if it has no prize.
  double worth(int terminal, const Terms& terms) const {
    return way_out(terminal) == kNoArc ? kNoLimit : terms.worth(prize(terminal), load(terminal));
  }
  bool has_prizes() const { return has_prizes_; }
  double total_prize() const { return total_prize_; }
  /// The problem's reach, or less where a drop that does not depend on the load amounts to one.
  double reach(int level) const { return reach_[level]; }
  double total_load() const { return total_load_; }
  double trench_cost(const LimitedArc& arc) const {
    return arc.trench < 0 ? 0 : problem_.edge(arc.trench).trench_cost;
  }
  /// With its trench, in its cheapest size, carrying nothing.
  double least_cost(const LimitedArc& arc) const;
  /// What entering every state by its first way would cost. It gives steps and penalties their scale.
  double cost_of_first_ways() const;

 private:
  void describe_arcs();
  void find_usable_arcs();

  const TreeProblem& problem_;
  Layering layering_;
  std::vector<Catalogue> catalogues_;
  std::vector<LimitedArc> arcs_;
  std::vector<char> usable_;
  Lists ways_into_;
  std::vector<char> is_customer_;
  std::vector<double> load_;
  std::vector<double> reach_;
  std::vector<int> way_out_;
  double total_load_ = 0;
  double total_prize_ = 0;
  bool has_prizes_ = false;
  Terms terms_;
};

/// Whether two levels could pay for one trench along this edge.
bool has_shared_trench(const TreeEdge& edge);

}  // namespace tiernet::tree
