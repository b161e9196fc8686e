#include <pybind11/pybind11.h>

namespace lazymc::bindings {
void bind_core(pybind11::module_& module);
void bind_engine(pybind11::module_& module);
void bind_reading(pybind11::module_& module);
void bind_rows(pybind11::module_& module);
void bind_stream(pybind11::module_& module);
}  // namespace lazymc::bindings

PYBIND11_MODULE(_extension, module, pybind11::mod_gil_not_used()) {
  using namespace lazymc::bindings;
  bind_core(module);
  bind_engine(module);
  bind_reading(module);
  bind_rows(module);
  bind_stream(module);
}
