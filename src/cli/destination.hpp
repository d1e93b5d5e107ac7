#pragma once

#include <optional>
#include <string>

#include "cli/common/process.hpp"
#include "io/text/output_file.hpp"

namespace tiernet::cli {

/// The file that `-o` names, or else standard output.
class Destination {
 public:
  Destination(const std::string& output, const std::vector<std::filesystem::path>& inputs) {
    if (!output.empty()) file_ = OutputFile(output, inputs);
  }

  void write(std::string_view text) const { file_ ? file_->write(text) : print_result(text); }

 private:
  std::optional<OutputFile> file_;
};

}  // namespace tiernet::cli
