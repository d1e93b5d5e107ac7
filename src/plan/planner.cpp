#include <fmt/format.h>

#include <algorithm>

#include "core/display.hpp"
#include "edit/revision.hpp"
#include "io/text/attribute_text.hpp"
#include "plan/drawn_sizes.hpp"
#include "plan/finished_plan.hpp"
#include "plan/plan_options.hpp"
#include "plan/results/figures.hpp"
#include "plan/results/part_names.hpp"
#include "tiernet/plan.hpp"

namespace tiernet {
namespace geo {
namespace {

// The rules say how to read the layers, and the layers then say how much of the preset applies.
TownFacts facts_of(const TownLayers& layers, const Rules& rules) {
  TownFacts facts;
  facts.has_cables = !layers.cables.features.empty();
  facts.has_facilities = !layers.facilities.features.empty();
  facts.has_sites = layers.sites.has_value();
  const auto gather = [&](const Layer& layer, const std::string& attribute) {
    for (const Feature& feature : layer.features) facts.level_names.insert(folded(feature.text(attribute)));
  };
  gather(layers.customers, rules.customers.level);
  gather(layers.cables, "level");
  return facts;
}

Note placed_in_input(Note note, const LocalFrame& frame) {
  if (auto& at = note.origin.position) {
    const Point moved = frame.to_input({{at->x, at->y}}).front();
    at = Position{moved.x, moved.y};
  }
  return note;
}

std::shared_ptr<const PreparedTown> prepare(const PlanInputs& inputs) {
  const RulesFile changes = inputs.rules ? read_rules_file(*inputs.rules) : RulesFile();
  Rules rules = parse_rules(inputs.preset, changes);
  const Stop stop(inputs.seconds_to_prepare);
  const Town town = read_town(inputs.files, rules, stop);
  rules = parse_rules(inputs.preset, changes, facts_of(town.layers, rules));
  rules.budget = inputs.budget.value_or(kNoLimit);
  rules.coverage = inputs.coverage;
  rules.protection.max_cut_load = inputs.max_cut_load.value_or(rules.protection.max_cut_load);
  try {
    TownProblem posed = make_problem(town, rules, inputs.name, stop);
    std::vector<Note> notes;
    notes.reserve(posed.notes.size());
    for (const Note& note : posed.notes) notes.push_back(placed_in_input(note, town.frame));
    std::vector<std::filesystem::path> files = inputs.paths();
    files.insert(files.end(), rules.catalogue_files.begin(), rules.catalogue_files.end());
    return std::shared_ptr<const PreparedTown>(
        new PreparedTown{std::move(rules), town.frame, std::move(posed), std::move(notes), std::move(files)});
  } catch (const InputError& error) {
    throw InputError(placed_in_input(error.note(), town.frame));
  }
}

std::optional<NamedTreeDesign> earlier_design(const Revision& revision) {
  if (const auto* file = std::get_if<std::filesystem::path>(&revision.start))
    return read_named_tree_design(*file);
  if (const auto* plan = std::get_if<Plan>(&revision.start)) return parse_tree_design(plan->to_json());
  return std::nullopt;
}

template <class Item>
std::string tally(std::string_view title, const std::vector<Item>& items, std::string Item::*field) {
  std::map<std::string, int> counts;
  for (const Item& item : items) ++counts[item.*field];
  std::string text = fmt::format("{}: {}\n", title, items.size());
  for (const auto& [name, count] : counts) text += fmt::format("{:>8}  {}\n", count, printable(name));
  return text;
}

// Drawing a design's sizes may add to its cost, so the solver's last design need not give the best plan.
class BestDrawn {
 public:
  BestDrawn(const PreparedTown& town, const SolveOptions& options) : town_(town), options_(options) {}

  void offer(const TreeDesign& found) {
    if (!found.objective || (best_.objective && best_.objective < found.objective)) return;
    TreeDesign drawn = with_drawn_sizes(town_.rules, town_.posed.problem, found);
    if (best_.objective && best_.objective <= drawn.objective) return;
    best_ = std::move(drawn);
    if (options_.on_design) options_.on_design(best_);
  }

  std::optional<double> objective() const { return best_.objective; }

  TreeDesign result(const TreeDesign& solved) {
    offer(solved);
    if (!best_.objective) return solved;
    const bool is_proved = solved.status == Status::optimal && best_.objective <= solved.objective;
    best_.status = is_proved ? Status::optimal : Status::feasible;
    best_.bound = std::min(solved.bound, best_.objective);
    best_.seconds = solved.seconds;
    return std::move(best_);
  }

 private:
  const PreparedTown& town_;
  const SolveOptions& options_;
  TreeDesign best_;
};

// A revision, with its start read and its names resolved.
struct Groundwork {
  Groundwork(const TreeProblem& problem, const Revision& revision)
      : earlier(earlier_design(revision)), changes(problem, earlier, revision.edits) {
    if (const auto* file = std::get_if<std::filesystem::path>(&revision.start)) start_file = *file;
  }

  std::optional<NamedTreeDesign> earlier;
  TreeRevision changes;
  std::filesystem::path start_file;
};

std::shared_ptr<const FinishedPlan> finish(const std::shared_ptr<const PreparedTown>& town, TreeDesign design,
                                           const Groundwork& groundwork, std::vector<Progress> history) {
  const TreeProblem& problem = town->posed.problem;
  if (design.objective || !design.links.empty() || !design.facilities.empty() || !design.customers.empty()) {
    const CheckResult checked = check(problem, design);
    if (!checked.violations.empty())
      throw InputError("the design is not valid: " + checked.violations.front().message);
    design.objective = checked.objective;
    if (design.status != Status::optimal) design.status = Status::feasible;
  }
  Ledger ledger(problem, design);
  auto plan = std::make_shared<FinishedPlan>(
      FinishedPlan{town, std::move(design), std::move(ledger), std::move(history)});

  plan->revision = groundwork.changes.report(plan->design);
  plan->start_file = groundwork.start_file;
  name_parts(plan->network(), groundwork.earlier, plan->extras);
  plan->extras.price_shares = town->rules.price_shares;
  plan->assessment = assess(plan->network());
  add_results(plan->network(), town->posed, plan->assessment, plan->extras);
  plan->notes = town->notes;
  const std::lock_guard lock(town->frame_mutex);
  for (const Note& note : plan->assessment.breaches)
    plan->notes.push_back(placed_in_input(note, town->frame));
  return plan;
}

}  // namespace
}  // namespace geo

Planner::Planner(const std::string& streets, const std::string& customers,
                 const std::vector<std::string>& sources, const PlanOptions& options)
    : town_(geo::prepare({streets, customers, sources, options})) {}

const TreeProblem& Planner::problem() const {
  return town_->posed.problem;
}

const std::vector<Note>& Planner::notes() const {
  return town_->notes;
}

std::string Planner::summary() const {
  std::string text;
  for (const Note& note : notes()) text += "Note: " + to_string(note) + "\n";
  const MapExtras& map = town_->posed.map;
  return text + geo::tally("Street repairs", map.repairs, &MapRepair::kind) +
         geo::tally("Customers that cannot be served", map.unserved, &UnservedCustomer::reason);
}

Plan Planner::solve(const SolveOptions& options, const Revision& revision) const {
  const geo::Groundwork groundwork(problem(), revision);
  const TreeRevision& changes = groundwork.changes;
  geo::BestDrawn best(*town_, options);
  if (const TreeDesign* start = changes.unedited_start()) {
    TreeDesign priced = *start;
    const CheckResult checked = check(problem(), priced);
    priced.objective = checked.objective;
    priced.status = Status::feasible;
    if (checked.violations.empty()) best.offer(priced);
  }

  std::vector<Progress> history;
  SolveOptions watched = options;
  watched.on_design = [&](const Outcome& found) { best.offer(static_cast<const TreeDesign&>(found)); };
  watched.on_progress = [&](Progress progress) {
    progress.objective = best.objective();
    if (history.empty() || history.back().objective != progress.objective ||
        history.back().bound != progress.bound)
      history.push_back(progress);
    if (options.on_progress) options.on_progress(progress);
  };
  TreeDesign design = best.result(changes.solve(watched));
  return Plan(geo::finish(town_, std::move(design), groundwork, std::move(history)));
}

Plan Planner::adopt(TreeDesign design, const Revision& revision, std::vector<Progress> history) const {
  return Plan(geo::finish(town_, std::move(design), {problem(), revision}, std::move(history)));
}

}  // namespace tiernet
