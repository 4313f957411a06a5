// Follows half the dual along one segment, by summing the weighted residual twice.
#pragma once

#include <algorithm>
#include <cmath>

#include "segment.hpp"

namespace sigdec {

struct DualWalk {
  Samples data;
  Index left;  // the row at which the line has `level`, and the walk starts
  double level;
  double slope;
  double dual;
  double step;
  double worst;     // the size to beat
  Index found = 0;  // the row that has it, times the sign there

  Index worst_before(Index right) {
    for (Index begin = left + 1; begin < right; begin += stride) {
      const Index end = std::min(begin + stride, right);
      if (end - begin < stride || !leap(begin)) walk(begin, end);
    }
    return found;
  }

 private:
  static constexpr int stride = 64;

  double line(Index t) const { return level + slope * static_cast<double>(t - left); }

  // Crosses a stride with vector sums, unless the dual could turn there at a new worst.
  bool leap(Index begin) {
    const double* w = &data.w[begin];
    const double* v = &data.v[begin];
    const double first = line(begin);
    double sum = 0, summed_twice = 0, sway = 0;
#pragma omp simd reduction(+ : sum, summed_twice, sway)
    for (int i = 0; i < stride; ++i) {
      const double pull = w[i] * ((v[i] - data.origin) - (first + slope * i));
      sum += pull;
      summed_twice += (stride - 1 - i) * pull;
      sway += std::abs(pull);
    }
    const double arrival = dual + (stride * step + summed_twice);
    const double bound = std::max(std::abs(dual), std::abs(arrival)) + stride * sway / 4;
    if (std::abs(step) <= sway && bound > worst) return false;
    dual = arrival;
    step += sum;
    return true;
  }

  void walk(Index begin, Index end) {
    for (Index t = begin; t < end; ++t) {
      dual += step;
      step += data.w[t] * (data.value(t) - line(t));
      if (std::abs(dual) > worst && data.w[t] > 0) [[unlikely]] {
        worst = std::abs(dual);
        found = dual > 0 ? t : -t;
      }
    }
  }
};

}  // namespace sigdec
