#include "streets/customers.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "core/display.hpp"
#include "streets/routes.hpp"

namespace tiernet::geo {

std::vector<Customer> read_customers(const Layer& layer, const MapRules& rules, const Levels& levels,
                                     std::vector<std::string>& notes) {
  if (layer.features.empty()) layer.refuse("it has no customers");
  const CustomerAttributes& names = rules.customers;
  // The default names may be absent. Any other was typed for this layer.
  for (const auto& [name, usual] :
       {std::pair{names.id, "id"}, {names.load, "load"}, {names.level, "level"}, {names.prize, "prize"}}) {
    if (!name.empty() && name != usual) layer.require_field(name);
  }
  layer.note_slips({names.load, names.level, names.prize}, notes);

  std::vector<Customer> customers;
  std::unordered_set<std::string> ids;
  std::size_t raised = 0;
  for (const Feature& feature : layer.features) {
    Customer& customer = customers.emplace_back();
    customer.id = feature.text(names.id);
    if (customer.id.empty()) customer.id = std::to_string(feature.number);
    ids.insert(customer.id);
    customer.load = layer.amount(feature, names.load).value_or(rules.default_load);
    if (const auto prize = layer.amount(feature, names.prize)) customer.prize = std::round(*prize);
    customer.level = level_of(layer, feature, names.level, levels).value_or(std::ssize(levels) - 1);
    raised += customer.load > levels[customer.level].most_load;
    while (customer.load > levels[customer.level].most_load) --customer.level;
    if (feature.shape.empty()) continue;
    const Point at = feature.shape.position();
    const auto& areas = feature.shape.areas;
    const auto main = std::ranges::find_if(areas, [&](const Area& area) { return contains(area, at); });
    customer.at = at;
    customer.outline = main == areas.end() ? Line{at} : main->front();
  }
  if (raised > 0) {
    notes.push_back(fmt::format("{} too big for one facility, so on a higher level",
                                counted(raised, "customer is", "customers are")));
  }
  if (ids.size() < customers.size()) {
    notes.push_back(
        fmt::format("{} an earlier id; the design tells them apart as ID#2, ID#3 and so on",
                    counted(customers.size() - ids.size(), "customer repeats", "customers repeat")));
  }
  return customers;
}

}  // namespace tiernet::geo
