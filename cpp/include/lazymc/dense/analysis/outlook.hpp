// How much the analysis may spend, for each unit of work of the plain search. It is little for as long as
// that search may well finish soon, so that an easy graph pays a few percent at most.
#pragma once

#include <algorithm>
#include <cmath>

#include "lazymc/search/work.hpp"

namespace lazymc::analysis {

struct Outlook {
  double size = 1, mean_degree = 0;
  bool is_weighted = false;
  Work plain_work = 0;  // so far

  // The share of a method that has the evidence on its side, but no result yet. It rises with the work done,
  // and starts high where vertices have so many neighbours that the plain search seldom finishes at all.
  double haste() const {
    const double by_work = square(static_cast<double>(plain_work) / patience);
    const double by_degree = square(square(mean_degree / (is_weighted ? hard_weighted_degree : hard_degree)));
    // Below a density of a half, cliques are small, and colouring is hard to beat.
    const double by_density = square(std::min(1.0, 2 * mean_degree / size));
    return by_density * std::clamp(std::max(by_work, by_degree), least_haste, most_haste);
  }

  // The share of a method with nothing on its side. It is there for the bound of a search that is cut short.
  double idle() const {
    return most_idle * std::clamp(static_cast<double>(plain_work) / long_run, 0.25, 1.0);
  }

  // The share of all methods together. The plain search keeps a part, since it may yet be the first to
  // finish.
  double most() const { return std::max(2 * haste(), 6 * idle()); }

 private:
  static constexpr double patience = 8e7;                                 // the work after which haste is 1
  static constexpr double hard_degree = 700, hard_weighted_degree = 520;  // with these, haste starts at 1
  static constexpr double least_haste = 0.08, most_haste = 5;
  static constexpr double most_idle = 0.008, long_run = 2e9;

  static double square(double number) { return number * number; }
};

}  // namespace lazymc::analysis
