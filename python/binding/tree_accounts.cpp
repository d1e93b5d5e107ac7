// What only trees have: sizes, a ledger, and certificates to verify.
#include "binding.hpp"
#include "io/formats.hpp"
#include "io/text/text_file.hpp"
#include "tiernet/certificate.hpp"
#include "tiernet/ledger.hpp"

namespace tiernet::python {
namespace {

using py::literals::operator""_a;

std::optional<double> finite_or_none(double limit) {
  return limit == kNoLimit ? std::nullopt : std::optional(limit);
}

template <class Type>
std::optional<std::string> name_of_type(std::span<const Type> types, std::optional<int> type) {
  return type ? std::optional(types[*type].name) : std::nullopt;
}

void add_protection(const TreeProblem& problem, const TreeDesign& design, const Ledger& ledger,
                    py::dict& account) {
  py::list spare_links, rings;
  for (int i = 0; const auto& entry : ledger.spare_links()) {
    const SpareLink& spare = design.spare_links[i++];
    spare_links.append(py::dict(
        "edge"_a = spare.edge, "from"_a = problem.node(spare.from).id, "to"_a = problem.node(spare.to).id,
        "type"_a = name_of_type(problem.link_types(0), entry.type), "length"_a = entry.length,
        "capacity"_a = finite_or_none(entry.capacity), "cost"_a = entry.cost,
        "trench_cost"_a = entry.trench_cost, "ring"_a = entry.ring));
  }
  for (const auto& ring : ledger.rings())
    rings.append(py::dict("length"_a = ring.length, "load"_a = ring.load, "customers"_a = ring.customers));
  account["spare_links"] = spare_links;
  account["rings"] = rings;
}

py::dict ledger_of(const AnyProblem& any, const std::string& text) {
  const TreeProblem& problem = tree_of(any, "ledgers");
  const TreeDesign design = parse_design(text, problem);
  const Ledger ledger(problem, design);
  const std::vector<std::string>& levels = problem.spec().levels;
  const auto id = [&](int node) { return problem.node(node).id; };
  const auto feeder = [&](const Ledger::Feed& feed) {
    return feed.facility ? std::optional(id(design.facilities[*feed.facility].node)) : std::nullopt;
  };
  py::list links, facilities, customers;
  for (int i = 0; i < std::ssize(ledger.links()); ++i) {
    const Ledger::LinkEntry& entry = ledger.links()[i];
    const TreeLink& link = design.links[i];
    links.append(py::dict(
        "edge"_a = link.edge, "from"_a = id(link.from), "to"_a = id(link.to), "level"_a = levels[link.level],
        "type"_a = name_of_type(problem.link_types(link.level), entry.type), "length"_a = entry.length,
        "load"_a = entry.load, "capacity"_a = finite_or_none(entry.capacity), "drop"_a = entry.drop,
        "cost"_a = entry.cost, "trench_cost"_a = entry.trench_cost, "customers"_a = entry.customers,
        "facility"_a = feeder(entry.feed), "ring"_a = ledger.ring_of(i), "cut_load"_a = ledger.cut_load(i)));
  }
  for (int i = 0; const auto& entry : ledger.facilities()) {
    const auto [node, level] = design.facilities[i++];
    facilities.append(py::dict("node"_a = id(node), "level"_a = levels[level],
                               "type"_a = name_of_type(problem.facility_types(level - 1), entry.type),
                               "load"_a = entry.load, "capacity"_a = finite_or_none(entry.capacity),
                               "cost"_a = entry.cost, "customers"_a = entry.customers));
  }
  for (const auto& entry : ledger.customers()) {
    customers.append(py::dict("node"_a = id(entry.node),
                              "level"_a = entry.level ? std::optional(levels[*entry.level]) : std::nullopt,
                              "facility"_a = feeder(entry.feed), "distance"_a = entry.distance,
                              "route_length"_a = entry.route_length, "drop"_a = entry.drop,
                              "lost_prize"_a = entry.lost_prize));
  }
  py::dict account("links"_a = links, "facilities"_a = facilities, "customers"_a = customers);
  if (problem.is_protected()) add_protection(problem, design, ledger, account);
  return account;
}

auto verified(const AnyProblem& any, std::string certificate) {
  const Verification found = verify_certificate(tree_of(any, "certificates"), std::move(certificate));
  std::vector<std::pair<std::string, std::string>> violations;
  violations.reserve(found.violations.size());
  for (const auto& [rule, message] : found.violations) violations.emplace_back(rule, message);
  return std::pair(found.bound, violations);
}

}  // namespace

void bind_tree_accounts(py::module_& module) {
  module.def("ledger", ledger_of);
  module.def(
      "with_sizes",
      [](const AnyProblem& any, std::string sizes) {
        const TreeProblem& problem = tree_of(any, "sizes");
        return AnyProblem{TreeProblem(problem.spec(), parse_tree_sizes(std::move(sizes)), problem.goals())};
      },
      WithoutGil());
  module.def("verify", verified, WithoutGil());
  module.def("read_text", read_text_file, WithoutGil());
}

}  // namespace tiernet::python
