#include "plan/results/part_names.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <map>
#include <set>
#include <tuple>

namespace tiernet::geo {
namespace {

std::string initials(std::string_view words, const char* failing_that) {
  constexpr std::size_t kMostLetters = 3;
  std::string letters;
  for (std::size_t i = 0; i < words.size() && letters.size() < kMostLetters; ++i) {
    const auto letter = static_cast<unsigned char>(words[i]);
    if (letter < 0x80 && std::isalpha(letter) && (i == 0 || words[i - 1] == ' ' || words[i - 1] == '-'))
      letters += static_cast<char>(std::toupper(letter));
  }
  return letters.empty() ? failing_that : letters;
}

class PartNamer {
 public:
  // A link by its ends in either order and its level; a facility by its node twice and the level that it
  // feeds.
  using Part = std::tuple<std::string, std::string, std::string>;
  static Part part(const std::string& one, const std::string& other, const std::string& level) {
    return {std::min(one, other), std::max(one, other), level};
  }

  // Names go into files that take nothing but letters and digits, so any other is not kept.
  void remember(const Part& earlier, const std::string& name) {
    constexpr std::size_t kLongest = 10;
    const std::size_t letters = name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    if (letters == 0 || letters == std::string::npos || name.size() > kLongest) return;
    unsigned number = 0;
    const char* end = name.data() + name.size();
    if (std::from_chars(name.data() + letters, end, number).ptr != end || !taken_.insert(name).second) return;
    earlier_[earlier] = name;
    unsigned& last = last_[name.substr(0, letters)];
    last = std::max(last, number);
  }

  std::string name(const Part& present, const std::string& prefix) {
    auto kept = earlier_.extract(present);
    return kept ? std::move(kept.mapped()) : prefix + std::to_string(++last_[prefix]);
  }

 private:
  std::map<Part, std::string> earlier_;
  std::set<std::string> taken_;
  std::map<std::string, unsigned> last_;  // By prefix.
};

}  // namespace

void name_parts(const Network& network, const std::optional<NamedTreeDesign>& earlier, DesignExtras& extras) {
  PartNamer namer;
  if (earlier) {
    for (const NamedStop& facility : earlier->facilities)
      namer.remember(PartNamer::part(facility.node, facility.node, facility.level.value_or("")),
                     facility.name);
    for (const NamedLink& link : earlier->links)
      namer.remember(PartNamer::part(link.from, link.to, link.level), link.name);
  }
  const auto id = [&](int node) -> const std::string& { return network.problem.node(node).id; };
  for (const auto& [node, fed] : network.design.facilities) {
    const LevelRules& level = network.rules.levels[fed];
    extras.facility_names.push_back(
        namer.name(PartNamer::part(id(node), id(node), level.name), initials(level.facility, "F")));
  }
  // The links of one facility are numbered together, from the facility outwards.
  std::vector<int> order = network.ledger.outward_order();
  std::ranges::stable_sort(order, {}, [&](int link) { return network.ledger.links()[link].feed.facility; });
  extras.link_names.resize(order.size());
  for (const int i : order) {
    const TreeLink& link = network.design.links[i];
    const std::string& level = network.level_of(i).name;
    extras.link_names[i] =
        namer.name(PartNamer::part(id(link.from), id(link.to), level), initials(level, "L"));
  }
  for (const SpareLink& spare : network.design.spare_links)
    extras.spare_names.push_back(namer.name(PartNamer::part(id(spare.from), id(spare.to), ""), "SP"));
}

}  // namespace tiernet::geo
