#include "io/plan_folder.hpp"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>
#include <thread>

#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace tiernet {
namespace {

PlanFiles plan_costing(int cost) {
  const std::string text = std::to_string(cost);
  return {{"design.json", R"({"links": [], "objective": )" + text + "}"},
          {"problem.json", std::string(100, ' ') + text},
          {"report.html", text}};
}

PlanFiles contents_of(const ScratchFolder& folder) {
  PlanFiles files;
  for (const auto& entry : std::filesystem::directory_iterator(folder.path()))
    files[entry.path().filename()] = folder.read(entry.path().filename());
  return files;
}

TEST(PlanFolder, ReplacesAllOfAPlanAndNothingElse) {
  const ScratchFolder folder;
  folder.write("network.inp", "of an earlier plan");
  folder.write("notes.txt", "mine");
  PlanFolder(folder.path()).replace(plan_costing(1));
  PlanFiles expected = plan_costing(1);
  expected["notes.txt"] = "mine";
  EXPECT_EQ(contents_of(folder), expected);
}

TEST(PlanFolder, KeepsTheOldPlanWholeIfOneFileDoesNotFit) {
  const ScratchFolder folder;
  const PlanFolder plan(folder.path());
  plan.replace(plan_costing(1));
  rlimit before{};
  getrlimit(RLIMIT_FSIZE, &before);
  const rlimit small{50, before.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const auto refused = refuses([&] { plan.replace(plan_costing(2)); }, "problem.json: cannot write it");
  setrlimit(RLIMIT_FSIZE, &before);
  std::signal(SIGXFSZ, handler);
  EXPECT_TRUE(refused);
  EXPECT_EQ(contents_of(folder), plan_costing(1));
}

TEST(PlanFolder, TakesBackWhatItHasSwappedInIfALaterFileFails) {
  const ScratchFolder folder;
  const PlanFolder plan(folder.path());
  folder.write("design.json", "old");
  create_directory(folder.path() / "report.html");
  EXPECT_TRUE(refuses([&] { plan.replace(plan_costing(2)); }, "report.html: cannot write it"));
  remove(folder.path() / "report.html");
  EXPECT_EQ(contents_of(folder), (PlanFiles{{"design.json", "old"}}));
}

TEST(PlanFolder, ARunWithoutADesignReplacesNoDesign) {
  const ScratchFolder folder;
  const PlanFolder plan(folder.path());
  const PlanFiles none = {{"design.json", R"({"links": [], "objective": null})"}};
  EXPECT_TRUE(plan.fill_unless_planned(none));
  EXPECT_TRUE(plan.fill_unless_planned(none));
  plan.replace(plan_costing(1));
  EXPECT_FALSE(plan.fill_unless_planned(none));
  EXPECT_EQ(contents_of(folder), plan_costing(1));
}

TEST(PlanFolder, TwoWritersNeverMixTheirFiles) {
  const ScratchFolder folder;
  const PlanFolder plan(folder.path());
  for (int round = 0; round < 20; ++round) {
    std::thread other([&] { plan.replace(plan_costing(1)); });
    plan.replace(plan_costing(2));
    other.join();
    ASSERT_EQ(contents_of(folder), plan_costing(std::stoi(folder.read("report.html"))));
  }
}

}  // namespace
}  // namespace tiernet
