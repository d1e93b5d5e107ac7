#include "io/json_document.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/json_writer.hpp"

namespace tiernet {

void add_json(std::string& text, std::string_view name, std::string_view json) {
  if (text.back() != '{') text += ", ";
  text += '"';
  text += name;
  text += "\": ";
  text += json;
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
