// Runs native work for Python: without the GIL, under a deadline, and open to Ctrl-C.
#pragma once

#include <pybind11/pybind11.h>

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

#include "lazymc/parallel/parallel.hpp"
#include "lazymc/search/control.hpp"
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
  // With no threads, work runs on the calling thread and is deaf to signals: the time limit must be short.
  Run(unsigned threads, double seconds, py::object watcher) : threads(threads), watcher_(std::move(watcher)) {
    control.set_time_limit(seconds);
  }

  Control control;
  unsigned threads;
  // What a signal handler or the watcher raised. The work was cancelled; Python raises this once it has
  // collected the partial result.
  py::object interruption = py::none();

  // Call with the GIL; `job` runs without it. False if the job threw Stopped. The job gets a fresh thread,
  // which keeps OpenMP usable after a fork and leaves this one to handle signals and report progress.
  bool operator()(const std::function<void()>& job) {
    try {
      if (threads > 0) {
        supervise(job);
      } else {
        std::exception_ptr failure;
        without_gil([&] { failure = attempt(job); });
        if (failure) std::rethrow_exception(failure);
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

  // Calls the job with this run's threads as the workers of both this module and the core.
  void with_workers(const std::function<void()>& job) const {
    const WorkerCount workers(threads);
    catalogue().with_workers(threads, job);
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
      job();
      return nullptr;
    } catch (...) {
      return std::current_exception();
    }
  }

  void supervise(const std::function<void()>& job) {
    std::mutex mutex;
    std::condition_variable changed;
    bool finished = false;
    std::exception_ptr failure;
    // If the interpreter ends this thread at exit, the unwinding cancels the job and waits for it.
    struct Runner {
      Control& control;
      std::thread thread;
      ~Runner() {
        if (!thread.joinable()) return;
        control.cancel();
        thread.join();
      }
    } runner{control, {}};
    runner.thread = std::thread([&] {
      failure = attempt([&] { with_workers(job); });
      const std::scoped_lock lock(mutex);
      finished = true;
      changed.notify_one();
    });
    for (bool over = false; !over;) {
      without_gil([&] {
        std::unique_lock lock(mutex);
        over = changed.wait_for(lock, std::chrono::milliseconds(50), [&] { return finished; });
      });
      if (!over) watch();
    }
    runner.thread.join();
    if (failure) std::rethrow_exception(failure);
  }

  py::object watcher_;
};

}  // namespace lazymc::bindings
