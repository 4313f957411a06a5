// Minimises Σ w (Θz - v)² + ridge Σ z² + lasso Σ |z|, over all z or over z >= 0.
// Without kinks that is one linear solve. With them it is an active-set method: solve on the
// columns in use, drop one whose coefficient reaches 0, and bring in those that pull hardest.
#pragma once

#include <sigdec/array.hpp>
#include <span>

#include "gram_factor.hpp"

namespace sigdec {

class SpanFit {
 public:
  struct Rules {
    double ridge = 0;
    bool has_lasso = false;
    bool nonnegative = false;
  };

  // `theta` must outlive the fit. Of columns that the known rows cannot tell apart, the first wins.
  SpanFit(const SparseArray& theta, std::vector<double> weights, Rules rules);

  // Starts from the last answer.
  void fit(std::span<const double> v, double lasso = 1);
  std::span<const double> coefficients() const { return z_; }

 private:
  bool has_kinks() const { return rules_.has_lasso || rules_.nonnegative; }
  GramFactor::Real dot(Index column, const std::vector<double>& values) const;
  bool activate(Index column, double sign);
  double find_pulls(std::span<const double> v);
  bool bring_in(double threshold, double noise);
  void descend(double threshold);

  const SparseArray* theta_;
  std::vector<double> weights_;
  Rules rules_;
  std::vector<double> lengths_;  // of the weighted columns

  std::vector<double> z_;
  std::vector<double> signs_;  // 0 for a column not in use
  std::vector<Index> active_;  // in the factor's order
  GramFactor factor_;

  std::vector<double> line_;  // a number per row
  GramFactor::Reals pulls_;   // minus half the gradient of the squares
  GramFactor::Reals wanted_, step_;
  std::vector<std::pair<double, Index>> candidates_;
};

// x = Θz
void combine_columns(const SparseArray& theta, std::span<const double> z, std::span<double> x);

}  // namespace sigdec
