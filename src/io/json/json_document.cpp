#include "io/json/json_document.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace tiernet {

std::string json_string(std::string_view text) {
  std::string json = "\"";
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    const auto next = static_cast<unsigned char>(i + 1 < text.size() ? text[i + 1] : 0);
    if (byte < 0x20 || byte == 0x7f) {
      json += fmt::format("\\u{:04x}", byte);
    } else if (byte == 0xc2 && next >= 0x80 && next <= 0x9f) {  // C1 controls steer terminals too.
      json += fmt::format("\\u{:04x}", next);
      ++i;
    } else {
      if (byte == '"' || byte == '\\') json += '\\';
      json += text[i];
    }
  }
  return json += '"';
}

std::string json_number(std::optional<double> value) {
  if (!value || !std::isfinite(*value)) return "null";
  return *value == 0 ? "0" : fmt::to_string(*value);
}

void add_json(std::string& text, std::string_view name, std::string_view json) {
  if (text.back() != '{') text += ", ";
  text += '"';
  text += name;
  text += "\": ";
  text += json;
}

std::string json_note(const Note& note) {
  const Origin& origin = note.origin;
  std::string json = "{";
  add_json(json, "kind", json_string(note.kind));
  add_json(json, "text", json_string(note.text));
  add_json(json, "message", json_string(to_string(note)));
  if (!origin.file.empty()) add_json(json, "file", json_string(origin.file));
  if (origin.line) add_json(json, "line", std::to_string(*origin.line));
  if (origin.column) add_json(json, "column", std::to_string(*origin.column));
  if (origin.feature) add_json(json, "feature", std::to_string(*origin.feature));
  if (!origin.field.empty()) add_json(json, "field", json_string(origin.field));
  if (!origin.id.empty()) add_json(json, "id", json_string(origin.id));
  if (origin.position)
    add_json(json, "position", json_list(std::array{origin.position->x, origin.position->y}, json_number));
  return json += '}';
}

JsonDocument::JsonDocument(std::string_view kind) : text_("{\n  \"tiernet\": 1") {
  field("problem", json_string(kind));
}

void JsonDocument::field(std::string_view name, std::string_view json) {
  text_ += fmt::format(",\n  {}: {}", json_string(name), json);
}

void JsonDocument::outcome(const Outcome& design) {
  field("status", json_string(to_string(design.status)));
  field("objective", json_number(design.objective));
  field("bound", json_number(design.bound));
  field("gap", json_number(relative_gap(design.objective, design.bound)));
  field("seconds", json_number(std::round(design.seconds * 1e6) / 1e6));
  if (design.status == Status::infeasible || !design.reasons.empty()) {
    field("reasons", json_list(design.reasons, json_string));
  }
}

}  // namespace tiernet
