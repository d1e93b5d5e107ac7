// The model's first rows, its pricing and its branching. Cuts are in path_cuts.cpp.
#include "mesh/path_model.hpp"

#include <algorithm>
#include <cmath>

namespace tiernet::mesh {
namespace {

mip::Tactics path_tactics(const Instance& instance) {
  mip::Tactics tactics;
  for (const Edge& edge : instance.edges) {
    tactics.typical_cost += (edge.cost + edge.unit_cost * instance.total_volume / instance.traffic_count()) /
                            instance.edge_count();
  }
  tactics.weak_root_rounds = 5;
  return tactics;
}

}  // namespace

PathModel::PathModel(const Instance& instance, MeshRecord& record, std::uint64_t seed, bool with_heuristics)
    : instance_(instance),
      record_(record),
      random_(seed),
      with_heuristics_(with_heuristics),
      router_(instance, record, random_.next()),
      paths_of_(instance.traffic_count()),
      banned_arcs_(instance.traffic_count()),
      driver_(first_columns(), first_rows(), {}, *this, path_tactics(instance), this) {}

std::vector<mip::Column> PathModel::first_columns() const {
  std::vector<mip::Column> columns;
  columns.reserve(path_column(0));
  for (const Edge& edge : instance_.edges) columns.push_back({edge.cost, 0, 1, 1});
  for (int node = 0; node < instance_.node_count(); ++node) {
    columns.push_back(
        {instance_.hub_cost[node], instance_.members[instance_.group[node]].size() == 1 ? 1.0 : 0.0, 1, 2});
  }
  return columns;
}

std::vector<mip::Constraint> PathModel::first_rows() const {
  std::vector<mip::Constraint> rows(instance_.traffic_count(), {{}, {}, 1, 1});
  for (int edge = 0; edge < instance_.edge_count(); ++edge) rows.push_back({{edge}, {1}, 0, mip::kInfinity});
  for (int group = 0; group < instance_.group_count(); ++group) {
    if (instance_.members[group].size() == 1) continue;
    mip::Constraint& row = rows.emplace_back(mip::Constraint{{}, {}, 1, 1});
    for (const int node : instance_.members[group]) row.add(hub_column(node), 1);
  }
  return rows;
}

void PathModel::enter(std::span<const int> decisions) {
  for (std::vector<int>& arcs : banned_arcs_) arcs.clear();
  for (const int decision : decisions) {
    std::vector<int>& arcs = banned_arcs_[bans_[decision].traffic];
    arcs.insert(arcs.end(), bans_[decision].arcs.begin(), bans_[decision].arcs.end());
  }
}

bool PathModel::allows(int column) const {
  if (column < path_column(0)) return true;
  const PathColumn& path = paths_[column - path_column(0)];
  return std::ranges::find_first_of(path.arcs, banned_arcs_[path.traffic]) == path.arcs.end();
}

mip::Pricer::Proof PathModel::price(const mip::LinearProgram& lp, bool with_costs, const Stop& stop,
                                    std::vector<mip::NewColumn>& columns) {
  const UndirectedGraph& graph = instance_.graph;
  const auto duals = lp.duals();
  std::vector<std::vector<int>> share_rows(instance_.traffic_count());
  for (int row = capacity_row(instance_.edge_count()); row < lp.row_count(); ++row) {
    if (lp.row(row).tag >= 0) share_rows[lp.row(row).tag / instance_.edge_count()].push_back(row);
  }
  const auto edge_of = [&](int row) { return static_cast<int>(lp.row(row).tag % instance_.edge_count()); };
  std::vector<double> extra(2 * instance_.edges.size(), 0);  // By arc, for one demand at a time.
  PathTree tree(graph);
  Proof proof{0};
  const double rounding = (instance_.node_count() + 8) * std::numeric_limits<double>::epsilon() / 2;
  for (int index = 0; index < instance_.traffic_count(); ++index) {
    if (index % 32 == 0 && stop.requested()) return {};
    const Traffic& traffic = instance_.traffic[index];
    for (const int row : share_rows[index])
      extra[2 * edge_of(row) + 1] = extra[2 * edge_of(row)] += duals[row];
    for (const int arc : banned_arcs_[index]) extra[arc] = kNotAllowed;
    const auto weight = [&](int edge, int tail) {
      const Edge& link = instance_.edges[edge];
      if (lp.upper(edge) == 0) return kNotAllowed;
      if (!instance_.splittable && traffic.volume() > link.capacity * (1 + 1e-9)) return kNotAllowed;
      // The dual for each unit of a slight capacity could overflow, and would then close the edge.
      const double dual = duals[capacity_row(edge)];
      const double rent = dual == 0 ? 0 : dual * (traffic.volume() / link.capacity);
      return (with_costs ? link.unit_cost : 0) * traffic.volume() + rent + extra[graph.arc_from(edge, tail)];
    };
    const int sink = tree.search(instance_.members[traffic.source], weight,
                                 [&](int node) { return instance_.group[node] == traffic.delivery.sink; });
    for (const int row : share_rows[index]) extra[2 * edge_of(row) + 1] = extra[2 * edge_of(row)] = 0;
    for (const int arc : banned_arcs_[index]) extra[arc] = 0;
    if (sink < 0) return {0, kNotAllowed};
    const double reduced_cost = tree.distance(sink) * (1 - rounding) - duals[index];
    proof.missing += std::min(0.0, reduced_cost);
    if (reduced_cost > -2 * rounding * std::abs(duals[index])) continue;

    PathColumn path{index, tree.path_to(sink), {}};
    if (std::ranges::any_of(paths_of_[index], [&](int known) { return paths_[known].edges == path.edges; }))
      continue;
    mip::NewColumn& column = columns.emplace_back(mip::NewColumn{{0, 0, 2}, {index}, {1}});
    path.arcs.resize(path.edges.size());
    for (int place = static_cast<int>(path.edges.size()) - 1, node = sink; place >= 0; --place) {
      const int edge = path.edges[place];
      node = graph.other(edge, node);
      path.arcs[place] = graph.arc_from(edge, node);
      column.column.cost += traffic.volume() * instance_.edges[edge].unit_cost;
      column.add(capacity_row(edge), -traffic.volume() / instance_.edges[edge].capacity);
    }
    for (const int row : share_rows[index]) {
      if (std::ranges::find(path.edges, edge_of(row)) != path.edges.end()) column.add(row, -1);
    }
    paths_of_[index].push_back(static_cast<int>(paths_.size()));
    paths_.push_back(std::move(path));
  }
  return proof;
}

std::optional<std::array<int, 2>> PathModel::split(std::span<const double> x) {
  if (instance_.splittable) return std::nullopt;
  double most_astray = 0;
  std::array<int, 2> chosen{};
  for (int index = 0; index < instance_.traffic_count(); ++index) {
    std::array<std::pair<double, int>, 2> top{};
    for (const int path : paths_of_[index]) {
      top[1] = std::max(top[1], {x[path_column(path)], path});
      if (top[1] > top[0]) std::swap(top[0], top[1]);
    }
    const double astray = top[1].first * instance_.traffic[index].volume();
    if (top[1].first <= 1e-9 || astray <= most_astray) continue;
    most_astray = astray;
    chosen = {top[0].second, top[1].second};
  }
  if (most_astray == 0) return std::nullopt;
  // A path leaves the node where the two part by one arc at most, so it avoids one of two halves of its arcs.
  const auto [main, side] = std::ranges::mismatch(paths_[chosen[0]].arcs, paths_[chosen[1]].arcs);
  const int traffic = paths_[chosen[0]].traffic;
  std::array<Ban, 2> halves{Ban{traffic, {*side}}, Ban{traffic, {*main}}};
  for (const int edge : instance_.graph.incident(tail(*main))) {
    const int arc = instance_.graph.arc_from(edge, tail(*main));
    if (arc != *main && arc != *side)
      halves[halves[0].arcs.size() > halves[1].arcs.size() ? 1 : 0].arcs.push_back(arc);
  }
  return decide(halves);
}

// Holds a demand to the next arc of its path, or keeps it off that arc, until no demand has a choice.
mip::Pricer::Remainder PathModel::split_blindly(std::span<const double> x) {
  if (instance_.splittable) return {};
  for (int index = 0; index < instance_.traffic_count(); ++index) {
    const int used = std::ranges::max(paths_of_[index], {}, [&](int path) { return x[path_column(path)]; });
    for (const int taken : paths_[used].arcs) {
      Ban others{index, {}};
      for (const int edge : instance_.graph.incident(tail(taken))) {
        const int arc = instance_.graph.arc_from(edge, tail(taken));
        if (arc != taken && driver_.lp().upper(edge) > 0 && std::ranges::count(banned_arcs_[index], arc) == 0)
          others.arcs.push_back(arc);
      }
      if (!others.arcs.empty()) return {decide({others, Ban{index, {taken}}})};
    }
  }
  return {std::nullopt, true};
}

std::array<int, 2> PathModel::decide(const std::array<Ban, 2>& halves) {
  bans_.insert(bans_.end(), halves.begin(), halves.end());
  const int count = static_cast<int>(bans_.size());
  return {count - 2, count - 1};
}

// Takes the point's paths as they are, if they make a design.
bool PathModel::adopt_flows(std::span<const double> x, bool whole) {
  std::vector<int> hubs(instance_.group_count(), -1);
  for (int node = 0; node < instance_.node_count(); ++node) {
    if (x[hub_column(node)] > 1 - 1e-5) hubs[instance_.group[node]] = node;
  }
  if (std::ranges::count(hubs, -1) > 0) return false;
  const auto is_open = [&](int index) {
    const Edge& edge = instance_.edges[index];
    return x[index] > (whole ? 0.5 : 0) && x[hub_column(edge.from)] > 0.5 && x[hub_column(edge.to)] > 0.5;
  };
  std::vector<std::vector<Path>> paths(instance_.traffic_count());
  for (int index = 0; index < instance_.traffic_count(); ++index) {
    double total = 0;
    for (const int path : paths_of_[index]) {
      const double share = x[path_column(path)];
      if (share <= 1e-9 || !std::ranges::all_of(paths_[path].edges, is_open)) continue;
      paths[index].push_back({paths_[path].edges, share});
      total += share;
    }
    if (total < 1 - 1e-5 || (!instance_.splittable && paths[index].size() > 1)) return false;
    for (Path& path : paths[index]) {
      path.volume = path.volume / total * instance_.traffic[index].volume();
      if (std::abs(path.volume - std::round(path.volume)) < 1e-11 * path.volume)
        path.volume = std::round(path.volume);
    }
  }
  router_.adopt(std::move(hubs), std::move(paths));
  return true;
}

void PathModel::find_solutions(std::span<const double> x, bool whole, const Stop& stop) {
  const bool adopted = (whole || with_heuristics_) && adopt_flows(x, whole);
  ++points_seen_;
  if (!with_heuristics_ || (points_seen_ > 10 && points_seen_ % 10 != 0)) return;
  const Guide guide{{x.begin() + hub_column(0), x.begin() + path_column(0)},
                    {x.begin(), x.begin() + hub_column(0)}};
  constexpr double kKeepFlowsChance = 0.5;
  constexpr long kReroutingsByDemand = 30;
  if ((adopted && random_.chance(kKeepFlowsChance)) || router_.construct(guide, stop))
    router_.improve(kReroutingsByDemand * instance_.traffic_count(), stop);
}

}  // namespace tiernet::mesh
