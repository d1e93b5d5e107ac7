// A compact mixed-integer model of a tree problem. Each customer draws one unit of its own flow from a
// source through the links and facilities that are built. As each node has one supplier per level, that flow
// follows the customer's one way from the source, which makes capacities, reach and loads linear.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/display.hpp"
#include "export/linear_model.hpp"
#include "tree/resources.hpp"
#include "tree/rootless.hpp"
#include "tree/topology.hpp"

namespace tiernet::exporting {
namespace {

constexpr std::size_t kMostFlows = 2'000'000;
constexpr int kOutside = -1;

// Something that can be built to supply a node on a level.
struct Supplier {
  int from = kOutside;  // A source has no node before it; a facility has its own.
  int to = 0;
  int level = 0;
  int edge = kOutside;
  int built = 0;  // Its variable.

  bool is_link() const { return edge != kOutside; }
  bool is_source() const { return from == kOutside; }
  bool is_facility() const { return !is_link() && !is_source(); }
};

std::vector<int> distinct(std::vector<int> nodes) {
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

class TreeModel {
 public:
  explicit TreeModel(const TreeProblem& problem)
      : problem_(problem), spec_(problem.spec()), levels_(problem.level_count()) {}

  LinearModel run() {
    if (problem_.is_protected())
      throw InputError("the linear model cannot express max_cut_load; --max-cut-load none leaves it out");
    require_linear_sizes();
    add_suppliers();
    require_usable_size();
    add_single_supply();
    if (spec_.trunk_path) add_trunk_path(*spec_.trunk_path);
    loads_.resize(suppliers_.size());
    flows_.resize(suppliers_.size());
    for (int node = 0; node < problem_.node_count(); ++node) {
      if (const auto level = problem_.node(node).level) add_customer(node, *level);
    }
    for (std::size_t i = 0; i < suppliers_.size(); ++i) add_sizes(i);
    add_capacities();
    add_budget();
    add_served_load();
    return std::move(model_);
  }

 private:
  int variable(std::string name, double cost, bool binary) {
    model_.variables.push_back({std::move(name), cost, binary ? Domain::binary : Domain::real});
    return static_cast<int>(model_.variables.size()) - 1;
  }
  void at_most(std::string name, Terms terms, double right) {
    if (!terms.empty()) model_.rows.push_back({std::move(name), std::move(terms), false, right});
  }
  void equation(std::string name, Terms terms, double right) {
    if (!terms.empty()) model_.rows.push_back({std::move(name), std::move(terms), true, right});
  }
  int state(int node, int level) const { return node * levels_ + level; }
  const std::string& name_of(const Supplier& supplier) const { return model_.variables[supplier.built].name; }

  void require_linear_sizes() const {
    for (int level = 0; level < levels_; ++level) {
      const auto refuse = [&](std::string_view field, std::string_view reason) {
        throw InputError(fmt::format("a linear model cannot express {} on level {}: {}", field,
                                     in_quotes(spec_.levels[level]), reason));
      };
      if (!tree::LoadRule(problem_.simultaneity(level)).is_plain_sum())
        refuse("simultaneity", "it makes a load a norm of the customers' loads");
      if (const double exponent = problem_.drop_exponent(level);
          limits_drop(level) && exponent != 0 && exponent != 1)
        refuse("drop_exponent", "max_drop is linear only with an exponent of 0 or 1");
    }
  }

  bool limits_drop(int level) const {
    return problem_.max_drop(level) != kNoLimit && !problem_.link_types(level).empty();
  }

  void add_links(int index, const std::vector<bool>& is_root) {
    const TreeEdge& edge = problem_.edge(index);
    if (edge.from == edge.to) return;
    const int trench =
        edge.trench_cost > 0 ? variable(fmt::format("trench_{}", index), edge.trench_cost, true) : kOutside;
    for (int level = 0; level < levels_; ++level) {
      Terms both_ways;
      const auto add = [&](int from, int to, char way) {
        if (edge.cost[level] == kNotAllowed || (is_root[to] && (level == 0 || spec_.strict_tree))) return;
        const int built = variable(fmt::format("link_{}{}_{}", index, way, level), edge.cost[level], true);
        suppliers_.push_back({from, to, level, index, built});
        both_ways.push_back({built, 1});
      };
      add(edge.from, edge.to, 'f');
      if (!edge.oneway) add(edge.to, edge.from, 'b');
      if (trench == kOutside || both_ways.empty()) continue;
      both_ways.push_back({trench, -1});
      at_most(fmt::format("dig_{}_{}", index, level), std::move(both_ways), 0);
    }
  }

  void add_suppliers() {
    std::vector<int> sources = tree::sources_of(problem_);
    for (int node = 0; node < problem_.node_count() && tree::is_rootless(problem_); ++node) {
      if (problem_.node(node).level) sources.push_back(node);
    }
    Terms chosen;
    for (const int node : distinct(sources)) {
      suppliers_.push_back({kOutside, node, 0, kOutside, variable(fmt::format("source_{}", node), 0, true)});
      chosen.push_back({suppliers_.back().built, 1});
    }
    if (tree::is_rootless(problem_)) at_most("one_source", std::move(chosen), 1);
    std::vector<bool> is_root(problem_.node_count());
    for (const int root : spec_.roots) is_root[root] = true;
    for (int index = 0; index < problem_.edge_count(); ++index) add_links(index, is_root);
    for (int node = 0; node < problem_.node_count(); ++node) {
      for (int level = 1; level < levels_; ++level) {
        const double cost = problem_.facility_cost(node, level - 1);
        if (cost == kNotAllowed) continue;
        suppliers_.push_back(
            {node, node, level, kOutside, variable(fmt::format("facility_{}_{}", node, level), cost, true)});
      }
    }
  }

  void require_usable_size() const {
    std::vector<std::size_t> customers_down_from(levels_);
    for (const TreeNode& node : spec_.nodes) {
      for (int level = 0; level <= node.level.value_or(-1); ++level) ++customers_down_from[level];
    }
    std::size_t flows = 0;
    for (const Supplier& supplier : suppliers_) flows += customers_down_from[supplier.level];
    if (flows > kMostFlows) {
      throw InputError(fmt::format(
          "the flow model would have {} flow variables, above the limit of {}; export STP instead", flows,
          kMostFlows));
    }
  }

  void add_single_supply() {
    std::vector<Terms> by_state(state(problem_.node_count(), 0));
    std::vector<Terms> entries(problem_.node_count());
    for (const Supplier& supplier : suppliers_) {
      by_state[state(supplier.to, supplier.level)].push_back({supplier.built, 1});
      if (spec_.strict_tree && !supplier.is_facility()) entries[supplier.to].push_back({supplier.built, 1});
    }
    for (int node = 0; node < problem_.node_count(); ++node) {
      for (int level = 0; level < levels_; ++level) {
        at_most(fmt::format("supply_{}_{}", node, level), std::move(by_state[state(node, level)]), 1);
      }
      at_most(fmt::format("strict_{}", node), std::move(entries[node]), 1);
    }
  }

  // Cycles apart from the path also meet these rows, but they supply nothing and never lower the cost.
  void add_trunk_path(const TrunkPath& path) {
    std::vector<Terms> balance(problem_.node_count());
    Terms starts;
    for (const Supplier& supplier : suppliers_) {
      if (supplier.level != 0) continue;
      balance[supplier.to].push_back({supplier.built, 1});
      if (supplier.is_source()) starts.push_back({supplier.built, 1});
      if (supplier.is_link()) balance[supplier.from].push_back({supplier.built, -1});
    }
    for (const int end : distinct(path.to))
      balance[end].push_back({variable(fmt::format("stop_{}", end), 0, true), -1});
    equation("one_start", std::move(starts), 1);
    for (int node = 0; node < problem_.node_count(); ++node)
      equation(fmt::format("path_{}", node), std::move(balance[node]), 0);
  }

  void add_customer(int customer, int needed) {
    const TreeNode& item = problem_.node(customer);
    std::vector<Terms> balance(state(problem_.node_count(), 0));
    std::vector<Terms> lengths(levels_);
    for (std::size_t i = 0; i < suppliers_.size(); ++i) {
      const Supplier& supplier = suppliers_[i];
      if (supplier.level > needed) continue;
      const int flow = variable(fmt::format("flow_{}_{}", customer, name_of(supplier)), 0, false);
      at_most(fmt::format("use_{}_{}", customer, name_of(supplier)), {{flow, 1}, {supplier.built, -1}}, 0);
      balance[state(supplier.to, supplier.level)].push_back({flow, 1});
      if (item.load > 0 && (supplier.is_facility() || !problem_.link_types(supplier.level).empty()))
        loads_[i].push_back({flow, item.load});
      if (limits_drop(supplier.level)) flows_[i].push_back(flow);
      if (supplier.is_link()) {
        balance[state(supplier.from, supplier.level)].push_back({flow, -1});
        const double length = problem_.edge(supplier.edge).length;
        if (length > 0 && problem_.reach(supplier.level) != kNoLimit)
          lengths[supplier.level].push_back({flow, length});
      } else if (supplier.is_facility()) {
        balance[state(supplier.from, supplier.level - 1)].push_back({flow, -1});
      }
    }
    Terms choices;
    if (item.prize) {
      left_out_.push_back(variable(fmt::format("left_out_{}", customer), *item.prize, true));
      choices.push_back({left_out_.back(), 1});
    }
    for (int level = 0; level <= needed; ++level) {
      const int takes = variable(fmt::format("takes_{}_{}", customer, level), 0, true);
      choices.push_back({takes, 1});
      if (item.load > 0) served_.push_back({takes, item.load});
      balance[state(customer, level)].push_back({takes, -1});
      at_most(fmt::format("reach_{}_{}", customer, level), std::move(lengths[level]), problem_.reach(level));
      for (int node = 0; node < problem_.node_count(); ++node) {
        Terms& terms = balance[state(node, level)];
        if (!terms.empty())
          equation(fmt::format("pass_{}_{}_{}", customer, node, level), std::move(terms), 0);
      }
    }
    equation(fmt::format("serve_{}", customer), std::move(choices), 1);
  }

  // The variables of a part's types: whether it has each, and the load that it then carries.
  struct Choice {
    int chosen = 0;
    int load = 0;
  };

  template <class Type>
  std::vector<Choice> choose_type(std::size_t part, std::span<const Type> types, double length) {
    const std::string name = name_of(suppliers_[part]);
    Terms one = {{suppliers_[part].built, -1}}, carried = loads_[part];
    double most = 0;
    for (const Term& term : carried) most += term.factor;
    std::vector<Choice> choices;
    for (const Type& type : types) {
      const std::string typed = fmt::format("{}_{}", choices.size(), name);
      const double fixed = tree::type_cost(type, 0);
      double per_load = 0;
      if constexpr (requires { type.load_cost; }) per_load = type.load_cost;
      const Choice choice{variable("type_" + typed, length * fixed, true),
                          variable("carries_" + typed, length * per_load, false)};
      Terms within = {{choice.load, 1}};
      if (const double room = std::min(most, type.capacity); room > 0)
        within.push_back({choice.chosen, -room});
      at_most("holds_" + typed, std::move(within), 0);
      one.push_back({choice.chosen, 1});
      carried.push_back({choice.load, -1});
      choices.push_back(choice);
    }
    equation("one_type_" + name, std::move(one), 0);
    equation("carried_" + name, std::move(carried), 0);
    return choices;
  }

  void add_sizes(std::size_t part) {
    const Supplier& supplier = suppliers_[part];
    if (supplier.is_facility() && !problem_.facility_types(supplier.level - 1).empty())
      choose_type(part, problem_.facility_types(supplier.level - 1), 1);
    if (!supplier.is_link() || problem_.link_types(supplier.level).empty()) return;
    const auto choices =
        choose_type(part, problem_.link_types(supplier.level), problem_.edge(supplier.edge).length);
    if (limits_drop(supplier.level)) add_drop(part, choices);
  }

  // The drop that has built up at a node.
  int dropped(int node, int level) {
    const auto [entry, is_new] = dropped_.try_emplace(state(node, level));
    if (is_new) {
      entry->second = variable(fmt::format("dropped_{}_{}", node, level), 0, false);
      at_most(fmt::format("max_drop_{}_{}", node, level), {{entry->second, 1}}, problem_.max_drop(level));
    }
    return entry->second;
  }

  // A link that serves a customer adds its drop to that at its start. `slack` frees the row for any other.
  void add_drop(std::size_t part, const std::vector<Choice>& choices) {
    const Supplier& link = suppliers_[part];
    const std::string name = name_of(link);
    const bool grows_with_load = problem_.drop_exponent(link.level) == 1;
    Terms row = {{dropped(link.from, link.level), 1}, {dropped(link.to, link.level), -1}};
    double largest = 0;
    for (int i = 0; const LinkType& type : problem_.link_types(link.level)) {
      const double drop = problem_.edge(link.edge).length * type.drop;
      if (drop > 0) row.push_back({grows_with_load ? choices[i].load : choices[i].chosen, drop});
      largest = std::max(largest, drop);
      ++i;
    }
    const int serves = variable("serves_" + name, 0, false);
    for (const int flow : flows_[part])
      at_most(fmt::format("serving_{}_{}", flow, name), {{flow, 1}, {serves, -1}}, 0);
    const double slack = problem_.max_drop(link.level) + (grows_with_load ? 0 : largest);
    if (slack > 0) row.push_back({serves, slack});
    at_most("drop_" + name, std::move(row), slack);
  }

  void add_capacities() {
    for (std::size_t i = 0; i < suppliers_.size(); ++i) {
      if (loads_[i].empty() || !suppliers_[i].is_facility()) continue;
      const double capacity = problem_.facility_capacity(suppliers_[i].level - 1);
      if (capacity == kNoLimit) continue;
      if (capacity > 0) loads_[i].push_back({suppliers_[i].built, -capacity});
      at_most("load_" + name_of(suppliers_[i]), std::move(loads_[i]), 0);
    }
  }

  void add_budget() {
    if (problem_.goals().budget == kNoLimit) return;
    Terms building;
    for (int index = 0; index < std::ssize(model_.variables); ++index) {
      const double cost = model_.variables[index].cost;
      if (cost > 0 && !std::ranges::binary_search(left_out_, index)) building.push_back({index, cost});
    }
    at_most("budget", std::move(building), problem_.goals().budget);
  }

  // The surplus keeps the row from being empty where no customer has a load.
  void add_served_load() {
    if (problem_.goals().min_served_load == 0) return;
    served_.push_back({variable("surplus_load", 0, false), -1});
    equation("min_served_load", std::move(served_), problem_.goals().min_served_load);
  }

  const TreeProblem& problem_;
  const TreeSpec& spec_;
  int levels_;
  std::vector<Supplier> suppliers_;
  std::vector<Terms> loads_;             // By supplier, for facilities and sized links.
  std::vector<std::vector<int>> flows_;  // By supplier, on levels with a limit on the drop.
  std::map<int, int> dropped_;           // By state.
  std::vector<int> left_out_;
  Terms served_;
  LinearModel model_;
};

}  // namespace

LinearModel linear_model(const TreeProblem& problem) {
  return TreeModel(problem).run();
}

}  // namespace tiernet::exporting
