// JSON as text, with one node, edge or link to a line, so that files can be read, searched and compared.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tiernet/network.hpp"

namespace tiernet {

std::string json_string(std::string_view text);

/// The shortest text that reads back exactly; `null` for none or infinity.
std::string json_number(std::optional<double> value);

/// `[a, b]`, where `json` gives the JSON text of an item.
template <class Items, class Json>
std::string json_list(const Items& items, const Json& json) {
  std::string text = "[";
  for (const auto& item : items) {
    if (text.size() > 1) text += ", ";
    text += json(item);
  }
  return text += ']';
}

/// Adds a field to the object that `text` has open. The value is JSON text.
void add_json(std::string& text, std::string_view name, std::string_view json);

/// An object with the note's `kind`, `text` and whole `message`, and with what is known of its origin.
std::string json_note(const Note& note);

class JsonDocument {
 public:
  explicit JsonDocument(std::string_view kind);

  void field(std::string_view name, std::string_view json);
  /// The fields that every design starts with.
  void outcome(const Outcome& design);

  template <class Items, class Fill>
  void objects(std::string_view name, const Items& items, const Fill& fill) {
    field(name, "[");
    for (const auto& item : items) {
      text_ += text_.back() == '[' ? "\n    {" : ",\n    {";
      fill(text_, item);
      text_ += '}';
    }
    text_ += items.empty() ? "]" : "\n  ]";
  }

  std::string finish() { return std::move(text_ += "\n}\n"); }

 private:
  std::string text_;
};

}  // namespace tiernet
