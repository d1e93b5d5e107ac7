// Lines and words of the plain-text formats, with errors that name the line.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace tiernet {

class LineReader {
 public:
  /// The text must outlive the reader.
  explicit LineReader(std::string_view text) : size_(text.size()), rest_(text) {}

  /// Moves to the next line that is neither blank nor a `#` comment. False at the end of the text.
  bool next_line();
  /// For formats in which line breaks mean nothing: moves on if this line is used up.
  LineReader& flow();

  bool at_line_end();
  void expect_line_end();
  std::string_view rest_of_line();

  // Each takes the next word on this line. `what` names it in an error.
  std::string_view word(std::string_view what);
  double number(std::string_view what);
  double amount(std::string_view what);  ///< 0 or more.
  /// A count that the text is long enough to honour, so that it is safe to allocate for it.
  int count(std::string_view what, std::size_t limit);
  /// A node's number, from 1. Returns its index, from 0.
  int node(int node_count);

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::size_t size_;
  std::string_view rest_;
  std::string_view line_;
  int line_number_ = 0;
  bool ended_ = false;
};

/// Finds the line at which a format starts, and blanks any title above it, so that lines keep their numbers.
bool blank_title(std::string& text, const std::function<bool(LineReader)>& is_first_line);

}  // namespace tiernet
