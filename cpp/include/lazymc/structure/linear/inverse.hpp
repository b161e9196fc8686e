// The inverse of a simplex basis, held in full. For the few hundred rows that a node's programme has, one
// vectorised pass over it is quicker than a sparse factorisation, and a copy of it is a warm start.
#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "lazymc/parallel/buffer.hpp"
#include "lazymc/search/work.hpp"
#include "lazymc/structure/linear/rows.hpp"

namespace lazymc::linear {

// Anything smaller in an inverse is rounding error.
inline constexpr double negligible = 1e-11;

class Inverse {
 public:
  // All zero. A line of it belongs to a place in the basis, and has one number for each row of the programme.
  explicit Inverse(std::size_t size = 0)
      : size_(size),
        stride_((size + block - 1) / block * block),
        numbers_(size * stride_, 0.0),
        norms_(size) {}

  std::span<double> line(std::size_t place) { return {numbers_.data() + (place * stride_), size_}; }
  std::span<const double> line(std::size_t place) const {
    return {numbers_.data() + (place * stride_), size_};
  }
  std::size_t cells() const { return numbers_.size(); }

  // The squared length of a line: the weight of the dual steepest edge rule. Call measure after writing
  // lines.
  double norm(std::size_t place) const { return norms_[place]; }
  void measure(std::size_t place) { norms_[place] = subtract(line(place).data(), 0, zeros().data()); }

  void subtract_line(std::size_t place, double factor, std::size_t other) {
    norms_[place] = subtract(line(place).data(), factor, line(other).data());
  }

  // The inverse times a sparse column.
  void times(std::span<const Entry> column, std::vector<double>& product, Work& work) const {
    product.assign(size_, 0);
    for (const Entry& entry : column) {
      const double* number = numbers_.data() + entry.index;
      const double value = entry.value;
      for (std::size_t place = 0; place < size_; ++place) product[place] += value * number[place * stride_];
    }
    work += column.size() * size_ * 2 / 3;
  }

  // Puts at `place` the column whose product with the inverse is given.
  void exchange(std::size_t place, std::span<const double> product, Work& work) {
    double* const pivot = line(place).data();
    const double scale = 1 / product[place];
    filled_.clear();
    for (std::uint32_t row = 0; row < size_; ++row) {
      pivot[row] = std::abs(pivot[row]) < negligible ? 0 : pivot[row] * scale;
      if (pivot[row] != 0) filled_.push_back(row);
    }
    measure(place);
    const bool is_sparse = filled_.size() * block < size_;
    for (std::size_t other = 0; other < size_; ++other) {
      if (other == place || std::abs(product[other]) < negligible) continue;
      work += 4 + (is_sparse ? filled_.size() : size_ / 6);
      if (!is_sparse) {
        subtract_line(other, product[other], place);
        continue;
      }
      double* const target = line(other).data();
      double norm = norms_[other];
      for (const std::uint32_t row : filled_) {
        const double before = target[row];
        target[row] -= product[other] * pivot[row];
        norm += (target[row] - before) * (target[row] + before);
      }
      norms_[other] = std::max(norm, negligible);
    }
  }

 private:
  static constexpr std::size_t block = 8;  // lines are padded to this many numbers, for the vector units

  const std::vector<double>& zeros() {
    zeros_.resize(stride_);
    return zeros_;
  }

  // Returns the squared length of the result.
  [[gnu::noinline]] double subtract(double* __restrict target, double factor,
                                    const double* __restrict source) const {
    double squares[block] = {};
    for (std::size_t from = 0; from < stride_; from += block)
#pragma GCC unroll 8
      for (std::size_t at = 0; at < block; ++at) {
        const double number = target[from + at] -= factor * source[from + at];
        squares[at] += number * number;
      }
    double sum = 0;
    for (const double square : squares) sum += square;
    return sum;
  }

  std::size_t size_, stride_;
  Buffer<double> numbers_;
  std::vector<double> norms_, zeros_;
  std::vector<std::uint32_t> filled_;  // where the pivot's line is not zero
};

}  // namespace lazymc::linear
