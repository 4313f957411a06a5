#pragma once

#include <cmath>
#include <sigdec/view.hpp>
#include <vector>

namespace sigdec {

inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

inline bool is_missing(double value) { return std::isnan(value); }

// A signal that owns its values, column after column. NaN marks a missing entry.
class Signal {
 public:
  Signal() = default;
  explicit Signal(Shape shape, double fill = 0) : shape_(shape), values_(shape.size(), fill) {}
  explicit Signal(View view) : shape_(view.shape()), values_(view.begin(), view.end()) {}
  // One column.
  explicit Signal(std::vector<double> values)
      : shape_{std::ssize(values), 1}, values_(std::move(values)) {}

  Shape shape() const { return shape_; }
  Index rows() const { return shape_.rows; }
  Index columns() const { return shape_.columns; }
  Index size() const { return shape_.size(); }

  View view() const { return {values_.data(), shape_}; }
  MutableView view() { return {values_.data(), shape_}; }
  operator View() const { return view(); }
  operator MutableView() { return view(); }

  double operator[](Index entry) const { return values_[entry]; }
  double& operator[](Index entry) { return values_[entry]; }
  double operator()(Index row, Index column) const { return view()(row, column); }
  double& operator()(Index row, Index column) { return view()(row, column); }
  const double* begin() const { return view().begin(); }
  const double* end() const { return view().end(); }
  double* begin() { return view().begin(); }
  double* end() { return view().end(); }

 private:
  Shape shape_{0, 0};
  std::vector<double> values_;
};

}  // namespace sigdec
