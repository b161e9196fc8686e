// The tokeniser and the graph builder. python/lazymc/_io/build.py is their only caller.
#include <string>
#include <utility>

#include "lazymc/graph/builder.hpp"
#include "lazymc/io/numbering.hpp"
#include "lazymc/io/tokeniser.hpp"
#include "python/run.hpp"

namespace lazymc::bindings {
namespace {

using io::Grammar;
using io::Tokeniser;

// Each keyword sets the field of its name, and one that names no field is an AttributeError.
Grammar make_grammar(io::Layout layout, const py::kwargs& fields) {
  const py::object grammar = py::cast(Grammar{});
  grammar.cast<Grammar&>().layout = layout;
  for (const auto [name, value] : fields) py::setattr(grammar, name, value);
  return grammar.cast<Grammar>();
}

py::object feed_block(Tokeniser& tokeniser, Run& run, const Array<std::uint8_t>& block, std::uint64_t line,
                      bool last) {
  const std::string_view text(reinterpret_cast<const char*>(block.data()),
                              static_cast<std::size_t>(block.size()));
  std::expected<Tokeniser::Consumed, io::ParseError> consumed;
  run.to_end([&] { consumed = tokeniser.feed(text, line, last); });
  return consumed ? py::cast(*std::move(consumed)) : py::cast(std::move(consumed).error());
}

void add_edges(Tokeniser& tokeniser, const Array<Vertex>& tails, const Array<Vertex>& heads) {
  if (tails.size() != heads.size()) throw py::value_error("each edge needs two ends");
  const Vertex* tail = tails.data();
  const Vertex* head = heads.data();
  for (Edge& edge : tokeniser.edges.extend(static_cast<std::size_t>(tails.size()))) edge = {*tail++, *head++};
}

py::tuple take_labels(Tokeniser& tokeniser, Run& run) {
  std::vector<Vertex> numbers;
  run.to_end([&] { numbers = io::number_vertices(tokeniser.edges, run.control); });
  return py::make_tuple(to_array(std::move(numbers)), py::bytes(std::exchange(tokeniser.names, {}).joined()));
}

py::tuple take_remarks(Tokeniser& tokeniser) {
  std::vector<std::uint64_t> lines;
  std::vector<Vertex> vertices;
  std::string joined;
  for (const io::Remark& remark : std::exchange(tokeniser.remarks, {})) {
    lines.push_back(remark.line);
    vertices.push_back(remark.vertex);
    joined.append(remark.text).push_back('\0');
  }
  return py::make_tuple(to_array(std::move(lines)), to_array(std::move(vertices)), py::bytes(joined));
}

// Unless `renaming` is empty, vertex i becomes renaming[i].
py::tuple take_graph(Tokeniser& tokeniser, Run& run, Vertex size, const Array<Vertex>& renaming) {
  const std::span<const Vertex> names = as_span(renaming);
  BuiltGraph built;
  run.to_end([&] {
    run.control.begin("building");
    EdgeList edges = std::exchange(tokeniser, Tokeniser()).edges;
    if (!names.empty())
      edges.rename(run.control, [&](Vertex old) { return old < names.size() ? names[old] : size; });
    built = build_graph(std::move(edges), size, run.control);
  });
  return py::make_tuple(to_array(std::move(built.csr.offsets)), to_array(std::move(built.csr.neighbours)),
                        built.loops, built.repeats);
}

void bind_grammar(py::handle scope) {
  py::enum_<io::Layout>(scope, "Layout")
      .value("pairs", io::Layout::pairs)
      .value("lists", io::Layout::lists)
      .value("dimacs", io::Layout::dimacs)
      .value("metis", io::Layout::metis)
      .value("cells", io::Layout::cells)
      .value("matrix", io::Layout::matrix)
      .value("columns", io::Layout::columns)
      .value("adjacency", io::Layout::adjacency);
  py::class_<Grammar>(scope, "Grammar")
      .def(py::init(&make_grammar))
      .def_readwrite("delimiter", &Grammar::delimiter)
      .def_readwrite("quote", &Grammar::quote)
      .def_readwrite("comments", &Grammar::comments)
      .def_readwrite("spaced_comments", &Grammar::spaced_comments)
      .def_readwrite("size", &Grammar::size)
      .def_readwrite("max_records", &Grammar::max_records)
      .def_readwrite("excess", &Grammar::excess)
      .def_readwrite("values", &Grammar::values)
      .def_readwrite("relations", &Grammar::relations)
      .def_readwrite("threshold", &Grammar::threshold)
      .def_readwrite("either_sign", &Grammar::either_sign)
      .def_readwrite("leading", &Grammar::leading)
      .def_readwrite("weight", &Grammar::weight)
      .def_readwrite("width", &Grammar::width)
      .def_readwrite("shift", &Grammar::shift)
      .def_readwrite("triangular", &Grammar::triangular)
      .def_readwrite("source", &Grammar::source)
      .def_readwrite("target", &Grammar::target)
      .def_readwrite("source_title", &Grammar::source_title)
      .def_readwrite("target_title", &Grammar::target_title)
      .def_readwrite("score", &Grammar::score)
      .def_readwrite("score_key", &Grammar::score_key)
      .def_readwrite("colon", &Grammar::colon);
}

// Text that quotes the file comes as bytes, since it may be in any encoding.
void bind_outcomes(py::handle scope) {
  using io::Tally;
  py::class_<Tokeniser::Consumed>(scope, "Consumed")
      .def_readonly("bytes", &Tokeniser::Consumed::bytes)
      .def_readonly("lines", &Tokeniser::Consumed::lines);
  py::class_<io::ParseError>(scope, "ParseError")
      .def_readonly("line", &io::ParseError::line)
      .def_property_readonly("cause", [](const io::ParseError& error) { return py::bytes(error.cause); });
  py::class_<io::Sighting>(scope, "Sighting")
      .def_readonly("count", &io::Sighting::count)
      .def_readonly("line", &io::Sighting::line);
  py::class_<Tally>(scope, "Tally")
      .def_readonly("records", &Tally::records)
      .def_readonly("lone", &Tally::lone)
      .def_readonly("zeros", &Tally::zeros)
      .def_readonly("fractions", &Tally::fractions)
      .def_readonly("unscored", &Tally::unscored)
      .def_readonly("worded", &Tally::worded)
      .def_readonly("tags", &Tally::tags)
      .def_readonly("titles", &Tally::titles)
      .def_property_readonly("first_word", [](const Tally& tally) { return py::bytes(tally.first_word); });
}

}  // namespace

void bind_reading(py::module_& module) {
  py::class_<Tokeniser> tokeniser(module, "Tokeniser");
  bind_grammar(tokeniser);
  bind_outcomes(tokeniser);
  tokeniser.def(py::init<>())
      .def("begin", &Tokeniser::begin)
      .def("feed", &feed_block)
      .def("tally", [](const Tokeniser& self) { return self.tally; })
      .def("entries", [](const Tokeniser& self) { return self.edges.size(); })
      .def("add", &add_edges)
      .def("take_labels", &take_labels)
      .def("take_remarks", &take_remarks)
      .def("take_graph", &take_graph);
}

}  // namespace lazymc::bindings
