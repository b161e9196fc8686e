// The native half of CliqueStream: it holds one block of cliques and turns it into tuples, arrays or lines.
#include <pybind11/critical_section.h>

#include <numeric>

#include "python/line_writer.hpp"
#include "python/production.hpp"
#include "python/run.hpp"

namespace lazymc::bindings {
namespace {

class Stream {
 public:
  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  ~Stream() {
    if (production_ && production_->inherited()) static_cast<void>(production_.release());
  }

  // The vertices of the prefix are numbered after the graph's own.
  void start(py::handle rows, py::handle request, unsigned threads, bool eager, double seconds,
             std::uint64_t limit, Vertex prefix_size) {
    if (production_) return;
    Call call(rows, request);
    if (production_) return;  // reading the request may have let another thread in
    std::vector<Vertex> prefix(prefix_size);
    std::iota(prefix.begin(), prefix.end(), call.graph.size());
    production_ =
        std::make_unique<Production>(std::move(call), threads, eager, seconds, limit, std::move(prefix));
  }

  // Waits a moment for a block, unless one is held. Says "ready", "waiting", "complete" or "timeout".
  const char* fetch(bool eager) {
    if (production_->inherited()) throw std::runtime_error("a stream that has started cannot cross a fork");
    Channel& channel = production_->channel;
    if (cliques_.empty()) without_gil([&] { channel.wait(std::chrono::milliseconds(20)); });
    if (cliques_.empty()) cliques_ = channel.take(storage_, eager);
    if (!production_->overdue()) {
      if (!cliques_.empty()) return "ready";
      if (!channel.exhausted()) return "waiting";
    }
    const bool complete = cliques_.empty() && channel.exhausted() && production_->complete();
    stop();
    production_->rethrow_failure();
    return complete ? "complete" : "timeout";
  }

  py::tuple progress() {
    const Control& control = production_->control;
    return py::make_tuple(control.phase.load(), control.done.load(), control.total.load());
  }

  void stop() {
    cliques_ = {};
    if (production_ && !production_->inherited()) production_->stop();
  }

  void set_labels(py::tuple labels) {
    labels_ = std::move(labels);
    labelled_ = true;
    acyclic_ = true;
    for (const py::handle label : labels_) acyclic_ = acyclic_ && !PyType_IS_GC(Py_TYPE(label.ptr()));
  }

  // The held cliques as arrays of vertices, one for each size, with a clique a row.
  py::list arrays() {
    Buffer<Vertex> storage;
    storage.swap(storage_);  // making an array may let another thread fetch
    const std::span<const Vertex> cliques = std::exchange(cliques_, {});
    std::vector<py::ssize_t> counts;
    for (std::size_t at = 0; at < cliques.size(); at += cliques[at] + 1) {
      if (cliques[at] >= counts.size()) counts.resize(cliques[at] + 1);
      ++counts[cliques[at]];
    }
    py::list arrays;
    std::vector<py::ssize_t*> rows(counts.size());
    for (std::size_t size = 0; size < counts.size(); ++size) {
      if (counts[size] == 0) continue;
      Array<py::ssize_t> array({counts[size], static_cast<py::ssize_t>(size)});
      rows[size] = array.mutable_data();
      arrays.append(array);
    }
    for (std::size_t at = 0; at < cliques.size(); at += cliques[at] + 1)
      rows[cliques[at]] = std::copy_n(cliques.data() + at + 1, cliques[at], rows[cliques[at]]);
    if (storage_.empty()) storage_.swap(storage);
    return arrays;
  }

  py::bytes lines(LineWriter& writer) { return writer.write(cliques_); }

  // The type's tp_iternext, which pybind11's dispatch would make several times slower. It leaves all but the
  // making of tuples to the method _refill of the subclass.
  static PyObject* next(PyObject* self) {
    const py::scoped_critical_section alone(self);  // as in locked()
    auto* stream = reinterpret_cast<py::detail::instance*>(self)->get_value_and_holder().value_ptr<Stream>();
    while (stream != nullptr) {
      if (!stream->labelled_ || stream->cliques_.empty() || stream->production_->overdue()) {
        PyObject* more = PyObject_CallMethod(self, "_refill", nullptr);
        Py_XDECREF(more);
        if (more != Py_True) return nullptr;
        if (stream->cliques_.empty()) continue;
      }
      const Vertex size = stream->cliques_[0];
      PyObject* tuple = PyTuple_New(size);
      // That may have run the garbage collector, and with it any other user of this stream.
      if (tuple == nullptr || (!stream->cliques_.empty() && stream->cliques_[0] == size))
        return tuple == nullptr ? nullptr : stream->fill(tuple, size);
      Py_DECREF(tuple);
    }
    return nullptr;
  }

 private:
  PyObject* fill(PyObject* tuple, Vertex size) {
    PyObject* const labels = labels_.ptr();
    const Vertex* const clique = cliques_.data() + 1;
    for (Vertex at = 0; at < size; ++at)
      PyTuple_SET_ITEM(tuple, at, Py_NewRef(PyTuple_GET_ITEM(labels, clique[at])));
    cliques_ = cliques_.subspan(size + 1);
    if (acyclic_) PyObject_GC_UnTrack(tuple);  // spares the collector a visit to each tuple that is kept
    return tuple;
  }

  std::unique_ptr<Production> production_;
  Buffer<Vertex> storage_;
  std::span<const Vertex> cliques_;
  py::tuple labels_;
  bool labelled_ = false;
  bool acyclic_ = false;
};

// Where Python has no GIL, the stream's own lock stands in for it. Like the GIL, it is let go during any
// wait.
template <class Result, class... Arguments>
auto locked(Result (Stream::*method)(Arguments...)) {
  return [method](py::handle self, Arguments... arguments) {
    Stream& stream = self.cast<Stream&>();
    const py::scoped_critical_section alone(self);
    return (stream.*method)(std::forward<Arguments>(arguments)...);
  };
}

}  // namespace

void bind_stream(py::module_& module) {
  py::class_<LineWriter>(module, "LineWriter").def(py::init<const py::tuple&, const py::object&, bool>());
  py::class_<Stream>(module, "Stream", py::custom_type_setup([](PyHeapTypeObject* type) {
                       type->ht_type.tp_iter = PyObject_SelfIter;
                       type->ht_type.tp_iternext = &Stream::next;
                     }))
      .def(py::init<>())
      .def("_start", locked(&Stream::start))
      .def("_fetch", locked(&Stream::fetch))
      .def("_progress", locked(&Stream::progress))
      .def("_stop", locked(&Stream::stop))
      .def("_set_labels", locked(&Stream::set_labels))
      .def("_take_arrays", locked(&Stream::arrays))
      .def("_take_lines", locked(&Stream::lines));
}

}  // namespace lazymc::bindings
