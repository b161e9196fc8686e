// A producer from the catalogue, running on a thread of its own. It never touches Python.
#pragma once

#include <optional>

#include "python/core.hpp"

namespace lazymc::bindings {

// Make, use and destroy it with the GIL held, but for channel.wait().
class Production {
 public:
  Production(Call call, unsigned threads, bool eager, double seconds, std::uint64_t limit,
             std::vector<Vertex> prefix)
      : channel(control, limit, std::move(prefix)), call_(std::move(call)) {
    control.set_time_limit(seconds);
    deadline_.set_time_limit(seconds);
    const TeamOptions options{ample_stack(call_.graph), eager};
    const auto produce = [this] { complete_ = call_.question.produce(call_.graph, control, channel); };
    producer_.emplace(options.stack_bytes, [=, this] {
      channel.feed([&] {
        catalogue().with_workers(threads, options, [&] { call_core(produce); });
        return true;
      });
    });
  }
  ~Production() { stop(); }
  Production(const Production&) = delete;
  Production& operator=(const Production&) = delete;

  // A forked child has the memory but not the threads, and must neither use nor destroy it.
  bool inherited() const { return process_ != system::process_id(); }

  // Whether all cliques that are wanted have been found.
  bool complete() const { return complete_ || channel.reached_limit(); }
  bool overdue() const { return deadline_.should_stop() && !complete(); }

  void stop() {
    channel.close();
    producer_->wait();
  }

  // Call after stop().
  void rethrow_failure() {
    if (!channel.reached_limit()) producer_->finish();
  }

  Control control;
  Channel channel;

 private:
  Call call_;
  Cancellation deadline_;  // apart from the control, which is also cancelled for other reasons
  std::atomic<bool> complete_ = false;
  long process_ = system::process_id();
  std::optional<Background> producer_;
};

}  // namespace lazymc::bindings
