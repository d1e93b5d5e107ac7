// One parser per format. Each takes decoded text, and throws InputError with the place and the cause.
#pragma once

#include <string>
#include <string_view>

#include "io/read_choices.hpp"
#include "io/text/line_reader.hpp"
#include "tiernet/io.hpp"

namespace tiernet {

/// Tells the format from the content.
Problem parse_problem(std::string text, const ReadOptions& options = {});

TreeDesign parse_design(std::string text, const TreeProblem& problem);
RingDesign parse_design(std::string text, const RingProblem& problem);
ProtectionDesign parse_design(std::string text, const ProtectionProblem& problem);
MeshDesign parse_design(std::string text, const MeshProblem& problem);
HubsDesign parse_design(std::string text, const HubsProblem& problem);

/// A tree problem as its file has it, not yet validated.
struct TreeFields {
  TreeSpec spec;
  TreeSizes sizes;
  TreeGoals goals;
};

Problem parse_problem_json(std::string text, Kind kind, ReadChoices& choices);
TreeFields parse_tree_json(std::string text);
/// An object with nothing but the fields that size a tree.
TreeSizes parse_tree_sizes(std::string text);
RingSpec parse_ring_json(std::string text);
ProtectionSpec parse_protection_json(std::string text);
MeshSpec parse_mesh_json(std::string text);
HubsSpec parse_hubs_json(std::string text);

/// SteinLib's STP, of which PACE's format is a part.
TreeSpec parse_stp(std::string_view text);
bool starts_stp(LineReader line);
/// Steiner and facility location files.
TreeSpec parse_or_library(std::string_view text);

/// A one-level problem with nodes "1" to `node_count`, as the Steiner formats number them.
TreeSpec numbered_steiner_nodes(int node_count);

}  // namespace tiernet
