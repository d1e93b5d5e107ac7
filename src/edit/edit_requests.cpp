#include "edit/edit_requests.hpp"

#include <fmt/format.h>

#include <charconv>

#include "core/display.hpp"
#include "io/named_design.hpp"

namespace tiernet {
namespace {

// Splits `NAME` or `NAME:REST` after the longest name that `find` knows, since names may hold colons too.
template <class Find>
int take_name(std::string_view& text, std::string_view kind, const Find& find) {
  for (std::size_t end = text.size(); end != std::string_view::npos && end > 0;
       end = text.rfind(':', end - 1)) {
    if (const std::optional<int> found = find(text.substr(0, end))) {
      text.remove_prefix(std::min(end + 1, text.size()));
      return *found;
    }
  }
  throw InputError(fmt::format("there is no {} {}", kind, in_quotes(text.substr(0, text.find(':')))));
}

class Resolver {
 public:
  Resolver(const TreeProblem& problem, const TreeDesign& start)
      : problem_(problem), start_(start), names_(problem) {}

  Edits run(const EditRequests& requests, const std::vector<std::string>& moves) {
    each(requests.keep_links, "keep link", &Resolver::keep_link);
    each(requests.forbid_links, "forbid link", &Resolver::forbid_link);
    each(requests.keep_facilities, "keep facility", &Resolver::keep_facility);
    each(requests.forbid_facilities, "forbid facility", &Resolver::forbid_facility);
    each(moves, "move facility", &Resolver::move_facility);
    return std::move(edits_);
  }

 private:
  void each(const std::vector<std::string>& texts, std::string_view action, void (Resolver::*add)()) {
    for (const std::string& text : texts) {
      try {
        rest_ = text;
        (this->*add)();
        if (!rest_.empty()) throw InputError(fmt::format("{} has no meaning here", in_quotes(rest_)));
      } catch (const InputError& error) {
        throw InputError(fmt::format("cannot {} {}: {}", action, in_quotes(text), error.what()));
      }
    }
  }

  std::optional<int> find_edge(std::string_view name) const {
    std::optional<int> found;
    for (int i = 0; i < problem_.edge_count(); ++i) {
      if (problem_.edge(i).id != name) continue;
      if (found) throw InputError(fmt::format("edges {} and {} both have that id; give an index", *found, i));
      found = i;
    }
    int index = -1;
    const bool whole =
        std::from_chars(name.data(), name.data() + name.size(), index).ptr == name.data() + name.size();
    if (!found && whole && index >= 0 && index < problem_.edge_count()) found = index;
    return found;
  }

  int take_edge() {
    return take_name(rest_, "edge", [&](std::string_view name) { return find_edge(name); });
  }
  int take_node() {
    return take_name(rest_, "node", [&](std::string_view id) { return names_.node(id); });
  }
  std::optional<int> take_level() {
    if (rest_.empty()) return std::nullopt;
    return take_name(rest_, "level", [&](std::string_view name) { return names_.level(name); });
  }
  std::optional<int> take_fed_level() {
    const auto level = take_level();
    if (level == 0 || problem_.level_count() == 1) throw InputError("no facility feeds the highest level");
    return level;
  }

  void keep_link() {
    const int index = take_edge();
    const TreeEdge& edge = problem_.edge(index);
    auto level = take_level();
    std::optional<int> to;
    if (!rest_.empty()) to = take_node();
    const std::size_t before = edits_.keep_links.size();
    for (const TreeLink& link : start_.links) {
      if (!to && link.edge == index && link.level == level.value_or(link.level))
        edits_.keep_links.push_back(link);
    }
    if (edits_.keep_links.size() > before) return;

    if (problem_.level_count() == 1) level = 0;
    if (edge.oneway && !to) to = edge.to;
    if (!level || !to) {
      throw InputError(
          "no start design has it, so give its level and the end that it supplies: EDGE:LEVEL:TO");
    }
    if (to != edge.to && (edge.oneway || to != edge.from)) {
      throw InputError(fmt::format("the edge does not lead to {}", in_quotes(problem_.node(*to).id)));
    }
    edits_.keep_links.push_back({index, to == edge.to ? edge.from : edge.to, *to, *level});
  }

  void forbid_link() {
    const int index = take_edge();
    const auto only = take_level();
    for (int level = only.value_or(0); level <= only.value_or(problem_.level_count() - 1); ++level) {
      edits_.forbid_links.push_back({index, problem_.edge(index).from, problem_.edge(index).to, level});
    }
  }

  // The level that is named, or else those that the start design feeds at the node.
  std::vector<int> take_fed_levels(int node, std::string_view form) {
    if (const auto level = take_fed_level()) return {*level};
    if (problem_.level_count() == 2) return {1};
    std::vector<int> levels;
    for (const TreeFacility& facility : start_.facilities) {
      if (facility.node == node) levels.push_back(facility.level);
    }
    if (levels.empty())
      throw InputError(fmt::format("no start design has it, so give the level that it feeds: {}", form));
    return levels;
  }

  void keep_facility() {
    const int node = take_node();
    for (const int level : take_fed_levels(node, "NODE:LEVEL"))
      edits_.keep_facilities.push_back({node, level});
  }

  void move_facility() {
    const int from = take_node();
    if (rest_.empty()) throw InputError("give the node that it moves to: NODE:TO");
    const int to = take_node();
    if (to == from) throw InputError("it is there already");
    for (const int level : take_fed_levels(from, "NODE:TO:LEVEL")) {
      edits_.forbid_facilities.push_back({from, level});
      edits_.keep_facilities.push_back({to, level});
    }
  }

  void forbid_facility() {
    const int node = take_node();
    const auto only = take_fed_level();
    for (int level = only.value_or(1); level <= only.value_or(problem_.level_count() - 1); ++level) {
      edits_.forbid_facilities.push_back({node, level});
    }
  }

  const TreeProblem& problem_;
  const TreeDesign& start_;
  TreeNames names_;
  std::string_view rest_;  // What is still unread of the current request.
  Edits edits_;
};

}  // namespace

Edits resolve_edits(const TreeProblem& problem, const EditRequests& requests, const TreeDesign& start,
                    const std::vector<std::string>& moves) {
  if (requests == EditRequests() && moves.empty()) return {};  // Spares indexing the names.
  return Resolver(problem, start).run(requests, moves);
}

Edits resolve_edits(const TreeProblem& problem, const EditRequests& requests, const TreeDesign& start) {
  return resolve_edits(problem, requests, start, {});
}

}  // namespace tiernet
