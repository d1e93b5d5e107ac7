// Solving again from an earlier design and under edits, as the command, the planner and Python all do.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "edit/start_design.hpp"
#include "io/json/tree_json_writer.hpp"
#include "tiernet/edits.hpp"

namespace tiernet {

/// Both are empty without a start or edits.
struct RevisionReport {
  std::string text;               ///< To follow the design's summary.
  std::vector<JsonField> fields;  ///< `edits` and `changes`, for the design's JSON.
};

class TreeRevision {
 public:
  /// The problem must outlive this. Throws InputError for edits that it cannot resolve. `moves` are
  /// `NODE:TO[:LEVEL]`. What the problem has lost of the earlier design counts as an edit for `limits`.
  TreeRevision(const TreeProblem& problem, const std::optional<NamedTreeDesign>& earlier,
               EditRequests requests, ChangeLimits limits = {}, std::vector<std::string> moves = {});

  TreeDesign solve(const SolveOptions& options) const;

  /// What still fits of the earlier design, if there is one and no edit may rule it out.
  const TreeDesign* unedited_start() const { return is_edited() ? nullptr : start(); }
  /// The same in any case, as `compare_designs` takes it.
  const TreeDesign* start() const { return start_ ? &start_->design : nullptr; }

  RevisionReport report(const TreeDesign& design) const;

 private:
  bool is_edited() const { return !edits_.empty() || limits_ != ChangeLimits(); }

  const TreeProblem& problem_;
  std::optional<StartDesign> start_;
  EditRequests requests_;
  ChangeLimits limits_;
  std::vector<std::string> moves_;
  Edits edits_;
};

}  // namespace tiernet
