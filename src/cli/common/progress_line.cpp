#include "cli/common/progress_line.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <string>

#include "cli/common/process.hpp"
#include "core/display.hpp"
#include "report/summary.hpp"

namespace tiernet::cli {
namespace {

constexpr const char* kClearLine = "\r\x1b[K";
constexpr double kLivePause = 0.1;
constexpr double kPlainPause = 1;
constexpr double kPlainPauseWithoutNews = 10;

bool can_redraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (!terminal || std::string_view(terminal) != "dumb");
}

std::string amount_or_dash(std::optional<double> value) {
  return value ? display_amount(*value) : "-";
}

}  // namespace

ProgressLine::ProgressLine() : live_(can_redraw()) {}

ProgressLine::~ProgressLine() {
  if (live_ && shown_) print_note(kClearLine);
}

void ProgressLine::show(const Progress& progress) {
  if (shown_) {
    const bool news = progress.objective != shown_->objective || progress.bound != shown_->bound;
    const double pause = live_ ? kLivePause : news ? kPlainPause : kPlainPauseWithoutNews;
    const bool first_design = progress.objective && !shown_->objective;
    if (progress.seconds < shown_->seconds + pause && !first_design) return;
  }
  shown_ = progress;
  const auto gap = relative_gap(progress.objective, progress.bound);
  const std::string line = fmt::format("{:7.1f} s  cost {}  bound {}  gap {}", progress.seconds,
                                       amount_or_dash(progress.objective), amount_or_dash(progress.bound),
                                       gap ? display_gap(*gap) : "-");
  print_note(live_ ? kClearLine + line : line + "\n");
}

}  // namespace tiernet::cli
