// The fields of a request or an answer, as they cross between the Python module and a build of the core.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "lazymc/sets/natural.hpp"
#include "lazymc/sets/words.hpp"

namespace lazymc::bindings {

struct Field;
using Record = std::vector<Field>;

struct Field {
  // Python's bool is an integer here, and the name of an enumerator a string.
  using Value = std::variant<std::int64_t, double, std::string, std::vector<Vertex>, std::vector<Weight>,
                             std::vector<Natural>, std::vector<std::vector<Vertex>>, Record>;
  std::string name;
  Value value;
};

}  // namespace lazymc::bindings
