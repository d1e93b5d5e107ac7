#include "binding.hpp"
#include "io/formats.hpp"
#include "io/json/json_document.hpp"
#include "io/plan_folder.hpp"
#include "io/spellings.hpp"
#include "report/design_view.hpp"

namespace tiernet::python {
namespace {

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

std::string design_csv(const AnyProblem& any, const std::string& design) {
  return std::visit([&](const auto& problem) { return to_csv(problem, parse_design(design, problem)); },
                    any.value);
}

std::string design_from_file(const AnyProblem& any, const std::filesystem::path& path) {
  return std::visit(
      [&](const auto& problem) {
        auto design = read_design(path, problem);
        const CheckResult checked = check(problem, design);
        if (!checked.violations.empty())
          throw InputError("the design is not valid: " + checked.violations.front().message,
                           {.file = path.string()});
        design.objective = checked.objective;
        if (design.status != Status::optimal) design.status = Status::feasible;
        return to_json(problem, design);
      },
      any.value);
}

bool save_plan(const std::filesystem::path& folder, const PlanFiles& files, bool has_design) {
  const PlanFolder target(folder);
  if (!has_design) return target.fill_unless_planned(files);
  target.replace(files);
  return true;
}

// The exception gets the fields of its note as attributes.
void bind_input_error(py::module_& module) {
  const py::exception<InputError> type(module, "InputError", PyExc_ValueError);
  type.attr("__module__") = "tiernet";
  type.attr("__doc__") = "A problem, design, file or option that cannot be used. Its attributes say where.";
  for (const char* name : {"text", "file", "line", "column", "feature", "field", "id", "position"})
    type.attr(name) = py::none();
  type.attr("kind") = "invalid";
  py::register_exception_translator(
      [](std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
        try {
          if (thrown) std::rethrow_exception(thrown);
        } catch (const InputError& error) {
          const py::object raised =
              py::module_::import("tiernet._errors").attr("from_json")(py::bytes(json_note(error.note())));
          PyErr_SetObject(py::type::handle_of(raised).ptr(), raised.ptr());
        }
      });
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
      .def("design_csv", design_csv, WithoutGil())
      .def("read_design", design_from_file, WithoutGil())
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
  bind_input_error(module);
  bind_problem(module);
  bind_solving(module);
  bind_tree_arrays(module);
  bind_tree_accounts(module);
  module.def("save_plan", save_plan, WithoutGil());
}
