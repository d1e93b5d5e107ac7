#include "binding.hpp"
#include "io/formats.hpp"
#include "io/spellings.hpp"
#include "report/design_view.hpp"

namespace tiernet::python {
namespace {

using WithoutGil = py::call_guard<py::gil_scoped_release>;

std::string problem_json(const AnyProblem& any) {
  return std::visit([](const auto& problem) { return to_json(problem); }, any.value);
}

std::tuple<std::string_view, std::string, int, int> describe(const AnyProblem& any) {
  return std::visit(
      [&](const auto& problem) {
        return std::tuple(kKindNames[any.value.index()], problem.spec().name, problem.node_count(),
                          problem.edge_count());
      },
      any.value);
}

using Verdict = std::pair<double, std::vector<std::pair<std::string, std::string>>>;

Verdict verdict_of(const CheckResult& result) {
  Verdict verdict(result.objective, {});
  for (const auto& [rule, message] : result.violations) verdict.second.emplace_back(rule, message);
  return verdict;
}

Verdict check_text(const AnyProblem& any, const std::string& design) {
  return verdict_of(std::visit(
      [&](const auto& problem) { return check(problem, parse_design(design, problem)); }, any.value));
}

Verdict check_file(const AnyProblem& any, const std::filesystem::path& path) {
  return verdict_of(
      std::visit([&](const auto& problem) { return check(problem, read_design(path, problem)); }, any.value));
}

template <std::string (*Show)(const DesignView&)>
std::string shown(const AnyProblem& any, const std::string& design) {
  return Show(std::visit([&](const auto& problem) { return view_of(problem, parse_design(design, problem)); },
                         any.value));
}

void bind_problem(py::module_& module) {
  py::class_<AnyProblem>(module, "Problem")
      .def("describe", describe)
      .def("to_json", problem_json, WithoutGil())
      .def("check_text", check_text, WithoutGil())
      .def("check_file", check_file, WithoutGil())
      .def("summary", shown<text_summary>, WithoutGil())
      .def("svg", shown<to_svg>, WithoutGil());
  module.def(
      "parse", [](std::string text) { return AnyProblem{parse_problem(std::move(text))}; }, WithoutGil());
  module.def(
      "read",
      [](const std::filesystem::path& path, const ReadOptions& options) {
        return AnyProblem{read_problem(path, options)};
      },
      WithoutGil());
}

}  // namespace
}  // namespace tiernet::python

PYBIND11_MODULE(_core, module) {
  using namespace tiernet::python;
  module.attr("VERSION") = TIERNET_VERSION;
  const py::object error =
      py::register_exception<tiernet::InputError>(module, "InputError", PyExc_ValueError);
  error.attr("__module__") = "tiernet";
  error.attr("__doc__") = "A problem, design, file or option that cannot be used.";
  bind_problem(module);
  bind_solving(module);
  bind_tree_arrays(module);
}
