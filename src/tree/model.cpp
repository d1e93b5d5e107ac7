// Validation of a tree problem: everything that the solver and the checker may take for granted.
#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <unordered_set>

#include "core/display.hpp"
#include "core/limits.hpp"
#include "core/validation.hpp"
#include "tiernet/tree.hpp"
#include "tree/size_validation.hpp"

namespace tiernet {
namespace {

using validation::amount;

class Validator {
 public:
  Validator(const TreeSpec& spec, const TreeSizes& sizes, const TreeGoals& goals)
      : spec_(spec), sizes_(sizes), goals_(goals), levels_(spec.levels.size()) {}

  void run() {
    levels();
    amounts(spec_.facility_cost, levels_ - 1, "facility_cost", "step between levels");
    amounts(spec_.facility_capacity, levels_ - 1, "facility_capacity", "step between levels",
            validation::ceiling);
    amounts(spec_.reach, levels_, "reach", "level", validation::ceiling);
    validation::at_most((spec_.nodes.size() + spec_.edges.size()) * levels_, kMostLayeredItems,
                        "nodes and edges, counted once for each level");
    const NetworkView network(spec_);
    validation::each_node(network, [&](int index) { node(spec_.nodes[index]); });
    validation::each_edge(network, [&](int index) { edge(spec_.edges[index]); });
    supply();
    goals();
    total_ += tree::validate_sizes(spec_, sizes_);
    validation::total_cost(total_);
  }

 private:
  static void amounts(const std::vector<double>& values, std::size_t count, std::string_view field,
                      std::string_view each, decltype(&amount) test = amount) {
    if (!values.empty() && values.size() != count) {
      throw InputError(
          fmt::format("{} has {} entries, but needs {}: one per {}", field, values.size(), count, each));
    }
    for (const double value : values) {
      if (value != kNotAllowed) test(value, field);
    }
  }

  void add_costs(const std::vector<double>& costs) {
    for (const double cost : costs) total_ += cost == kNotAllowed ? 0 : cost;
  }

  void node_index(int index, std::string_view field) const {
    validation::index(index, spec_.nodes.size(), field);
  }

  void levels() const {
    if (levels_ == 0 || levels_ > kMostLevels) {
      throw InputError(fmt::format("levels has {} names, but needs 1 to {}", levels_, kMostLevels));
    }
    std::unordered_set<std::string_view> names;
    for (const auto& name : spec_.levels) {
      if (!names.insert(name).second) throw InputError(fmt::format("levels names {} twice", in_quotes(name)));
    }
  }

  void node(const TreeNode& item) {
    if (item.level && (*item.level < 0 || *item.level >= static_cast<int>(levels_))) {
      throw InputError(fmt::format("level is {}, but there are {} levels", *item.level, levels_));
    }
    if (item.prize) {
      if (!item.level) throw InputError("it has a prize but no level, so it is not a customer");
      amount(*item.prize, "prize");
      total_ += *item.prize;
    }
    validation::position(item.x, item.y);
    amount(item.load, "load");
    amounts(item.facility_cost, levels_ - 1, "facility_cost", "step between levels");
    add_costs(item.facility_cost.empty() ? spec_.facility_cost : item.facility_cost);
  }

  void edge(const TreeEdge& item) {
    if (item.cost.empty())
      throw InputError(fmt::format("cost is empty, but needs {}: one per level", levels_));
    amounts(item.cost, levels_, "cost", "level");
    amount(item.length, "length");
    amount(item.trench_cost, "trench_cost");
    add_costs(item.cost);
    total_ += item.trench_cost;
  }

  void supply() const {
    for (const int root : spec_.roots) node_index(root, "roots");
    if (!spec_.trunk_path) {
      if (spec_.roots.empty()) rootless();
      return;
    }
    if (!spec_.roots.empty()) throw InputError("trunk_path takes the place of roots: give only one of them");
    if (spec_.trunk_path->from.empty() || spec_.trunk_path->to.empty()) {
      throw InputError("trunk_path needs at least one node in from and one in to");
    }
    for (const int start : spec_.trunk_path->from) node_index(start, "trunk_path.from");
    for (const int end : spec_.trunk_path->to) node_index(end, "trunk_path.to");
  }

  // Only the plain prize-collecting problem may leave the root open.
  void rootless() const {
    if (levels_ > 1 ||
        std::ranges::none_of(spec_.nodes, [](const TreeNode& item) { return item.prize.has_value(); }))
      throw InputError("there is no supply: give roots or trunk_path");
    const auto refuse = [](bool is_used, std::string_view field) {
      if (is_used)
        throw InputError(fmt::format("there is no supply: with {}, give roots or trunk_path", field));
    };
    refuse(std::ranges::any_of(spec_.edges, &TreeEdge::oneway), "oneway");
    refuse(std::ranges::any_of(spec_.edges, &TreeEdge::trench_cost), "trench_cost");
    refuse(!spec_.reach.empty() && spec_.reach[0] != kNoLimit, "reach");
    refuse(!sizes_.link_types.empty() && !sizes_.link_types[0].empty(), "link_types");
    refuse(goals_.budget != kNoLimit, "budget");
    refuse(goals_.min_served_load != 0, "min_served_load");
    refuse(goals_.max_cut_load != kNoLimit, "max_cut_load");
  }

  void goals() const {
    if (goals_.budget != kNoLimit) amount(goals_.budget, "budget");
    amount(goals_.min_served_load, "min_served_load");
    if (goals_.max_cut_load != kNoLimit) amount(goals_.max_cut_load, "max_cut_load");
    if (goals_.reliable.size() > spec_.edges.size()) {
      throw InputError(fmt::format("reliable has {} entries, but there are {} edges", goals_.reliable.size(),
                                   spec_.edges.size()));
    }
  }

  const TreeSpec& spec_;
  const TreeSizes& sizes_;
  const TreeGoals& goals_;
  std::size_t levels_;
  double total_ = 0;
};

}  // namespace

TreeProblem::TreeProblem(TreeSpec spec) : TreeProblem(std::move(spec), {}) {}

TreeProblem::TreeProblem(TreeSpec spec, TreeSizes sizes)
    : TreeProblem(std::move(spec), std::move(sizes), {}) {}

TreeProblem::TreeProblem(TreeSpec spec, TreeSizes sizes, TreeGoals goals)
    : spec_(std::move(spec)), sizes_(std::move(sizes)), goals_(std::move(goals)) {
  Validator(spec_, sizes_, goals_).run();
  if (!spec_.roots.empty() || spec_.trunk_path) return;
  // Every tree has a customer who must be served, so that one will do as the root.
  const auto required =
      std::ranges::find_if(spec_.nodes, [](const TreeNode& item) { return item.level && !item.prize; });
  if (required != spec_.nodes.end()) spec_.roots = {static_cast<int>(required - spec_.nodes.begin())};
}

TreeProblem TreeProblem::with_spec(TreeSpec spec) const {
  return {std::move(spec), sizes_, goals_};
}

TreeProblem TreeProblem::with_goals(TreeGoals goals) const {
  return {spec_, sizes_, std::move(goals)};
}

}  // namespace tiernet
