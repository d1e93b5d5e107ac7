#include "cli/commands.hpp"
#include "cli/destination.hpp"
#include "tiernet/io.hpp"

namespace tiernet::cli {

int run(const GenerateCommand& command) {
  const Destination destination(command.output, command.steiner_file);
  const TreeProblem problem(
      command.steiner_file.empty()
          ? std::visit([](const auto& recipe) { return generate(recipe); }, command.recipe)
          : generate(std::get<TwoLevelRecipe>(command.recipe), read_tree_problem(command.steiner_file)));
  destination.write(to_json(problem));
  return kExitSuccess;
}

}  // namespace tiernet::cli
