// What the losses on single entries share.
#pragma once

#include <cmath>

#include "../findings.hpp"
#include "../structure.hpp"
#include "tolerance.hpp"
#include "vectorized.hpp"

namespace sigdec {

// std::clamp by value, which vectorises.
inline double clip(double value, double low, double high) {
  const double raised = value > low ? value : low;
  return raised < high ? raised : high;
}

// The mprox of max(low x, high x), for slopes low < 0 < high.
inline void shrink(View w, View v, MutableView x, double low, double high) {
  for_each_index(x.size(), [=](Index i) {
    const double reach = 0.5 / w[i];  // infinite at a gap, which makes x 0
    x[i] = v[i] - clip(v[i], low * reach, high * reach);
  });
}

inline void add_entry_rows(const Structure& structure, const Penalty& penalty, Shape shape) {
  for (Index i = 0; i < shape.size(); ++i) structure.add_row(penalty, {i}, {1});
}

// Reports the entries beyond `threshold`, noise apart.
inline void report_outliers(View x, const Findings& findings, double threshold = 0) {
  const double least = threshold + negligible_share * magnitude(x);
  for (Index column = 0; column < x.columns(); ++column) {
    for (Index row = 0; row < x.rows(); ++row) {
      if (std::abs(x(row, column)) > least) findings.outlier(row, column, x(row, column));
    }
  }
}

}  // namespace sigdec
