#include "tree/limits/flow_model.hpp"

#include <algorithm>
#include <map>

#include "steiner/dual/cut_form.hpp"
#include "steiner/dual/separation.hpp"
#include "tree/limits/neighbourhood_search.hpp"

namespace tiernet::tree {
namespace {

using mip::Constraint;
using mip::kInfinity;
using steiner::kRoot;

constexpr std::size_t kMostColumns = 100'000;
constexpr int kTrenchPriority = 2;
constexpr int kFacilityPriority = 3;
constexpr double kLeastViolation = 1e-3;

}  // namespace

FlowModel::FlowModel(const LimitedInstance& limited, BestNetwork& best, Random random)
    : limited_(limited),
      best_(best),
      random_(random),
      columns_(steiner::cut_columns(limited.instance())),
      constraints_(steiner::entry_constraints(limited.instance())) {}

std::unique_ptr<FlowModel> FlowModel::build(const LimitedInstance& limited, BestNetwork& best,
                                            Random random) {
  if (2 * static_cast<std::size_t>(limited.graph().arc_count()) > kMostColumns) return nullptr;
  std::unique_ptr<FlowModel> model(new FlowModel(limited, best, random));
  if (!model->add_flows()) return nullptr;
  if (limited.has_trenches()) model->add_trenches();
  for (const int arc : limited.graph().arcs()) {
    if (limited.is_facility(arc) && limited.instance().cost[arc] > 0)
      model->columns_[arc].priority = kFacilityPriority;
  }
  model->driver_ = std::make_unique<mip::BranchAndCut>(
      std::move(model->columns_), std::move(model->constraints_), std::vector<Constraint>(), *model);
  return model;
}

int FlowModel::add_column(Cost cost, int priority) {
  columns_.push_back({static_cast<double>(cost), 0, 1, priority});
  return static_cast<int>(columns_.size()) - 1;
}

bool FlowModel::add_flows() {
  const auto is_set = [](double limit) { return limit != kNoLimit; };
  const TreeSpec& spec = limited_.problem().spec();
  if (std::ranges::none_of(spec.reach, is_set) && std::ranges::none_of(spec.facility_capacity, is_set))
    return true;
  CatchmentSearch search(limited_);
  std::vector<Constraint> capacities(limited_.graph().arc_count());
  for (const int terminal : limited_.instance().terminals) {
    if (!limited_.is_customer(terminal)) continue;
    add_flow(terminal, search.arcs_towards(terminal, is_set(limited_.loose_reach(0))), capacities);
    if (columns_.size() > kMostColumns) return false;
  }
  for (const int arc : limited_.graph().arcs()) {
    Constraint& capacity = capacities[arc];
    if (capacity.columns.empty()) continue;
    capacity.add(arc, -1);
    capacity.upper = 0;
    constraints_.push_back(std::move(capacity));
  }
  return true;
}

// With no reach on the highest level, the flow may start at any of its nodes: the cuts connect those.
void FlowModel::add_flow(int terminal, std::span<const int> arcs, std::vector<Constraint>& capacities) {
  const Digraph& graph = limited_.graph();
  const bool starts_anywhere = limited_.loose_reach(0) == kNoLimit;
  std::map<int, Constraint> balances;
  std::map<int, Constraint> lengths;
  balances[terminal];
  for (const int arc : arcs) {
    const int flow = add_column(0, 0);
    flows_.emplace_back(flow, arc);
    balances[graph.head(arc)].add(flow, 1);
    balances[graph.tail(arc)].add(flow, -1);
    // Rows are divided by their limit, since the LP's tolerances are absolute.
    const int level = limited_.meaning(arc).level;
    if (limited_.is_link(arc) && limited_.length(arc) > 0 && limited_.loose_reach(level) != kNoLimit) {
      lengths[level].add(flow, limited_.length(arc) / limited_.loose_reach(level));
    }
    // A link carries no more than the facility that feeds it.
    const bool carries = limited_.is_facility(arc) || (limited_.is_link(arc) && level > 0);
    if (carries && limited_.load(terminal) > 0 && limited_.loose_capacity(level) != kNoLimit) {
      capacities[arc].add(flow, limited_.load(terminal) / limited_.loose_capacity(level));
    }
  }
  for (auto& [node, balance] : balances) {
    if (node == kRoot || (starts_anywhere && limited_.instance().layer[node] == 1)) continue;
    balance.lower = balance.upper = node == terminal ? 1 : 0;
    constraints_.push_back(std::move(balance));
  }
  for (auto& [level, length] : lengths) {
    length.upper = 1;
    constraints_.push_back(std::move(length));
  }
}

void FlowModel::add_trenches() {
  const TreeProblem& problem = limited_.problem();
  const int first_trench = static_cast<int>(columns_.size());
  for (int edge = 0; edge < problem.edge_count(); ++edge) {
    add_column(limited_.trench(edge), limited_.trench(edge) > 0 ? kTrenchPriority : 0);
  }
  // By edge and level: its two directions need the trench. The trench arborescence counts as one more level.
  std::map<std::pair<int, int>, Constraint> within;
  std::vector<int> leave_out(problem.node_count(), -1);
  for (const int arc : limited_.graph().arcs()) {
    const ArcMeaning& meaning = limited_.meaning(arc);
    if (limited_.is_link(arc)) within[{meaning.edge, meaning.level}].add(arc, 1);
    if (meaning.kind == ArcMeaning::Kind::leave_out) leave_out[meaning.node] = arc;
  }
  trenches_ = trench_relaxation(limited_, false);
  first_trench_arc_ = static_cast<int>(columns_.size());
  for (const int arc : trenches_.instance.graph.arcs()) {
    const int column = add_column(0, 0);
    for (const int origin : trenches_.origins[arc]) {
      if (origin >= 0) {
        within[{origin, -1}].add(column, 1);
      } else {
        constraints_.push_back({{column, leave_out[~origin]}, {1, -1}, -kInfinity, 0});
      }
    }
  }
  for (auto& [key, constraint] : within) {
    constraint.add(first_trench + key.first, -1);
    constraint.upper = 0;
    constraints_.push_back(std::move(constraint));
  }
}

void FlowModel::run(long work, const Stop& stop) {
  driver_->run(work, stop);
  // The cutoff is read last: it may have fallen meanwhile, and the lower one is the safe one.
  const Cost bound = steiner::bound_in_ticks(driver_->bound());
  best_.offer_bound(std::min(bound, best_.cutoff() + 1));
}

double FlowModel::cutoff() const {
  return steiner::cutoff_for_driver(best_.cutoff());
}

void FlowModel::separate(std::span<const double> x, const Stop& stop, std::vector<Constraint>& cuts) {
  for (const auto& [flow, arc] : flows_) {
    if (x[flow] > x[arc] + kLeastViolation) cuts.push_back({{flow, arc}, {1, -1}, -kInfinity, 0});
  }
  steiner::separate_cut_form(limited_.instance(), x, random_, stop, cuts);
  if (first_trench_arc_ < 0) return;
  std::vector<steiner::Row> rows;
  steiner::separate(trenches_.instance, x.subspan(first_trench_arc_), {kLeastViolation, 2, false}, random_,
                    stop, rows);
  for (const steiner::Row& row : rows) {
    if (!row.is_cut()) continue;
    Constraint cut{{}, {}, 1, kInfinity};
    for (const int arc : row.arcs) cut.add(first_trench_arc_ + arc, 1);
    cuts.push_back(std::move(cut));
  }
}

void FlowModel::find_solutions(std::span<const double> x, bool whole, const Stop& stop) {
  std::vector<int> arcs;
  for (const int arc : limited_.graph().arcs()) {
    if (x[arc] > 0.5) arcs.push_back(arc);
  }
  if (whole) {
    steiner::Solution solution = steiner::extract_solution(limited_.instance(), arcs);
    if (solution.exists()) best_.offer(std::move(solution.arcs));
  } else if (calls_++ % 4 == 0) {
    NeighbourhoodSearch search(limited_, Random(random_.next()));
    search.start_from(arcs, stop);
    search.run(20L * limited_.graph().arc_count(), stop);
    if (search.network().missing() == 0) best_.offer(search.network().arcs());
  }
}

}  // namespace tiernet::tree
