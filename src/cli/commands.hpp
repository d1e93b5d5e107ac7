// The commands. arguments.cpp alone knows how they are spelt; each `run` returns the exit code.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "cli/common/solve_flags.hpp"
#include "generate/generate.hpp"
#include "generate/networks.hpp"
#include "tiernet/io.hpp"

namespace tiernet::cli {

struct SolveCommand {
  std::string problem, output, report, certificate;
  SolveFlags flags;
  ChangeFlags changes;
  ReadOptions reading;
};
int run(const SolveCommand& command);

struct CompareCommand {
  std::string problem, pairs = "all";
  SolveFlags flags;
  ReadOptions reading;
};
int run(const CompareCommand& command);

struct CheckCommand {
  std::string problem, design, certificate;
  bool json = false;
  ReadOptions reading;
};
int run(const CheckCommand& command);

struct GenerateCommand {
  std::variant<StreetsRecipe, CityRecipe, MultiLevelRecipe, TwoLevelRecipe, TrunkPathRecipe,
               QuadraticRingRecipe, MetroRingsRecipe, PCyclesRecipe, GeneralisedMeshRecipe, FullFullRecipe,
               MeshMeshRecipe, RingStarRecipe, SitesRecipe>
      recipe;
  std::string steiner_file, output;
};
int run(const GenerateCommand& command);

struct ExportCommand {
  std::string problem, format, output;
  ReadOptions reading;
};
int run(const ExportCommand& command);

/// Hands over to the program `tiernet-plan`, so that only planning pays for loading GDAL.
/// `argv` is that of `main`, with "plan" as its first argument. Returns only by throwing.
[[noreturn]] void run_plan(char** argv);

/// Parses the command line and runs the command.
int run_command_line(int argc, char** argv);

}  // namespace tiernet::cli
