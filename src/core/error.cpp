#include "tiernet/error.hpp"

#include <fmt/format.h>

#include "core/display.hpp"

namespace tiernet {

std::string to_string(const Note& note) {
  const Origin& origin = note.origin;
  std::string place;
  if (origin.line) {
    place = fmt::format("line {}", *origin.line);
    if (origin.column) place += fmt::format(", column {}", *origin.column);
  } else if (origin.feature) {
    place = fmt::format("feature {}", *origin.feature);
  }
  if (!origin.field.empty()) place += (place.empty() ? "" : ": ") + origin.field;
  if (!origin.id.empty()) place += place.empty() ? in_quotes(origin.id) : " (" + in_quotes(origin.id) + ")";
  if (!origin.file.empty()) place = place.empty() ? origin.file : origin.file + ": " + place;
  return printable(place.empty() ? note.text : place + ": " + note.text);
}

InputError::InputError(Note note)
    : std::runtime_error(to_string(note)), note_(std::make_shared<const Note>(std::move(note))) {}

InputError::InputError(const std::string& text, Origin origin)
    : InputError(Note{"invalid", text, std::move(origin)}) {}

}  // namespace tiernet
