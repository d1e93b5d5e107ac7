// From a town to the tree problem that plans it.
#pragma once

#include <string>
#include <vector>

#include "gis/town.hpp"
#include "plan/rules.hpp"
#include "report/map_extras.hpp"
#include "streets/ways_round.hpp"
#include "tiernet/tree.hpp"

namespace tiernet::geo {

/// Costs of edges and nodes are whole numbers, and lengths whole centimetres. A customer is a leaf that only
/// its own level's one-way drops enter. Ids come from the user's ids and from coordinates, so they survive a
/// re-plan.
struct TownProblem {
  TreeProblem problem;
  MapExtras map;                      ///< Its `unserved` are the customers that no design could serve.
  std::vector<std::string> user_ids;  ///< For each node: a customer's id as the user wrote it, or empty.
  std::vector<Note> notes;
  /// For each node: a customer's names and values, as in the input.
  std::vector<std::vector<std::pair<std::string, std::string>>> customer_attributes{};

  Prizes prizes = Prizes::none;
  double total_load = 0;                     ///< Of the customers in the problem.
  double load_weight = 0;                    ///< The prize of a unit of load, where prizes are weights.
  std::vector<CutRisk> cut_risks{};          ///< For each edge, if the problem is protected.
  std::optional<TreeProblem> unprotected{};  ///< Then also the same routes without protection.
};

/// Throws InputError for a source that cannot be joined to the streets, and for unusable attributes.
TownProblem make_problem(const Town& town, const Rules& rules, const std::string& name,
                         const Stop& stop = {});

}  // namespace tiernet::geo
