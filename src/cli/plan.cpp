#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/common/process.hpp"

namespace tiernet::cli {

void run_plan(char** argv) {
  std::string program = program_path(argv[0]).replace_filename("tiernet-plan").string();
  argv[1] = program.data();
  execvp(program.c_str(), argv + 1);
  throw InputError(fmt::format("cannot start {}: {}; it is built where GDAL is installed", program,
                               std::generic_category().message(errno)));
}

}  // namespace tiernet::cli
