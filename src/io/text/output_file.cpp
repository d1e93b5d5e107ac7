#include "io/text/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <functional>
#include <system_error>
#include <utility>

#include "tiernet/error.hpp"

namespace tiernet {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const fs::path& path, std::string_view cause) {
  throw InputError(Note{"unwritable", fmt::format("cannot write it: {}", cause), {.file = path.string()}});
}

[[noreturn]] void fail(const fs::path& path, int error) {
  fail(path, std::generic_category().message(error));
}

// Calls `create` with names beside the target until one is free. Returns its result, with errno set if that
// is -1.
int under_free_name(const fs::path& target, fs::path& name, const std::function<int()>& create) {
  for (int attempt = 0;; ++attempt) {
    name = target.parent_path() / fmt::format(".tiernet-{}-{}.tmp", getpid(), attempt);
    const int result = create();
    if (result >= 0 || errno != EEXIST) return result;
  }
}

// Unlike mkstemp, this leaves the permissions to the umask.
int create_beside(const fs::path& target, fs::path& name) {
  return under_free_name(target, name,
                         [&] { return open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666); });
}

// A file without a name vanishes if the program is killed. Not every file system has them, and naming one
// takes /proc.
int create_unnamed(const fs::path& target) {
  if (access("/proc/self/fd", X_OK) != 0) return -1;
  return open(target.parent_path().c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
}

int name_beside(int file, const fs::path& target, fs::path& name) {
  const std::string unnamed = fmt::format("/proc/self/fd/{}", file);
  return under_free_name(target, name, [&] {
    return linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW);
  });
}

// Returns 0 or the error.
int write_all(int file, std::string_view content) {
  while (!content.empty()) {
    const ssize_t count = ::write(file, content.data(), content.size());
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) content.remove_prefix(count);
  }
  return 0;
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
  if (target_.filename().native().size() > NAME_MAX) fail(path_, ENAMETOOLONG);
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
  DraftFile(*this, content).swap_in();
}

void OutputFile::remove() const {
  if (!target_.empty()) unlink(target_.c_str());
}

DraftFile::DraftFile(const OutputFile& file, std::string_view content) : file_(file) {
  const fs::path& target = file.target_;
  const bool replaces = !target.empty();
  descriptor_ = replaces ? create_unnamed(target) : open(file.path_.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor_ < 0 && replaces) descriptor_ = create_beside(target, spare_);
  if (descriptor_ < 0) fail(file.path_, errno);
  if (struct stat old{}; replaces && stat(target.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & 0777);
  int error = write_all(descriptor_, content);
  if (error == 0 && replaces && fsync(descriptor_) != 0) error = errno;
  if (error == 0) return;
  discard();
  fail(file.path_, error);
}

void DraftFile::swap_in() {
  const fs::path& target = file_.target_;
  if (!target.empty() && spare_.empty()) {
    fs::path name;
    if (name_beside(descriptor_, target, name) != 0) fail(file_.path_, errno);
    spare_ = name;
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail(file_.path_, errno);
  if (target.empty()) return;
  std::error_code unknown;
  if (fs::is_directory(target, unknown)) fail(file_.path_, EISDIR);
  if (renameat2(AT_FDCWD, spare_.c_str(), AT_FDCWD, target.c_str(), RENAME_EXCHANGE) == 0) {
    state_ = State::kExchanged;
    return;
  }
  const bool is_new = !fs::exists(target, unknown);
  if (rename(spare_.c_str(), target.c_str()) != 0) fail(file_.path_, errno);
  spare_.clear();
  state_ = is_new ? State::kCreated : State::kFinal;
}

void DraftFile::take_back() {
  if (state_ == State::kCreated) file_.remove();
  if (state_ == State::kExchanged && rename(spare_.c_str(), file_.target_.c_str()) == 0) spare_.clear();
  state_ = State::kFinal;
}

void DraftFile::discard() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!spare_.empty()) unlink(spare_.c_str());
}

}  // namespace tiernet
