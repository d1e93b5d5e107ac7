// Verifies and prices a design, with no code of any solver.
//
// A "state" is a node on a level. Each link and facility supplies one state from another, so a valid design
// is a forest of states, rooted at the sources. One pass down it finds what is supplied. check_limits.cpp
// then adds up loads, lengths and drops, and check_protection.cpp cuts each edge. Time and memory are linear
// in the states and the design, except that a ring with a one-way edge takes time in the square of its links.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "core/display.hpp"
#include "core/inspection.hpp"
#include "tiernet/tree.hpp"
#include "tree/check_limits.hpp"

namespace tiernet {
namespace {

using checking::kNone;

class Checker : Inspection {
 public:
  Checker(const TreeProblem& problem, const TreeDesign& design)
      : Inspection(NetworkView(problem.spec())),
        problem_(problem),
        spec_(problem.spec()),
        design_(design),
        levels_(problem.level_count()),
        dug_(problem.edge_count()) {
    supplies_at_.assign(static_cast<std::size_t>(problem.node_count()) * levels_, kNone);
  }

  CheckResult run() {
    count_sizes(design_.link_sizes, design_.links.size(), "link");
    count_sizes(design_.facility_sizes, design_.facilities.size(), "facility");
    take_links();
    take_spare_links();
    take_facilities();
    take_customers();
    const std::vector<int> sources = spec_.trunk_path      ? trunk_start()
                                     : spec_.roots.empty() ? open_start()
                                                           : spec_.roots;
    if (spec_.strict_tree) check_strict_tree(sources);
    build_forest(sources);
    trace_supply();
    serve_customers();
    const checking::TracedForest forest{supplies_,
                                        top_down_,
                                        served_,
                                        spare_links_,
                                        [&](const Supply& supply) { return supplier_name(supply); },
                                        [&](const SpareLink& spare) { return spare_name(spare); }};
    const checking::Rings rings = checking::find_rings(problem_, forest);
    checking::check_limits(problem_, forest, rings, *this);
    checking::check_cuts(problem_, forest, rings, *this);
    check_budget();
    check_served_load();
    for (const double prize : lost_prizes_) pay(prize);
    return finish(design_);
  }

 private:
  using Supply = checking::SuppliedState;

  bool is_node(int node) const { return node >= 0 && node < problem_.node_count(); }
  bool is_level(int level) const { return level >= 0 && level < levels_; }
  std::string level_name(int level) const { return in_quotes(spec_.levels[level]); }
  std::string link_name(const TreeLink& link) const {
    return fmt::format("the {} link from {} to {} (edge {})", level_name(link.level), node_name(link.from),
                       node_name(link.to), link.edge);
  }
  std::string spare_name(const SpareLink& spare) const {
    return fmt::format("the spare link between {} and {} (edge {})", node_name(spare.from),
                       node_name(spare.to), spare.edge);
  }
  std::string facility_name(int node, int level) const {
    return fmt::format("the facility at {} that feeds {}", node_name(node), level_name(level));
  }
  std::string supplier_name(const Supply& supply) const {
    if (supply.link) return link_name(*supply.link);
    return supply.level == 0 ? "the source there" : facility_name(supply.node, supply.level);
  }
  int& supply_at(int node, int level) {
    return supplies_at_[static_cast<std::size_t>(node) * levels_ + level];
  }
  int live_supply_at(int node, int level) {
    const int index = supply_at(node, level);
    return index != kNone && supplies_[index].live ? index : kNone;
  }

  void count_sizes(const std::vector<PartSize>& sizes, std::size_t parts, std::string_view part) {
    if (!sizes.empty() && sizes.size() != parts)
      report("bad-index", "{}_sizes has {} entries, but needs {}: one per {}", part, sizes.size(), parts,
             part);
  }
  static std::optional<int> stated_type(const std::vector<PartSize>& sizes, std::size_t index) {
    return index < sizes.size() ? sizes[index].type : std::nullopt;
  }

  template <class Name>
  bool lies_on_its_edge(const TreeLink& link, std::string_view list, std::size_t index, const Name& name) {
    if (link.edge < 0 || link.edge >= problem_.edge_count()) {
      report("bad-index", "{}[{}] names edge {}, but there are {} edges, numbered from 0", list, index,
             link.edge, problem_.edge_count());
      return false;
    }
    if (!is_node(link.from) || !is_node(link.to) || !is_level(link.level)) {
      report("bad-index", "{}[{}] names a node or a level that does not exist", list, index);
      return false;
    }
    const TreeEdge& edge = problem_.edge(link.edge);
    if (std::minmax(link.from, link.to) != std::minmax(edge.from, edge.to)) {
      report("wrong-ends", "{} is not on that edge, which joins {} and {}", name(), node_name(edge.from),
             node_name(edge.to));
      return false;
    }
    if (link.from == link.to) report("self-loop", "{} is a self-loop", name());
    return link.from != link.to;
  }

  void dig(int edge) {
    if (!dug_[edge]) pay(problem_.edge(edge).trench_cost);
    dug_[edge] = true;
  }

  void take_links() {
    for (std::size_t i = 0; i < design_.links.size(); ++i) {
      const TreeLink& link = design_.links[i];
      if (!lies_on_its_edge(link, "links", i, [&] { return link_name(link); })) continue;
      const TreeEdge& edge = problem_.edge(link.edge);
      if (edge.oneway && link.from != edge.from) {
        report("oneway", "{} runs against a one-way edge", link_name(link));
      }
      if (edge.cost[link.level] == kNotAllowed) {
        report("link-not-allowed", "{} is not allowed on that level", link_name(link));
      } else {
        pay(edge.cost[link.level]);
      }
      dig(link.edge);
      links_.push_back(&link);
    }
  }

  void take_spare_links() {
    if (design_.spare_links.empty()) return;
    if (!problem_.is_protected())
      report("spare-link", "the design has spare links, but the problem has no max_cut_load");
    std::vector<bool> taken(problem_.edge_count());
    for (const TreeLink* link : links_) {
      if (link->level == 0) taken[link->edge] = true;
    }
    for (std::size_t i = 0; i < design_.spare_links.size(); ++i) {
      const SpareLink& spare = design_.spare_links[i];
      const auto name = [&] { return spare_name(spare); };
      if (!lies_on_its_edge({spare.edge, spare.from, spare.to, 0}, "spare_links", i, name)) continue;
      if (const double cost = problem_.edge(spare.edge).cost[0]; cost == kNotAllowed) {
        report("link-not-allowed", "{} is not allowed on {}", name(), level_name(0));
      } else {
        pay(cost);
      }
      dig(spare.edge);
      if (taken[spare.edge]) {
        report("spare-link", "{} shares its edge with another {} link", name(), level_name(0));
      } else {
        taken[spare.edge] = true;
        spare_links_.push_back(spare);
      }
    }
  }

  void take_facilities() {
    for (std::size_t i = 0; i < design_.facilities.size(); ++i) {
      const TreeFacility& facility = design_.facilities[i];
      if (!is_node(facility.node) || !is_level(facility.level)) {
        report("bad-index", "facilities[{}] names a node or a level that does not exist", i);
        continue;
      }
      const double cost =
          facility.level == 0 ? kNotAllowed : problem_.facility_cost(facility.node, facility.level - 1);
      if (cost == kNotAllowed) {
        report("facility-not-allowed", "{} is not allowed{}", facility_name(facility.node, facility.level),
               facility.level == 0 ? ": no level lies above that one" : "");
      } else {
        pay(cost);
      }
      if (facility.level > 0)
        facilities_.push_back(
            {.node = facility.node, .level = facility.level, .type = stated_type(design_.facility_sizes, i)});
    }
  }

  void take_customers() {
    listed_.assign(problem_.node_count(), nullptr);
    for (std::size_t i = 0; i < design_.customers.size(); ++i) {
      const TreeCustomer& customer = design_.customers[i];
      if (!is_node(customer.node) || !is_level(customer.level.value_or(0))) {
        report("bad-index", "customers[{}] names a node or a level that does not exist", i);
      } else if (!problem_.node(customer.node).level) {
        report("not-a-customer", "{} is listed as a customer, but has no level", node_name(customer.node));
      } else if (listed_[customer.node]) {
        report("duplicate-customer", "customer {} is listed twice", node_name(customer.node));
      } else {
        listed_[customer.node] = &customer;
      }
    }
  }

  // A path without links leaves its one node unnamed: it is the one on which the design depends most.
  std::vector<int> linkless_trunk_start(const std::vector<bool>& may_end) {
    std::vector<bool> steps_down(problem_.node_count());
    for (const Supply& facility : facilities_) {
      if (facility.level == 1) steps_down[facility.node] = true;
    }
    const auto need = [&](int node) {
      const TreeNode& item = problem_.node(node);
      if (steps_down[node] || (listed_[node] && listed_[node]->level == 0)) return kNoLimit;
      return item.level && !listed_[node] ? item.prize.value_or(std::numeric_limits<double>::max()) : 0;
    };
    int start = kNone;
    for (const int node : spec_.trunk_path->from) {
      if (may_end[node] && (start == kNone || need(node) > need(start))) start = node;
    }
    if (start != kNone) return {start};
    report("trunk-path", "there are no {} links, and no node is both a start and an end of the trunk path",
           level_name(0));
    return {spec_.trunk_path->from.front()};
  }

  // Where supply enters. Cycles and merges among the trunk's links show up later, as on any level.
  std::vector<int> trunk_start() {
    std::vector<int> leaving(problem_.node_count());
    std::vector<bool> entered(problem_.node_count());
    std::vector<bool> may_start(problem_.node_count());
    std::vector<bool> may_end(problem_.node_count());
    for (const int node : spec_.trunk_path->from) may_start[node] = true;
    for (const int node : spec_.trunk_path->to) may_end[node] = true;
    bool has_links = false;
    for (const TreeLink* link : links_) {
      if (link->level != 0) continue;
      has_links = true;
      ++leaving[link->from];
      entered[link->to] = true;
    }
    if (!has_links) return linkless_trunk_start(may_end);

    std::vector<int> starts;
    for (int node = 0; node < problem_.node_count(); ++node) {
      if (leaving[node] > 1) {
        report("trunk-path", "the trunk path branches {} ways at {}", leaving[node], node_name(node));
      }
      if (entered[node] && leaving[node] == 0 && !may_end[node]) {
        report("trunk-path", "the trunk path ends at {}, which is not in trunk_path.to", node_name(node));
      }
      if (entered[node] || leaving[node] == 0) continue;
      if (!may_start[node]) {
        report("trunk-path", "the trunk path starts at {}, which is not in trunk_path.from", node_name(node));
      } else if (!starts.empty()) {
        report("trunk-path", "the trunk path starts at both {} and {}", node_name(starts[0]),
               node_name(node));
      }
      starts.push_back(node);
    }
    if (starts.empty()) report("trunk-path", "the {} links have no start", level_name(0));
    return starts;
  }

  // Without roots, supply enters at the first node that links only leave, so those of a second tree have
  // none. Without links, it enters at a customer: one that is listed as served, or else the best that is not
  // listed.
  std::vector<int> open_start() const {
    std::vector<bool> entered(problem_.node_count());
    for (const TreeLink* link : links_) entered[link->to] = true;
    for (const TreeLink* link : links_) {
      if (!entered[link->from]) return {link->from};
    }
    const auto worth = [&](int node) {
      if (listed_[node]) return listed_[node]->level ? kNoLimit : -1;
      return problem_.node(node).prize.value_or(-1);
    };
    int best = 0;
    for (int node = 0; node < problem_.node_count(); ++node) best = worth(node) > worth(best) ? node : best;
    return {best};
  }

  void check_strict_tree(const std::vector<int>& sources) {
    std::vector<bool> is_source(problem_.node_count());
    for (const int source : sources) is_source[source] = true;
    std::vector<const TreeLink*> entry(problem_.node_count());
    for (const TreeLink* link : links_) {
      if (is_source[link->to]) {
        report("strict-tree", "{} enters a source", link_name(*link));
      } else if (entry[link->to]) {
        report("strict-tree", "{} is entered by both {} and {}", node_name(link->to),
               link_name(*entry[link->to]), link_name(*link));
      }
      entry[link->to] = link;
    }
  }

  void add_supply(const Supply& supply) {
    int& index = supply_at(supply.node, supply.level);
    if (index != kNone) {
      report("two-suppliers", "{} is supplied on {} by both {} and {}", node_name(supply.node),
             level_name(supply.level), supplier_name(supplies_[index]), supplier_name(supply));
      return;
    }
    index = static_cast<int>(supplies_.size());
    supplies_.push_back(supply);
  }

  void build_forest(const std::vector<int>& sources) {
    for (const int source : sources) {
      if (supply_at(source, 0) == kNone) add_supply({.node = source, .live = true});
    }
    for (const Supply& facility : facilities_) add_supply(facility);
    for (const TreeLink* link : links_) {
      add_supply({link->to, link->level, link, stated_type(design_.link_sizes, link - design_.links.data())});
    }
    for (Supply& supply : supplies_) {
      if (supply.live) continue;
      supply.parent =
          supply.link ? supply_at(supply.link->from, supply.level) : supply_at(supply.node, supply.level - 1);
      if (supply.parent != kNone) continue;
      // Only the head of a dead branch is named: the rest follows from it.
      report(supply.link ? "unsupplied-link" : "unsupplied-facility",
             "{} has no supply: nothing reaches {} on {}", supplier_name(supply),
             node_name(supply.link ? supply.link->from : supply.node),
             level_name(supply.link ? supply.level : supply.level - 1));
    }
  }

  void extend(int index) {
    Supply& supply = supplies_[index];
    if (supply.parent == kNone || !supplies_[supply.parent].live) return;
    supply.live = true;
    top_down_.push_back(index);
  }

  // Climbs from each state to one that is settled, then settles those in between on the way back.
  void trace_supply() {
    enum class Mark : std::uint8_t { fresh, climbing, settled };
    std::vector<Mark> marks(supplies_.size(), Mark::fresh);
    std::vector<int> climb;
    for (int first = 0; first < static_cast<int>(supplies_.size()); ++first) {
      int index = first;
      for (; index != kNone && marks[index] == Mark::fresh; index = supplies_[index].parent) {
        marks[index] = Mark::climbing;
        climb.push_back(index);
      }
      if (index != kNone && marks[index] == Mark::climbing) {
        report("cycle", "{} lies on a cycle of {} links, which no source feeds",
               supplier_name(supplies_[index]), climb.end() - std::ranges::find(climb, index));
      }
      for (; !climb.empty(); climb.pop_back()) {
        marks[climb.back()] = Mark::settled;
        extend(climb.back());
      }
    }
  }

  int highest_supply_at(int node) {
    for (int level = 0; level < levels_; ++level) {
      if (const int index = live_supply_at(node, level); index != kNone) return index;
    }
    return kNone;
  }

  // The state from which a customer draws, if any.
  int connection(int node, int needed) {
    const bool optional = problem_.node(node).prize.has_value();
    const TreeCustomer* listed = listed_[node];
    if (!listed) {
      const int index = highest_supply_at(node);
      if (index != kNone && supplies_[index].level <= needed) return index;
      if (optional) return kNone;
      report("unserved-customer", "customer {} needs {}, but {}", node_name(node), level_name(needed),
             index == kNone ? "has no supply" : "has only " + level_name(supplies_[index].level));
      return kNone;
    }
    if (!listed->level) {
      if (!optional)
        report("unserved-customer", "customer {} is left out, but has no prize", node_name(node));
      return kNone;
    }
    const int level = *listed->level;
    if (level > needed) {
      report("customer-level", "customer {} needs {}, but takes {}", node_name(node), level_name(needed),
             level_name(level));
    }
    const int index = live_supply_at(node, level);
    if (index == kNone) {
      report("unserved-customer", "customer {} takes {}, but has no supply on that level", node_name(node),
             level_name(level));
    }
    return index;
  }

  void serve_customers() {
    for (int node = 0; node < problem_.node_count(); ++node) {
      const TreeNode& customer = problem_.node(node);
      if (!customer.level) continue;
      const int index = connection(node, *customer.level);
      if (index == kNone) {
        lost_prizes_.push_back(customer.prize.value_or(0));
        continue;
      }
      served_.push_back({node, index});
    }
  }

  // No prize has been paid yet.
  void check_budget() {
    const double budget = problem_.goals().budget;
    if (!exceeds(paid(), budget)) return;
    report("budget", "the design costs {} to build, {} more than the budget of {}", display_amount(paid()),
           display_amount(paid() - budget), display_amount(budget));
  }

  void check_served_load() {
    const double least = problem_.goals().min_served_load;
    double load = 0;
    for (const checking::ServedCustomer& customer : served_) load += problem_.node(customer.node).load;
    if (!exceeds(-load, -least)) return;
    report("min-served-load", "the design serves a load of {}, {} less than the min_served_load of {}",
           display_amount(load), display_amount(least - load), display_amount(least));
  }

  const TreeProblem& problem_;
  const TreeSpec& spec_;
  const TreeDesign& design_;
  int levels_;
  std::vector<bool> dug_;
  std::vector<const TreeLink*> links_;  // Those that make sense, as below.
  std::vector<SpareLink> spare_links_;
  std::vector<Supply> facilities_;
  std::vector<const TreeCustomer*> listed_;  // By node.
  std::vector<checking::ServedCustomer> served_;
  std::vector<double> lost_prizes_;
  std::vector<Supply> supplies_;
  std::vector<int> supplies_at_;  // By state.
  std::vector<int> top_down_;     // Live supplies other than sources, each after its parent.
};

}  // namespace

CheckResult check(const TreeProblem& problem, const TreeDesign& design) {
  return Checker(problem, design).run();
}

}  // namespace tiernet
