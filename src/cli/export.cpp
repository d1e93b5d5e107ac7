#include "export/export.hpp"

#include "cli/commands.hpp"
#include "cli/destination.hpp"
#include "io/tables/problem_tables.hpp"
#include "io/text/text_file.hpp"
#include "tiernet/io.hpp"

namespace tiernet::cli {
namespace {

std::string tree_to_stp(const Problem& problem) {
  if (const auto* tree = std::get_if<TreeProblem>(&problem)) return to_stp(*tree);
  throw InputError("STP can hold tree problems only; use lp or mps");
}

auto writer_for(const ExportCommand& command) {
  const std::string extension = std::filesystem::path(command.output).extension().string();
  const std::string format =
      command.format.empty() && !extension.empty() ? extension.substr(1) : command.format;
  if (equal_ignoring_case(format, "stp")) return tree_to_stp;
  if (equal_ignoring_case(format, "lp")) return to_lp;
  if (equal_ignoring_case(format, "mps")) return to_mps;
  throw InputError("give --format stp, lp or mps, or an output file with one of these extensions");
}

}  // namespace

int run(const ExportCommand& command) {
  const auto write = writer_for(command);
  std::vector<std::filesystem::path> inputs = table_files(command.reading);
  inputs.emplace_back(command.problem);
  const Destination destination(command.output, inputs);
  const Problem problem = read_problem(command.problem, command.reading);
  destination.write(in_file(command.problem, [&] { return write(problem); }));
  return kExitSuccess;
}

}  // namespace tiernet::cli
