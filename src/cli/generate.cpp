#include "cli/commands.hpp"
#include "cli/destination.hpp"

namespace tiernet::cli {
namespace {

std::string generated_json(const TreeProblem& problem) {
  return to_json(problem);
}

std::string generated_json(TreeSpec spec) {
  return to_json(TreeProblem(std::move(spec)));
}

template <class Spec>
std::string generated_json(Spec spec) {
  return to_json(Validated<Spec>(std::move(spec)));
}

}  // namespace

int run(const GenerateCommand& command) {
  const Destination destination(command.output, {command.steiner_file});
  destination.write(
      command.steiner_file.empty()
          ? std::visit([](const auto& recipe) { return generated_json(generate(recipe)); }, command.recipe)
          : generated_json(
                generate(std::get<TwoLevelRecipe>(command.recipe), read_tree_problem(command.steiner_file))));
  return kExitSuccess;
}

}  // namespace tiernet::cli
