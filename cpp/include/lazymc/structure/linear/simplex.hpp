// A dual simplex method for packing programmes: maximise the cost of columns between 0 and 1, within the
// rows.
//
// Each row has a slack between 0 and its limit. With every variable boxed, any basis is dual feasible once
// its variables sit at the right ends, so rows can be added and columns fixed without a fresh start. It
// chooses by dual steepest edge, with a bound-flipping ratio test (Forrest and Goldfarb 1992; Fourer 1994).
//
// It works in floating point, and nothing that it returns is trusted: see certificate.hpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "lazymc/structure/linear/inverse.hpp"

namespace lazymc::linear {

class Simplex {
 public:
  enum class Status { optimal, cut_off, unfinished };

  // With no rows yet. A reduced cost within `tolerance` of zero counts as zero.
  Simplex(std::span<const double> costs, double tolerance) : width_(costs.size()), tolerance_(tolerance) {
    for (const double cost : costs) {
      reduced_.push_back(cost);
      objective_ += cost;
      labels_.push_back(static_cast<std::uint32_t>(labels_.size()));
    }
    side_.assign(width_, at_upper);
    range_.assign(width_, 1);
    by_column_ = rows_.transposed(width_);
  }

  // The number that each column had at first. Columns leave when the programme is reshaped or restarted.
  std::span<const std::uint32_t> labels() const { return labels_; }
  std::size_t width() const { return width_; }
  const Rows& rows() const { return rows_; }
  std::size_t height() const { return rows_.size(); }
  const Inverse& inverse() const { return inverse_; }
  Work pivot_work() const { return 1000 + (inverse_.cells() / 5) + (3 * width_); }  // roughly
  std::size_t bytes() const { return (8 * inverse_.cells()) + (16 * rows_.entries()) + (40 * side_.size()); }

  // The variable at each place of the basis: a column, or the number of columns plus a row for its slack.
  std::span<const std::uint32_t> basis() const { return basis_; }
  double basic_value(std::size_t place) const { return values_[place]; }

  // It falls with each pivot, and bounds the optimum all the while.
  double objective() const { return objective_; }
  void set_objective(double objective) { objective_ = objective; }
  double dual(std::size_t row) const { return -reduced_[width_ + row]; }
  bool is_free(std::size_t column) const { return range_[column] > 0; }
  bool is_at_upper(std::size_t column) const { return side_[column] == at_upper; }

  // The value of each column, and then of each slack.
  std::vector<double> solution() const {
    std::vector<double> values(side_.size());
    for (std::size_t at = 0; at < values.size(); ++at) values[at] = side_[at] == at_upper ? range_[at] : 0;
    for (std::size_t place = 0; place < height(); ++place) values[basis_[place]] = values_[place];
    return values;
  }

  // Pivots until the optimum, an objective below `cutoff`, or until `work` reaches `end`.
  Status solve(double cutoff, Work end, Work& work, std::uint64_t& pivots) {
    for (; objective_ >= cutoff; ++pivots) {
      const std::size_t place = choose_leaving();
      if (place == height()) return Status::optimal;
      if (work >= end) return Status::unfinished;
      if (!pivot(place, work)) restart();
    }
    return Status::cut_off;
  }

  // Holds a column at 0.
  void drop(std::size_t column, Work& work) {
    if (side_[column] == at_upper) move(column, -1, work);
    side_[column] = 0;
    range_[column] = 0;
  }

  // Holds a column at 1, by taking it off the limits. It is then a dropped column, and the objective still
  // counts its cost.
  void take(std::size_t column, Work& work) {
    for (const Entry& entry : by_column_[column]) rows_.limits[entry.index] -= entry.value;
    if (side_[column] == at_lower) move(column, 1, work);
    if (side_[column] == 0) values_[std::ranges::find(basis_, column) - basis_.begin()] -= 1;
    side_[column] = 0;
    range_[column] = 0;
  }

  // What must be added to the duals that left these reduced costs, for those of the basic variables to be 0.
  std::vector<double> dual_correction(std::span<const double> reduced, Work& work) const {
    std::vector<double> change(height(), 0);
    for (std::size_t place = 0; place < height(); ++place)
      for (std::size_t row = 0; row < height(); ++row)
        change[row] += reduced[basis_[place]] * inverse_.line(place)[row];
    work += inverse_.cells();
    return change;
  }

  // Keeps the basis as a start for other costs, of columns and then perhaps slacks. The objective is then
  // known only up to a constant.
  void set_costs(std::vector<double> costs, Work& work) {
    costs.resize(side_.size(), 0);
    const std::vector<double> duals = dual_correction(costs, work);
    for (std::size_t row = 0; row < height(); ++row) {
      costs[width_ + row] -= duals[row];
      for (const Entry& entry : rows_[row]) costs[entry.index] -= duals[row] * entry.value;
    }
    for (std::size_t at = 0; at < side_.size(); ++at) {
      reduced_[at] = side_[at] == 0 ? 0 : costs[at];
      if (costs[at] * side_[at] > tolerance_) {
        move(at, side_[at] * range_[at], work);
        side_[at] = -side_[at];
      }
    }
  }

  // Forgets the basis, which is the way out of any numerical trouble.
  void restart() {
    for (std::size_t row = 0; row < height(); ++row) {
      const double price = dual(row);
      for (const Entry& entry : rows_[row]) reduced_[entry.index] += price * entry.value;
    }
    const std::vector<double> values = solution();
    for (std::size_t column = 0; column < width_; ++column) {
      side_[column] = !is_free(column) ? 0 : reduced_[column] > 0 ? at_upper : at_lower;
      objective_ += reduced_[column] * ((side_[column] == at_upper ? 1 : 0) - values[column]);
    }
    Work unused = 0;
    const Rows rows = std::exchange(rows_, {});
    for (auto* const list : {&reduced_, &side_, &range_}) list->resize(width_);
    basis_.clear();
    values_.clear();
    reshape(rows, [](std::size_t) { return true; }, unused);
  }

  // Adds rows, and removes the fixed columns and those rows for which is_spare(row) holds, as far as the
  // basis allows.
  template <class IsSpare>
  void reshape(const Rows& added, IsSpare is_spare, Work& work);

 private:
  // The way in which a variable outside the basis can move. It is 0 for one that is basic or fixed.
  static constexpr double at_lower = 1, at_upper = -1;
  static constexpr double feasible_within = 1e-7;
  static constexpr double smallest_pivot = 1e-7;

  struct Breakpoint {
    std::uint32_t variable;
    double slope, distance;  // the variable's reduced cost changes sign at a step of distance / slope
  };

  // How far the variable at a place is above its range, or if negative, below it.
  double excess(std::size_t place) const {
    return values_[place] - std::clamp(values_[place], 0.0, range_[basis_[place]]);
  }

  std::size_t choose_leaving() const {
    std::size_t best = height();
    double steepest = 0;
    for (std::size_t place = 0; place < height(); ++place) {
      const double off = excess(place);
      if (std::abs(off) > feasible_within && off * off > steepest * inverse_.norm(place)) {
        steepest = off * off / inverse_.norm(place);
        best = place;
      }
    }
    return best;
  }

  // Changes a variable that is outside the basis, and the basic ones with it.
  void move(std::size_t variable, double change, Work& work) {
    const Entry slack{static_cast<std::uint32_t>(variable - width_), 1};
    inverse_.times(variable < width_ ? by_column_[variable] : std::span(&slack, 1), product_, work);
    for (std::size_t place = 0; place < height(); ++place) values_[place] -= change * product_[place];
    objective_ += change * reduced_[variable];
  }

  // Writes how each variable bears on the basic one at `place`.
  void price(std::size_t place, Work& work) {
    bearing_.assign(side_.size(), 0);
    const std::span<const double> line = inverse_.line(place);
    for (std::size_t row = 0; row < height(); ++row) {
      const double factor = line[row];
      if (std::abs(factor) < negligible) continue;
      bearing_[width_ + row] = factor;
      for (const Entry& entry : rows_[row]) bearing_[entry.index] += factor * entry.value;
      work += 4 + (rows_[row].size() * 2 / 3);
    }
  }

  // The ratio test. It passes each variable that can go to its other end and still leave some of the excess.
  // Among nearly equal ratios it takes the largest pivot (Harris). Returns no_vertex if there is none.
  std::uint32_t choose_entering(double excess, Work& work) {
    const double sign = excess > 0 ? 1 : -1;
    breakpoints_.resize(side_.size());
    std::size_t count = 0;
    for (std::uint32_t at = 0; at < side_.size(); ++at) {
      const double slope = sign * bearing_[at] * side_[at];
      breakpoints_[count] = {at, slope, -reduced_[at] * side_[at]};
      count += slope > smallest_pivot ? 1 : 0;
    }
    std::span<Breakpoint> ahead(breakpoints_.data(), count);
    for (double left = std::abs(excess); !ahead.empty();) {
      work += 2 * ahead.size();
      double step = HUGE_VAL;
      for (const Breakpoint& point : ahead)
        step = std::min(step, (std::max(point.distance, 0.0) + tolerance_) / point.slope);
      std::size_t reached = 0;
      for (Breakpoint& point : ahead)
        if (point.distance <= step * point.slope * (1 + negligible)) std::swap(point, ahead[reached++]);
      if (reached == 0) break;
      const std::span<const Breakpoint> group = ahead.first(reached);
      ahead = ahead.subspan(reached);
      for (const Breakpoint& point : group) left -= point.slope * range_[point.variable];
      if (left <= feasible_within || ahead.empty())
        return std::ranges::max(group, {}, &Breakpoint::slope).variable;
      for (const Breakpoint& point : group) {
        move(point.variable, side_[point.variable] * range_[point.variable], work);
        side_[point.variable] = -side_[point.variable];
      }
    }
    return no_vertex;
  }

  // False on numerical trouble: the programme is never infeasible, since all columns may be 0.
  bool pivot(std::size_t place, Work& work) {
    work += 200 + (3 * side_.size()) + (8 * height());
    price(place, work);
    const std::uint32_t leaving = basis_[place];
    const bool is_above = excess(place) > 0;
    const std::uint32_t entering = choose_entering(excess(place), work);
    if (entering == no_vertex) return false;
    const double change = (values_[place] - (is_above ? range_[leaving] : 0)) / bearing_[entering];
    move(entering, change, work);
    if (!(std::abs(product_[place] - bearing_[entering]) < 1e-4 * std::abs(product_[place]))) {
      move(entering, -change, work);
      return false;
    }
    values_[place] = change + (side_[entering] == at_upper ? range_[entering] : 0);
    const double step = reduced_[entering] / bearing_[entering];
    for (std::size_t at = 0; at < side_.size(); ++at) reduced_[at] -= step * bearing_[at];
    reduced_[entering] = side_[entering] = 0;
    side_[leaving] = range_[leaving] == 0 ? 0 : is_above ? at_upper : at_lower;
    basis_[place] = entering;
    inverse_.exchange(place, product_, work);
    return true;
  }

  std::size_t width_;
  double tolerance_;
  double objective_ = 0;
  std::vector<std::uint32_t> labels_;
  Rows rows_, by_column_;
  std::vector<double> reduced_, side_, range_;  // of each column, and then of each slack
  std::vector<std::uint32_t> basis_;
  std::vector<double> values_;  // of the basic variables
  Inverse inverse_;
  std::vector<double> bearing_, product_;  // scratch
  std::vector<Breakpoint> breakpoints_;
};

template <class IsSpare>
void Simplex::reshape(const Rows& added, IsSpare is_spare, Work& work) {
  const std::vector<double> values = solution();
  std::vector<std::uint32_t> place_of(side_.size(), no_vertex), renamed(side_.size(), no_vertex), kept_rows;
  for (std::uint32_t place = 0; place < height(); ++place) place_of[basis_[place]] = place;
  std::vector<std::uint32_t> labels;
  std::uint32_t next = 0;
  for (std::uint32_t at = 0; at < side_.size(); ++at) {
    const bool is_basic = place_of[at] != no_vertex;
    if (at < width_ ? !is_basic && !is_free(at) : is_basic && is_spare(at - width_)) continue;
    at < width_ ? labels.push_back(labels_[at]) : kept_rows.push_back(at - width_);
    for (auto* const list : {&reduced_, &side_, &range_}) (*list)[next] = (*list)[at];
    renamed[at] = next++;
  }
  for (auto* const list : {&reduced_, &side_, &range_}) list->resize(next);

  Rows rows;
  const auto copy = [&](const Rows& source, std::size_t row) {
    for (const Entry& entry : source[row])
      if (renamed[entry.index] != no_vertex) rows.push(renamed[entry.index], entry.value);
    rows.close(source.limits[row]);
  };
  for (const std::uint32_t row : kept_rows) copy(rows_, row);
  // A row whose slack is basic bears on no other line of the inverse, so it leaves with its own.
  Inverse inverse(kept_rows.size() + added.size());
  std::uint32_t places = 0;
  for (std::size_t place = 0; place < height(); ++place) {
    const std::uint32_t variable = basis_[place];
    if (renamed[variable] == no_vertex) continue;
    const double* const from = inverse_.line(place).data();
    double* to = inverse.line(places).data();
    for (const std::uint32_t row : kept_rows) *to++ = from[row];
    inverse.measure(places);
    values_[places] = values_[place];
    basis_[places] = renamed[variable];
    place_of[variable] = places++;
  }
  basis_.resize(places);
  values_.resize(places);
  // A new row's slack joins the basis, as the limit less the row's basic columns.
  for (std::size_t row = 0; row < added.size(); ++row, ++places) {
    copy(added, row);
    inverse.line(places)[places] = 1;
    inverse.measure(places);
    double slack = added.limits[row];
    for (const Entry& entry : added[row]) {
      slack -= entry.value * values[entry.index];
      if (place_of[entry.index] == no_vertex) continue;
      inverse.subtract_line(places, entry.value, place_of[entry.index]);
      work += 4 + (places / 6);
    }
    basis_.push_back(next++);
    values_.push_back(slack);
    reduced_.push_back(0);
    side_.push_back(0);
    range_.push_back(added.limits[row]);
  }
  labels_ = std::move(labels);
  width_ = labels_.size();
  rows_ = std::move(rows);
  by_column_ = rows_.transposed(width_);
  inverse_ = std::move(inverse);
  work += 2000 + inverse_.cells() + (6 * rows_.entries()) + (5 * values.size());
}

}  // namespace lazymc::linear
