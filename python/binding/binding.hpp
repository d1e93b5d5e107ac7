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

void bind_solving(py::module_& module);
void bind_tree_arrays(py::module_& module);

}  // namespace tiernet::python
