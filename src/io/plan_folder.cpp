#include "io/plan_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <list>

#include "io/named_design.hpp"

namespace tiernet {
namespace {

constexpr std::array kPlanFileNames = {"design.json",
                                       "problem.json",
                                       "report.html",
                                       "bom.csv",
                                       "network.gpkg",
                                       "network.kml",
                                       "bom_by_facility.csv",
                                       "network.dxf",
                                       "network.inp",
                                       "network.pgm.json",
                                       "table_coverage.csv",
                                       "table_phases.csv",
                                       "table_unserved_branches.csv",
                                       "table_rings.csv",
                                       "table_spurs.csv",
                                       "table_reliable_streets.csv",
                                       "table_bill_difference.csv",
                                       "table_moved_customers.csv"};

// While it lives, no other program swaps files into the folder, and no signal interrupts this thread. A file
// system without locks still gets its files.
class FolderLock {
 public:
  explicit FolderLock(const std::filesystem::path& folder)
      : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
    while (flock(descriptor_, LOCK_EX) != 0 && errno == EINTR) {
    }
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before_);
  }
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock() {
    if (descriptor_ >= 0) close(descriptor_);
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
  }

 private:
  int descriptor_;
  sigset_t before_{};
};

}  // namespace

std::filesystem::path make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error) return folder;
  throw InputError(
      Note{"unwritable", "cannot be used as a folder: " + error.message(), {.file = folder.string()}});
}

PlanFolder::PlanFolder(std::filesystem::path folder, const std::vector<std::filesystem::path>& inputs)
    : folder_(std::move(folder)) {
  make_folder(folder_);
  for (const char* name : kPlanFileNames) files_.emplace(name, OutputFile(folder_ / name, inputs));
}

void PlanFolder::replace(const PlanFiles& files) const {
  write(files, true);
}

bool PlanFolder::fill_unless_planned(const PlanFiles& files) const {
  return write(files, false);
}

// All that can run out of room happens before the first old file is touched.
bool PlanFolder::write(const PlanFiles& files, bool replaces_design) const {
  std::list<DraftFile> drafts;
  for (const auto& [name, content] : files) drafts.emplace_back(files_.at(name), content);

  const FolderLock lock(folder_);
  if (!replaces_design && holds_design()) return false;
  try {
    for (DraftFile& draft : drafts) draft.swap_in();
  } catch (const InputError&) {
    for (DraftFile& draft : drafts) draft.take_back();
    throw;
  }
  for (const auto& [name, file] : files_) {
    if (!files.contains(name)) file.remove();
  }
  return true;
}

bool PlanFolder::holds_design() const {
  const std::filesystem::path design = folder_ / "design.json";
  try {
    return is_regular_file(design) && read_named_tree_design(design).claims.objective.has_value();
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace tiernet
