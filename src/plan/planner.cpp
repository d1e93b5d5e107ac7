#include <fmt/format.h>

#include <algorithm>

#include "core/display.hpp"
#include "edit/revision.hpp"
#include "io/text/attribute_text.hpp"
#include "plan/finished_plan.hpp"
#include "plan/map_edits.hpp"
#include "plan/plan_options.hpp"
#include "plan/requests.hpp"
#include "plan/results/figures.hpp"
#include "plan/results/part_names.hpp"
#include "plan/results/tables.hpp"
#include "plan/town_search.hpp"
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

// The drops are then laid from the other streets, which a ban on the problem's edges could not do.
void close_streets(const std::vector<std::string>& names, const Layer& streets, Rules& rules) {
  if (names.empty()) return;
  const std::string attribute = folded(rules.street_use.name);
  if (!streets.has_field(attribute))
    streets.refuse(
        fmt::format("no street can be forbidden by name, as none has the attribute {}; name another with "
                    "streets.name in the rules, or draw the street in a layer of edits",
                    in_quotes(attribute)));
  std::set<std::string> known;
  for (const Feature& street : streets.features) known.insert(street.text(attribute));
  known.erase("");
  const std::vector<std::string_view> words(known.begin(), known.end());
  for (const std::string& name : names) {
    if (std::ranges::none_of(known,
                             [&](const std::string& other) { return folded(other) == folded(name); })) {
      const auto close = closest_word(name, words);
      streets.refuse(fmt::format("no street is named {}{}", in_quotes(name),
                                 close ? "; did you mean " + in_quotes(*close) + "?" : ""));
    }
    rules.street_use.where[attribute][folded(name)] = kNoLimit;
  }
}

void note_other_preset(const std::string& asked, const RulesFile& file, Rules& rules) {
  const std::string_view used = preset_name(rules.utility);
  if (used == asked) return;
  rules.notes.push_back(
      {"assumed",
       fmt::format("the rules name the preset {}, which is used in place of {}", used, asked),
       {.file = file.path.string()}});
}

const char* default_name(const Rules& rules) {
  if (rules.utility == Utility::power) return "Power network";
  return rules.utility == Utility::heat ? "Heat network" : "Fibre network";
}

std::shared_ptr<const PreparedTown> prepare(const PlanInputs& inputs) {
  const RulesFile changes = inputs.rules ? read_rules_file(*inputs.rules) : RulesFile();
  const std::string preset = inputs.preset.value_or(std::string(preset_name(Utility::fibre)));
  Rules rules = parse_rules(preset, changes);
  const Stop stop(inputs.seconds_to_prepare);
  const Town town = read_town(inputs.files, rules, stop);
  rules = parse_rules(preset, changes, facts_of(town.layers, rules));
  if (inputs.preset) note_other_preset(preset, changes, rules);
  close_streets(inputs.forbidden_streets, town.layers.streets, rules);
  rules.budget = inputs.budget.value_or(kNoLimit);
  rules.coverage = inputs.coverage;
  rules.protection.max_cut_load = inputs.max_cut_load.value_or(rules.protection.max_cut_load);
  try {
    TownProblem posed = make_problem(town, rules, inputs.name.value_or(default_name(rules)), stop);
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

// A revision, with its start read and its names resolved.
struct Groundwork {
  Groundwork(const PreparedTown& town, const Revision& revision, const PlanRequests& asked)
      : requests(asked),
        earlier(earlier_design(revision)),
        edits(resolve_map_edits(town, earlier, revision.edits, requests)),
        changes(town.posed.problem, earlier, edits.edits, edits.limits, edits.moves),
        inputs(requests.paths()) {
    if (const auto* file = std::get_if<std::filesystem::path>(&revision.start)) inputs.push_back(*file);
  }

  bool is_edited() const {
    return edits.edits != EditRequests() || !edits.moves.empty() || edits.limits != ChangeLimits();
  }
  SearchTerms terms() const { return {earlier || is_edited(), edits.limits, requests.curve_points}; }

  Requests requests;
  std::optional<NamedTreeDesign> earlier;
  MapEdits edits;
  TreeRevision changes;
  std::vector<std::filesystem::path> inputs;
};

std::shared_ptr<const FinishedPlan> finish(const std::shared_ptr<const PreparedTown>& town, Searched found,
                                           const Groundwork& groundwork) {
  TreeDesign& design = found.design;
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
      FinishedPlan{town, std::move(design), std::move(ledger), std::move(found.history)});

  plan->revision = groundwork.changes.report(plan->design);
  plan->has_start = groundwork.earlier.has_value();
  plan->extras.is_edited = groundwork.is_edited();
  plan->inputs = groundwork.inputs;
  name_parts(plan->network(), groundwork.earlier, plan->extras);
  plan->extras.price_shares = town->rules.price_shares;
  plan->assessment = assess(plan->network());
  add_results(plan->network(), town->posed, plan->assessment, plan->extras);
  if (plan->design.objective) {
    if (groundwork.earlier) add_changes(*plan, *groundwork.earlier);
    add_curve(*plan, found.curve);
    add_phases(*plan, groundwork.requests.yearly_budgets);
    add_protection(*plan, found.plain_tree);
    add_joining_costs(*plan);
  }
  plan->notes = town->notes;
  plan->notes.insert(plan->notes.end(), groundwork.edits.notes.begin(), groundwork.edits.notes.end());
  for (const Note& note : groundwork.edits.notes) plan->revision.text += "Note: " + to_string(note) + "\n";
  const std::lock_guard lock(town->frame_mutex);
  for (const Note& note : plan->assessment.breaches)
    plan->notes.push_back(placed_in_input(note, town->frame));
  for (const Note& note : plan->notes) plan->extras.notes.push_back(to_string(note));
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
  return solve(options, revision, {});
}

Plan Planner::solve(const SolveOptions& options, const Revision& revision,
                    const PlanRequests& requests) const {
  const geo::Groundwork groundwork(*town_, revision, requests);
  return Plan(geo::finish(town_, geo::search_town(*town_, groundwork.changes, groundwork.terms(), options),
                          groundwork));
}

Plan Planner::adopt(TreeDesign design, const Revision& revision, std::vector<Progress> history) const {
  return adopt(std::move(design), revision, std::move(history), {});
}

Plan Planner::adopt(TreeDesign design, const Revision& revision, std::vector<Progress> history,
                    const PlanRequests& requests) const {
  return Plan(geo::finish(town_, {std::move(design), std::move(history)}, {*town_, revision, requests}));
}

}  // namespace tiernet
