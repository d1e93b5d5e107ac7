// One solve, which another thread may watch and cancel. No solver thread ever needs the GIL.
#include <mutex>
#include <utility>

#include "binding.hpp"
#include "edit/revision.hpp"
#include "io/formats.hpp"
#include "tiernet/certificate.hpp"

namespace tiernet::python {
namespace {

class Search {
 public:
  using News = std::tuple<double, std::optional<double>, std::optional<double>>;

  /// The time limit, gap, threads and seed.
  using Limits = std::tuple<std::optional<double>, double, int, std::uint64_t>;
  /// A design as JSON text, or else its file.
  using Start = std::pair<std::optional<std::string>, std::optional<std::filesystem::path>>;

  /// The distance within which things may change, the change cost, and the radius of bans.
  using Changes = std::tuple<std::optional<double>, double, double>;

  std::string run(const AnyProblem& any, const Limits& limits) {
    return std::visit([&](const auto& problem) { return to_json(problem, solve(problem, options(limits))); },
                      any.value);
  }

  std::string revise(const AnyProblem& any, const Limits& limits, const Start& start,
                     const std::array<std::vector<std::string>, 5>& edits, const Changes& changes) {
    const TreeProblem& problem = tree_of(any, "a start and edits");
    std::optional<NamedTreeDesign> earlier;
    if (start.first) earlier = parse_tree_design(*start.first);
    if (start.second) earlier = read_named_tree_design(*start.second);
    ChangeLimits allowed;
    std::tie(allowed.within, allowed.change_cost, allowed.forbid_radius) = changes;
    const TreeRevision revision(problem, earlier, {edits[0], edits[1], edits[2], edits[3]}, allowed,
                                edits[4]);
    const TreeDesign design = revision.solve(options(limits));
    return to_json(problem, design, revision.report(design).fields);
  }

  std::string certify(const AnyProblem& any, const Limits& limits, const std::string& design) {
    const TreeProblem& problem = tree_of(any, "certificates");
    return make_certificate(problem, parse_design(design, problem), options(limits)).json;
  }

  void cancel() { cancelled_ = true; }

  std::optional<News> take_news() {
    const std::lock_guard lock(mutex_);
    return std::exchange(news_, std::nullopt);
  }

 private:
  SolveOptions options(const Limits& limits) {
    SolveOptions made;
    std::tie(made.time_limit, made.gap, made.threads, made.seed) = limits;
    made.cancel = &cancelled_;
    made.on_progress = [this](const Progress& progress) {
      const std::lock_guard lock(mutex_);
      news_ = News(progress.seconds, progress.objective, progress.bound);
    };
    return made;
  }

  std::atomic<bool> cancelled_ = false;
  std::mutex mutex_;
  std::optional<News> news_;
};

}  // namespace

void bind_solving(py::module_& module) {
  py::class_<Search>(module, "Search")
      .def(py::init<>())
      .def("run", &Search::run, WithoutGil())
      .def("revise", &Search::revise, WithoutGil())
      .def("certify", &Search::certify, WithoutGil())
      .def("cancel", &Search::cancel)
      .def("take_news", &Search::take_news);
}

}  // namespace tiernet::python
