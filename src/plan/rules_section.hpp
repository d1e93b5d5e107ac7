#pragma once

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "core/display.hpp"
#include "plan/rules.hpp"
#include "tiernet/error.hpp"
#include "tiernet/network.hpp"

namespace tiernet::geo {

[[noreturn]] inline void refuse(const toml::node& node, const std::string& cause) {
  throw InputError(cause, {.line = node.source().begin.line});
}

/// One table of a rules file. A key that is absent leaves its target alone; one never asked for is a mistake.
class Section {
 public:
  Section(const toml::table& table, std::string prefix) : table_(table), prefix_(std::move(prefix)) {}

  const toml::table& table() const { return table_; }

  void number(std::string_view key, double& target, double most = kMostAmount) {
    if (const toml::node* node = find(key)) target = amount(*node, key, most, "");
  }

  void number_between(std::string_view key, double& target, double least, double most) {
    if (const toml::node* node = find(key)) target = amount(*node, key, most, "", least);
  }

  void number_or_false(std::string_view key, double& target) {
    const toml::node* node = find(key);
    if (!node) return;
    target = node->value_exact<bool>() == false ? kNoLimit : amount(*node, key, kMostAmount, ", or false");
  }

  void count(std::string_view key, int& target, int most) {
    const toml::node* node = find(key);
    if (!node) return;
    const auto value = node->value_exact<std::int64_t>().value_or(0);
    if (value < 1 || value > most) expected(*node, key, fmt::format("a whole number from 1 to {}", most));
    target = static_cast<int>(value);
  }

  template <class T>
  void exact(std::string_view key, T& target, std::string_view description) {
    const toml::node* node = find(key);
    if (!node) return;
    if (!node->is<T>()) expected(*node, key, description);
    target = node->ref<T>();
  }
  void text(std::string_view key, std::string& target) { exact(key, target, "text in quotes"); }

  void names(std::string_view key, std::vector<std::string>& target) {
    const toml::node* node = find(key);
    if (!node) return;
    const toml::array* list = node->as_array();
    if (!list) expected(*node, key, R"(a list such as ["a", "b"])");
    target.clear();
    for (const toml::node& item : *list) {
      if (!item.is_string() || std::ranges::count(target, item.ref<std::string>()) > 0) {
        expected(item, key, "a list of different names in quotes");
      }
      target.push_back(item.ref<std::string>());
    }
  }

  template <class Read>
  void section(std::string_view key, const Read& read) {
    const toml::node* node = find(key);
    if (!node) return;
    if (!node->is_table()) expected(*node, key, "a table");
    Section inner(*node->as_table(), fmt::format("{}{}.", prefix_, key));
    read(inner);
    inner.refuse_unknown_keys();
  }

  void refuse_unknown_keys() const {
    for (const auto& [key, node] : table_) {
      if (std::ranges::count(taken_, &node) > 0) continue;
      if (find_word(key.str(), known_))
        refuse(node, "the key " + in_quotes(prefix_ + std::string(key.str())) + " is given twice");
      refuse(node, fmt::format("unknown key {}{}", in_quotes(prefix_ + std::string(key.str())),
                               did_you_mean(key.str(), known_)));
    }
  }

  std::string path_of(std::string_view key) const { return prefix_ + std::string(key); }

  /// In any letter case. Null if the table lacks the key.
  const toml::node* find(std::string_view key) {
    const toml::node* found = table_.get(key);
    if (std::ranges::count(known_, key) == 0) known_.push_back(key);
    for (auto entry = table_.begin(); found == nullptr && entry != table_.end(); ++entry) {
      if (equal_ignoring_case(entry->first.str(), key)) found = &entry->second;
    }
    return taken_.emplace_back(found);
  }

  [[noreturn]] void expected(const toml::node& node, std::string_view key, std::string_view what) const {
    refuse(node, fmt::format("{}{} must be {}", prefix_, key, what));
  }

 private:
  double amount(const toml::node& node, std::string_view key, double most, std::string_view other,
                double least = 0) const {
    const double value = node.is_number() ? node.value_or(kNoLimit) : kNoLimit;
    if (!(value >= least && value <= most))
      expected(node, key,
               fmt::format("a number from {:g} to {:g}{}{}", least, most,
                           node.is_string() ? " without quotes" : "", other));
    return value;
  }

  const toml::table& table_;
  std::string prefix_;
  std::vector<std::string_view> known_;
  std::vector<const toml::node*> taken_;
};

}  // namespace tiernet::geo
