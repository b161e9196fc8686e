// Runs a request under a caller's limits.
//
// A request is a struct that says what is asked. One of three functions stands beside it, and sets its kind:
//
//   start(graph, request)                      a search that can be cut into pieces: gives an Engine
//   compute(graph, request, control)           any other: gives its answer, or throws Stopped
//   produce(graph, request, control, channel)  a listing: true if it gave the channel all its cliques
#pragma once

#include <cmath>
#include <functional>
#include <optional>

#include "lazymc/front/engine.hpp"
#include "lazymc/graph/csr.hpp"
#include "lazymc/parallel/default_workers.hpp"
#include "lazymc/parallel/parallel.hpp"
#include "lazymc/search/channel.hpp"

namespace lazymc {

struct Limits {
  unsigned threads = 0;  // the most that may join; 0 is default_workers()
  double seconds = HUGE_VAL;
  Control* control = nullptr;  // optionally a fresh one, through which another thread watches or cancels
};

// Takes one clique, on the thread that asked for the listing. Returns whether it wants more.
using CliqueCallback = std::function<bool(std::span<const Vertex>)>;

// A search recurses once for each vertex of a clique, and a clique of k vertices takes k (k - 1) / 2 edges.
inline std::size_t stack_to_search(GraphView graph) {
  return stack_for_depth(static_cast<std::size_t>(std::sqrt(2.0 * static_cast<double>(graph.num_edges()))));
}

// Room for that, and for the searches whose depth the edges do not bound.
inline std::size_t ample_stack(GraphView graph) { return default_stack + stack_to_search(graph); }

namespace detail {
class Call {
 public:
  Call(GraphView graph, const Limits& limits)
      : control(limits.control != nullptr ? *limits.control : own_),
        stack_(ample_stack(graph)),
        threads_(limits.threads > 0 ? limits.threads : default_workers()) {
    control.set_time_limit(limits.seconds);
  }

  Control& control;

  // The job gets a thread of its own, because the caller's stack may be small.
  Background begin(std::function<void()> job) const {
    return {stack_, [this, job = std::move(job)] {
              const WorkerCount workers(threads_, {stack_});
              job();
            }};
  }

 private:
  Control own_;
  std::size_t stack_;
  unsigned threads_;
};
}  // namespace detail

// The answer to a request that is no listing. Nothing if the search was stopped and has no partial answer.
template <class Request>
auto ask(GraphView graph, const Request& request, const Limits& limits) {
  detail::Call call(graph, limits);
  const auto answer = [&] {
    if constexpr (requires { start(graph, request); }) {
      return start(graph, request)->solve(call.control);
    } else {
      return compute(graph, request, call.control);
    }
  };
  std::optional<decltype(answer())> found;
  try {
    call.begin([&] { found = answer(); }).finish();
  } catch (const Stopped&) {
    found.reset();
  }
  return found;
}

// Gives the cliques of a listing to `take`. Returns whether it was given all of them.
template <class Request>
bool list(GraphView graph, const Request& request, const CliqueCallback& take, const Limits& limits) {
  detail::Call call(graph, limits);
  Channel channel(call.control);
  bool complete = false;
  Background producer = call.begin(
      [&] { complete = channel.feed([&] { return produce(graph, request, call.control, channel); }); });
  const bool took_all = channel.drain(take);
  producer.finish();
  return took_all && complete;
}

}  // namespace lazymc
