#include "report/browser.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>

namespace tiernet {

bool has_browser() {
  return std::system("command -v chromium >/dev/null") == 0;
}

std::string result_of_scripts(const std::string& page) {
  const auto folder =
      std::filesystem::path(testing::TempDir()) / ("tiernet-report-" + std::to_string(getpid()));
  std::filesystem::create_directories(folder);
  std::ofstream(folder / "report.html") << page;
  setenv("REPORT_FOLDER", folder.c_str(), 1);
  const std::string command =
      std::string("chromium ") + (geteuid() == 0 ? "--no-sandbox " : "") +
      "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
      "--disable-component-update --disable-sync --window-size=1300,800 "
      R"(--user-data-dir="$REPORT_FOLDER/profile" --dump-dom "file://$REPORT_FOLDER/report.html" )"
      R"(>"$REPORT_FOLDER/dom.html" 2>/dev/null)";
  EXPECT_EQ(std::system(command.c_str()), 0);
  std::ifstream file(folder / "dom.html");
  std::string dom(std::istreambuf_iterator<char>(file), {});
  std::error_code ignored;
  std::filesystem::remove_all(folder, ignored);
  const std::string opening = "<body result=\"";
  const std::size_t body = dom.find(opening);
  if (body == std::string::npos) return "the scripts left no result";
  const std::size_t start = body + opening.size();
  return dom.substr(start, dom.find('"', start) - start);
}

}  // namespace tiernet
