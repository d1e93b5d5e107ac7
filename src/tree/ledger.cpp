#include "tiernet/ledger.hpp"

#include <algorithm>

#include "tree/backbone.hpp"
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
    enter_rings_and_cuts();
    for (int i = 0; i < std::ssize(design_.links); ++i) enter_link(i);
    for (int i = 0; i < std::ssize(design_.spare_links); ++i) enter_spare_link(i);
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
    tree::Draw draw = {};
    double load = 0;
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
      ledger_.served_load_ += problem_.node(node).load;
    }
  }

  // A trunk path starts at one of its possible starts only, and so does a tree without roots.
  std::vector<int> sources() {
    const auto& trunk = problem_.spec().trunk_path;
    if (!problem_.spec().roots.empty()) return problem_.spec().roots;
    for (const TreeLink& link : design_.links) {
      if (link.level == 0 && at(link.from, 0).parent < 0) return {link.from};
    }
    if (!trunk) return lone_customer();
    if (const auto first = std::ranges::find(design_.facilities, 1, &TreeFacility::level);
        first != design_.facilities.end())
      return {first->node};
    std::vector<int> both;
    for (const int node : trunk->from) {
      if (std::ranges::count(trunk->to, node) > 0) both.push_back(node);
    }
    return both;
  }

  // The one that the design lists as served, or else the best that it does not list.
  std::vector<int> lone_customer() const {
    std::vector<double> worth;
    for (const TreeNode& node : problem_.spec().nodes) worth.push_back(node.prize.value_or(-1));
    for (const auto& [node, level] : design_.customers) worth[node] = level ? kNoLimit : -1;
    return {static_cast<int>(std::ranges::max_element(worth) - worth.begin())};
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
      vertex.draw = draws[i];
    }
  }

  void enter_rings_and_cuts() {
    if (design_.spare_links.empty()) {
      for (const TreeLink& link : design_.links)
        ledger_.cut_loads_.push_back(link.level == 0 ? at(link.to, 0).draw.sum : 0);
      return;
    }
    const tree::Backbone backbone(problem_, design_, sources());
    std::vector<double> leaving(problem_.node_count());
    for (int node = 0; node < problem_.node_count(); ++node) leaving[node] = at(node, 0).own_load;
    for (const auto& [node, level] : design_.facilities) {
      if (level == 1) leaving[node] += at(node, level).draw.sum;
    }
    ledger_.cut_loads_ = backbone.cut_loads(leaving);
    // The spare links follow the links.
    for (const int ring : backbone.rings()) {
      ledger_.ring_of_.push_back(ring == tree::Backbone::kNoRing ? std::nullopt : std::optional(ring));
      if (ring == std::ssize(ledger_.rings_)) ledger_.rings_.emplace_back();
    }
    sum_ring_loads();
  }

  // A ring's customers are those behind the links that leave its top.
  void sum_ring_loads() {
    const tree::LoadRule rule(problem_.simultaneity(0));
    std::vector<tree::Draw> draws(ledger_.rings_.size());
    for (int i = 0; i < std::ssize(design_.links); ++i) {
      const std::optional<int> ring = ledger_.ring_of(i), before = at(design_.links[i].from, 0).feed.link;
      if (!ring || (before && ledger_.ring_of(*before) == ring)) continue;
      const Vertex& head = at(design_.links[i].to, 0);
      draws[*ring] = rule.merge(draws[*ring], head.draw);
      RingEntry& entry = ledger_.rings_[*ring];
      entry.load = rule.load(draws[*ring]);
      entry.total_load = draws[*ring].sum;
      entry.customers += head.customers;
    }
  }

  static std::optional<int> stated_type(const std::vector<PartSize>& sizes, int part) {
    return part < std::ssize(sizes) ? sizes[part].type : std::nullopt;
  }

  // The stated type, or else the cheapest that holds the load or the ring's, or else the largest.
  template <class Type>
  std::optional<int> type_of(std::span<const Type> types, std::optional<int> stated, double load,
                             std::optional<int> ring = {}) const {
    if (types.empty()) return std::nullopt;
    if (stated) return stated;
    const int cheapest = tree::cheapest_type(types, load, ring ? ledger_.rings_[*ring].load : load);
    return cheapest >= 0 ? cheapest : std::ranges::max_element(types, {}, &Type::capacity) - types.begin();
  }

  void enter_link(int i) {
    const TreeLink& link = design_.links[i];
    const Vertex& head = at(link.to, link.level);
    const auto types = problem_.link_types(link.level);
    LinkEntry& entry = ledger_.links_.emplace_back();
    const std::optional<int> ring = ledger_.ring_of(i);
    entry.type = type_of(types, stated_type(design_.link_sizes, i), head.load, ring);
    entry.length = problem_.edge(link.edge).length;
    if (ring) {
      ledger_.rings_[*ring].links.push_back(i);
      ledger_.rings_[*ring].length += entry.length;
    }
    entry.load = head.load;
    entry.total_load = head.draw.sum;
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

  void enter_spare_link(int i) {
    const SpareLink& spare = design_.spare_links[i];
    const auto types = problem_.link_types(0);
    SpareEntry& entry = ledger_.spare_links_.emplace_back();
    entry.ring = ledger_.ring_of_[design_.links.size() + i];
    entry.type = type_of(types, spare.type, 0, entry.ring);
    entry.length = problem_.edge(spare.edge).length;
    entry.cost = problem_.edge(spare.edge).cost[0];
    if (entry.ring) {
      ledger_.rings_[*entry.ring].spare_links.push_back(i);
      ledger_.rings_[*entry.ring].length += entry.length;
    }
    if (entry.type) {
      entry.capacity = types[*entry.type].capacity;
      entry.cost += entry.length * types[*entry.type].cost;
    }
    ledger_.build_cost_ += entry.cost;
  }

  void enter_facility(int i) {
    const auto [node, level] = design_.facilities[i];
    FacilityEntry& entry = ledger_.facilities_.emplace_back();
    if (level == 0) return;
    const Vertex& fed = at(node, level);
    const auto types = problem_.facility_types(level - 1);
    entry.type = type_of(types, stated_type(design_.facility_sizes, i), fed.load);
    entry.load = fed.load;
    entry.total_load = fed.draw.sum;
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
    const auto dig = [&](auto& entry, int edge) {
      entry.digs = true;
      entry.trench_cost = problem_.edge(edge).trench_cost;
      ledger_.build_cost_ += entry.trench_cost;
    };
    for (int edge = 0; edge < problem_.edge_count(); ++edge) {
      if (digger[edge] >= 0) dig(ledger_.links_[digger[edge]], edge);
    }
    for (int i = 0; const SpareLink& spare : design_.spare_links) {
      if (digger[spare.edge] < 0) dig(ledger_.spare_links_[i], spare.edge);
      ++i;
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
