// Polynomials with exact coefficients, lowest first. In a clique polynomial, the coefficient of x^s is the
// number of cliques of s vertices.
#pragma once

#include <vector>

#include "lazymc/parallel/cancel.hpp"
#include "lazymc/sets/natural.hpp"

namespace lazymc {

using Polynomial = std::vector<Natural>;

inline constexpr std::size_t any_degree = std::size_t{1} << 40;

// Computes the terms up to x^most. Long calculations throw Stopped, if there is a cancellation to watch.
class PolynomialArithmetic {
 public:
  explicit PolynomialArithmetic(std::size_t most, const Cancellation* stop = nullptr)
      : most_(most), stop_(stop) {}

  // Adds x^shift * terms to `sum`.
  void add(Polynomial& sum, const Polynomial& terms, std::size_t shift = 0) {
    const std::size_t end = lengthen(sum, shift + terms.size());
    for (std::size_t at = shift; at < end; ++at) sum[at] += terms[at - shift];
    spend(terms, 1);
  }

  // Adds x^shift * left * right to `sum`, but for the terms below x^least.
  void add_product(Polynomial& sum, const Polynomial& left, const Polynomial& right, std::size_t shift = 0,
                   std::size_t least = 0) {
    if (left.size() > right.size()) return add_product(sum, right, left, shift, least);
    if (left.empty()) return;
    const std::size_t end = lengthen(sum, shift + left.size() + right.size() - 1);
    for (const Natural& factor : left) {
      if (!factor.digits().empty()) {
        for (std::size_t at = std::max(shift, least); at < std::min(end, shift + right.size()); ++at)
          sum[at].add_product(factor, right[at - shift]);
        spend(right, factor.digits().size());
      }
      ++shift;
    }
  }

  // Multiplies by (1 + x)^power.
  void raise(Polynomial& terms, std::size_t power) {
    if (terms.size() * 16 < std::min(power, most_)) {  // a few terms are quicker multiplied by the binomials
      Polynomial product;
      add_product(product, terms, binomials(power));
      terms = std::move(product);
      return;
    }
    for (; power > 0 && !terms.empty(); --power) {
      for (std::size_t at = lengthen(terms, terms.size() + 1) - 1; at > 0; --at) terms[at] += terms[at - 1];
      spend(terms, 1);
    }
  }

  // (1 + x)^power
  Polynomial binomials(std::size_t power) {
    Polynomial terms(std::min(power, most_) + 1);
    terms[0] = 1;
    for (std::size_t taken = 1; taken < terms.size(); ++taken) {
      terms[taken] = terms[taken - 1];
      terms[taken] *= power - taken + 1;
      terms[taken].divide(taken);
    }
    spend(terms, 8);
    return terms;
  }

 private:
  static constexpr std::size_t poll_interval = 1 << 17;  // operations on digits: well under a millisecond

  std::size_t lengthen(Polynomial& terms, std::size_t length) const {
    length = std::min(length, most_ + 1);
    if (terms.size() < length) terms.resize(length);
    return length;
  }

  // Accounts for so many passes over the terms, whose middle one stands for all.
  void spend(const Polynomial& terms, std::size_t passes) {
    if (stop_ == nullptr || terms.empty()) return;
    unpolled_ += passes * terms.size() * (terms[terms.size() / 2].digits().size() + 4);
    if (unpolled_ < poll_interval) return;
    unpolled_ = 0;
    stop_->throw_if_stopped();
  }

  std::size_t most_;
  const Cancellation* stop_;
  std::size_t unpolled_ = 0;
};

}  // namespace lazymc
