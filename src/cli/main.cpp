#include <string_view>

#include "cli/commands.hpp"
#include "cli/common/process.hpp"

int main(int argc, char** argv) {
  using namespace tiernet::cli;
  return run_program([&] {
    if (argc > 1 && std::string_view(argv[1]) == "plan") run_plan(argv);
    return run_command_line(argc, argv);
  });
}
