#include "io/formats.hpp"

#include "io/line_reader.hpp"
#include "io/text_file.hpp"
#include "tiernet/io.hpp"

namespace tiernet {

TreeSpec numbered_steiner_nodes(int node_count) {
  TreeSpec spec;
  spec.levels = {"network"};
  spec.nodes.resize(node_count);
  for (int node = 0; node < node_count; ++node) spec.nodes[node].id = std::to_string(node + 1);
  return spec;
}

TreeProblem parse_tree_problem(std::string text) {
  LineReader lines(text);
  if (!lines.next_line()) throw InputError("the file is empty");
  const std::string_view first = lines.word("a word");
  if (first.starts_with('{') || first.starts_with('[')) return TreeProblem(parse_tree_json(std::move(text)));
  if (equal_ignoring_case(first, "33D32945") || equal_ignoring_case(first, "SECTION")) {
    return TreeProblem(parse_stp(text));
  }
  if (parse_number(first)) return TreeProblem(parse_or_library(text));
  lines.fail("a problem in JSON, SteinLib STP, PACE or OR-Library format cannot start with " +
             in_quotes(first));
}

Problem parse_problem(std::string text, const ReadOptions&) {
  const std::string_view kind = text.starts_with('{') ? json_kind(text) : "";
  if (kind == "ring") return RingProblem(parse_ring_json(std::move(text)));
  if (kind == "protection") return ProtectionProblem(parse_protection_json(std::move(text)));
  if (kind == "mesh") return MeshProblem(parse_mesh_json(std::move(text)));
  if (kind == "hubs") return HubsProblem(parse_hubs_json(std::move(text)));
  return parse_tree_problem(std::move(text));
}

Problem read_problem(const std::filesystem::path& path, const ReadOptions& options) {
  std::string text = read_text_file(path);
  return in_file(path, [&] { return parse_problem(std::move(text), options); });
}

TreeProblem read_tree_problem(const std::filesystem::path& path) {
  std::string text = read_text_file(path);
  return in_file(path, [&] { return parse_tree_problem(std::move(text)); });
}

}  // namespace tiernet
