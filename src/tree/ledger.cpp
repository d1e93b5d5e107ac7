#include "tiernet/ledger.hpp"

#include <algorithm>

#include "tree/resources.hpp"

namespace tiernet {

// A design is a forest whose vertices are (node, level) pairs. Loads are summed from its leaves inwards, and
// lengths and drops from its roots outwards.
class Ledger::Builder {
 public:
  Builder(const TreeProblem& problem, const TreeDesign& design, Ledger& ledger)
      : problem_(problem), design_(design), ledger_(ledger), forest_(index(problem.node_count(), 0)) {}

  void run() {
    plant();
    list_customers();
    order_leaves_first();
    for (int level = 0; level < problem_.level_count(); ++level) sum_loads(level);
    for (int i = 0; i < std::ssize(design_.links); ++i) enter_link(i);
    for (int i = 0; i < std::ssize(design_.facilities); ++i) enter_facility(i);
    charge_trenches();
    walk_outwards();
  }

 private:
  struct Vertex {
    int parent = -1;
    Feed feed = {};  // What a part that starts here is supplied from.
    int children = 0;
    int customers = 0;
    double own_load = 0;
    double load = 0, total_load = 0;
    double distance = 0, route_length = 0, drop = 0;
  };

  int index(int node, int level) const { return node * problem_.level_count() + level; }
  Vertex& at(int node, int level) { return forest_[index(node, level)]; }

  void plant() {
    for (int i = 0; const TreeLink& link : design_.links)
      at(link.to, link.level) = {index(link.from, link.level), {i++, {}}};
    for (int i = 0; const auto& [node, level] : design_.facilities) {
      if (level > 0) at(node, level) = {index(node, level - 1), {{}, i}};
      ++i;
    }
  }

  // A customer that the design does not list takes the highest level at its node.
  void list_customers() {
    std::vector<TreeCustomer> customers = design_.customers;
    std::vector<bool> listed(problem_.node_count()), is_source(problem_.node_count());
    for (const TreeCustomer& customer : customers) listed[customer.node] = true;
    for (const int node : sources()) is_source[node] = true;
    for (int node = 0; node < problem_.node_count(); ++node) {
      const std::optional<int> wanted = problem_.node(node).level;
      if (!wanted || listed[node]) continue;
      int level = 0;
      while (!is_source[node] && level <= *wanted && at(node, level).parent < 0) ++level;
      customers.push_back({node, level <= *wanted ? std::optional(level) : std::nullopt});
    }
    for (const auto& [node, level] : customers) {
      const double lost_prize = level ? 0 : problem_.node(node).prize.value_or(0);
      ledger_.customers_.push_back({.feed = {}, .node = node, .level = level, .lost_prize = lost_prize});
      ledger_.lost_prizes_ += lost_prize;
      if (!level) continue;
      at(node, *level).own_load = problem_.node(node).load;
      at(node, *level).customers = 1;
    }
  }

  // A trunk path starts at one of its possible starts only.
  std::vector<int> sources() {
    const auto& trunk = problem_.spec().trunk_path;
    if (!trunk) return problem_.spec().roots;
    for (const TreeLink& link : design_.links) {
      if (link.level == 0 && at(link.from, 0).parent < 0) return {link.from};
    }
    if (const auto first = std::ranges::find(design_.facilities, 1, &TreeFacility::level);
        first != design_.facilities.end())
      return {first->node};
    std::vector<int> both;
    for (const int node : trunk->from) {
      if (std::ranges::count(trunk->to, node) > 0) both.push_back(node);
    }
    return both;
  }

  // Only the vertices that the design uses. Those on a cycle are never reached.
  void order_leaves_first() {
    for (const Vertex& vertex : forest_) {
      if (vertex.parent >= 0) ++forest_[vertex.parent].children;
    }
    for (int i = 0; i < std::ssize(forest_); ++i) {
      if (forest_[i].children == 0 && forest_[i].parent >= 0) order_.push_back(i);
    }
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const Vertex& vertex = forest_[order_[i]];
      if (vertex.parent < 0) continue;
      forest_[vertex.parent].customers += vertex.customers;
      if (--forest_[vertex.parent].children == 0) order_.push_back(vertex.parent);
    }
  }

  // A level applies its own simultaneity to all customers behind it, also to those behind further steps.
  void sum_loads(int level) {
    const tree::LoadRule rule(problem_.simultaneity(level));
    std::vector<tree::Draw> draws(forest_.size());
    for (const int i : order_) {
      Vertex& vertex = forest_[i];
      const int own_level = i % problem_.level_count();
      if (own_level < level) continue;
      draws[i] = rule.merge(draws[i], tree::Draw::of(vertex.own_load));
      if (vertex.parent >= 0) draws[vertex.parent] = rule.merge(draws[vertex.parent], draws[i]);
      if (own_level > level) continue;
      vertex.load = rule.load(draws[i]);
      vertex.total_load = draws[i].sum;
    }
  }

  // The stated type, or else the cheapest that holds the load, or else the largest.
  template <class Type>
  static std::optional<int> type_of(std::span<const Type> types, const std::vector<PartSize>& sizes, int part,
                                    double load) {
    if (types.empty()) return std::nullopt;
    if (part < std::ssize(sizes) && sizes[part].type) return sizes[part].type;
    const int cheapest = tree::cheapest_type(types, load);
    return cheapest >= 0 ? cheapest : std::ranges::max_element(types, {}, &Type::capacity) - types.begin();
  }

  void enter_link(int i) {
    const TreeLink& link = design_.links[i];
    const Vertex& head = at(link.to, link.level);
    const auto types = problem_.link_types(link.level);
    LinkEntry& entry = ledger_.links_.emplace_back();
    entry.type = type_of(types, design_.link_sizes, i, head.load);
    entry.length = problem_.edge(link.edge).length;
    entry.load = head.load;
    entry.total_load = head.total_load;
    entry.customers = head.customers;
    entry.cost = problem_.edge(link.edge).cost[link.level];
    if (entry.type) {
      const LinkType& type = types[*entry.type];
      entry.capacity = type.capacity;
      entry.drop = tree::link_drop(type, entry.length, entry.load, problem_.drop_exponent(link.level));
      entry.cost += entry.length * tree::type_cost(type, entry.load);
    }
    ledger_.build_cost_ += entry.cost;
  }

  void enter_facility(int i) {
    const auto [node, level] = design_.facilities[i];
    FacilityEntry& entry = ledger_.facilities_.emplace_back();
    if (level == 0) return;
    const Vertex& fed = at(node, level);
    const auto types = problem_.facility_types(level - 1);
    entry.type = type_of(types, design_.facility_sizes, i, fed.load);
    entry.load = fed.load;
    entry.total_load = fed.total_load;
    entry.customers = fed.customers;
    entry.capacity = problem_.facility_capacity(level - 1);
    entry.cost = problem_.facility_cost(node, level - 1);
    if (entry.type) {
      entry.capacity = std::min(entry.capacity, types[*entry.type].capacity);
      entry.cost += tree::type_cost(types[*entry.type], entry.load);
    }
    ledger_.build_cost_ += entry.cost;
  }

  void charge_trenches() {
    std::vector<int> digger(problem_.edge_count(), -1);
    for (int i = 0; const TreeLink& link : design_.links) {
      int& first = digger[link.edge];
      if (first < 0 || link.level < design_.links[first].level) first = i;
      ++i;
    }
    for (int edge = 0; edge < problem_.edge_count(); ++edge) {
      if (digger[edge] < 0) continue;
      LinkEntry& entry = ledger_.links_[digger[edge]];
      entry.digs = true;
      entry.trench_cost = problem_.edge(edge).trench_cost;
      ledger_.build_cost_ += entry.trench_cost;
    }
  }

  void walk_outwards() {
    for (auto i = order_.rbegin(); i != order_.rend(); ++i) {
      Vertex& vertex = forest_[*i];
      if (vertex.parent < 0) continue;
      const Vertex& parent = forest_[vertex.parent];
      vertex.route_length = parent.route_length;
      if (vertex.feed.link) {
        LinkEntry& link = ledger_.links_[*vertex.feed.link];
        ledger_.outward_order_.push_back(*vertex.feed.link);
        link.feed = parent.feed;
        vertex.feed.facility = parent.feed.facility;
        vertex.route_length += link.length;
        vertex.distance = parent.distance + link.length;
        vertex.drop = parent.drop + link.drop;
      } else if (vertex.feed.facility) {
        ledger_.facilities_[*vertex.feed.facility].feed = parent.feed;
      }
    }
    for (CustomerEntry& customer : ledger_.customers_) {
      if (!customer.level) continue;
      const Vertex& vertex = at(customer.node, *customer.level);
      customer.feed = vertex.feed;
      customer.distance = vertex.distance;
      customer.route_length = vertex.route_length;
      customer.drop = vertex.drop;
    }
  }

  const TreeProblem& problem_;
  const TreeDesign& design_;
  Ledger& ledger_;
  std::vector<Vertex> forest_;
  std::vector<int> order_;
};

Ledger::Ledger(const TreeProblem& problem, const TreeDesign& design) {
  if (design.objective || !design.links.empty() || !design.facilities.empty() || !design.customers.empty())
    Builder(problem, design, *this).run();
}

}  // namespace tiernet
