// Tells what is real in a signal from what rounding or an iterative solver left there.
#pragma once

#include <cmath>
#include <limits>

#include "vectorized.hpp"

namespace sigdec {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

// max |x|
inline double magnitude(View x) {
  return max_over(x.size(), [=](Index i) { return std::abs(x[i]); });
}

// How far a signal of magnitude `scale` may break a constraint and still count as feasible.
inline double feasibility_tolerance(double scale) { return 1e-8 * scale + 1e-13; }

// The loss of a constraint: infinity if `violation` is more than rounding at that scale, else 0.
inline double constraint_loss(double violation, double scale) {
  return violation <= feasibility_tolerance(scale) ? 0 : infinity;
}

// Findings this much smaller than the largest of their kind are a solver's noise.
inline constexpr double negligible_share = 1e-6;

}  // namespace sigdec
