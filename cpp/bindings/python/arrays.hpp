// NumPy arrays and Python graphs, seen from C++ without a copy.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <memory>
#include <span>
#include <utility>

#include "lazymc/graph/csr.hpp"

namespace lazymc::bindings {

namespace py = pybind11;

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;

template <class T>
std::span<const T> as_span(const Array<T>& array) {
  return {array.data(), static_cast<std::size_t>(array.size())};
}

template <class T>
std::vector<T> to_vector(py::handle values) {
  const Array<T> array(py::reinterpret_borrow<py::object>(values));
  return {array.data(), array.data() + array.size()};
}

// An array that owns the vector.
template <class T, class Allocator>
Array<T> to_array(std::vector<T, Allocator> values) {
  using Vector = std::vector<T, Allocator>;
  auto held = std::make_unique<Vector>(std::move(values));
  const py::capsule owner(held.get(), [](void* vector) { delete static_cast<Vector*>(vector); });
  const Vector* vector = held.release();
  return Array<T>(static_cast<py::ssize_t>(vector->size()), vector->data(), owner);
}

// Keeps the arrays of a Rows alive. Make and destroy it with the GIL held.
class HeldGraph {
 public:
  explicit HeldGraph(py::handle rows)
      : offsets_(rows.attr("offsets")), neighbours_(rows.attr("neighbours")) {}

  GraphView view() const { return {as_span(offsets_), neighbours_.data()}; }

 private:
  Array<EdgeIndex> offsets_;
  Array<Vertex> neighbours_;
};

}  // namespace lazymc::bindings
