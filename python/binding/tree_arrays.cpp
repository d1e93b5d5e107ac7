// A tree problem from arrays. They come through the buffer protocol, so any version of NumPy will do.
#include <span>

#include "binding.hpp"

namespace tiernet::python {
namespace {

// The contiguous arrays of doubles that python/tiernet/_arrays.py prepares, by field. One left out is empty.
class Columns {
 public:
  explicit Columns(const std::map<std::string, py::buffer>& arrays) {
    for (const auto& [name, array] : arrays) buffers_.emplace(name, array.request());
  }

  std::span<const double> get(const std::string& name) const {
    const auto found = buffers_.find(name);
    if (found == buffers_.end()) return {};
    return {static_cast<const double*>(found->second.ptr), static_cast<std::size_t>(found->second.size)};
  }

  std::vector<double> list(const std::string& name) const {
    const std::span<const double> values = get(name);
    return {values.begin(), values.end()};
  }

 private:
  std::map<std::string, py::buffer_info> buffers_;
};

void copy_row(std::span<const double> table, std::size_t row, std::size_t width, std::vector<double>& to) {
  const std::span<const double> values = table.subspan(row * width, width);
  to.assign(values.begin(), values.end());
}

void add_nodes(TreeSpec& spec, const Columns& columns, int count) {
  const auto xy = columns.get("xy"), facility_cost = columns.get("facility_cost");
  spec.nodes.resize(count);
  for (std::size_t index = 0; index < spec.nodes.size(); ++index) {
    TreeNode& node = spec.nodes[index];
    node.id = std::to_string(index);
    if (!xy.empty()) {
      node.x = xy[2 * index];
      node.y = xy[2 * index + 1];
    }
    if (!facility_cost.empty()) copy_row(facility_cost, index, spec.levels.size() - 1, node.facility_cost);
  }
}

void add_customers(TreeSpec& spec, const Columns& columns) {
  const auto customers = columns.get("customers"), level = columns.get("level");
  const auto prize = columns.get("prize"), load = columns.get("load");
  for (std::size_t index = 0; index < customers.size(); ++index) {
    TreeNode& node = spec.nodes.at(static_cast<std::size_t>(customers[index]));
    if (node.level) throw InputError("customers names node " + node.id + " twice");
    node.level = static_cast<int>(level[index]);
    if (!prize.empty() && prize[index] != kNoLimit) node.prize = prize[index];
    if (!load.empty()) node.load = load[index];
  }
}

void add_edges(TreeSpec& spec, const Columns& columns) {
  const auto ends = columns.get("edges"), cost = columns.get("cost"), oneway = columns.get("oneway");
  const auto length = columns.get("length"), trench_cost = columns.get("trench_cost");
  spec.edges.reserve(ends.size() / 2);
  for (std::size_t index = 0; index < ends.size() / 2; ++index) {
    TreeEdge& edge = spec.edges.emplace_back();
    edge.from = static_cast<int>(ends[2 * index]);
    edge.to = static_cast<int>(ends[2 * index + 1]);
    copy_row(cost, index, spec.levels.size(), edge.cost);
    if (!oneway.empty()) edge.oneway = oneway[index] != 0;
    if (!length.empty()) edge.length = length[index];
    if (!trench_cost.empty()) edge.trench_cost = trench_cost[index];
  }
}

TreeGoals goals_of(const Columns& columns) {
  TreeGoals goals;
  for (const double amount : columns.get("budget")) goals.budget = amount;
  for (const double load : columns.get("min_served_load")) goals.min_served_load = load;
  for (const double load : columns.get("max_cut_load")) goals.max_cut_load = load;
  for (const double is_reliable : columns.get("reliable")) goals.reliable.push_back(is_reliable != 0);
  return goals;
}

AnyProblem tree_from_arrays(std::vector<std::string> levels, int node_count, bool strict_tree,
                            const std::map<std::string, py::buffer>& arrays) {
  const Columns columns(arrays);
  const py::gil_scoped_release released;
  TreeSpec spec;
  spec.levels = std::move(levels);
  spec.strict_tree = strict_tree;
  spec.facility_capacity = columns.list("facility_capacity");
  spec.reach = columns.list("reach");
  for (const double root : columns.get("roots")) spec.roots.push_back(static_cast<int>(root));
  add_nodes(spec, columns, node_count);
  add_customers(spec, columns);
  add_edges(spec, columns);
  return {TreeProblem(std::move(spec), {}, goals_of(columns))};
}

}  // namespace

void bind_tree_arrays(py::module_& module) {
  module.def("tree_from_arrays", tree_from_arrays);
}

}  // namespace tiernet::python
