// One solve, which another thread may watch and cancel. No solver thread ever needs the GIL.
#include <mutex>
#include <utility>

#include "binding.hpp"

namespace tiernet::python {
namespace {

class Search {
 public:
  using News = std::tuple<double, std::optional<double>, std::optional<double>>;

  std::string run(const AnyProblem& any, std::optional<double> time_limit, double gap, int threads,
                  std::uint64_t seed) {
    SolveOptions options;
    options.time_limit = time_limit;
    options.gap = gap;
    options.threads = threads;
    options.seed = seed;
    options.cancel = &cancelled_;
    options.on_progress = [this](const Progress& progress) {
      const std::lock_guard lock(mutex_);
      news_ = News(progress.seconds, progress.objective, progress.bound);
    };
    return std::visit([&](const auto& problem) { return to_json(problem, solve(problem, options)); },
                      any.value);
  }

  void cancel() { cancelled_ = true; }

  std::optional<News> take_news() {
    const std::lock_guard lock(mutex_);
    return std::exchange(news_, std::nullopt);
  }

 private:
  std::atomic<bool> cancelled_ = false;
  std::mutex mutex_;
  std::optional<News> news_;
};

}  // namespace

void bind_solving(py::module_& module) {
  py::class_<Search>(module, "Search")
      .def(py::init<>())
      .def("run", &Search::run, py::call_guard<py::gil_scoped_release>())
      .def("cancel", &Search::cancel)
      .def("take_news", &Search::take_news);
}

}  // namespace tiernet::python
