#include "python/core.hpp"

#include <pybind11/stl.h>

#include "python/run.hpp"
#include "python/system.hpp"

namespace lazymc::bindings {
namespace {

const Catalogue* loaded = nullptr;

void load_core(const std::string& path) {
  try {
    loaded = reinterpret_cast<decltype(&lazymc_catalogue)>(load_symbol(path, "lazymc_catalogue"))();
  } catch (const std::runtime_error& error) {
    throw py::import_error(error.what());
  }
}

Record fields_of(py::handle object);

Field::Value from_python(py::handle value) {
  if (py::isinstance<py::int_>(value)) return value.cast<std::int64_t>();
  if (py::isinstance<py::float_>(value)) return value.cast<double>();
  if (py::isinstance<py::str>(value)) return value.cast<std::string>();
  if (py::isinstance<py::array_t<Vertex>>(value)) return to_vector<Vertex>(value);
  if (py::isinstance<py::array_t<Weight>>(value)) return to_vector<Weight>(value);
  return fields_of(value);
}

Record fields_of(py::handle object) {
  Record record;
  for (const auto [name, value] : py::dict(object.attr("__dict__")))
    record.push_back({name.cast<std::string>(), from_python(value)});
  return record;
}

template <class T>
py::object to_python(T value) {
  return py::cast(value);
}

py::object to_python(const Natural& number) {
  const std::span<const std::uint64_t> digits = number.digits();
  if (digits.size() <= 1) return py::int_(digits.empty() ? 0 : digits[0]);
  static_assert(std::endian::native == std::endian::little);
  const py::bytes bytes(reinterpret_cast<const char*>(digits.data()), digits.size_bytes());
  return py::type::of(py::int_()).attr("from_bytes")(bytes, "little");
}

// Plain numbers make an array, and anything else a list.
template <class T>
py::object to_python(std::vector<T> values) {
  if constexpr (std::is_integral_v<T>) {
    return to_array(std::move(values));
  } else {
    py::list list;
    for (T& value : values) list.append(to_python(std::move(value)));
    return list;
  }
}

// The same for the answer of a run, where a list may be so long that making it must be open to a stop.
template <class T>
py::object to_python(T value, Run& run) {
  if constexpr (std::is_same_v<T, std::vector<Natural>> ||
                std::is_same_v<T, std::vector<std::vector<Vertex>>>) {
    py::list list;
    for (std::size_t at = 0; at < value.size(); ++at) {
      if (at % 65536 == 65535) {
        run.watch();
        run.control.throw_if_stopped();
      }
      list.append(to_python(std::move(value[at])));
    }
    return list;
  } else {
    return to_python(std::move(value));
  }
}

py::object compute(Run& run, py::handle rows, py::handle request) {
  const Call call(rows, request);
  Record answer;
  const auto job = [&] { answer = call.question.compute(call.graph, run.control); };
  if (!run(job, call.graph)) return py::none();
  try {
    py::dict values;
    const auto convert = [&](auto& held) { return to_python(std::move(held), run); };
    for (Field& field : answer) values[field.name.c_str()] = std::visit(convert, field.value);
    return values;
  } catch (const Stopped&) {
    return py::none();
  }
}

}  // namespace

const Catalogue& catalogue() {
  if (loaded == nullptr) throw std::logic_error("no build of the core is loaded");
  return *loaded;
}

void call_core(const std::function<void()>& job) {
  if (!catalogue().runs_to_end(job)) throw Stopped();
}

py::dict to_python(Record record) {
  py::dict values;
  const auto convert = [](auto& held) -> py::object { return to_python(std::move(held)); };
  for (Field& field : record) values[field.name.c_str()] = std::visit(convert, field.value);
  return values;
}

Call::Call(py::handle rows, py::handle request)
    : held(rows),
      question(catalogue().requests.at(py::type::handle_of(request).attr("__name__").cast<std::string>())(
          fields_of(request))) {}

void bind_core(py::module_& module) {
  module.def("cpu_levels", &cpu_levels).def("load_core", &load_core).def("compute", &compute);
  module.def("default_workers", &default_workers).def("memory_limit", &system::memory_limit);
  module.def("sample", [](const std::string& name) { return to_python(catalogue().samples.at(name)()); });
  py::class_<Run>(module, "Run")
      .def(py::init<unsigned, double, py::object, bool>(), py::arg(), py::arg(), py::arg(),
           py::arg("eager") = false)
      .def_readonly("interruption", &Run::interruption)
      .def_property_readonly("stopped", [](const Run& run) { return run.control.should_stop(); })
      .def("limit_work", [](Run& run, std::int64_t cost) { run.control.set_work_limit(cost); })
      .def("cancel", [](Run& run) { run.control.cancel(); });
}

}  // namespace lazymc::bindings
