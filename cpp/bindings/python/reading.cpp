// The tokeniser and the graph builder. python/lazymc/_io/build.py is their only caller.
#include <string>
#include <utility>

#include "lazymc/graph/builder.hpp"
#include "lazymc/io/numbering.hpp"
#include "lazymc/io/tokeniser.hpp"
#include "python/run.hpp"

namespace lazymc::bindings {
namespace {

using io::Tokeniser;

void begin_section(Tokeniser& tokeniser, const py::dict& fields) {
  const Record given = record_from_python(fields);
  const auto text = [&](const char* name) {
    return fields[name].attr("encode")("latin-1").cast<std::string>();
  };
  tokeniser.begin({.layout = static_cast<io::Layout>(given.integer("layout")),
                   .delimiter = given.text("delimiter").at(0),
                   .quote = given.text("quote").at(0),
                   .comments = given.text("comments"),
                   .spaced_comments = given.flag("spaced_comments"),
                   .size = static_cast<Vertex>(given.integer("size")),
                   .max_records = static_cast<std::uint64_t>(given.integer("max_records")),
                   .excess = given.text("excess"),
                   .values = static_cast<int>(given.integer("values")),
                   .leading = static_cast<unsigned>(given.integer("leading")),
                   .weight = static_cast<int>(given.integer("weight")),
                   .width = static_cast<Vertex>(given.integer("width")),
                   .shift = static_cast<Vertex>(given.integer("shift")),
                   .triangular = given.flag("triangular"),
                   .source = static_cast<unsigned>(given.integer("source")),
                   .target = static_cast<unsigned>(given.integer("target")),
                   .source_title = text("source_title"),
                   .target_title = text("target_title"),
                   .colon = given.flag("colon")});
}

py::dict feed_block(Tokeniser& tokeniser, Run& run, const Array<std::uint8_t>& block, std::uint64_t line,
                    bool last) {
  const std::string_view text(reinterpret_cast<const char*>(block.data()),
                              static_cast<std::size_t>(block.size()));
  std::expected<Tokeniser::Consumed, io::ParseError> consumed;
  run.to_end([&] { consumed = tokeniser.feed(text, line, last); });
  const io::Tally& tally = tokeniser.tally;
  Record record;
  if (consumed) {
    record.set("bytes", consumed->bytes).set("lines", consumed->lines).set("entries", tokeniser.edges.size());
    record.set("records", tally.records).set("lone", tally.lone);
    record.set("zeros", tally.zeros.count).set("zeros_line", tally.zeros.line);
    record.set("worded", tally.worded.count).set("worded_line", tally.worded.line);
    record.set("tags", tally.tags.count).set("tags_line", tally.tags.line);
    record.set("titles", tally.titles.count).set("titles_line", tally.titles.line);
  } else {
    record.set("error_line", consumed.error().line);
  }
  py::dict result = record_to_python(std::move(record));
  result["text"] = py::bytes(consumed ? tally.first_word : consumed.error().cause);
  return result;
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

}  // namespace

void bind_reading(py::module_& module) {
  py::class_<Tokeniser>(module, "Tokeniser")
      .def(py::init<>())
      .def("begin", &begin_section)
      .def("feed", &feed_block)
      .def("add", &add_edges)
      .def("take_labels", &take_labels)
      .def("take_remarks", &take_remarks)
      .def("take_graph", &take_graph);
}

}  // namespace lazymc::bindings
