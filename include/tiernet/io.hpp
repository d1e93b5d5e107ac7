// Problems and designs, from files and to JSON and CSV. See docs/formats.md.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <variant>

#include "tiernet/hubs.hpp"
#include "tiernet/mesh.hpp"
#include "tiernet/protection.hpp"
#include "tiernet/ring.hpp"
#include "tiernet/tree.hpp"

namespace tiernet {

using Problem = std::variant<TreeProblem, RingProblem, ProtectionProblem, MeshProblem, HubsProblem>;

/// Which problem to pose, and what a file leaves open: the command line's flags without their dashes, such as
/// `{{"problem", "mesh"}, {"splittable", "no"}}`. One that does not apply to the file is an error.
using ReadOptions = std::map<std::string, std::string>;

/// Reads any format, plain or gzipped, told apart by its content. Throws InputError, naming the file, the
/// place and the cause.
Problem read_problem(const std::filesystem::path& path, const ReadOptions& options = {});

/// The same for a file that must hold a tree problem.
TreeProblem read_tree_problem(const std::filesystem::path& path);

/// Reads a design for `problem`, without judging it: that is for `check`. Throws InputError.
TreeDesign read_design(const std::filesystem::path& path, const TreeProblem& problem);
RingDesign read_design(const std::filesystem::path& path, const RingProblem& problem);
ProtectionDesign read_design(const std::filesystem::path& path, const ProtectionProblem& problem);
MeshDesign read_design(const std::filesystem::path& path, const MeshProblem& problem);
HubsDesign read_design(const std::filesystem::path& path, const HubsProblem& problem);

std::string to_json(const TreeProblem& problem);
std::string to_json(const RingProblem& problem);
std::string to_json(const ProtectionProblem& problem);
std::string to_json(const MeshProblem& problem);
std::string to_json(const HubsProblem& problem);

/// The design's indices must be in range.
std::string to_json(const TreeProblem& problem, const TreeDesign& design);
std::string to_json(const RingProblem& problem, const RingDesign& design);
std::string to_json(const ProtectionProblem& problem, const ProtectionDesign& design);
std::string to_json(const MeshProblem& problem, const MeshDesign& design);
std::string to_json(const HubsProblem& problem, const HubsDesign& design);

/// A design as one table, which `read_design` reads back. See docs/tables.md. Its indices must be in range.
std::string to_csv(const TreeProblem& problem, const TreeDesign& design);
std::string to_csv(const RingProblem& problem, const RingDesign& design);
std::string to_csv(const ProtectionProblem& problem, const ProtectionDesign& design);
std::string to_csv(const MeshProblem& problem, const MeshDesign& design);
std::string to_csv(const HubsProblem& problem, const HubsDesign& design);

}  // namespace tiernet
