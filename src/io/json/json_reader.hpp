// Typed, strict reading on simdjson's On-Demand parser, with errors that name the path: `edges[3].cost`.
#pragma once

#include <simdjson.h>

#include <algorithm>
#include <bitset>
#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "core/display.hpp"
#include "core/node_index.hpp"
#include "io/spellings.hpp"
#include "tiernet/network.hpp"

namespace tiernet::json {

using Value = simdjson::ondemand::value;
using Names = std::span<const std::string_view>;

/// Collects its path as it passes up through the readers of lists and objects.
struct Error {
  std::string cause;
  std::string path;
};

[[noreturn]] void fail(std::string cause);
[[noreturn]] void fail_type(Value& value, std::string_view expected);

template <class T>
T must(simdjson::simdjson_result<T> result) {
  T value{};
  if (const auto error = std::move(result).get(value)) fail(simdjson::error_message(error));
  return value;
}

bool is_null(Value& value);
bool is_list(Value& value);
bool is_text(Value& value);
bool boolean(Value& value);
double number(Value& value);
int whole(Value& value);
/// Which of `names` the value is.
int choice(Value& value, Names names);
int node(Value& value, const NodeIndex& index);
/// A string, or a number as it is written. It lasts until the end of the pass over the document.
std::string_view text(Value& value);

template <class Read>
void for_each_item(Value& value, const Read& read) {
  if (!is_list(value)) fail_type(value, "a list");
  std::size_t index = 0;
  simdjson::ondemand::array list = must(value.get_array());
  for (auto result : list) {
    try {
      Value item = must<Value>(result);
      read(item);
    } catch (Error& error) {
      error.path = "[" + std::to_string(index) + "]" + error.path;
      throw;
    }
    ++index;
  }
}

/// Calls `read(name, value)` for each field that is not null. The first `required` of the known names must
/// be there; with no known names, any are let through. `name` and `comment` are always allowed.
template <class Read>
void for_each_field(Value& value, Names known, std::size_t required, const Read& read) {
  if (must(value.type()) != simdjson::ondemand::json_type::object) fail_type(value, "an object");
  std::bitset<64> seen;
  simdjson::ondemand::object object = must(value.get_object());
  for (auto field : object) {
    std::string_view name = must(field.unescaped_key());
    Value item = must(field.value());
    std::size_t index = std::ranges::find(known, name) - known.begin();
    if (index == known.size()) index = find_word(name, known).value_or(index);
    if (index < known.size()) {
      name = known[index];
      if (seen[index]) fail("the field " + in_quotes(name) + " is given twice");
      seen[index] = true;
    } else if (equal_ignoring_case(name, "name") || equal_ignoring_case(name, "comment")) {
      continue;
    } else if (!known.empty()) {
      fail("unknown field " + in_quotes(name) + did_you_mean(name, known));
    }
    try {
      if (index < required || !is_null(item)) read(name, item);
    } catch (Error& error) {
      error.path = "." + std::string(name) + error.path;
      throw;
    }
  }
  for (std::size_t index = 0; index < required; ++index) {
    if (!seen[index]) fail("the field " + in_quotes(known[index]) + " is missing");
  }
}

/// The known names of an object's fields, of which the first `required` must be there.
struct Fields {
  Names known;
  std::size_t required = 0;
};
using FieldReader = std::function<void(std::string_view name, Value& value)>;

/// `for_each_item` and `for_each_field`, compiled once.
void each(Value& value, const std::function<void(Value&)>& read);
void fields(Value& value, Fields names, const FieldReader& read);

/// Reads the field if it is one that all designs share.
void claim(std::string_view name, Value& value, Outcome& claims);

/// Runs each pass over the top-level value, since fields come in any order. Throws InputError.
void read_document(std::string& content, std::initializer_list<std::function<void(Value&)>> passes);

/// A pass that refuses other format versions and other kinds of problem than `kind`.
void expect_kind(Value& document, Kind kind);

/// The kind of problem that a text states, or none for a graph as NetworkX writes it.
std::optional<Kind> kind_of(std::string& text);

}  // namespace tiernet::json
