// A slow and obvious least-squares solver in long double, for tests to compare with.
#pragma once

#include <sigdec/view.hpp>
#include <utility>
#include <vector>

namespace sigdec::testing {

// Σ coefficient * z[variable]
using Terms = std::vector<std::pair<Index, double>>;

// weight * (terms - target)². An infinite weight makes it a constraint.
struct Square {
  double weight;
  Terms terms;
  double target = 0;
};

struct Minimum {
  std::vector<double> z;
  double value;
};

Minimum minimise(Index variables, const std::vector<Square>& squares);

}  // namespace sigdec::testing
