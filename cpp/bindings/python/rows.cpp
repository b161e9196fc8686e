// What python/lazymc/_data/rows.py asks of a graph's rows.
#include <pybind11/stl.h>

#include "lazymc/graph/subgraph.hpp"
#include "lazymc/maximum/common/verify.hpp"
#include "python/run.hpp"

namespace lazymc::bindings {
namespace {

// Returns the offsets and the neighbours of make(graph, control).
template <class Make>
py::tuple derive_rows(py::handle rows, bool is_quick, Make make) {
  const HeldGraph graph(rows);
  Run run(is_quick ? 0 : 1, HUGE_VAL, py::none());
  Csr made;
  run.to_end([&, view = graph.view()] { made = make(view, run.control); });
  return py::make_tuple(to_array(std::move(made.offsets)), to_array(std::move(made.neighbours)));
}

}  // namespace

void bind_rows(py::module_& module) {
  module.def("verify_clique", [](py::handle rows, const py::object& vertices) {
    const auto size = static_cast<std::int64_t>(py::len(vertices));
    verify_clique(HeldGraph(rows).view(), {}, {to_vector<Vertex>(vertices), size, size, {}});
  });
  module.def("missing_edge", [](py::handle rows, const Array<Vertex>& vertices) {
    return missing_edge(HeldGraph(rows).view(), as_span(vertices));
  });
  module.def("common_neighbours", [](py::handle rows, const Array<Vertex>& vertices) {
    return to_array(common_neighbours(HeldGraph(rows).view(), as_span(vertices)));
  });
  module.def("induced", [](py::handle rows, const Array<Vertex>& vertices) {
    return derive_rows(rows, true, [kept = as_span(vertices)](GraphView graph, Control& /*unused*/) {
      return induced(graph, kept);
    });
  });
  module.def("complement", [](py::handle rows) {
    return derive_rows(rows, HeldGraph(rows).view().size() < 2048, &complement);
  });
}

}  // namespace lazymc::bindings
