#pragma once

#include <optional>

#include "tiernet/solving.hpp"

namespace tiernet::cli {

/// Progress on standard error: one live line on a terminal, otherwise plain lines, at most one a second.
class ProgressLine {
 public:
  ProgressLine();
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  /// Clears the live line.
  ~ProgressLine();

  void show(const Progress& progress);

 private:
  bool live_;
  std::optional<Progress> shown_;
};

}  // namespace tiernet::cli
