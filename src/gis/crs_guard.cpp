#include "gis/crs_guard.hpp"

#include <algorithm>
#include <charconv>
#include <string>

#include "core/display.hpp"
#include "gis/json_strings.hpp"
#include "tiernet/error.hpp"

namespace tiernet::geo {
namespace {

constexpr std::string_view kBlanks = " \t\r\n\v\f";

// With the escapes of letters, spaces and path characters undone. Those of quotes and backslashes stay.
std::string without_escapes(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view escape = text.substr(at, 6);
    unsigned code = 0x80;
    if (escape.size() == 6 && escape.starts_with("\\u"))
      std::from_chars(escape.data() + 2, escape.data() + 6, code, 16);
    if (code < 0x80) {
      if (code == '"' || code == '\\') plain += '\\';
      plain += static_cast<char>(code);
      at += 5;
    } else if (escape.size() > 1 && escape[0] == '\\') {
      const char next = text[++at];
      if (next == '"' || next == '\\') plain += '\\';
      plain += std::string_view("bfnrt").find(next) == std::string_view::npos ? next : ' ';
    } else {
      plain += text[at];
    }
  }
  return plain;
}

// XML can spell any character by its number.
std::string without_character_references(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    unsigned code = 0x80;
    const char* end = rest.data();
    if (rest.starts_with("&#")) {
      const bool hex = rest.starts_with("&#x");
      end = std::from_chars(rest.data() + (hex ? 3 : 2), rest.data() + rest.size(), code, hex ? 16 : 10).ptr;
    } else if (rest.starts_with("&quot;") || rest.starts_with("&apos;")) {
      code = '"';
      end += rest.find(';');
    }
    plain += code < 0x80 ? static_cast<char>(code) : rest[0];
    if (code < 0x80) at += end - rest.data();
  }
  return plain;
}

// The object at the start of the text. GDAL would also take comments and single quotes, which could hide its
// end.
std::string_view leading_object(std::string_view text) {
  int depth = 0;
  for (std::size_t at = 0; (at = find_outside_strings(text, "{}'/", at)) != std::string_view::npos; ++at) {
    if (text[at] != '{' && text[at] != '}') break;
    depth += text[at] == '{' ? 1 : -1;
    if (depth == 0) return text.substr(0, at + 1);
  }
  throw InputError("its \"crs\" is not valid JSON");
}

}  // namespace

void refuse_paths_in_crs(std::string_view definition) {
  for (std::size_t slash = 0; (slash = definition.find('/', slash)) != std::string_view::npos; ++slash) {
    const std::string_view before = definition.substr(0, slash);
    // Names such as "WGS 84 / UTM zone 32N" have a slash too, but not at the start of a value.
    const std::size_t last = before.find_last_not_of(" \t\r\n\v\f.~");
    const bool starts_value = last == std::string_view::npos ||
                              std::string_view("=,@\"'").find(before[last]) != std::string_view::npos;
    if (!starts_value && !before.ends_with("..")) continue;
    const std::string_view path = definition.substr(last + 1);
    throw InputError("its coordinate system refers to the file " +
                     in_quotes(path.substr(0, path.find_first_of("\"\\"))) +
                     ", and no other file is read; save the layer with a code such as EPSG:25832");
  }
}

void refuse_paths_in_binary(std::string bytes) {
  std::erase(bytes, '\0');  // Some formats hold it as UTF-16.
  bytes = without_escapes(without_character_references(bytes));
  for (char& c : bytes) c = static_cast<char>(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
  // Every way to name a file has one of these in it, and the definition ends at a tag or a byte that is no
  // text.
  for (const char* word :
       {"+proj", "proj=", "init=", "grids", "parameterfile", "proj4", "proj-based", "\"parameters\""}) {
    for (std::size_t at = 0; (at = bytes.find(word, at)) != std::string::npos;) {
      const auto end = std::find_if(bytes.begin() + at, bytes.end(), [](unsigned char c) {
        return c == '<' || (c < ' ' && kBlanks.find(c) == kBlanks.npos);
      });
      refuse_paths_in_crs({bytes.begin() + at, end});
      at = end - bytes.begin();
    }
  }
}

bool refuse_paths_in_geojson_crs(std::string_view text) {
  bool found = false;
  const std::string whole = without_escapes(text);
  const std::string_view plain = whole;
  for (std::size_t at = 0; (at = plain.find_first_of("\"'", at)) != std::string_view::npos;) {
    const char quote = plain[at++];
    if (!equal_ignoring_case(plain.substr(at, 3), "crs") || at + 3 >= plain.size()) continue;
    if (plain[at + 3] != quote && plain[at + 3] != '\0') continue;
    const std::size_t colon = plain.find_first_not_of(kBlanks, plain.find(quote, at) + 1);
    if (colon == std::string_view::npos || (plain[colon] != ':' && plain[colon] != '/')) continue;
    const std::size_t value = plain[colon] == '/' ? colon : plain.find_first_not_of(kBlanks, colon + 1);
    if (value == std::string_view::npos || (plain[value] != '{' && plain[value] != '/')) continue;
    const std::string_view object = leading_object(plain.substr(value));
    refuse_paths_in_crs(object);
    at = value + object.size();
    found = true;
  }
  return found;
}

}  // namespace tiernet::geo
