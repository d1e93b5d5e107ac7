#include "io/json_reader.hpp"

#include <fmt/format.h>

#include <array>

#include "io/json_syntax.hpp"
#include "io/line_reader.hpp"

namespace tiernet::json {
namespace {

using Type = simdjson::ondemand::json_type;

std::string_view token(Value& value) {
  const std::string_view raw = value.raw_json_token();
  return raw.substr(0, raw.find_last_not_of(" \t\n") + 1);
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
  fail(fmt::format("expected {}, but found {}", expected, found.substr(0, 80)));
}

bool is_null(Value& value) {
  if (must(value.type()) != Type::null) return false;
  if (token(value) != "null") fail_type(value, "a JSON value");
  return true;
}

bool is_list(Value& value) {
  return must(value.type()) == Type::array;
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
  if (type != Type::number || !parse_number(token(value))) fail_type(value, "text");
  return token(value);
}

void read_document(std::string content, std::initializer_list<std::function<void(Value&)>> passes) {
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
    throw InputError(error.path.empty() ? error.cause : error.path.substr(1) + ": " + error.cause);
  }
}

void expect_kind(Value& document, std::string_view kind) {
  static constexpr std::array<std::string_view, 5> kKinds = {"tree", "ring", "mesh", "hubs", "protection"};
  for_each_field(document, {}, 0, [&](std::string_view name, Value& value) {
    if (name == "tiernet") {
      const double version = number(value);
      if (version != 1)
        fail(fmt::format("the format version is {}, but this program reads version 1", version));
    } else if (name == "problem") {
      const std::string_view found = text(value);
      if (std::ranges::find(kKinds, found) == kKinds.end()) {
        fail("unknown kind " + in_quotes(found) + did_you_mean(found, kKinds));
      }
      if (found != kind)
        fail(fmt::format("{} problems are not supported, only {}", in_quotes(found), in_quotes(kind)));
    }
  });
}

}  // namespace tiernet::json
