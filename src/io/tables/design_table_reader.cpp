#include <array>
#include <map>

#include "core/limits.hpp"
#include "io/json/json_document.hpp"
#include "io/tables/design_table.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet {
namespace {

std::vector<std::string_view> items_of(Kind kind) {
  std::vector<std::string_view> items = {"link", "status", "objective", "bound", "gap", "reason"};
  if (kind == Kind::tree) items.insert(items.end(), {"facility", "customer", "spare_link"});
  if (kind == Kind::protection) items.insert(items.end(), {"cycle", "route"});
  if (kind == Kind::mesh) items.insert(items.end(), {"hub", "route"});
  if (kind == Kind::hubs) items.insert(items.end(), {"hub", "member"});
  return items;
}

std::vector<TableField> design_fields() {
  std::vector<TableField> fields = fields_for_ends(false);
  for (const char* name : {"item", "id", "node", "level", "layer", "part", "type"})
    fields.push_back({name, TableField::kText});
  for (const char* name :
       {"edge", "working", "spare", "copies", "demand", "volume", "cost", "value", "load", "drop"})
    fields.push_back({name});
  return fields;
}

class DesignTableReader {
 public:
  DesignTableReader(CsvTable table, Kind kind, TableLists& lists)
      : table_(std::move(table), design_fields(), {}), kind_(kind), items_(items_of(kind)), lists_(lists) {}

  std::string run() {
    lists_.declare("links");
    for (const CsvRow& row : table_.table().rows) take(row);
    for (const auto& [item, name] : order_) {
      const Part& part = parts_[{item, name}];
      std::string object = part.fields;
      if (item == "cluster") {
        add_json(object, "nodes", json_list(part.members, std::identity()));
        add_json(object, "hubs", json_list(part.hubs, std::identity()));
      } else {
        add_json(object, "edges", json_list(part.members, std::identity()));
      }
      lists_.add(item + "s", object + "}", part.line);
    }
    return lists_.finish(std::move(json_));
  }

 private:
  // A route, a cycle or a cluster, which takes several rows.
  struct Part {
    int line = 0;
    std::string fields;
    std::vector<std::string> members = {}, hubs = {};  // As JSON.
  };

  const std::string& required(const CsvRow& row, std::string_view field) const {
    const std::string& cell = row.cell(table_.column(field));
    if (cell.empty()) row.fail(std::string(field) + " is empty");
    return cell;
  }

  std::string number_json(const CsvRow& row, std::string_view field) const {
    required(row, field);
    return json_number(table_.table().number(row, table_.column(field)));
  }

  std::string open_object(const CsvRow& row, std::initializer_list<std::string_view> fields) const {
    std::string object = "{";
    table_.add_fields(object, row, fields);
    return object;
  }

  Part& part_of(const CsvRow& row, const std::string& item, const std::string& fields) {
    const auto [entry, is_new] = parts_.try_emplace({item, required(row, "part")}, Part{row.line, fields});
    if (is_new) order_.push_back(entry->first);
    if (entry->second.fields != fields)
      row.fail("its figures differ from those of the same part on line " +
               std::to_string(entry->second.line));
    return entry->second;
  }

  std::string item_of(const CsvRow& row) const {
    if (table_.column("item") < 0) return "link";
    const std::string& name = required(row, "item");
    if (const auto item = find_word(name, items_)) return std::string(items_[*item]);
    row.fail("unknown item " + in_quotes(name) + did_you_mean(name, items_));
  }

  void take(const CsvRow& row) {
    const std::string item = item_of(row);
    if (item == "link") {
      std::string object =
          open_object(row, {"edge", "from", "to", "level", "layer", "working", "spare", "type", "load"});
      if (kind_ == Kind::tree && table_.column("level") < 0)
        add_json(object, "level", R"("")");  // The only one, if there is one.
      lists_.add("links", object + "}", row.line);
    } else if (item == "spare_link") {
      lists_.add("spare_links", open_object(row, {"edge", "from", "to", "type"}) + "}", row.line);
    } else if (item == "facility" || item == "customer") {
      std::string object = item == "facility" ? open_object(row, {"node", "level", "type", "load"})
                                              : open_object(row, {"node", "level"});
      if (row.cell(table_.column("level")).empty()) add_json(object, "level", "null");
      lists_.add(item == "facility" ? "facilities" : "customers", object + "}", row.line);
    } else if (item == "route" || item == "cycle") {
      part_of(row, item, open_object(row, {"demand", "volume", "copies"}))
          .members.push_back(number_json(row, "edge"));
    } else if (item == "hub" && kind_ == Kind::mesh) {
      lists_.add("hubs", json_string(required(row, "node")), row.line);
    } else if (item == "hub" || item == "member") {
      Part& cluster = part_of(row, "cluster", "{");
      cluster.members.push_back(json_string(required(row, "node")));
      if (item == "hub") cluster.hubs.push_back(cluster.members.back());
    } else if (item == "reason") {
      lists_.add("reasons", json_string(required(row, "value")), row.line);
    } else if (item != "gap") {
      add_json(json_, item,
               item == "status" ? json_string(required(row, "value")) : number_json(row, "value"));
    }
  }

  FieldTable table_;
  Kind kind_;
  std::vector<std::string_view> items_;
  TableLists& lists_;
  std::string json_ = "{";
  std::map<std::pair<std::string, std::string>, Part> parts_;  // By item and name.
  std::vector<std::pair<std::string, std::string>> order_;
};

}  // namespace

std::string design_json(std::string text, Kind kind, TableLists& lists) {
  if (trimmed(text).empty()) throw InputError("the file is empty");
  if (trimmed(text).starts_with('{')) return text;
  auto table = read_csv_table(
      text, [](const CsvRow& row) { return row.column({"item"}) >= 0 || is_header_with_ends(row); },
      kMostEdges);
  if (table) return DesignTableReader(std::move(*table), kind, lists).run();
  if (text.find('{') != std::string::npos) return text;
  throw InputError("a design must be a JSON object, or a table with the column item, or from and to");
}

}  // namespace tiernet
