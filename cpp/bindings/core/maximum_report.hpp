// What the bindings of all maximum searches share.
#pragma once

#include <string>

#include "core/entry.hpp"
#include "lazymc/search/incumbent.hpp"
#include "lazymc/search/statistics.hpp"

namespace lazymc::bindings {

// The tally of a maximum search, as python/lazymc/_run/question.py describes it.
inline Record maximum_tally(const Incumbent& incumbent, std::int64_t bound, const Statistics& stats) {
  Record tally;
  tally.set("clique", incumbent.clique()).set("value", incumbent.clique_value()).set("bound", bound);
  Statistics::for_each([&](const char* name, auto field) {
    if (stats.*field != 0) tally.set(std::string("stats.") + name, stats.*field);
  });
  return tally;
}

// For any lazymc::MaximumSearch.
inline constexpr auto report_maximum = [](auto& search) {
  return maximum_tally(search.incumbent(), search.upper_bound(), search.statistics());
};

// A search that starts from the arguments `initial` and `stop_at`.
template <class Search>
struct WarmStarted : Search {
  template <class... Rest>
  explicit WarmStarted(const Record& arguments, const Rest&... rest) : Search(rest...) {
    Control unwatched;
    const auto& initial = arguments.vertices("initial");
    this->incumbent().offer(std::ssize(initial), initial, unwatched);
    this->incumbent().stop_at(arguments.integer("stop_at"));
    satisfied = std::ssize(initial) >= arguments.integer("stop_at");
  }

  Plan plan(Control& control) {
    if (satisfied) control.cancel();
    return Search::plan(control);
  }

  bool satisfied;
};

}  // namespace lazymc::bindings
