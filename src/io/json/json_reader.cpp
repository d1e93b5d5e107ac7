#include "io/json/json_reader.hpp"

#include <fmt/format.h>

#include <climits>
#include <cmath>

#include "io/json/json_syntax.hpp"
#include "io/spellings.hpp"
#include "io/text/attribute_text.hpp"
#include "io/text/nesting.hpp"

namespace tiernet::json {
namespace {

using Type = simdjson::ondemand::json_type;

std::string_view token(Value& value) {
  const std::string_view raw = value.raw_json_token();
  return raw.substr(0, raw.find_last_not_of(" \t\n") + 1);
}

void expect_version(Value& value) {
  const double version = number(value);
  if (version != 1) fail(fmt::format("the format version is {}, but this program reads version 1", version));
}

}  // namespace

void fail(std::string cause) {
  throw Error{std::move(cause), {}};
}

void fail_type(Value& value, std::string_view expected) {
  const Type type = must(value.type());
  const std::string_view found = type == Type::array    ? "a list"
                                 : type == Type::object ? "an object"
                                                        : token(value);
  fail(fmt::format("expected {}, but found {}", expected,
                   type == Type::string ? in_quotes(text(value)) : printable(found.substr(0, 80))));
}

bool is_null(Value& value) {
  if (must(value.type()) != Type::null) return false;
  if (token(value) != "null") fail_type(value, "a JSON value");
  return true;
}

bool is_list(Value& value) {
  return must(value.type()) == Type::array;
}

bool is_text(Value& value) {
  return must(value.type()) == Type::string;
}

bool boolean(Value& value) {
  if (must(value.type()) != Type::boolean) fail_type(value, "true or false");
  return must(value.get_bool());
}

double number(Value& value) {
  if (must(value.type()) != Type::number) fail_type(value, "a number");
  return must(value.get_double());
}

std::string_view text(Value& value) {
  const Type type = must(value.type());
  if (type == Type::string) return must(value.get_string());
  if (type != Type::number || !parse_plain_number(token(value))) fail_type(value, "text");
  return token(value);
}

int whole(Value& value) {
  const double found = number(value);
  if (found != std::floor(found) || std::abs(found) > INT_MAX) {
    fail(fmt::format("expected a whole number up to {}, but found {}", INT_MAX, found));
  }
  return static_cast<int>(found);
}

int choice(Value& value, Names names) {
  const std::string_view name = text(value);
  if (const auto found = find_word(name, names)) return *found;
  fail("unknown value " + in_quotes(name) + did_you_mean(name, names));
}

int node(Value& value, const NodeIndex& index) {
  const std::string_view id = text(value);
  if (const auto found = index.find_as_typed(id)) return *found;
  fail(no_such_node(id, index.ids()));
}

void each(Value& value, const std::function<void(Value&)>& read) {
  for_each_item(value, read);
}

void fields(Value& value, Fields names, const FieldReader& read) {
  for_each_field(value, names.known, names.required, read);
}

void claim(std::string_view name, Value& value, Outcome& claims) {
  if (name == "status") claims.status = static_cast<Status>(choice(value, kStatusNames));
  if (name == "objective") claims.objective = number(value);
  if (name == "bound") claims.bound = number(value);
  if (name == "seconds") claims.seconds = number(value);
  if (name != "reasons") return;
  claims.reasons.clear();
  each(value, [&](Value& item) { claims.reasons.emplace_back(text(item)); });
}

void read_document(std::string& content, std::initializer_list<std::function<void(Value&)>> passes) {
  require_shallow_json(content);
  content.reserve(content.size() + simdjson::SIMDJSON_PADDING);
  simdjson::ondemand::parser parser;
  try {
    simdjson::ondemand::document document;
    const auto error = parser.iterate(content.data(), content.size(), content.capacity()).get(document);
    if (error == simdjson::MEMALLOC) throw std::bad_alloc();
    if (error) fail(simdjson::error_message(error));
    if (must(document.type()) != Type::object) fail("expected one JSON object");
    for (const auto& pass : passes) {
      document.rewind();
      Value top = must(document.get_value());
      pass(top);
      if (!document.current_location().error()) fail("there is more text after the JSON object");
    }
  } catch (const Error& error) {
    explain_json_syntax(content);
    throw InputError(error.cause, {.field = error.path.empty() ? "" : error.path.substr(1)});
  }
}

void expect_kind(Value& document, Kind kind) {
  fields(document, {}, [&](std::string_view name, Value& value) {
    if (equal_ignoring_case(name, "tiernet")) expect_version(value);
    if (!equal_ignoring_case(name, "problem")) return;
    const auto found = static_cast<Kind>(choice(value, kKindNames));
    if (found == kind) return;
    fail(fmt::format("expected {}, but found {}", in_quotes(spelling(kKindNames, kind)),
                     in_quotes(spelling(kKindNames, found))));
  });
}

std::optional<Kind> kind_of(std::string& text) {
  std::optional<Kind> kind;
  std::string misspelt;
  bool is_graph = false;
  const auto read = [&](std::string_view name, Value& value) {
    if (equal_ignoring_case(name, "tiernet")) expect_version(value);
    if (equal_ignoring_case(name, "problem")) {
      kind = static_cast<Kind>(choice(value, kKindNames));
    } else if (is_slip_for(name, "problem")) {
      misspelt = name;
    }
    is_graph = is_graph || name == "directed" || name == "multigraph";
  };
  read_document(text, {[&](Value& top) { fields(top, {}, read); }});
  if (kind || is_graph) return kind;
  if (!misspelt.empty())
    throw InputError("unknown field " + in_quotes(misspelt) + R"(; did you mean "problem"?)");
  throw InputError("the field \"problem\" is missing" + did_you_mean("", kKindNames));
}

}  // namespace tiernet::json
