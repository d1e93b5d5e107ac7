#include "cli/plan/revision_flags.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "plan/requests.hpp"

namespace tiernet::cli {

void add_request_flags(CLI::App& command, PlanRequests& requests) {
  for (const geo::RequestOption& option : geo::request_options()) {
    if (option.help == nullptr) continue;
    const auto keep = [&requests, &option](const std::vector<std::string>& values) {
      for (const std::string& value : values) requests.emplace(option.name, value);
    };
    const std::string flag = std::string("--") + option.name;
    const auto keep_one = [keep](const std::string& value) { keep({value}); };
    (option.repeats ? command.add_option_function<std::vector<std::string>>(flag, keep, option.help)
                    : command.add_option_function<std::string>(flag, keep_one, option.help))
        ->type_name(option.form)
        ->allow_extra_args(false)
        ->group(option.is_revision ? kMapChangesGroup : kGoalsGroup);
  }
}

void add_changes_to_requests(const ChangeFlags& changes, PlanRequests& requests) {
  for (const std::string& move : changes.moves) requests.emplace("move-facility", move);
  requests.emplace("forbid-radius", fmt::to_string(changes.limits.forbid_radius));
  requests.emplace("change-cost", fmt::to_string(changes.limits.change_cost));
  if (changes.limits.within) requests.emplace("change-within", fmt::to_string(*changes.limits.within));
}

}  // namespace tiernet::cli
