// A problem or a design as JSON text, with one node, edge or link to a line.
#pragma once

#include <string>
#include <string_view>

#include "tiernet/network.hpp"

namespace tiernet {

/// Adds a field to the object that `text` has open. The value is JSON text.
void add_json(std::string& text, std::string_view name, std::string_view json);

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
