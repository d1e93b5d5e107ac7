#include "tree/edits/edited_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_set>
#include <utility>

#include "core/display.hpp"
#include "tree/resources.hpp"

namespace tiernet::tree {

class EditedProblem::Builder {
 public:
  Builder(EditedProblem& edited, const Pins& pins)
      : edited_(edited),
        original_(edited.original_),
        pins_(pins),
        levels_(original_.level_count()),
        spec_(original_.spec()),
        sizes_(original_.sizes()),
        goals_(original_.goals()),
        supplier_(state(original_.node_count(), 0), kAnySupplier) {}

  TreeProblem run(double share) {
    const Edits& edits = pins_.edits;
    for (const TreeLink& link : edits.forbid_links) spec_.edges[link.edge].cost[link.level] = kNotAllowed;
    for (const auto& [node, level] : edits.forbid_facilities) facility_cost(node, level) = kNotAllowed;
    for (const TreeLink& link : edits.keep_links) keep(link.to, link.level, link.edge);
    for (const auto& [node, level] : edits.keep_facilities) keep(node, level, kOwnFacility);
    for (const SpareLink& spare : pins_.staying.spare_links) pay_for_edge(spare.edge);
    replace_far_areas();
    if (pins_.change_cost > 0) charge_changes(share * pins_.change_cost, (1 - share) * pins_.change_cost);
    edited_.is_over_budget_ = edited_.paid_in_advance_ > with_tolerance(goals_.budget);
    goals_.budget = std::max(0.0, goals_.budget - edited_.paid_in_advance_);
    for (const TreeCustomer& customer : pins_.keep_customers) keep(customer);
    anchor_kept_states();
    for (int edge = 0; edge < original_.edge_count(); ++edge) close_other_entries(edge);
    make_ids_unique();
    // Cutting a new edge is no worse than cutting the real one beside it.
    goals_.reliable.resize(original_.edge_count());
    goals_.reliable.resize(spec_.edges.size(), true);
    return {std::move(spec_), std::move(sizes_), std::move(goals_)};
  }

 private:
  static constexpr int kOwnFacility = -1, kAnySupplier = -2;
  enum class Way : std::uint8_t { both, outward, inward };

  std::size_t state(int node, int level) const { return static_cast<std::size_t>(node) * levels_ + level; }
  bool is_trunk(int level) const { return level == 0 && spec_.trunk_path; }
  bool may_turn(int level) const { return level == 0 && original_.is_protected(); }

  double& facility_cost(int node, int level) {
    std::vector<double>& own = spec_.nodes[node].facility_cost;
    if (own.empty()) own = spec_.facility_cost;
    own.resize(levels_ - 1);
    return own[level - 1];
  }

  int add_node(std::string id) {
    TreeNode& node = spec_.nodes.emplace_back();
    node.id = std::move(id);
    node.load = 0;
    node.facility_cost.assign(levels_ - 1, kNotAllowed);
    return static_cast<int>(spec_.nodes.size()) - 1;
  }

  // On no level yet.
  int add_free_edge(int from, int to, bool oneway) {
    spec_.edges.push_back({from, to, std::vector(levels_, kNotAllowed), oneway, 0, 0, ""});
    return static_cast<int>(spec_.edges.size()) - 1;
  }

  void add_stand_in(int node, int level, std::optional<double> prize = {}) {
    const int customer = add_node(fmt::format("{} (kept on {})", spec_.nodes[node].id, spec_.levels[level]));
    spec_.nodes[customer].level = level;
    spec_.nodes[customer].prize = prize;
    const int drop = add_free_edge(node, customer, true);
    spec_.edges[drop].cost[level] = 0;
    edited_.stand_in_links_.push_back({drop, node, customer, level});
  }

  void pay_for_edge(int index) {
    TreeEdge& edge = spec_.edges[index];
    edited_.paid_in_advance_ += std::exchange(edge.cost[0], 0) + std::exchange(edge.trench_cost, 0);
  }

  void replace_far_areas() {
    const FarAreas& far = pins_.far;
    edited_.far_parts_ = far.parts;
    edited_.paid_in_advance_ += far.cost;
    for (const TreeLink& link : far.parts.links)
      edited_.paid_in_advance_ += std::exchange(spec_.edges[link.edge].trench_cost, 0);
    for (const TreeCustomer& customer : far.parts.customers) {
      spec_.nodes[customer.node].level.reset();
      spec_.nodes[customer.node].prize.reset();
    }
    for (int i = 0; const auto& [node, level] : far.parts.facilities) {
      add_stand_in(node, level - 1);
      spec_.nodes.back().load = far.loads[i++];
    }
    goals_.min_served_load = std::max(0.0, goals_.min_served_load - far.hidden_load);
  }

  void keep(int node, int level, int edge) {
    const auto conflict = [&](std::string_view cause) {
      return InputError(fmt::format("cannot keep {} as the supplier of {} on {}: {}",
                                    edge == kOwnFacility ? "the facility" : fmt::format("edge {}", edge),
                                    in_quotes(original_.node(node).id), in_quotes(spec_.levels[level]),
                                    cause));
    };
    const int earlier = std::exchange(supplier_[state(node, level)], edge);
    if (earlier == edge) return;
    if (earlier != kAnySupplier) throw conflict("another supplier of it is kept too");
    if ((edge == kOwnFacility ? facility_cost(node, level) : spec_.edges[edge].cost[level]) == kNotAllowed)
      throw conflict("it is forbidden or not allowed");
    if (is_trunk(level)) std::erase(spec_.trunk_path->from, node);
    if (level == 0 &&
        (is_trunk(0) ? spec_.trunk_path->from.empty() : std::ranges::count(spec_.roots, node) > 0))
      throw conflict("that node is a source");
    if (level > 0 && edge != kOwnFacility) facility_cost(node, level) = kNotAllowed;
    if (may_turn(level) && !is_trunk(level)) pay_for_edge(edge);
  }

  void keep(const TreeCustomer& customer) {
    const auto [node, level] = customer;
    if (!level) edited_.paid_in_advance_ += original_.node(node).prize.value_or(0);
    spec_.nodes[node].prize.reset();
    spec_.nodes[node].level = level;
    if (level && !needs_stand_in(node, *level)) return;
    spec_.nodes[node].level.reset();
    edited_.settled_customers_.push_back(customer);
    if (!level) return;
    add_stand_in(node, *level);
    spec_.nodes.back().load = original_.node(node).load;
  }

  // A customer would take a higher level where there is one. A stand-in cannot, but its link needs a type.
  bool needs_stand_in(int node, int level) const {
    bool has_higher = level > 0 && supplier_[state(node, level)] == kOwnFacility;
    for (int higher = 0; higher < level; ++higher)
      has_higher = has_higher || supplier_[state(node, higher)] != kAnySupplier;
    const auto types = original_.link_types(level);
    return has_higher && (types.empty() || cheapest_type(types, original_.node(node).load) >= 0);
  }

  void charge_changes(double for_adding, double for_removing) {
    std::vector<double> surcharge(supplier_.size(), for_adding);
    for (const auto& [node, level] : pins_.standing) surcharge[state(node, level)] = -for_removing;
    for (int level = 1; level < levels_; ++level) {
      // The cheapest type's cost moves to the sites, so that more can be taken off there.
      const auto types = original_.facility_types(level - 1);
      const double least = types.empty() ? 0 : std::ranges::min(types, {}, &FacilityType::cost).cost;
      for (std::size_t type = 0; type < types.size(); ++type)
        sizes_.facility_types[level - 1][type].cost -= least;
      for (int node = 0; node < original_.node_count(); ++node) {
        const double full = facility_cost(node, level) + least;
        const double charged =
            full + (supplier_[state(node, level)] == kOwnFacility ? 0 : surcharge[state(node, level)]);
        facility_cost(node, level) = std::max(0.0, charged);
        if (charged < full) edited_.paid_in_advance_ += std::min(full, for_removing);
        if (charged < 0 && !is_trunk(level - 1)) add_stand_in(node, level - 1, -charged);
      }
    }
  }

  // The node and level that the kept supplier of a state draws from.
  std::pair<int, int> upstream(int node, int level) const {
    const int edge = supplier_[state(node, level)];
    if (edge == kOwnFacility) return {node, level - 1};
    return {original_.edge(edge).from + original_.edge(edge).to - node, level};
  }

  // By node: the level, if it is a customer that must be served and has just one to take.
  std::vector<std::optional<int>> forced_levels() {
    std::vector<bool> has_supplier(supplier_.size());
    for (const int source : is_trunk(0) ? spec_.trunk_path->from : spec_.roots)
      has_supplier[state(source, 0)] = true;
    for (int index = 0; index < original_.edge_count(); ++index) {
      const TreeEdge& edge = spec_.edges[index];
      for (int level = 0; level < levels_; ++level) {
        if (edge.cost[level] != kNotAllowed)
          has_supplier[state(edge.to, level)] = has_supplier[state(edge.from, level)] = true;
      }
    }
    std::vector<std::optional<int>> forced(original_.node_count());
    for (int node = 0; node < original_.node_count(); ++node) {
      if (!spec_.nodes[node].prize) forced[node] = spec_.nodes[node].level;
      for (int level = 0; level < forced[node].value_or(0); ++level) {
        if (has_supplier[state(node, level)]) forced[node].reset();
      }
    }
    return forced;
  }

  void anchor_kept_states() {
    const std::vector<std::optional<int>> forced = forced_levels();
    std::vector<std::pair<int, int>> kept;
    std::vector<bool> is_drawn_on(supplier_.size()), is_anchored(supplier_.size());
    for (int node = 0; node < original_.node_count(); ++node) {
      for (int level = 0; level < levels_; ++level) {
        if (supplier_[state(node, level)] == kAnySupplier || is_trunk(level)) continue;
        kept.emplace_back(node, level);
        const auto [from, above] = upstream(node, level);
        is_drawn_on[state(from, above)] = true;
      }
    }
    const auto anchor = [&](int node, int level) {
      if (is_anchored[state(node, level)]) return;
      if (forced[node] != level) add_stand_in(node, level);
      while (!is_anchored[state(node, level)]) {
        is_anchored[state(node, level)] = true;
        if (supplier_[state(node, level)] != kAnySupplier && !may_turn(level))
          std::tie(node, level) = upstream(node, level);
      }
    };
    // The ends of kept branches first, since each holds all that is kept on its way.
    for (const auto& [node, level] : kept) {
      if (!is_drawn_on[state(node, level)]) anchor(node, level);
    }
    for (const auto& [node, level] : kept) {
      anchor(node, level);
      if (may_turn(level)) anchor(upstream(node, level).first, level);
    }
  }

  bool may_enter(int edge, int node, int level) const {
    const int kept = supplier_[state(node, level)];
    return kept == kAnySupplier || kept == edge || may_turn(level);
  }

  void close_other_entries(int index) {
    TreeEdge& edge = spec_.edges[index];
    if (edge.from == edge.to) return;
    bool has_forward = false, has_backward = false, is_symmetric = true;
    for (int level = 0; level < levels_; ++level) {
      const auto is_open = [&](int from, int to) {
        return may_enter(index, to, level) && (supplier_[state(from, level)] != index || may_turn(level));
      };
      const bool forward = is_open(edge.from, edge.to),
                 backward = !edge.oneway && is_open(edge.to, edge.from);
      if (!forward && !backward) edge.cost[level] = kNotAllowed;
      if (edge.cost[level] == kNotAllowed) continue;
      has_forward = has_forward || forward;
      has_backward = has_backward || backward;
      is_symmetric = is_symmetric && forward && backward;
    }
    if (has_backward && !has_forward) std::swap(edge.from, edge.to);
    edge.oneway = edge.oneway || has_forward != has_backward;
    const bool needs_gates = !edge.oneway && !is_symmetric;
    add_gate(index, &TreeEdge::from, needs_gates);
    add_gate(index, &TreeEdge::to, needs_gates);
  }

  // Only if a level needs one.
  void add_gate(int edge, int TreeEdge::*end, bool closes_ways) {
    const int node = spec_.edges[edge].*end;
    const bool is_stand_in = is_trunk(0) && supplier_[state(node, 0)] == edge;
    const auto way_of = [&](int level) {
      if (!closes_ways || may_turn(level) || spec_.edges[edge].cost[level] == kNotAllowed) return Way::both;
      if (supplier_[state(node, level)] == edge) return Way::inward;
      return may_enter(edge, node, level) ? Way::both : Way::outward;
    };
    bool is_needed = is_stand_in;
    for (int level = 0; level < levels_; ++level) is_needed = is_needed || way_of(level) != Way::both;
    if (!is_needed) return;
    const int gate = add_node(fmt::format("{} (on edge {})", spec_.nodes[node].id, edge));
    if (is_stand_in) spec_.nodes[gate].level = 0;
    spec_.edges[edge].*end = gate;
    Gate& entry = edited_.gates_[gate] = {node, {}};
    std::map<Way, int> edge_of_way;
    for (int level = 0; level < levels_; ++level) {
      const Way way = way_of(level);
      if (!edge_of_way.contains(way))
        edge_of_way[way] = way == Way::inward ? add_free_edge(gate, node, true)
                                              : add_free_edge(node, gate, way == Way::outward);
      entry.edges.push_back(edge_of_way[way]);
      if (spec_.edges[edge].cost[level] != kNotAllowed) spec_.edges[entry.edges.back()].cost[level] = 0;
    }
  }

  void make_ids_unique() {
    std::unordered_set<std::string_view> taken(spec_.nodes.size());
    for (TreeNode& node : spec_.nodes) {
      while (!taken.insert(node.id).second) node.id += '\'';
    }
  }

  EditedProblem& edited_;
  const TreeProblem& original_;
  const Pins& pins_;
  int levels_;
  TreeSpec spec_;
  TreeSizes sizes_;
  TreeGoals goals_;
  std::vector<int> supplier_;  // By state: the edge that must supply it, or one of the two constants.
};

EditedProblem::EditedProblem(const TreeProblem& original, const Pins& pins, double share)
    : original_(original) {
  problem_ = Builder(*this, pins).run(share);
}

}  // namespace tiernet::tree
