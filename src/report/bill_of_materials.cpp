#include "report/bill_of_materials.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <string_view>
#include <tuple>

#include "io/tables/csv_writer.hpp"
#include "report/design_usage.hpp"

namespace tiernet {
namespace {

enum Item : std::uint8_t { kTrench, kLink, kFacility, kLostPrize };
constexpr std::array kItemNames = {"trench", "link", "facility", "lost prize"};

}  // namespace

std::vector<BillItem> bill_of_materials(const TreeProblem& problem, const TreeDesign& design,
                                        const MapExtras& extras) {
  std::map<std::tuple<Item, int, std::string>, BillItem> rows;
  const auto add = [&](Item item, int level, const std::string& kind, double length, double cost) {
    BillItem& row = rows[{item, level, kind}];
    if (row.count++ == 0) {
      row.item = kItemNames[item];
      row.level = level < 0 ? "" : problem.spec().levels[level];
      row.kind = kind;
    }
    row.length += length;
    row.cost += cost;
  };
  const DesignUsage usage = design_usage(problem, design);
  for (std::size_t i = 0; i < design.links.size(); ++i) {
    const TreeLink& link = design.links[i];
    const TreeEdge& edge = problem.edge(link.edge);
    const std::string kind = extras.edge_kinds.empty() ? "" : extras.edge_kinds[link.edge];
    add(kLink, link.level, kind, edge.length, edge.cost[link.level]);
    if (usage.links[i].trench_cost > 0) add(kTrench, -1, kind, edge.length, edge.trench_cost);
  }
  for (const auto& [node, level] : design.facilities) {
    const std::string kind = extras.facility_names.empty() ? "" : extras.facility_names[level - 1];
    add(kFacility, level, kind, 0, problem.facility_cost(node, level - 1));
  }
  for (const auto& [node, level] : design.customers) {
    if (!level) add(kLostPrize, -1, "", 0, problem.node(node).prize.value_or(0));
  }
  std::vector<BillItem> items;
  items.reserve(rows.size());
  for (auto& [key, row] : rows) items.push_back(std::move(row));
  return items;
}

std::string bill_of_materials_csv(const std::vector<BillItem>& items) {
  std::string csv = "item,level,kind,count,length,cost\n";
  double total = 0;
  for (const BillItem& row : items) {
    const std::string length = row.length > 0 ? fmt::format("{}", std::round(row.length * 100) / 100) : "";
    csv += fmt::format("{},{},{},{},{},{}\n", row.item, csv_text(row.level), csv_text(row.kind), row.count,
                       length, row.cost);
    total += row.cost;
  }
  return csv_file(csv + fmt::format("total,,,,,{}\n", total));
}

}  // namespace tiernet
