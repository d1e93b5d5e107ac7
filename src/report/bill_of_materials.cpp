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
    for (int i = 0; const auto& entry : ledger.links()) {
      const TreeLink& link = design_.links[i++];
      add_link({entry.feed.facility.value_or(-1), kLink, link.level}, link.edge, entry);
    }
    for (int i = 0; const auto& entry : ledger.spare_links())
      add_link({-1, kSpare, 0}, design_.spare_links[i++].edge, entry);
    for (int i = 0; const auto& entry : ledger.facilities()) add_facility(i++, entry);
    const char* lost = extras_.prizes == Prizes::weights ? kLoadWeightItem : kLostPrizeItem;
    for (const auto& customer : ledger.customers()) {
      if (!customer.level) add({.rank = kLostPrize}, lost, "", 0, customer.lost_prize);
    }
    std::vector<BillItem> items;
    items.reserve(rows_.size());
    for (auto& [key, row] : rows_) items.push_back(std::move(row));
    return items;
  }

 private:
  enum Rank : std::uint8_t { kTrench, kLink, kSpare, kShare, kFacility, kLostPrize };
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

  // The key has the facility, the rank and the level.
  template <class Entry>
  void add_link(Key key, int edge, const Entry& entry) {
    const char* item = key.rank == kSpare ? "spare link" : "link";
    const std::string kind = by_facility_ ? "" : entry_of(map_.edge_kinds, edge);
    if (entry.trench_cost > 0)
      add({.facility = key.facility, .kind = kind}, "trench", "", entry.length, entry.trench_cost);
    if (!entry.type) {
      key.kind = kind;
      return add(key, item, "", entry.length, entry.cost);
    }
    key.type = *entry.type;
    double cost = entry.cost;
    if (!extras_.price_shares.empty()) {
      for (const auto& [share_item, name, per_length] : extras_.price_shares[key.level][key.type]) {
        // An existing cable has paid for its shares already.
        const double share = std::min(cost, per_length * entry.length);
        add({key.facility, kShare, key.level, -1, share_item + name}, share_item, name, entry.length, share);
        cost -= share;
      }
    }
    add(key, item, problem_.link_types(key.level)[key.type].name, entry.length, cost);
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
  std::string lost;
  double lost_cost = 0;
  for (const BillItem& row : items) {
    const std::string length = row.length > 0 ? fmt::format("{}", std::round(row.length * 100) / 100) : "";
    const bool is_lost = row.item == kLostPrizeItem || row.item == kLoadWeightItem;
    (is_lost ? lost : csv) +=
        fmt::format("{},{},{},{},{},{}{}", row.item, csv_text(row.level), csv_text(row.kind), row.count,
                    length, money(row.cost), ending(row.type, row.facility));
    (is_lost ? lost_cost : total) += row.cost;
  }
  if (!lost.empty()) csv += "construction,,,,," + money(total) + ending("", "") + lost;
  return csv_file(csv + "total,,,,," + money(total + lost_cost) + ending("", ""));
}

}  // namespace tiernet
