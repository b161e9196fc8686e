// How a file in this folder offers a request of the front door to Python: `const Offer<Request>
// name("Name");`. Python's request of that name must have the same fields.
#pragma once

#include "catalogue.hpp"
#include "core/fields.hpp"

namespace lazymc::bindings {

template <class Request>
struct Offer {
  explicit Offer(const char* name) noexcept { lazymc_catalogue()->requests.emplace(name, &question); }

  static Question question(Record record) {
    const auto request = std::make_shared<const Request>(from_record<Request>(std::move(record)));
    Question question;
    if constexpr (requires(GraphView graph) { start(graph, *request); })
      question.start = [request](GraphView graph) -> Question::Started {
        const std::shared_ptr engine = start(graph, *request);
        return {engine, [engine](Control& control) { return to_record(engine->solve(control)); },
                [engine] { return to_record(engine->answer({})); }};
      };
    if constexpr (requires(GraphView graph, Control& control) { compute(graph, *request, control); })
      question.compute = [request](GraphView graph, Control& control) {
        return to_record(compute(graph, *request, control));
      };
    if constexpr (requires(GraphView graph, Control& control, Channel& channel) {
                    produce(graph, *request, control, channel);
                  })
      question.produce = [request](GraphView graph, Control& control, Channel& channel) {
        return produce(graph, *request, control, channel);
      };
    return question;
  }
};

struct Sample {
  Sample(const char* name, Record (*make)()) noexcept { lazymc_catalogue()->samples.emplace(name, make); }
};

}  // namespace lazymc::bindings
