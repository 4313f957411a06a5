// Minimises Σ |D²x| + Σ w (x - v)² on one column, exactly, by an active set of knots.
//
// With the knots and the signs of their bends fixed, the best x solves a tridiagonal system. It is
// optimal if every knot bends its own way, and the dual u stays within ±1, where D²u = 2w (v - x)
// and u is the sign at each knot. Each pass adds every segment's worst violator as a knot, and then
// drops knots until all bend their own way.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <sigdec/numerics/gaps.hpp>
#include <sigdec/numerics/work_array.hpp>
#include <vector>

#include "knots.hpp"

namespace sigdec {

class KnotSearch {
 public:
  explicit KnotSearch(Shape shape)
      : knots_(shape.rows), rows_(shape.rows), remembered_(shape.size()), counts_(shape.columns) {}

  // The remembered knots must lie on known entries, so new weights need this.
  void forget() { std::fill(counts_.begin(), counts_.end(), 0); }

  // Starts from the column's last knots. The first and the last weight may be infinite.
  void solve(View w, View v, MutableView x, Index column) {
    const KnownRange known(w);
    if (known.size() < 2) {
      std::fill(x.begin(), x.end(), known.empty() ? 0 : v[known.begin]);
      return;
    }
    Index* signed_rows = &remembered_[column * rows_];
    knots_.start({w, v, v[known.begin]}, known, {signed_rows, signed_rows + counts_[column]});
    search();
    counts_[column] = knots_.save(signed_rows);
    knots_.draw(x);
  }

 private:
  // Dropping many knots at once is fast, but may cycle. Dropping one at a time lowers the objective
  // in every pass, so a set of knots that returns then differs from the optimum only by rounding.
  void search() {
    constexpr Index most_bold_passes = 100;
    settle(Dropping::many);
    if (!improve(Dropping::many, most_bold_passes)) {
      improve(Dropping::one, std::numeric_limits<Index>::max());
    }
  }

  // False if it meets a set of knots again (found by Brent's method), or runs out of passes.
  bool improve(Dropping dropping, Index most_passes) {
    std::uint64_t checkpoint = knots_.fingerprint();
    for (Index pass = 1; pass <= most_passes; ++pass) {
      if (!knots_.add_violators()) return true;
      settle(dropping);
      const std::uint64_t fingerprint = knots_.fingerprint();
      if (fingerprint == checkpoint) break;
      if (std::has_single_bit(static_cast<std::uint64_t>(pass))) checkpoint = fingerprint;
    }
    return false;
  }

  void settle(Dropping dropping) {
    do {
      knots_.fit();
    } while (knots_.drop_wrong_bends(dropping));
  }

  Knots knots_;
  Index rows_;
  WorkArray<Index> remembered_;  // per column, the rows of its knots times their signs
  std::vector<Index> counts_;
};

}  // namespace sigdec
