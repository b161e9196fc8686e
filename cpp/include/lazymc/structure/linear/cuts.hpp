// Chvátal-Gomory cuts: new rows that every 0/1 solution meets, and that the fractional one does not.
//
// Any sum of rows with multipliers of 0 or more is a valid row, and stays so when its coefficients and then
// its limit are rounded down. The lines of the basis inverse propose multipliers (Gomory 1958); with halves
// they give the odd cycles. The sum and the rounding are done in integers, so a bad proposal gives a weak
// cut.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "lazymc/structure/linear/simplex.hpp"

namespace lazymc::linear {

inline constexpr double least_cut_violation = 0.05;  // a shallower cut seldom moves the bound

class GomoryCuts {
 public:
  // `values` is the solution of the programme.
  GomoryCuts(const Simplex& programme, std::span<const double> values, Work& work)
      : programme_(programme), values_(values), work_(work) {}

  // Adds up to `most` of the deepest cuts to `cuts`.
  void separate(std::size_t most, Rows& cuts) {
    // Lines with few fractions give sparse cuts with small coefficients, so only those are tried.
    std::vector<std::pair<std::size_t, std::size_t>> lines;
    for (std::size_t place = 0; place < programme_.height(); ++place) {
      if (!is_fractional(programme_.basic_value(place), least_cut_violation)) continue;
      const auto fractions = std::ranges::count_if(
          programme_.inverse().line(place), [](double number) { return is_fractional(number, noise); });
      lines.emplace_back(fractions, place);
      work_ += programme_.height();
    }
    std::ranges::sort(lines);
    lines.resize(std::min(lines.size(), tries_per_cut * most));
    for (const auto& [fractions, place] : lines)
      for (const double sign : {1, -1}) round_down(programme_.inverse().line(place), sign);
    std::ranges::sort(ranking_);
    double last = 0;
    for (const auto& [depth, row] : ranking_) {
      // Equal depths are nearly always the same cut.
      if (std::abs(depth - std::exchange(last, depth)) < noise) continue;
      cuts.append(found_, row);
      if (--most == 0) break;
    }
  }

 private:
  static constexpr double noise = 1e-7;
  static constexpr std::size_t tries_per_cut = 2;
  static constexpr std::int64_t largest_limit = 200;  // larger ones make ill-conditioned bases
  static constexpr std::int64_t unit = std::int64_t{1} << 32;

  static bool is_fractional(double number, double margin) {
    const double fraction = number - std::floor(number);
    return fraction > margin && fraction < 1 - margin;
  }

  void round_down(std::span<const double> line, double sign) {
    const Rows& rows = programme_.rows();
    sums_.assign(programme_.width(), 0);
    std::int64_t limit = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (!is_fractional(line[row], noise)) continue;
      // A little more than the fraction, lest a sum that should be whole fall just short.
      const auto multiplier =
          static_cast<std::int64_t>(((sign * line[row]) - std::floor(sign * line[row]) + noise) * unit);
      limit += multiplier * rows.limits[row];
      for (const Entry& entry : rows[row]) sums_[entry.index] += multiplier * entry.value;
      work_ += 5 + rows[row].size();
    }
    double activity = 0;
    double squares = 0;
    for (std::size_t column = 0; column < sums_.size(); ++column) {
      std::int64_t& sum = sums_[column];
      if (programme_.is_at_upper(column)) {
        // Adds as much of the row "this column is at most 1" as makes its coefficient whole.
        const std::int64_t lacking = (unit - (sum % unit)) % unit;
        const std::int64_t added =
            lacking < unit - (unit >> 12) ? lacking : 0;  // unless it is whole but for noise
        sum += added;
        limit += added;
      }
      sum = programme_.is_free(column) ? sum / unit : 0;
      activity += static_cast<double>(sum) * values_[column];
      squares += values_[column] > noise ? static_cast<double>(sum) * static_cast<double>(sum) : 0;
    }
    work_ += 100 + (3 * sums_.size());
    limit /= unit;
    const double violation = activity - static_cast<double>(limit);
    if (!(violation > least_cut_violation) || limit > largest_limit) return;
    for (std::size_t column = 0; column < sums_.size(); ++column)
      if (sums_[column] > 0) found_.push(column, static_cast<std::int32_t>(sums_[column]));
    ranking_.emplace_back(-std::min(violation, 1.0) / std::sqrt(std::max(squares, 1.0)), found_.size());
    found_.close(static_cast<std::int32_t>(limit));
  }

  const Simplex& programme_;
  std::span<const double> values_;
  Work& work_;
  std::vector<std::int64_t> sums_;
  Rows found_;
  std::vector<std::pair<double, std::size_t>> ranking_;  // a cut's depth, negated, and its row in found_
};

}  // namespace lazymc::linear
