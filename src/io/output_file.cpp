#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "core/display.hpp"
#include "tiernet/error.hpp"

namespace tiernet {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, std::string_view cause) {
  throw InputError(fmt::format("{}: cannot write it: {}", printable(path.string()), cause));
}

[[noreturn]] void fail(const fs::path& path, int error) {
  fail(path, std::generic_category().message(error));
}

// Returns the descriptor, or -1 with errno set. Unlike mkstemp, this leaves the permissions to the umask.
int create_beside(const fs::path& target, fs::path& created) {
  for (int attempt = 0;; ++attempt) {
    created = target.parent_path() / fmt::format(".tiernet-{}-{}.tmp", getpid(), attempt);
    const int file = open(created.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (file >= 0 || errno != EEXIST) return file;
  }
}

// Returns 0 or the error.
int write_and_close(int file, std::string_view content, bool to_disk) {
  int error = 0;
  while (!content.empty() && error == 0) {
    const ssize_t count = ::write(file, content.data(), content.size());
    if (count >= 0) {
      content.remove_prefix(count);
    } else if (errno != EINTR) {
      error = errno;
    }
  }
  if (error == 0 && to_disk && fsync(file) != 0) error = errno;
  if (close(file) != 0 && error == 0) error = errno;
  return error;
}

}  // namespace

OutputFile::OutputFile(fs::path path, const std::vector<fs::path>& inputs) : path_(std::move(path)) {
  std::error_code error;
  const fs::file_status status = fs::status(path_, error);
  if (fs::is_directory(status) || !path_.has_filename()) fail(path_, "it is a folder, not a file");
  if (fs::exists(status) && access(path_.c_str(), W_OK) != 0) fail(path_, errno);
  if (fs::is_other(status)) return;

  target_ = fs::weakly_canonical(fs::absolute(path_), error);
  if (error) fail(path_, error.message());
  for (const fs::path& input : inputs) {
    if (input.empty()) continue;
    if (fs::equivalent(input, path_, error) || fs::weakly_canonical(fs::absolute(input), error) == target_) {
      fail(path_, "this command already uses that file");
    }
  }
  fs::path probe;
  const int file = create_beside(target_, probe);
  if (file < 0) fail(path_, errno);
  close(file);
  unlink(probe.c_str());
}

void OutputFile::write(std::string_view content) const {
  if (target_.empty()) {
    const int file = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    const int error = file < 0 ? errno : write_and_close(file, content, false);
    if (error != 0) fail(path_, error);
    return;
  }
  fs::path temporary;
  const int file = create_beside(target_, temporary);
  if (file < 0) fail(path_, errno);
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(file, old.st_mode & 0777);
  int error = write_and_close(file, content, true);
  if (error == 0 && rename(temporary.c_str(), target_.c_str()) != 0) error = errno;
  if (error != 0) {
    unlink(temporary.c_str());
    fail(path_, error);
  }
}

}  // namespace tiernet
