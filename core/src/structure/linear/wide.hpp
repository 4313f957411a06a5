// Double-double numbers: the unevaluated sum of two doubles, good for about 31 digits.
#pragma once

#include <cmath>

namespace sigdec::structure {

struct Wide {
  double high = 0;
  double low = 0;

  Wide() = default;
  Wide(double value, double rest = 0) : high(value), low(rest) {}
  explicit operator double() const { return high; }

  // Needs |large| >= |small|.
  static Wide normalized(double large, double small) {
    const double sum = large + small;
    return {sum, small - (sum - large)};
  }

  friend Wide operator-(Wide a) { return {-a.high, -a.low}; }
  friend Wide operator+(Wide a, Wide b) {
    const double sum = a.high + b.high;
    const double from_b = sum - a.high;
    const double lost = (a.high - (sum - from_b)) + (b.high - from_b);
    return normalized(sum, lost + (a.low + b.low));
  }
  friend Wide operator-(Wide a, Wide b) { return a + -b; }
  friend Wide operator*(Wide a, double b) {
    const double product = a.high * b;
    return normalized(product, std::fma(a.high, b, -product) + a.low * b);
  }
  friend Wide operator*(Wide a, Wide b) {
    const double product = a.high * b.high;
    return normalized(product,
                      std::fma(a.high, b.high, -product) + (a.low * b.high + a.high * b.low));
  }
  friend Wide operator/(Wide a, Wide b) {
    const double quotient = a.high / b.high;
    return normalized(quotient, (a - b * quotient).high / b.high);
  }
  Wide& operator+=(Wide other) { return *this = *this + other; }
  Wide& operator-=(Wide other) { return *this = *this - other; }
};

// The relative size of one rounding error.
template <class Real>
inline constexpr double precision = 0x1p-52;
template <>
inline constexpr double precision<Wide> = 0x1p-104;

}  // namespace sigdec::structure
