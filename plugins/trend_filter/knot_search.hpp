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
      : knots_(shape.rows),
        rows_(shape.rows),
        remembered_(shape.size()),
        counts_(shape.columns, unsolved) {}

  // The remembered knots must lie on known entries, so new weights need this.
  void forget() { std::fill(counts_.begin(), counts_.end(), unsolved); }

  // Starts from the column's last knots. The first and the last weight may be infinite.
  void solve(View w, View v, MutableView x, Index column) {
    const KnownRange known(w);
    if (known.size() < 2) {
      std::fill(x.begin(), x.end(), known.empty() ? 0 : v[known.begin]);
      return;
    }
    const Samples data{w, v, v[known.begin]};
    Index* signed_rows = &remembered_[column * rows_];
    if (counts_[column] == unsolved) counts_[column] = guess(data, known, signed_rows);
    knots_.start(data, known, {signed_rows, signed_rows + counts_[column]});
    search();
    counts_[column] = knots_.save(signed_rows);
    knots_.draw(x);
  }

 private:
  static constexpr Index unsolved = -1;

  // Where knots are dense, stretches solved on their own, in the cache, find nearly all of them.
  Index guess(const Samples& data, KnownRange known, Index* signed_rows) {
    constexpr Index stretch_rows = 1024;
    Index count = 0;
    if (known.size() < 4 * stretch_rows) return count;
    for (Index begin = known.begin; begin < known.end; begin += stretch_rows) {
      const KnownRange stretch(data.w, begin, std::min(begin + stretch_rows, known.end));
      if (stretch.size() < 2) continue;
      knots_.start(data, stretch, {});
      search();
      count += knots_.save(signed_rows + count);
    }
    return count;
  }

  // With all knots in one group, every pass lowers the objective, so knots that come back differ
  // from the optimum only by rounding. But that takes a fit for each knot dropped. Distant knots
  // hardly affect each other, so many are split into groups, which grow if the search cycles.
  void search() {
    Index least_group = 8;
    settle(least_group);
    while (!improve(least_group) && least_group < knots_.rows()) least_group *= 4;
  }

  // False if it meets a set of knots again, which Brent's method detects.
  bool improve(Index least_group) {
    std::uint64_t checkpoint = knots_.fingerprint();
    for (std::uint64_t pass = 1; knots_.add_violators(); ++pass) {
      settle(least_group);
      const std::uint64_t fingerprint = knots_.fingerprint();
      if (fingerprint == checkpoint) return false;
      if (std::has_single_bit(pass)) checkpoint = fingerprint;
    }
    return true;
  }

  // Larger groups save passes over the rows, and smaller ones save fits of the knots.
  void settle(Index least_group) {
    const Index group = std::max(least_group, knots_.rows() / knots_.size() / 8);
    do {
      knots_.fit();
    } while (knots_.drop_wrong_bends(group));
  }

  Knots knots_;
  Index rows_;
  WorkArray<Index> remembered_;  // per column, the rows of its knots times their signs
  std::vector<Index> counts_;
};

}  // namespace sigdec
