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

template <class Part>
std::string describe(const Resized<Part>& change) {
  return fmt::format("{}: {} in place of {}", describe(change.part), in_quotes(change.type),
                     in_quotes(change.earlier_type));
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

void add_fields(std::string& json, const NamedLink& link) {
  add_json(json, "edge", link.edge ? std::to_string(*link.edge) : "null");
  add_json(json, "from", json_string(link.from));
  add_json(json, "to", json_string(link.to));
  add_json(json, "level", json_string(link.level));
}

void add_fields(std::string& json, const NamedStop& facility) {
  add_json(json, "node", json_string(facility.node));
  add_json(json, "level", json_string(facility.level.value_or("")));
}

template <class Part>
void add_fields(std::string& json, const Resized<Part>& change) {
  add_fields(json, change.part);
  add_json(json, "start_type", json_string(change.earlier_type));
  add_json(json, "type", json_string(change.type));
}

void add_fields(std::string& json, const MovedCustomer& customer) {
  add_json(json, "node", json_string(customer.node));
  add_json(json, "start_facility",
           customer.earlier_facility ? json_string(*customer.earlier_facility) : "null");
  add_json(json, "facility", customer.facility ? json_string(*customer.facility) : "null");
}

template <class Item>
std::string objects_json(const std::vector<Item>& items) {
  return json_list(items, [](const Item& item) {
    std::string json = "{";
    add_fields(json, item);
    return json + "}";
  });
}

template <class Part>
void add_lists(std::string& json, const std::string& name, const PartChanges<Part>& parts) {
  add_json(json, name + "_added", objects_json(parts.added));
  add_json(json, name + "_removed", objects_json(parts.removed));
  add_json(json, name + "_resized", objects_json(parts.resized));
}

template <class Part>
std::string counts(std::string_view name, const PartChanges<Part>& parts) {
  return fmt::format("{}: {} added, {} removed{}.", name, parts.added.size(), parts.removed.size(),
                     parts.resized.empty() ? "" : fmt::format(", {} resized", parts.resized.size()));
}

template <class Part>
std::string listed(const PartChanges<Part>& parts) {
  return listed('+', parts.added) + listed('-', parts.removed) + listed('~', parts.resized);
}

}  // namespace

std::string changes_text(const DesignChanges& changes) {
  std::string text = "The start design is not valid here and states no cost.\n";
  if (changes.start_cost && changes.cost_difference) {
    text = fmt::format("Cost difference: {}{} against the start design's {}.\n",
                       *changes.cost_difference > 0 ? "+" : "", display_amount(*changes.cost_difference),
                       display_amount(*changes.start_cost));
  }
  text += counts("Links", changes.links) + " " + counts("Facilities", changes.facilities);
  if (!changes.spare_links.empty()) text += " " + counts("Spare links", changes.spare_links);
  if (!changes.customers_moved.empty() || !changes.customers_joined.empty() ||
      !changes.customers_dropped.empty()) {
    text += fmt::format("\nCustomers: {} on another facility, {} joined, {} dropped.",
                        changes.customers_moved.size(), changes.customers_joined.size(),
                        changes.customers_dropped.size());
  }
  return text + "\n" + listed(changes.links) + listed(changes.facilities);
}

std::string changes_json(const DesignChanges& changes) {
  std::string json = "{";
  add_json(json, "start_objective", json_number(changes.start_cost));
  add_json(json, "cost_difference", json_number(changes.cost_difference));
  add_json(json, "build_cost_difference", json_number(changes.build_cost_difference));
  add_lists(json, "links", changes.links);
  add_lists(json, "spare_links", changes.spare_links);
  add_lists(json, "facilities", changes.facilities);
  add_json(json, "customers_moved", objects_json(changes.customers_moved));
  add_json(json, "customers_joined", json_list(changes.customers_joined, json_string));
  add_json(json, "customers_dropped", json_list(changes.customers_dropped, json_string));
  return json + "}";
}

}  // namespace tiernet
