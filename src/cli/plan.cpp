#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "cli/commands.hpp"

namespace tiernet::cli {

void run_plan(char** argv) {
  // Without /proc, the name that started this program leads to its folder, or else to a search of PATH.
  std::error_code no_proc;
  std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", no_proc);
  if (no_proc) self = argv[0];
  std::string program = self.replace_filename("tiernet-plan").string();
  argv[1] = program.data();
  execvp(program.c_str(), argv + 1);
  throw InputError(fmt::format("cannot start {}: {}; it is built where GDAL is installed", program,
                               std::generic_category().message(errno)));
}

}  // namespace tiernet::cli
