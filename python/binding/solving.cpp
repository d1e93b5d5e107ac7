// The solver runs on a thread of its own. The caller's thread stays free to take signals and report progress,
// so no solver thread ever needs the GIL.
#include <chrono>
#include <future>
#include <mutex>
#include <utility>

#include "binding.hpp"

namespace tiernet::python {
namespace {

class BackgroundSolve {
 public:
  BackgroundSolve(const Problem& any, SolveOptions options) {
    options.cancel = &cancelled_;
    options.on_progress = [this](const Progress& progress) {
      const std::lock_guard lock(mutex_);
      news_ = progress;
    };
    design_ = std::async(std::launch::async, [&any, settings = std::move(options)] {
      return std::visit([&](const auto& problem) { return to_json(problem, solve(problem, settings)); }, any);
    });
  }

  ~BackgroundSolve() {
    cancel();
    while (design_.valid() && !finishes_soon()) {
    }
  }

  void cancel() { cancelled_ = true; }

  bool finishes_soon() const {
    const py::gil_scoped_release released;
    return design_.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  }

  std::optional<Progress> take_news() {
    const std::lock_guard lock(mutex_);
    return std::exchange(news_, std::nullopt);
  }

  std::string take_design() { return design_.get(); }

 private:
  std::atomic<bool> cancelled_ = false;
  std::mutex mutex_;
  std::optional<Progress> news_;
  std::future<std::string> design_;
};

std::string solve_to_json(const AnyProblem& problem, std::optional<double> time_limit, double gap,
                          int threads, std::uint64_t seed, const py::object& progress) {
  SolveOptions options;
  options.time_limit = time_limit;
  options.gap = gap;
  options.threads = threads;
  options.seed = seed;
  BackgroundSolve run(problem.value, std::move(options));
  for (bool finished = false; !finished;) {
    finished = run.finishes_soon();
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    const std::optional<Progress> news = run.take_news();
    if (!news || progress.is_none()) continue;
    if (py::bool_(progress(news->seconds, news->objective, news->bound))) run.cancel();
  }
  return run.take_design();
}

}  // namespace

void bind_solving(py::module_& module) {
  module.def("solve", solve_to_json);
}

}  // namespace tiernet::python
