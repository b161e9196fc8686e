// Usage: kernels NAME CALLS
// Calls one kernel of sets/ on fixed inputs, for `.ci/portability neon` to count its instructions.
#include <cstdlib>
#include <functional>
#include <map>
#include <random>
#include <string>

#include "lazymc/sets/hopscotch.hpp"
#include "lazymc/sets/merge.hpp"

using namespace lazymc;

int main(int count, char** arguments) {
  if (count != 3) return 2;
  // Two lists that share about a quarter of their elements, and two rows.
  std::minstd_rand random(1);
  std::vector<Vertex> left, right, out(256);
  for (std::vector<Vertex>* list : {&left, &right})
    for (Vertex vertex = 0; list->size() < 256; ++vertex)
      if (random() % 4 == 0) list->push_back(vertex);
  const std::vector<Word> row(64, random()), other(64, random());
  const HopscotchSet hashed(right);

  const std::map<std::string, std::function<std::size_t()>> kernels{
      {"count-4-words", [&] { return count_common(row.data(), other.data(), 4); }},
      {"count-64-words", [&] { return count_common(row.data(), other.data(), row.size()); }},
      {"merge-256", [&] { return intersect_sorted(left, right, out.data()); }},
      {"probe-256",
       [&] { return std::ranges::count_if(left, [&](Vertex key) { return hashed.contains(key); }); }},
  };
  const auto& kernel = kernels.at(arguments[1]);
  for (int calls = std::atoi(arguments[2]); calls > 0; --calls) {
    [[maybe_unused]] const volatile std::size_t result = kernel();
  }
}
