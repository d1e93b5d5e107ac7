#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "tiernet/edits.hpp"

namespace CLI {
class App;
}

namespace tiernet::cli {

/// The flags of every command that solves.
struct SolveFlags {
  bool json = false;
  bool quiet = false;
  std::optional<double> time_limit;  ///< Counted from the start of the program.
  double gap = 0;
  int threads = 0;
  std::uint64_t seed = 0;
};

void add_solve_flags(CLI::App& command, SolveFlags& flags);

/// The flags that change an earlier design and solve again.
struct ChangeFlags {
  std::string start;  ///< A design file, or empty.
  EditRequests edits;
  std::vector<std::string> moves;  ///< Of facilities.
  ChangeLimits limits;

  bool operator==(const ChangeFlags&) const = default;
};

void add_change_flags(CLI::App& command, ChangeFlags& flags);

/// Parses the command line. Returns an exit code if there is nothing more to do: after help or a mistake.
std::optional<int> parse_arguments(CLI::App& app, int argc, char** argv);

}  // namespace tiernet::cli
