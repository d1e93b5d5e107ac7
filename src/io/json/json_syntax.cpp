// simdjson is fast, but cannot say where a document breaks; nlohmann's parser can.
#include "io/json/json_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "tiernet/error.hpp"

namespace tiernet {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kLongestCause = 200;

class ErrorFinder final : public Json::json_sax_t {
 public:
  explicit ErrorFinder(std::string_view text) : text_(text) {}

  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool key(string_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return true; }
  bool start_array(std::size_t /*size*/) override { return true; }
  bool end_object() override { return true; }
  bool end_array() override { return true; }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::string_view before = text_.substr(0, position - 1);
    std::string_view cause = error.what();
    // Drop the library's own preamble.
    for (const std::string_view mark : {"] ", " - "}) {
      if (const auto at = cause.find(mark); at != std::string_view::npos)
        cause.remove_prefix(at + mark.size());
    }
    throw InputError(
        Note{"syntax",
             fmt::format("not valid JSON: {}", cause.substr(0, kLongestCause)),
             {.line = std::ranges::count(before, '\n') + 1, .column = before.size() - before.rfind('\n')}});
  }

 private:
  std::string_view text_;
};

}  // namespace

void explain_json_syntax(std::string_view text) {
  ErrorFinder finder(text);
  Json::sax_parse(text.data(), text.data() + text.size(), &finder);
}

}  // namespace tiernet
