#include "report/design_usage.hpp"

namespace tiernet {
namespace {

// A design is a forest whose vertices are (node, level) pairs.
struct Vertex {
  int parent = -1;
  int link = -1;
  int facility = -1;  // The nearest one on the way to the root.
  int children = 0;
  int customers = 0;
  double load = 0;
  double distance = 0;
};

std::vector<int> leaves_first(std::vector<Vertex>& forest) {
  for (const Vertex& vertex : forest) {
    if (vertex.parent >= 0) ++forest[vertex.parent].children;
  }
  std::vector<int> order;
  for (std::size_t i = 0; i < forest.size(); ++i) {
    if (forest[i].children == 0) order.push_back(static_cast<int>(i));
  }
  for (std::size_t i = 0; i < order.size(); ++i) {
    const int parent = forest[order[i]].parent;
    if (parent >= 0 && --forest[parent].children == 0) order.push_back(parent);
  }
  return order;
}

}  // namespace

DesignUsage design_usage(const TreeProblem& problem, const TreeDesign& design) {
  const auto index = [&](int node, int level) { return node * problem.level_count() + level; };
  std::vector<Vertex> forest(index(problem.node_count(), 0));
  std::vector<int> digger(problem.edge_count(), -1);
  for (int i = 0; const TreeLink& link : design.links) {
    forest[index(link.to, link.level)] = {.parent = index(link.from, link.level), .link = i};
    int& first = digger[link.edge];
    if (first < 0 || link.level < design.links[first].level) first = i;
    ++i;
  }
  for (int i = 0; const auto& [node, level] : design.facilities) {
    forest[index(node, level)] = {.parent = index(node, level - 1), .facility = i++};
  }
  for (const auto& [node, level] : design.customers) {
    if (!level) continue;
    forest[index(node, *level)].load += problem.node(node).load;
    ++forest[index(node, *level)].customers;
  }

  const std::vector<int> order = leaves_first(forest);
  for (const int i : order) {
    if (forest[i].parent < 0) continue;
    forest[forest[i].parent].load += forest[i].load;
    forest[forest[i].parent].customers += forest[i].customers;
  }
  for (auto i = order.rbegin(); i != order.rend(); ++i) {
    Vertex& vertex = forest[*i];
    if (vertex.link < 0) continue;
    vertex.facility = forest[vertex.parent].facility;
    vertex.distance = forest[vertex.parent].distance + problem.edge(design.links[vertex.link].edge).length;
  }

  DesignUsage usage;
  for (int i = 0; const TreeLink& link : design.links) {
    const bool digs = digger[link.edge] == i++;
    usage.links.push_back(
        {forest[index(link.to, link.level)].load, digs ? problem.edge(link.edge).trench_cost : 0, digs});
  }
  for (const auto& [node, level] : design.facilities) {
    usage.facilities.push_back({forest[index(node, level)].load, forest[index(node, level)].customers});
  }
  for (const auto& [node, level] : design.customers) {
    const Vertex vertex = level ? forest[index(node, *level)] : Vertex{};
    usage.customers.push_back({vertex.facility, vertex.distance});
  }
  return usage;
}

}  // namespace tiernet
