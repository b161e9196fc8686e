// Any search behind one interface, with its answer. The front door runs it whole; the Python package also
// runs it in slices, between checkpoints or on a cluster.
#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "lazymc/maximum/common/verify.hpp"
#include "lazymc/search/fields.hpp"
#include "lazymc/search/frontier.hpp"
#include "lazymc/search/incumbent.hpp"
#include "lazymc/search/statistics.hpp"
#include "lazymc/sets/natural.hpp"

namespace lazymc {

struct CountResult {
  std::vector<Natural> by_size;  // zero at sizes that were not asked for, and past the end
  std::uint64_t steps = 0;       // the nodes of the search tree, where the search counts them
  LAZYMC_FIELDS(by_size, steps)
};

// A Search (see search/frontier.hpp) of any type.
class AnySearch {
 public:
  virtual ~AnySearch() = default;
  virtual Plan plan(Control& control) = 0;
  virtual void adopt(std::span<const Vertex> order, Control& control) = 0;
  virtual Frontier search(Frontier work, Control& control) = 0;
  // Null for a count.
  virtual Incumbent* incumbent() = 0;

  // Of a maximum search: checks an answer to its question, wherever that was found. Throws InternalError.
  std::function<void(CliqueResult&, const Cancellation&)> verify;
};

template <class Answer>
class Engine : public AnySearch {
 public:
  // What all calls so far have found. A count, which may take long to add up, throws Stopped.
  virtual Answer answer(const Cancellation& stop) = 0;

  // Runs the search from start to end. A maximum search that is stopped gives its best; a count throws
  // Stopped.
  Answer solve(Control& control) {
    const bool complete = run_to_end(*this, control);
    if (!complete && incumbent() == nullptr) throw Stopped();
    Answer found = answer(control);
    if constexpr (std::same_as<Answer, CliqueResult>) {
      if (complete) found.upper_bound = std::min(found.upper_bound, found.value);
      LAZYMC_IF_CHECKED(incumbent()->tripwire.check_bound("the end of the search", found.upper_bound));
      verify(found, control);
    }
    return found;
  }
};

template <class T>
concept Maximises = Search<T> && requires(T search) {
  { search.incumbent() } -> std::same_as<Incumbent&>;
  { search.upper_bound() } -> std::convertible_to<std::int64_t>;
  { search.statistics() } -> std::convertible_to<Statistics>;
};

template <class T>
concept Counts = Search<T> && requires(T search, const Cancellation& stop) {
  { search.counts(stop) } -> std::same_as<std::vector<Natural>>;
};

template <Maximises T>
CliqueResult answer_of(T& search, const Cancellation& /*unused*/ = {}) {
  const Incumbent& best = search.incumbent();
  return {best.clique(), best.clique_value(), search.upper_bound(), search.statistics()};
}

template <Counts T>
CountResult answer_of(T& search, const Cancellation& stop) {
  CountResult result{search.counts(stop)};
  if constexpr (requires { search.steps(); }) result.steps = search.steps();
  return result;
}

// An engine over T(arguments...).
template <Search T, class... Arguments>
auto make_engine(Arguments&&... arguments) {
  using Answer = decltype(answer_of(std::declval<T&>(), Cancellation()));
  class Adapter final : public Engine<Answer> {
   public:
    explicit Adapter(Arguments&&... arguments) : search_(std::forward<Arguments>(arguments)...) {}

    Plan plan(Control& control) override {
      if (incumbent() != nullptr && incumbent()->clique_value() >= incumbent()->enough()) control.cancel();
      return search_.plan(control);
    }
    void adopt(std::span<const Vertex> order, Control& control) override { search_.adopt(order, control); }
    Frontier search(Frontier work, Control& control) override {
      return search_.search(std::move(work), control);
    }
    Incumbent* incumbent() override {
      if constexpr (Maximises<T>) return &search_.incumbent();
      return nullptr;
    }
    Answer answer(const Cancellation& stop) override { return answer_of(search_, stop); }

   private:
    T search_;
  };
  return std::unique_ptr<Engine<Answer>>(std::make_unique<Adapter>(std::forward<Arguments>(arguments)...));
}

}  // namespace lazymc
