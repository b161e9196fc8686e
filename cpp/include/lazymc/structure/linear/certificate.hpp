// Turns multipliers that floating point has proposed into a bound that integers prove.
//
// Take any multiplier y >= 0 for each row. A column's reduced weight is its weight less the multiples of its
// coefficients. Any 0/1 solution then weighs at most the multiples of the limits plus the reduced weights of
// its own columns. That holds whatever the multipliers are, so bad ones can only give a weak bound.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "lazymc/structure/conflicts.hpp"
#include "lazymc/structure/linear/rows.hpp"

namespace lazymc::linear {

// Exact numbers are in fixed point, with this for 1.
inline constexpr Wide one = Wide{1} << 32;

// The nearest fixed-point number, within what a weight can be. Not a number gives 0.
inline Wide to_fixed(double number) {
  constexpr double most = 0x1p63, small = 0x1p30;
  if (std::abs(number) < small) return static_cast<std::int64_t>(number * 0x1p32);
  return std::abs(number) <= most ? static_cast<Wide>(number * 0x1p32) : 0;
}

inline double to_double(Wide fixed) {
  const auto low = static_cast<std::int64_t>(fixed);
  return (low == fixed ? static_cast<double>(low) : static_cast<double>(fixed)) * 0x1p-32;
}

struct Certificate {
  std::vector<Wide> multipliers;  // by row
  std::vector<Wide> reduced;      // by column
  Wide bound = 0;

  // Works out the rest from the multipliers. The weights are in fixed point, and 0 for a column held at 0.
  void prove(const Rows& rows, std::span<const Wide> weights) {
    reduced.assign(weights.begin(), weights.end());
    bound = 0;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const Wide multiplier = multipliers[row] = std::clamp<Wide>(multipliers[row], 0, one << 63);
      if (multiplier == 0) continue;
      bound += multiplier * rows.limits[row];
      for (const Entry& entry : rows[row])
        reduced[entry.index] -= entry.value == 1 ? multiplier : multiplier * entry.value;
    }
    for (const Wide gain : reduced) bound += std::max<Wide>(gain, 0);
  }

  // Of the columns and then of the slacks, as a simplex method holds them.
  std::vector<double> reduced_costs() const {
    std::vector<double> costs;
    costs.reserve(reduced.size());
    for (const Wide gain : reduced) costs.push_back(to_double(gain));
    for (const Wide multiplier : multipliers) costs.push_back(-to_double(multiplier));
    return costs;
  }

  Wide bound_with(std::size_t column) const { return bound + std::min<Wide>(reduced[column], 0); }
};

}  // namespace lazymc::linear
