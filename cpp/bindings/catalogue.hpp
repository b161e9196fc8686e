// What a build of the core offers to the Python module: the front door's requests, by name.
//
// The core is built once for each instruction set, as a library that knows nothing of Python, and the module
// loads one of them. So pybind11, which is slow to compile, is compiled once, and no code for one instruction
// set can be linked into another's.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>

#include "lazymc/front/ask.hpp"
#include "record.hpp"

namespace lazymc::bindings {

// A request with its fields filled in, which outlives whatever is made from it. Of the three ways to run it
// (see front/ask.hpp), those that it does not offer are empty.
struct Question {
  struct Started {
    std::shared_ptr<AnySearch> search;
    std::function<Record(Control&)> solve;
    std::function<Record()> answer;
  };
  std::function<Started(GraphView)> start;
  std::function<Record(GraphView, Control&)> compute;
  std::function<bool(GraphView, Control&, Channel&)> produce;
};

struct Catalogue {
  std::map<std::string, Question (*)(Record)> requests;
  // Values of the core that Python declares too, for a test that the two agree.
  std::map<std::string, Record (*)()> samples;
  // Calls the job with this many workers for the library's parallel loops.
  void (*with_workers)(unsigned, TeamOptions, const std::function<void()>&) = nullptr;
  // Calls the job. False if it threw the library's Stopped, which to libc++ is not the module's Stopped.
  bool (*runs_to_end)(const std::function<void()>&) = nullptr;
};

}  // namespace lazymc::bindings

#ifdef _WIN32
#define LAZYMC_EXPORT __declspec(dllexport)
#else
#define LAZYMC_EXPORT [[gnu::visibility("default")]]
#endif

extern "C" LAZYMC_EXPORT lazymc::bindings::Catalogue* lazymc_catalogue();
