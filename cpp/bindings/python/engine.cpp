#include "python/core.hpp"
#include "python/run.hpp"

namespace lazymc::bindings {
namespace {

// In Python a frontier is ([(begin, end), ...], [(chosen, candidates), ...]), all in ranks.
py::tuple frontier_to_python(const Frontier& frontier) {
  py::list roots;
  py::list pieces;
  for (const RootRange& range : frontier.roots) roots.append(py::make_tuple(range.begin, range.end));
  for (const Piece& piece : frontier.pieces)
    pieces.append(py::make_tuple(to_array(piece.chosen), to_array(piece.candidates)));
  return py::make_tuple(roots, pieces);
}

Frontier frontier_from_python(const py::tuple& frontier) {
  Frontier work;
  for (const py::handle item : frontier[0]) {
    const auto [begin, end] = item.cast<std::pair<Vertex, Vertex>>();
    if (begin < end) work.roots.push_back({begin, end});
  }
  for (const py::handle item : frontier[1]) {
    const auto [chosen, candidates] = item.cast<std::pair<py::object, py::object>>();
    work.pieces.push_back({to_vector<Vertex>(chosen), to_vector<Vertex>(candidates)});
  }
  return work;
}

class HeldEngine {
 public:
  HeldEngine(py::handle rows, py::handle request)
      : call_(rows, request), started_(call_.question.start(call_.graph)), search_(*started_.search) {}

  py::object solve(Run& run) {
    Record answer;
    if (!run([&] { answer = started_.solve(run.control); }, call_.graph)) return py::none();
    return to_python(std::move(answer));
  }

  py::object plan(Run& run) {
    Plan plan;
    if (!run([&] { plan = search_.plan(run.control); }, call_.graph)) return py::none();
    return py::make_tuple(to_array(std::move(plan.order)), frontier_to_python(plan.work));
  }

  bool adopt(Run& run, const Array<Vertex>& order) {
    return run([&, ranks = as_span(order)] { search_.adopt(ranks, run.control); }, call_.graph);
  }

  py::tuple search(Run& run, const py::tuple& frontier) {
    Frontier work = frontier_from_python(frontier);
    run([&] { work = search_.search(work, run.control); }, call_.graph);
    return frontier_to_python(work);
  }

  // The vertices and the value that have passed. The check is never left out, even once the run is over.
  py::tuple verify(Run& run, const py::object& vertices, std::int64_t value, std::int64_t upper_bound) {
    CliqueResult answer{to_vector<Vertex>(vertices), value, upper_bound, {}};
    run([&] { search_.verify(answer, run.control); }, call_.graph);
    return py::make_tuple(to_array(std::move(answer.vertices)), answer.value);
  }

  // For tests, on the checked build.
  void set_tripwire(const py::object& optimum, std::int64_t value) {
    if (search_.incumbent() == nullptr) throw std::invalid_argument("a count has no optimum");
    CliqueResult known{to_vector<Vertex>(optimum), value, value, {}};
    search_.verify(known, {});
    search_.incumbent()->tripwire = Tripwire(known.vertices, value);
  }

  void raise_floor(std::int64_t value) {
    if (Incumbent* const incumbent = search_.incumbent()) incumbent->raise_floor(value);
  }

  py::dict answer() const { return to_python(started_.answer()); }

 private:
  Call call_;
  Question::Started started_;
  AnySearch& search_;
};

}  // namespace

void bind_engine(py::module_& module) {
  module.attr("IS_CHECKED") = is_checked_build;
  py::class_<HeldEngine>(module, "Engine")
      .def(py::init<py::handle, py::handle>())
      .def("solve", &HeldEngine::solve)
      .def("plan", &HeldEngine::plan)
      .def("adopt", &HeldEngine::adopt)
      .def("search", &HeldEngine::search)
      .def("verify", &HeldEngine::verify)
      .def("set_tripwire", &HeldEngine::set_tripwire)
      .def("raise_floor", &HeldEngine::raise_floor)
      .def("answer", &HeldEngine::answer);
}

}  // namespace lazymc::bindings
