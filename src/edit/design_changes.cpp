#include "edit/design_changes.hpp"

#include "tiernet/edits.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {
namespace {

// One design's parts, with their names and the names of their types.
class PartNames {
 public:
  PartNames(const TreeProblem& problem, const TreeDesign& design)
      : problem_(problem), design_(design), ledger_(problem, design) {}

  NamedLink link(int index) const { return named(design_.links[index], ledger_.links()[index].type); }
  NamedLink spare_link(int index) const {
    const SpareLink& spare = design_.spare_links[index];
    return named({spare.edge, spare.from, spare.to, 0}, ledger_.spare_links()[index].type);
  }
  NamedStop facility(int index) const {
    const auto [node, level] = design_.facilities[index];
    NamedStop stop{problem_.node(node).id, problem_.spec().levels[level]};
    if (const auto type = ledger_.facilities()[index].type)
      stop.size.type = problem_.facility_types(level - 1)[*type].name;
    return stop;
  }
  std::optional<std::string> site(std::optional<int> index) const {
    return index ? std::optional(facility(*index).node) : std::nullopt;
  }
  double build_cost() const { return ledger_.build_cost(); }

 private:
  NamedLink named(const TreeLink& part, std::optional<int> type) const {
    NamedLink result{part.edge, problem_.node(part.from).id, problem_.node(part.to).id,
                     problem_.spec().levels[part.level]};
    if (type) result.size.type = problem_.link_types(part.level)[*type].name;
    return result;
  }

  const TreeProblem& problem_;
  const TreeDesign& design_;
  Ledger ledger_;
};

}  // namespace

DesignChanges compare(const TreeProblem& problem, const StartDesign& start, const TreeDesign& design) {
  const TreeChanges found = compare_designs(problem, start.design, design);
  const PartNames before(problem, start.design), after(problem, design);
  const auto in_names = [&]<class Part>(const TreeChanges::Parts& parts, const std::vector<Part>& lost,
                                        Part (PartNames::*name)(int) const) {
    PartChanges<Part> named{{}, lost, {}};
    for (const int index : parts.added) named.added.push_back((after.*name)(index));
    for (const int index : parts.removed) named.removed.push_back((before.*name)(index));
    for (const auto& [earlier, later] : parts.resized) {
      const Part part = (after.*name)(later);
      named.resized.push_back(
          {part, (before.*name)(earlier).size.type.value_or(""), part.size.type.value_or("")});
    }
    return named;
  };
  DesignChanges changes;
  changes.start_cost = start.cost;
  if (start.cost && design.objective) changes.cost_difference = *design.objective - *start.cost;
  changes.links = in_names(found.links, start.lost_links, &PartNames::link);
  changes.spare_links = in_names(found.spare_links, start.lost_spare_links, &PartNames::spare_link);
  changes.facilities = in_names(found.facilities, start.lost_facilities, &PartNames::facility);
  // Parts that the problem has lost can no longer be priced.
  if (start.build_cost) {
    changes.build_cost_difference = after.build_cost() - *start.build_cost;
  } else if (start.lost_links.empty() && start.lost_spare_links.empty() && start.lost_facilities.empty()) {
    changes.build_cost_difference = found.build_cost_difference;
  }
  for (const TreeChanges::Move& move : found.customers_moved)
    changes.customers_moved.push_back(
        {problem.node(move.node).id, before.site(move.before), after.site(move.after)});
  for (const int node : found.customers_joined) changes.customers_joined.push_back(problem.node(node).id);
  for (const int node : found.customers_dropped) changes.customers_dropped.push_back(problem.node(node).id);
  return changes;
}

}  // namespace tiernet
