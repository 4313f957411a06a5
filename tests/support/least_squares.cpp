#include "support/least_squares.hpp"

#include <Eigen/LU>
#include <algorithm>

namespace sigdec::testing {

Minimum minimise(Index variables, const std::vector<Square>& squares) {
  using Matrix = Eigen::Matrix<long double, Eigen::Dynamic, Eigen::Dynamic>;
  const auto is_constraint = [](const Square& square) { return square.weight == infinity; };
  const Index size = variables + std::count_if(squares.begin(), squares.end(), is_constraint);
  Matrix system = Matrix::Zero(size, size);
  Matrix right = Matrix::Zero(size, 1);
  Index multiplier = variables;
  for (const Square& square : squares) {
    for (const auto& [i, a] : square.terms) {
      if (is_constraint(square)) {
        system(i, multiplier) = system(multiplier, i) += a;
        continue;
      }
      const long double scaled = static_cast<long double>(square.weight) * a;
      right(i, 0) += scaled * square.target;
      for (const auto& [j, b] : square.terms) system(i, j) += scaled * b;
    }
    if (is_constraint(square)) right(multiplier++, 0) = square.target;
  }
  const Matrix z = system.fullPivLu().solve(right);

  long double value = 0;
  for (const Square& square : squares) {
    long double miss = -square.target;
    for (const auto& [i, a] : square.terms) miss += a * z(i, 0);
    if (!is_constraint(square)) value += square.weight * miss * miss;
  }
  return {{z.data(), z.data() + variables}, static_cast<double>(value)};
}

}  // namespace sigdec::testing
