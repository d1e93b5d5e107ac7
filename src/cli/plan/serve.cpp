#include "cli/plan/serve.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <condition_variable>
#include <iostream>
#include <mutex>
#include <thread>
#include <utility>

#include "cli/common/process.hpp"
#include "cli/common/solve_flags.hpp"
#include "cli/plan/revision_flags.hpp"
#include "io/json/json_document.hpp"
#include "io/text/output_file.hpp"
#include "tiernet/io.hpp"

namespace tiernet::cli {
namespace {

// Requests are read on a thread of their own, so that `stop` and the end of the input are heard during a
// solve.
class Requests {
 public:
  [[noreturn]] void listen() {
    std::vector<std::string> arguments;
    for (std::string argument; std::getline(std::cin, argument, '\0');) {
      if (!argument.empty()) {
        arguments.push_back(argument);
      } else if (!arguments.empty()) {
        accept(std::exchange(arguments, {}));
      }
    }
    std::_Exit(kExitSuccess);
  }

  std::vector<std::string> next() {
    std::unique_lock lock(mutex_);
    arrived_.wait(lock, [this] { return !waiting_.empty(); });
    return std::exchange(waiting_, {});
  }

  const std::atomic<bool>& is_stopped() const { return is_stopped_; }

 private:
  void accept(std::vector<std::string> arguments) {
    is_stopped_ = arguments.front() == "stop";
    if (is_stopped_) return;
    const std::lock_guard lock(mutex_);
    waiting_ = std::move(arguments);
    arrived_.notify_one();
  }

  std::mutex mutex_;
  std::condition_variable arrived_;
  std::vector<std::string> waiting_;
  std::atomic<bool> is_stopped_ = false;
};

void reply(std::string_view field, std::string_view json) {
  print_result(fmt::format("{{\"{}\": {}}}\n", field, json));
}

void replying_with_errors(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    reply("error", json_note(error.note()));
  } catch (const std::exception& error) {
    reply("error", json_note({"failure", error.what()}));
  }
}

class PlanServer {
 public:
  PlanServer(Planner planner, const std::atomic<bool>& is_stopped)
      : planner_(std::move(planner)), is_stopped_(is_stopped) {}

  void answer(const std::vector<std::string>& request) {
    SolveFlags flags;
    ChangeFlags changes;
    PlanRequests requests;
    std::filesystem::path folder;
    std::size_t number = 0;
    std::vector<std::size_t> forgotten;
    CLI::App app;
    add_solve_flags(app, flags);
    add_change_flags(app, changes);
    add_request_flags(app, requests);
    app.add_option("-o", folder)->required();
    app.add_option("--plan", number);
    app.add_option("--forget", forgotten);
    app.parse(std::vector<std::string>(request.rbegin(), request.rend() - 1));

    add_changes_to_requests(changes, requests);
    for (const std::size_t old : forgotten) plans_.erase(old);
    if (request.front() == "solve") return solve(flags, revision_of(changes), requests, folder);
    plans_.at(number).save(folder);
    reply("done", "null");
  }

 private:
  void solve(const SolveFlags& flags, const Revision& revision, const PlanRequests& requests,
             const std::filesystem::path& folder) {
    SolveOptions options;
    options.time_limit = flags.time_limit;
    options.gap = flags.gap;
    options.threads = flags.threads;
    options.seed = flags.seed;
    options.cancel = &is_stopped_;
    options.on_progress = [](const Progress& progress) {
      reply("progress", fmt::format("[{}, {}, {}]", progress.seconds, json_number(progress.objective),
                                    json_number(progress.bound)));
    };
    const Plan plan = planner_.solve(options, revision, requests);
    OutputFile(folder / "design.json").write(plan.to_json());
    plans_.emplace(solved_, plan);
    reply("done", fmt::format("[{}, {}]", solved_++, json_string(plan.summary())));
  }

  Planner planner_;
  const std::atomic<bool>& is_stopped_;
  std::map<std::size_t, Plan> plans_;
  std::size_t solved_ = 0;
};

}  // namespace

int serve(const std::function<Planner()>& prepare, const std::filesystem::path& folder) {
  static Requests requests;  // Its thread runs until the program ends.
  std::thread([] { requests.listen(); }).detach();
  std::optional<PlanServer> server;
  replying_with_errors([&] {
    Planner prepared = prepare();
    OutputFile(folder / "problem.json").write(to_json(prepared.problem()));
    reply("ready", json_list(prepared.notes(), json_note));
    server.emplace(std::move(prepared), requests.is_stopped());
  });
  // Returning would close standard input under the thread that reads it.
  if (!server) std::_Exit(kExitBadInput);
  while (true) {
    const std::vector<std::string> request = requests.next();
    replying_with_errors([&] { server->answer(request); });
  }
}

}  // namespace tiernet::cli
