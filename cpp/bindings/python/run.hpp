// Runs native work for Python: without the GIL, under a deadline, and open to Ctrl-C.
#pragma once

#include <pybind11/pybind11.h>

#include <exception>
#include <functional>
#include <utility>

#include "python/core.hpp"

namespace lazymc::bindings {

namespace py = pybind11;

// `body` must not throw. This is no scoped release because, while the interpreter exits, taking the GIL back
// unwinds the thread, which a destructor must not do.
template <class Body>
void without_gil(Body body) {
  PyThreadState* state = PyEval_SaveThread();
  body();
  PyEval_RestoreThread(state);
}

class Run {
 public:
  // With no threads, work runs on the calling thread if its stack allows, and is then deaf to signals: the
  // time limit must be short. `eager` is as in TeamOptions.
  Run(unsigned threads, double seconds, py::object watcher, bool eager = false)
      : threads_(threads), eager_(eager), watcher_(std::move(watcher)) {
    control.set_time_limit(seconds);
  }

  Control control;
  // What a signal handler or the watcher raised. The work was cancelled; Python raises this once it has
  // collected the partial result.
  py::object interruption = py::none();

  // Call with the GIL; `job` runs without it. False if the job threw Stopped. The job gets a thread of its
  // own, with a stack for searching `graph`, which leaves this one to handle signals and report progress.
  bool operator()(const std::function<void()>& job, std::optional<GraphView> graph = {}) {
    try {
      if (threads_ == 0 && StackGuard().room() >= (graph ? stack_to_search(*graph) : stack_for_depth(0))) {
        std::exception_ptr failure;
        without_gil([&] { failure = attempt(job); });
        if (failure) std::rethrow_exception(failure);
      } else {
        supervise(job, graph ? ample_stack(*graph) : default_stack);
      }
      return true;
    } catch (const Stopped&) {
      return false;
    }
  }

  // The same for a job with no partial result: raises what interrupted it, if anything did.
  void to_end(const std::function<void()>& job) {
    (*this)(job);
    if (interruption.is_none()) return;
    PyErr_SetObject(py::type::handle_of(interruption).ptr(), interruption.ptr());
    throw py::error_already_set();
  }

  // Call with the GIL, every so often while work runs.
  void watch() {
    if (!interruption.is_none()) return;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      if (!watcher_.is_none())
        watcher_(control.phase.load(), control.done.load(), control.total.load(), control.best.load(),
                 control.bound.load());
    } catch (const py::error_already_set& error) {
      interruption = error.value();
      control.cancel();
    }
  }

 private:
  static std::exception_ptr attempt(const std::function<void()>& job) {
    try {
      call_core(job);
      return nullptr;
    } catch (...) {
      return std::current_exception();
    }
  }

  // To get large stacks from ParlayLib is to change a setting of the process (see default_stack.hpp). That is
  // left to the core, since the two do not share a lock and this module runs no search.
  static TeamOptions module_options(TeamOptions options) {
#ifdef LAZYMC_PARLAY
    options.stack_bytes = 0;
#endif
    return options;
  }

  void supervise(const std::function<void()>& job, std::size_t stack_bytes) {
    Background background(stack_bytes, [&] {
      const TeamOptions options{stack_bytes, eager_};
      // This module and the core each have their own workers.
      const WorkerCount workers(threads_, module_options(options));
      catalogue().with_workers(threads_, options, [&] { call_core(job); });
    });
    // If the interpreter ends this thread at exit, the unwinding cancels the job before it waits for it.
    struct Canceller {
      Control* control;
      ~Canceller() {
        if (control != nullptr) control->cancel();
      }
    } canceller{&control};
    for (bool over = false; !over;) {
      without_gil([&] { over = background.wait_for(std::chrono::milliseconds(50)); });
      if (!over) watch();
    }
    canceller.control = nullptr;
    background.finish();
  }

  unsigned threads_;
  bool eager_;
  py::object watcher_;
};

}  // namespace lazymc::bindings
