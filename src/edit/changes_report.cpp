#include "edit/changes_report.hpp"

#include <fmt/format.h>

#include "core/display.hpp"
#include "io/json/json_document.hpp"

namespace tiernet {
namespace {

constexpr std::size_t kMostListed = 10;

std::string describe(const NamedLink& link) {
  return fmt::format("{} link from {} to {} ({})", printable(link.level), in_quotes(link.from),
                     in_quotes(link.to),
                     link.edge ? fmt::format("edge {}", *link.edge) : "no longer in the problem");
}

std::string describe(const NamedStop& facility) {
  return fmt::format("facility at {} feeding {}", in_quotes(facility.node),
                     printable(facility.level.value_or("")));
}

template <class Item>
std::string listed(char sign, const std::vector<Item>& items) {
  std::string text;
  for (std::size_t i = 0; i < items.size() && i < kMostListed; ++i)
    text += fmt::format("  {} {}\n", sign, describe(items[i]));
  if (items.size() > kMostListed)
    text += fmt::format("  {} and {} more; --json lists them all\n", sign, items.size() - kMostListed);
  return text;
}

std::string link_json(const NamedLink& link) {
  return fmt::format(R"({{"edge": {}, "from": {}, "to": {}, "level": {}}})",
                     link.edge ? std::to_string(*link.edge) : "null", json_string(link.from),
                     json_string(link.to), json_string(link.level));
}

std::string facility_json(const NamedStop& facility) {
  return fmt::format(R"({{"node": {}, "level": {}}})", json_string(facility.node),
                     json_string(facility.level.value_or("")));
}

}  // namespace

std::string changes_text(const DesignChanges& changes) {
  std::string text = "The start design is not valid here and states no cost.\n";
  if (changes.start_cost && changes.cost_difference) {
    text = fmt::format("Cost difference: {}{} against the start design's {}.\n",
                       *changes.cost_difference > 0 ? "+" : "", display_amount(*changes.cost_difference),
                       display_amount(*changes.start_cost));
  }
  text += fmt::format("Links: {} added, {} removed. Facilities: {} added, {} removed.\n",
                      changes.links_added.size(), changes.links_removed.size(),
                      changes.facilities_added.size(), changes.facilities_removed.size());
  return text + listed('+', changes.links_added) + listed('-', changes.links_removed) +
         listed('+', changes.facilities_added) + listed('-', changes.facilities_removed);
}

std::string changes_json(const DesignChanges& changes) {
  return fmt::format(
      R"({{"start_objective": {}, "cost_difference": {}, "links_added": {}, "links_removed": {}, )"
      R"("facilities_added": {}, "facilities_removed": {}}})",
      json_number(changes.start_cost), json_number(changes.cost_difference),
      json_list(changes.links_added, link_json), json_list(changes.links_removed, link_json),
      json_list(changes.facilities_added, facility_json),
      json_list(changes.facilities_removed, facility_json));
}

}  // namespace tiernet
