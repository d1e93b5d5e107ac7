#include "cli/common/process.hpp"

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "io/json/json_document.hpp"
#include "io/text/output_file.hpp"

namespace tiernet::cli {
namespace {

const auto kStart = std::chrono::steady_clock::now();
std::atomic<bool> cancelled = false;
std::atomic<double> cancelled_at = 0;

void cancel(int /*signal*/) {
  if (!cancelled) cancelled_at = process_seconds();
  cancelled = true;
}

}  // namespace

std::filesystem::path program_path(const char* started_as) {
  std::error_code no_proc;
  const std::filesystem::path self = std::filesystem::read_symlink("/proc/self/exe", no_proc);
  return no_proc ? started_as : self;
}

double process_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - kStart).count();
}

const std::atomic<bool>& cancel_on_signals() {
  struct sigaction action {};
  action.sa_handler = cancel;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // A closed terminal or pipe must not lose the design either, but nohup's choice stands.
  for (const int signal : {SIGHUP, SIGPIPE}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);
  }
  return cancelled;
}

double seconds_since_signal() {
  return cancelled ? process_seconds() - cancelled_at : 0;
}

void print_result(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw InputError("cannot write to standard output: " + std::generic_category().message(errno));
  }
}

void print_note(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stderr);
}

void report_error(const Note& note, std::string_view advice) {
  print_note("tiernet: " + to_string(note) + "\n" + std::string(advice));
  const char* file = std::getenv("TIERNET_ERROR_FILE");
  if (file == nullptr || *file == '\0') return;
  try {
    OutputFile(file).write(json_note(note) + "\n");
  } catch (const InputError& error) {
    print_note(std::string("tiernet: ") + error.what() + "\n");
  }
}

int run_program(const std::function<int()>& body) {
  std::signal(SIGXFSZ, SIG_IGN);  // So that a file size limit is reported like a full disk.
  try {
    return body();
  } catch (const InputError& error) {
    report_error(error.note());
    return kExitBadInput;
  } catch (const std::bad_alloc&) {
    report_error({"failure", "out of memory"});
  } catch (const std::exception& error) {
    report_error({"failure", std::string("failed: ") + error.what()});
  }
  return kExitNoValidDesign;
}

}  // namespace tiernet::cli
