#include "catalogue.hpp"

lazymc::bindings::Catalogue* lazymc_catalogue() {
  const auto with_workers = [](unsigned count, lazymc::TeamOptions options,
                               const std::function<void()>& job) {
    const lazymc::WorkerCount workers(count, options);
    job();
  };
  static lazymc::bindings::Catalogue catalogue{{}, {}, with_workers};
  return &catalogue;
}
