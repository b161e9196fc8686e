// The build of the core that this process has loaded, and the requests that Python puts to it.
#pragma once

#include "catalogue.hpp"
#include "python/arrays.hpp"

namespace lazymc::bindings {

const Catalogue& catalogue();

// Calls a job that uses the core. If that is stopped, it throws a Stopped that this module can catch.
void call_core(const std::function<void()>& job);

// A dict. A record within it is a dict too.
py::dict to_python(Record record);

// A request of python/lazymc/_native/requests.py and its graph, kept alive. Make and destroy it with the GIL.
struct Call {
  Call(py::handle rows, py::handle request);

  HeldGraph held;
  GraphView graph = held.view();
  Question question;
};

}  // namespace lazymc::bindings
