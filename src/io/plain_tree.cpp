#include "io/plain_tree.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/display.hpp"
#include "core/node_index.hpp"
#include "io/text/attribute_text.hpp"

namespace tiernet {
namespace {

class NodeMarks {
 public:
  NodeMarks(const std::vector<Place>& places, const std::vector<GraphAttributes>& attributes)
      : places_(places), attributes_(attributes) {}

  // A flag lists ids, or names an attribute. Without it, the first of the usual attributes counts.
  std::optional<std::vector<bool>> marked(const char* flag, std::initializer_list<const char*> usual,
                                          ReadChoices& choices) const {
    const auto words = choices.list(flag);
    if (!words) {
      const auto* found = std::ranges::find_if(usual, [&](const char* name) { return has(name); });
      return found == usual.end() ? std::nullopt : std::optional(by_attribute(*found));
    }
    std::vector<bool> marks(places_.size());
    for (const std::string& word : *words) {
      const auto place = std::ranges::find_if(
          places_, [&](const Place& own) { return own.id == word || is_same_tuple(own.id, word); });
      if (place != places_.end()) {
        marks[place - places_.begin()] = true;
      } else if (words->size() == 1 && has(folded(word))) {
        return by_attribute(folded(word));
      } else if (words->size() == 1 && folded(word) == "all") {
        marks.flip();
      } else {
        throw InputError(fmt::format("--{} needs ids or the name of an attribute, but {}", flag,
                                     no_such_node(word, NodeIndex(places_).ids())));
      }
    }
    return marks;
  }

  std::optional<double> amount(std::size_t place, const char* name) const {
    try {
      return attributes_.empty() ? std::nullopt : numeric_attribute(attributes_[place], {name});
    } catch (const InputError& error) {
      throw InputError(error.note().text, {.id = places_[place].id});
    }
  }

 private:
  static bool is_same_tuple(std::string id, std::string word) {
    if (!id.starts_with('(')) return false;
    std::erase(id, ' ');
    std::erase(word, ' ');
    return id == word;
  }

  bool has(const std::string& name) const {
    return std::ranges::any_of(attributes_, [&](const GraphAttributes& own) { return own.contains(name); });
  }

  std::vector<bool> by_attribute(const std::string& name) const {
    std::vector<bool> marks;
    for (const GraphAttributes& own : attributes_) {
      const auto found = own.find(name);
      const bool given =
          found != own.end() && !trimmed(found->second).empty() && !means_missing(found->second);
      marks.push_back(given && parse_yes_or_no(found->second).value_or(true));
    }
    return marks;
  }

  const std::vector<Place>& places_;
  const std::vector<GraphAttributes>& attributes_;
};

}  // namespace

bool asks_for_a_tree(const ReadChoices& choices) {
  return choices.has("root") || choices.has("customers");
}

TreeSpec pose_tree_nodes(const std::vector<Place>& places, const std::vector<GraphAttributes>& attributes,
                         ReadChoices& choices) {
  const NodeMarks marks(places, attributes);
  const auto roots = marks.marked("root", {"root"}, choices);
  const auto customers = marks.marked("customers", {"customer", "terminal"}, choices);
  if (customers && std::ranges::count(*customers, true) == 0)
    throw InputError("no node is marked as a customer; name some with --customers");
  if (roots && std::ranges::count(*roots, true) == 0)
    throw InputError("no node is marked as a root; name one with --root");

  TreeSpec spec;
  spec.levels = {"network"};
  spec.nodes = nodes_at<TreeNode>(places);
  for (int i = 0; i < std::ssize(places); ++i) {
    const bool is_customer = !customers || (*customers)[i];
    // As in a Steiner problem, the first customer stands in for a root that is not named.
    const bool is_root = roots ? (*roots)[i] : is_customer && spec.roots.empty();
    if (is_root) spec.roots.push_back(i);
    if (is_root || !is_customer) continue;
    spec.nodes[i].level = 0;
    spec.nodes[i].prize = marks.amount(i, "prize");
    spec.nodes[i].load = marks.amount(i, "load").value_or(spec.nodes[i].load);
  }
  return spec;
}

}  // namespace tiernet
