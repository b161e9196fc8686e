// Some vertices of a bit matrix, in memory of their own. It is for code that keeps sets for long, where
// Bitset is for the kernels' inner loops. The other operand of an operation is any row of that matrix.
#pragma once

#include <vector>

#include "lazymc/sets/words.hpp"

namespace lazymc {

class Subset {
 public:
  Subset() = default;
  explicit Subset(std::size_t words) : words_(words, 0) {}
  Subset(const Word* source, std::size_t words) : words_(source, source + words) {}

  const Word* data() const { return words_.data(); }
  bool has(Vertex vertex) const { return test_bit(data(), vertex); }
  void add(Vertex vertex) { set_bit(words_.data(), vertex); }
  void remove(Vertex vertex) { reset_bit(words_.data(), vertex); }
  Vertex count() const { return count_in(data()); }
  Vertex count_in(const Word* row) const { return count_common(data(), row, words_.size()); }
  bool empty() const { return first() == no_vertex; }

  // The lowest vertex, or no_vertex.
  Vertex first() const { return first_in_both(data(), data()); }
  Vertex first_in_both(const Word* row, const Word* other) const {
    for (std::size_t at = 0; at < words_.size(); ++at)
      if (const Word word = words_[at] & row[at] & other[at]; word != 0)
        return static_cast<Vertex>(at * 64) + lowest_bit(word);
    return no_vertex;
  }

  // Says whether any vertex is left.
  bool intersect(const Word* row) {
    Word any = 0;
    for (Word& word : words_) any |= word &= *row++;
    return any != 0;
  }
  void subtract(const Word* row) {
    for (Word& word : words_) word &= ~*row++;
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for_each_bit(data(), words_.size(), visit);
  }

  template <class Visit>
  void for_each_in(const Word* row, Visit visit) const {
    for (std::size_t at = 0; at < words_.size(); ++at)
      for (Word word = words_[at] & row[at]; word != 0; word &= word - 1)
        visit(static_cast<Vertex>(at * 64) + lowest_bit(word));
  }

  std::vector<Vertex> list() const {
    std::vector<Vertex> vertices;
    vertices.reserve(count());
    for_each([&](Vertex vertex) { vertices.push_back(vertex); });
    return vertices;
  }

 private:
  std::vector<Word> words_;
};

}  // namespace lazymc
