// Errors and notes are data, so that a program can point at their place without reading their words.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

namespace tiernet {

struct Position {
  double x = 0;
  double y = 0;
};

/// The place in the input that a note is about. What is not known is empty.
struct Origin {
  std::string file{};                     ///< A path, followed by ":LAYER" where a layer was named.
  std::optional<int> line{};              ///< From 1.
  std::optional<int> column{};            ///< From 1.
  std::optional<std::int64_t> feature{};  ///< The number of a feature in a map layer.
  std::string field{};                    ///< A path such as "edges[3].cost", a key or a column.
  std::string id{};                       ///< Of the node or customer.
  std::optional<Position> position{};     ///< On the map. A planner gives it in the streets' coordinates.
};

/// Something that is wrong with the input, or that was assumed about it.
struct Note {
  std::string kind;  ///< A fixed name, such as "syntax". docs/errors.md lists them.
  std::string text;  ///< The cause in words, without the place.
  Origin origin{};
};

/// The place and the text on one line, as in `roads.csv: line 4: the length is empty`.
std::string to_string(const Note& note);

/// A problem, design, file or option that cannot be used. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  explicit InputError(Note note);
  /// Of the kind "invalid".
  explicit InputError(const std::string& text, Origin origin = {});
  explicit InputError(const char* text) : InputError(std::string(text)) {}

  const Note& note() const { return *note_; }

 private:
  std::shared_ptr<const Note> note_;  // Shared, since copying an exception must not throw.
};

}  // namespace tiernet
