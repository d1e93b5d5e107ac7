// The private module `tiernet._core`. Designs cross it as JSON text; python/tiernet gives them their shape.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "tiernet/io.hpp"

namespace tiernet::python {

namespace py = pybind11;

/// Keeps pybind11 from unwrapping the variant.
struct AnyProblem {
  Problem value;
};

using WithoutGil = py::call_guard<py::gil_scoped_release>;

/// Throws InputError for any other kind.
inline const TreeProblem& tree_of(const AnyProblem& any, const char* wanted) {
  if (const auto* tree = std::get_if<TreeProblem>(&any.value)) return *tree;
  throw InputError(Note{"usage", std::string(wanted) + " apply to tree problems only"});
}

void bind_tree_accounts(py::module_& module);
void bind_solving(py::module_& module);
void bind_tree_arrays(py::module_& module);

}  // namespace tiernet::python
