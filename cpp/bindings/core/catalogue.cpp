#include "catalogue.hpp"

lazymc::bindings::Catalogue* lazymc_catalogue() {
  const auto with_workers = [](unsigned count, lazymc::TeamOptions options,
                               const std::function<void()>& job) {
    const lazymc::WorkerCount workers(count, options);
    job();
  };
  const auto runs_to_end = [](const std::function<void()>& job) {
    try {
      job();
      return true;
    } catch (const lazymc::Stopped&) {
      return false;
    }
  };
  static lazymc::bindings::Catalogue catalogue{{}, {}, with_workers, runs_to_end};
  return &catalogue;
}
