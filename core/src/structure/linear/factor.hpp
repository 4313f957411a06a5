// LDLᵀ of the augmented system [δ Aᵀ; A -diag(d)], without pivoting, in doubles or Wide numbers.
// δ and a floor under d keep every pivot clear of rounding; refinement takes their effect out.
#pragma once

#include <algorithm>

#include "layout.hpp"
#include "wide.hpp"

namespace sigdec::structure {

template <class Real>
class Factor {
 public:
  explicit Factor(const Layout& layout)
      : layout_(layout),
        stiffness_(layout.rows.size()),
        below_(layout.columns.items.size()),
        pivots_(layout.nodes()),
        inverse_pivots_(layout.nodes()),
        work_(layout.nodes()) {}

  // An infinite d leaves its row out. `row_sizes` are the rows' 2-norms, squared, and `typical`
  // is the 1/d of the rows that fit the data, which must not drown in the rounding of the others.
  void compute(const Vector& d, const Vector& row_sizes, double typical) {
    const double floor = 1e5 * precision<Real> / typical;
    for (Index row = 0; row < std::ssize(d); ++row) {
      stiffness_[row] = 1 / std::max(d[row], floor * row_sizes[row]);
    }
    const double least_delta = 1e4 * precision<Real> * typical;
    for (Index node = 0; node < layout_.variables; ++node) {
      add_short_rows(node);
      const double delta = 8 * precision<Real> * static_cast<double>(work_[node]) + least_delta;
      eliminate(node, delta);
    }
    for (const Slot row : layout_.long_rows) {
      eliminate(layout_.row_node[row], -1 / std::max(stiffness_[row], 1e-250));
    }
  }

  // Solves Aᵀ du = -g and A dz - d du = rhs. `dz` has an entry per node, and g per variable.
  void solve(const std::vector<Real>& g, const Vector& rhs, std::vector<Real>& dz,
             std::vector<Real>& du) const {
    const SparseRows& a = layout_.rows;
    for (Index node = 0; node < layout_.variables; ++node) dz[node] = -g[node];
    for (Index row = 0; row < a.size(); ++row) {
      if (layout_.row_node[row] >= 0) {
        dz[layout_.row_node[row]] = rhs[row];
      } else {
        add_multiple(a, a.values, a.starts[row], row, Real(rhs[row]) * stiffness_[row], dz);
      }
    }
    substitute(dz);
    for (Index row = 0; row < a.size(); ++row) {
      du[row] = (product(a, a.values, row, dz) - rhs[row]) * stiffness_[row];
    }
    for (const Slot row : layout_.long_rows) {
      du[row] = stiffness_[row] == 0 ? Real(0) : dz[layout_.row_node[row]];
    }
  }

  // target += factor * (the entries of a list from `place` on)
  template <class Value>
  static void add_multiple(const Lists& lists, const std::vector<Value>& values, Slot place,
                           Index list, Real factor, std::vector<Real>& target) {
    const Slot end = lists.starts[list + 1];
#pragma GCC unroll 1
    for (Slot p = place; p < end; ++p) target[lists.items[p]] += factor * values[p];
  }

  template <class Value>
  static Real product(const Lists& lists, const std::vector<Value>& values, Index list,
                      const std::vector<Real>& x) {
    Real sum = 0;
    for (Slot p = lists.starts[list + 1]; p-- > lists.starts[list];) {
      sum += x[lists.items[p]] * values[p];
    }
    return sum;
  }

 private:
  void add_short_rows(Index node) {
    const SparseRows& a = layout_.rows;
    for (const auto [row, place] : layout_.row_uses[node]) {
      if (layout_.row_node[row] >= 0) {
        work_[layout_.row_node[row]] = a.values[place];
      } else if (stiffness_[row] != 0) {
        add_multiple(a, a.values, place, row, Real(a.values[place]) * stiffness_[row], work_);
      }
    }
  }

  // In exact arithmetic the pivot has the sign of `diagonal`, and at least its size.
  void eliminate(Index node, double diagonal) {
    const Lists& columns = layout_.columns;
    for (const auto [earlier, place] : layout_.column_uses[node]) {
      add_multiple(columns, below_, place, earlier, -(below_[place] * pivots_[earlier]), work_);
    }
    Real pivot = work_[node] + diagonal;
    const double ratio = static_cast<double>(pivot) / diagonal;
    if (ratio < 1) pivot = diagonal * std::max(1.0, -ratio);
    const Real inverse = Real(1) / pivot;
    pivots_[node] = pivot;
    inverse_pivots_[node] = inverse;
    work_[node] = 0;
    for (Slot p = columns.starts[node]; p < columns.starts[node + 1]; ++p) {
      below_[p] = work_[columns.items[p]] * inverse;
      work_[columns.items[p]] = 0;
    }
  }

  void substitute(std::vector<Real>& x) const {
    const Lists& columns = layout_.columns;
    for (Index node = 0; node < columns.size(); ++node) {
      add_multiple(columns, below_, columns.starts[node], node, -x[node], x);
    }
    for (Index node = columns.size(); node-- > 0;) {
      x[node] = x[node] * inverse_pivots_[node] - product(columns, below_, node, x);
    }
  }

  const Layout& layout_;
  Vector stiffness_;         // 1/d
  std::vector<Real> below_;  // L under its unit diagonal
  std::vector<Real> pivots_;
  std::vector<Real> inverse_pivots_;
  std::vector<Real> work_;  // the column in the making; zero between columns
};

}  // namespace sigdec::structure
