// `tiernet-plan --serve` keeps a planner alive for the Python package and the QGIS plug-in, in a process
// apart from their own GDAL.
//
// A request comes on standard input as arguments that each end in a zero byte, and then an empty one:
//   solve [FLAG...] -o DIR     keeps the plan under the next number from 0, and writes only its design.json
//   save --plan N -o DIR       writes all files of a plan, which takes far longer
//   stop                       ends the solve that is running
// The first two also take `--forget N` for each plan that is no longer needed. Each reply is one line of JSON
// on standard output, with one of the fields `ready`, `progress`, `done` and `error`. The program ends when
// its input does.
#pragma once

#include <filesystem>
#include <functional>

#include "tiernet/plan.hpp"

namespace tiernet::cli {

/// Writes problem.json to `folder` once the town is prepared.
int serve(const std::function<Planner()>& prepare, const std::filesystem::path& folder);

}  // namespace tiernet::cli
