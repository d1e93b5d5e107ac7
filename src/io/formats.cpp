#include "io/formats.hpp"

#include "core/limits.hpp"
#include "io/graphs/network_file.hpp"
#include "io/json/json_reader.hpp"
#include "io/plain_tree.hpp"
#include "io/sites.hpp"
#include "io/spellings.hpp"
#include "io/tables/catalogue_tables.hpp"
#include "io/tables/problem_tables.hpp"
#include "io/tables/table_json.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/text_file.hpp"

namespace tiernet {
namespace {

static_assert(kKindNames.size() == std::variant_size_v<Problem>,
              "each kind of problem needs a Kind and a name");

template <class Spec>
Problem with_choices(Spec spec, ReadChoices& choices) {
  choices.apply(spec);
  return Validated<Spec>(std::move(spec));
}

Problem with_choices(TreeSpec spec, ReadChoices& choices, TreeSizes sizes = {}, TreeGoals goals = {}) {
  choices.apply(spec);
  choices.apply(sizes);
  choices.apply(goals);
  read_catalogue_tables(spec.levels, choices, sizes);
  return TreeProblem(std::move(spec), std::move(sizes), std::move(goals));
}

Problem from_network(NetworkFile file, ReadChoices& choices) {
  const Kind kind = asks_for_a_tree(choices) ? choices.kind({Kind::tree, Kind::protection, Kind::mesh})
                                             : choices.kind({Kind::protection, Kind::mesh, Kind::tree});
  file.settle_links(kind, choices);
  if (kind == Kind::tree) return with_choices(file.pose_tree(choices), choices);
  if (kind == Kind::mesh) return with_choices(file.pose_mesh(choices), choices);
  return with_choices(file.pose_protection(choices), choices);
}

Problem from_sites(const Sites& sites, Kind kind, ReadChoices& choices) {
  if (kind == Kind::tree) return with_choices(pose_tree(sites, choices), choices);
  if (kind == Kind::ring) return with_choices(pose_ring(sites), choices);
  return with_choices(pose_hubs(sites, choices), choices);
}

Problem from_json(std::string text, ReadChoices& choices) {
  const std::optional<Kind> kind = json::kind_of(text);
  if (!kind) return from_network(parse_node_link_json(std::move(text)), choices);
  return parse_problem_json(std::move(text), choices.kind({*kind}), choices);
}

Problem from_tsplib(const TsplibFile& file, ReadChoices& choices) {
  const bool only_sites = file.sets.empty() && !file.cost_limit;
  const bool layered = choices.has("backbone") || choices.has("access");
  const Kind kind = !only_sites                ? choices.kind({Kind::ring})
                    : layered                  ? choices.kind({Kind::hubs, Kind::ring})
                    : asks_for_a_tree(choices) ? choices.kind({Kind::tree})
                                               : choices.kind({Kind::ring, Kind::hubs, Kind::tree});
  if (only_sites) return from_sites(file.sites, kind, choices);
  return with_choices(pose_ring(file), choices);
}

Problem from_any_format(std::string text, ReadChoices& choices) {
  const std::string_view top = std::string_view(text).substr(0, kMostTitleBytes);
  LineReader lines(top);
  if (!lines.next_line())
    throw InputError(top.size() < text.size() ? "its first MiB is empty" : "the file is empty");
  const std::string first(lines.word("a word").substr(0, 200));
  if (first.starts_with('{')) return from_json(std::move(text), choices);
  if (first.starts_with('<')) return from_network(parse_network_xml(text), choices);
  if (blank_title(text, starts_sndlib)) return from_network(parse_sndlib(text), choices);
  if (blank_title(text, starts_stp)) {
    choices.kind({Kind::tree});
    return with_choices(parse_stp(text), choices);
  }
  if (looks_like_tsplib(text)) {
    blank_title(text, starts_tsplib);
    return from_tsplib(parse_tsplib(text), choices);
  }
  if (blank_title(text, starts_gml)) return from_network(parse_gml(std::move(text)), choices);
  // JSON with something before it is better told so than taken for a table.
  for (const char* field : {"\"tiernet\":", "\"directed\":"}) {
    if (top.find(field) != std::string_view::npos) return from_json(std::move(text), choices);
  }
  if (auto edges =
          choices.has("x-column") ? std::nullopt : read_csv_table(text, is_header_with_ends, kMostEdges)) {
    text = std::string();
    return pose_tables(std::move(*edges), choices);
  }
  if (choices.has("nodes"))
    throw InputError("no header row has the columns from and to, as a table of edges needs");
  if (const auto sites = parse_sites_csv(text, choices)) {
    return from_sites(*sites,
                      asks_for_a_tree(choices) ? choices.kind({Kind::tree})
                                               : choices.kind({Kind::hubs, Kind::ring, Kind::tree}),
                      choices);
  }
  // A table's title may start with anything, so these cannot be told before it.
  if (first.starts_with('[')) return from_json(std::move(text), choices);
  if (parse_plain_number(first)) {
    choices.kind({Kind::tree});
    return with_choices(parse_or_library(text), choices);
  }
  lines.fail(
      "a problem in JSON, STP, PACE, OR-Library, TSPLIB, SNDlib, GML or GraphML format cannot start with " +
      in_quotes(first) +
      "; a table of edges needs columns from and to, and one of sites x and y, lon and lat, or --x-column "
      "and --y-column");
}

}  // namespace

TreeSpec numbered_steiner_nodes(int node_count) {
  TreeSpec spec;
  spec.levels = {"network"};
  spec.nodes.resize(node_count);
  for (int node = 0; node < node_count; ++node) spec.nodes[node].id = std::to_string(node + 1);
  return spec;
}

Problem parse_problem_json(std::string text, Kind kind, ReadChoices& choices) {
  switch (kind) {
    case Kind::ring:
      return with_choices(parse_ring_json(std::move(text)), choices);
    case Kind::protection:
      return with_choices(parse_protection_json(std::move(text)), choices);
    case Kind::mesh:
      return with_choices(parse_mesh_json(std::move(text)), choices);
    case Kind::hubs:
      return with_choices(parse_hubs_json(std::move(text)), choices);
    case Kind::tree:
      break;
  }
  auto [spec, sizes, goals] = parse_tree_json(std::move(text));
  return with_choices(std::move(spec), choices, std::move(sizes), std::move(goals));
}

Problem parse_problem(std::string text, const ReadOptions& options) {
  ReadChoices choices(options);
  Problem problem = from_any_format(std::move(text), choices);
  choices.refuse_the_rest(static_cast<Kind>(problem.index()));
  return problem;
}

Problem read_problem(const std::filesystem::path& path, const ReadOptions& options) {
  std::string text = read_text_file(path);
  return in_file(path, [&] { return parse_problem(std::move(text), options); });
}

TreeProblem read_tree_problem(const std::filesystem::path& path) {
  return std::get<TreeProblem>(read_problem(path, {{"problem", "tree"}}));
}

}  // namespace tiernet
