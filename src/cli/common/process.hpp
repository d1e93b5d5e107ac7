// What every program shares: the clock, signals, standard output and exit codes.
#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <string_view>

#include "tiernet/error.hpp"

namespace tiernet::cli {

inline constexpr int kExitSuccess = 0;
inline constexpr int kExitNoValidDesign = 1;
inline constexpr int kExitBadInput = 2;

/// This program's own file. Without /proc it is the name that started it, which may need a search of PATH.
std::filesystem::path program_path(const char* started_as);

/// Wall time since the program started.
double process_seconds();

/// From now on, Ctrl-C and SIGTERM set the returned flag instead of ending the program.
const std::atomic<bool>& cancel_on_signals();

/// Since the first of them; 0 if there was none.
double seconds_since_signal();

/// Writes to standard output, and throws InputError if that fails.
void print_result(std::string_view text);

/// Writes to standard error.
void print_note(std::string_view text);

/// Writes the error and the advice to standard error, and the error as JSON to the file that the environment
/// variable TIERNET_ERROR_FILE names, if any.
void report_error(const Note& note, std::string_view advice = {});

/// Returns the exit code of `body`, or prints what it throws and returns the code for that.
int run_program(const std::function<int()>& body);

}  // namespace tiernet::cli
