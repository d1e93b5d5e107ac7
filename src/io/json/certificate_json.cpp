#include "io/json/certificate_json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "io/json/json_document.hpp"
#include "io/json/json_reader.hpp"
#include "io/text/text_file.hpp"

namespace tiernet {
namespace {

using json::Value;

void write_duals(JsonDocument& document, const std::string& prefix, const Duals& duals) {
  document.objects(prefix + "moats", duals.moats, [](std::string& text, const Duals::Moat& moat) {
    fmt::format_to(std::back_inserter(text),
                   R"("around": {}, "depth": {}, "states": [{}], "distances": [{}])", moat.around, moat.depth,
                   fmt::join(moat.states, ","), fmt::join(moat.distances, ","));
  });
  const auto write_prices = [&](const char* name, const std::vector<Duals::Price>& prices) {
    if (prices.empty()) return;
    document.objects(prefix + name, prices, [](std::string& text, const Duals::Price& price) {
      text += fmt::format(R"("at": {}, "amount": {})", price.at, price.amount);
    });
  };
  write_prices("dead_ends", duals.dead_ends);
  write_prices("entries", duals.entries);
  write_prices("forks", duals.forks);
}

void write_arc_prices(JsonDocument& document, const ArcPrices& prices) {
  document.objects("families", prices.families, [](std::string& text, const ArcPrices::Family& family) {
    fmt::format_to(std::back_inserter(text),
                   R"("members": [{}], "region": [{}], "arcs": [{}], "prices": [{}])",
                   fmt::join(family.members, ","), fmt::join(family.region, ","), fmt::join(family.arcs, ","),
                   fmt::join(family.prices, ","));
  });
  const auto write_row = [](std::string& text, const ArcPrices::Row& row) {
    fmt::format_to(std::back_inserter(text), R"("amount": {}, "arcs": [{}])", row.amount,
                   fmt::join(row.arcs, ","));
  };
  document.objects("cuts", prices.cuts, [&](std::string& text, const ArcPrices::Row& cut) {
    text += fmt::format(R"("around": {}, )", cut.around);
    write_row(text, cut);
  });
  document.objects("exclusive_arcs", prices.exclusive_arcs, write_row);
  document.objects("exclusive_routes", prices.exclusive_routes, write_row);
}

// Not by way of a double, which would round it.
std::int64_t read_ticks(Value& value) {
  std::int64_t ticks = 0;
  if (value.get_int64().get(ticks)) json::fail_type(value, "a whole number");
  return ticks;
}

void read_indices(Value& list, std::vector<int>& indices) {
  json::each(list, [&](Value& item) { indices.push_back(json::whole(item)); });
}

void read_moats(Value& list, std::vector<Duals::Moat>& moats) {
  static constexpr std::array<std::string_view, 4> kFields = {"around", "depth", "states", "distances"};
  json::each(list, [&](Value& object) {
    Duals::Moat& moat = moats.emplace_back();
    json::fields(object, {kFields, 4}, [&](std::string_view name, Value& value) {
      if (name == "around") moat.around = json::whole(value);
      if (name == "depth") moat.depth = read_ticks(value);
      if (name == "states") read_indices(value, moat.states);
      if (name == "distances")
        json::each(value, [&](Value& item) { moat.distances.push_back(read_ticks(item)); });
    });
  });
}

void read_prices(Value& list, std::vector<Duals::Price>& prices) {
  static constexpr std::array<std::string_view, 2> kFields = {"at", "amount"};
  json::each(list, [&](Value& object) {
    Duals::Price& price = prices.emplace_back();
    json::fields(object, {kFields, 2}, [&](std::string_view name, Value& value) {
      if (name == "at") price.at = json::whole(value);
      if (name == "amount") price.amount = read_ticks(value);
    });
  });
}

void read_families(Value& list, std::vector<ArcPrices::Family>& families) {
  static constexpr std::array<std::string_view, 4> kFields = {"members", "region", "arcs", "prices"};
  json::each(list, [&](Value& object) {
    ArcPrices::Family& family = families.emplace_back();
    json::fields(object, {kFields, 4}, [&](std::string_view name, Value& value) {
      if (name == "members") read_indices(value, family.members);
      if (name == "region") read_indices(value, family.region);
      if (name == "arcs") read_indices(value, family.arcs);
      if (name == "prices")
        json::each(value, [&](Value& item) { family.prices.push_back(read_ticks(item)); });
    });
  });
}

void read_rows(Value& list, bool are_cuts, std::vector<ArcPrices::Row>& rows) {
  static constexpr std::array<std::string_view, 3> kFields = {"amount", "arcs", "around"};
  const json::Names names = json::Names(kFields).first(are_cuts ? 3 : 2);
  json::each(list, [&](Value& object) {
    ArcPrices::Row& row = rows.emplace_back();
    json::fields(object, {names, names.size()}, [&](std::string_view name, Value& value) {
      if (name == "amount") row.amount = read_ticks(value);
      if (name == "arcs") read_indices(value, row.arcs);
      if (name == "around") row.around = json::whole(value);
    });
  });
}

}  // namespace

std::string to_json(const TreeCertificate& certificate) {
  JsonDocument document("tree");
  document.field("bound", json_number(certificate.bound));
  document.field("scale", std::to_string(certificate.scale));
  if (certificate.checksum) document.field("checksum", json_string(*certificate.checksum));
  write_duals(document, "", certificate.links);
  if (const auto& trenches = certificate.trenches) {
    document.field("trench_takes_cheapest_level", fmt::to_string(trenches->takes_cheapest_level));
    document.field("trench_prize_percent", std::to_string(trenches->prize_percent));
    write_duals(document, "trench_", trenches->duals);
  }
  if (certificate.prices) write_arc_prices(document, *certificate.prices);
  return document.finish();
}

TreeCertificate parse_certificate(std::string text) {
  static constexpr auto kFields = std::to_array<std::string_view>(
      {"tiernet", "problem", "bound", "scale", "moats", "checksum", "dead_ends", "entries", "forks",
       "trench_takes_cheapest_level", "trench_prize_percent", "trench_moats", "trench_dead_ends", "families",
       "cuts", "exclusive_arcs", "exclusive_routes"});
  TreeCertificate certificate;
  const auto trenches = [&]() -> TrenchDuals& {
    return certificate.trenches ? *certificate.trenches : certificate.trenches.emplace();
  };
  const auto prices = [&]() -> ArcPrices& {
    return certificate.prices ? *certificate.prices : certificate.prices.emplace();
  };
  const auto read = [&](std::string_view name, Value& value) {
    if (name == "bound") certificate.bound = json::number(value);
    if (name == "scale") certificate.scale = json::whole(value);
    if (name == "checksum") certificate.checksum = json::text(value);
    if (name == "moats") read_moats(value, certificate.links.moats);
    if (name == "dead_ends") read_prices(value, certificate.links.dead_ends);
    if (name == "entries") read_prices(value, certificate.links.entries);
    if (name == "forks") read_prices(value, certificate.links.forks);
    if (name == "trench_takes_cheapest_level") trenches().takes_cheapest_level = json::boolean(value);
    if (name == "trench_prize_percent") trenches().prize_percent = json::whole(value);
    if (name == "trench_moats") read_moats(value, trenches().duals.moats);
    if (name == "trench_dead_ends") read_prices(value, trenches().duals.dead_ends);
    if (name == "families") read_families(value, prices().families);
    if (name == "cuts") read_rows(value, true, prices().cuts);
    if (name == "exclusive_arcs") read_rows(value, false, prices().exclusive_arcs);
    if (name == "exclusive_routes") read_rows(value, false, prices().exclusive_routes);
  };
  json::read_document(text, {[](Value& top) { json::expect_kind(top, Kind::tree); },
                             [&](Value& top) {
                               json::fields(top, {kFields, 5}, read);
                             }});
  return certificate;
}

TreeCertificate read_certificate(const std::filesystem::path& path) {
  return in_file(path, [&] { return parse_certificate(read_text_file(path)); });
}

}  // namespace tiernet
