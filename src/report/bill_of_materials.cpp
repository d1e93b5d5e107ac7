#include "report/bill_of_materials.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <tuple>

#include "io/tables/csv_writer.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet {
namespace {

class Bill {
 public:
  Bill(const TreeProblem& problem, const TreeDesign& design, const MapExtras& map, const DesignExtras& extras,
       bool by_facility)
      : problem_(problem), design_(design), map_(map), extras_(extras), by_facility_(by_facility) {}

  std::vector<BillItem> items() {
    const Ledger ledger(problem_, design_);
    for (int i = 0; const auto& entry : ledger.links()) add_link(design_.links[i++], entry);
    for (int i = 0; const auto& entry : ledger.facilities()) add_facility(i++, entry);
    for (const auto& customer : ledger.customers()) {
      if (!customer.level) add({.rank = kLostPrize}, "lost prize", "", 0, customer.lost_prize);
    }
    std::vector<BillItem> items;
    items.reserve(rows_.size());
    for (auto& [key, row] : rows_) items.push_back(std::move(row));
    return items;
  }

 private:
  enum Rank : std::uint8_t { kTrench, kLink, kShare, kFacility, kLostPrize };
  // Rows are summed and sorted by this.
  struct Key {
    int facility = -1;
    Rank rank = kTrench;
    int level = -1;
    int type = -1;
    std::string share{};
    std::string kind{};

    auto fields() const { return std::tie(facility, rank, level, type, share, kind); }
    bool operator<(const Key& other) const { return fields() < other.fields(); }
  };

  void add(Key key, const std::string& item, const std::string& type, double length, double cost) {
    if (!by_facility_) key.facility = -1;
    BillItem& row = rows_[key];
    if (row.count++ == 0) {
      row.item = item;
      row.level = key.level < 0 ? "" : problem_.spec().levels[key.level];
      row.kind = key.kind;
      row.type = type;
      if (key.facility >= 0) {
        row.facility = extras_.facility_names.empty()
                           ? problem_.node(design_.facilities[key.facility].node).id
                           : extras_.facility_names[key.facility];
      }
    }
    row.length += length;
    row.cost += cost;
  }

  void add_link(const TreeLink& link, const Ledger::LinkEntry& entry) {
    const int facility = entry.feed.facility.value_or(-1);
    const std::string kind = map_.edge_kinds.empty() || by_facility_ ? "" : map_.edge_kinds[link.edge];
    if (entry.trench_cost > 0)
      add({.facility = facility, .kind = kind}, "trench", "", entry.length, entry.trench_cost);
    if (!entry.type)
      return add({facility, kLink, link.level, -1, "", kind}, "link", "", entry.length, entry.cost);

    double cost = entry.cost;
    if (!extras_.price_shares.empty()) {
      for (const auto& [item, name, per_length] : extras_.price_shares[link.level][*entry.type]) {
        // An existing cable has paid for its shares already.
        const double share = std::min(cost, per_length * entry.length);
        add({facility, kShare, link.level, -1, item + name}, item, name, entry.length, share);
        cost -= share;
      }
    }
    add({facility, kLink, link.level, *entry.type}, "link", problem_.link_types(link.level)[*entry.type].name,
        entry.length, cost);
  }

  void add_facility(int index, const Ledger::FacilityEntry& entry) {
    const int level = design_.facilities[index].level;
    const std::string kind = map_.facility_names.empty() ? "" : map_.facility_names[level - 1];
    add({index, kFacility, level, entry.type.value_or(-1), "", kind}, "facility",
        entry.type ? problem_.facility_types(level - 1)[*entry.type].name : "", 0, entry.cost);
  }

  const TreeProblem& problem_;
  const TreeDesign& design_;
  const MapExtras& map_;
  const DesignExtras& extras_;
  bool by_facility_;
  std::map<Key, BillItem> rows_;
};

}  // namespace

std::vector<BillItem> bill_of_materials(const TreeProblem& problem, const TreeDesign& design,
                                        const MapExtras& map, const DesignExtras& extras) {
  return Bill(problem, design, map, extras, false).items();
}

std::vector<BillItem> bill_by_facility(const TreeProblem& problem, const TreeDesign& design,
                                       const MapExtras& map, const DesignExtras& extras) {
  return Bill(problem, design, map, extras, true).items();
}

std::string bill_of_materials_csv(const std::vector<BillItem>& items) {
  const auto is_used = [&](std::string BillItem::*column) {
    return std::ranges::any_of(items, [&](const BillItem& row) { return !(row.*column).empty(); });
  };
  const bool has_types = is_used(&BillItem::type), has_facilities = is_used(&BillItem::facility);
  const auto ending = [&](std::string_view type, std::string_view facility) {
    return (has_types ? "," + csv_text(type) : "") + (has_facilities ? "," + csv_text(facility) : "") + "\n";
  };
  // Twelve digits hide the noise of binary fractions.
  const auto money = [](double cost) {
    return cost == std::floor(cost) ? fmt::format("{:.0f}", cost) : fmt::format("{:.12g}", cost);
  };
  std::string csv = "item,level,kind,count,length,cost" + ending("type", "facility");
  double total = 0;
  for (const BillItem& row : items) {
    const std::string length = row.length > 0 ? fmt::format("{}", std::round(row.length * 100) / 100) : "";
    csv += fmt::format("{},{},{},{},{},{}{}", row.item, csv_text(row.level), csv_text(row.kind), row.count,
                       length, money(row.cost), ending(row.type, row.facility));
    total += row.cost;
  }
  return csv_file(csv + "total,,,,," + money(total) + ending("", ""));
}

}  // namespace tiernet
