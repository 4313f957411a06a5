#include <fmt/format.h>

#include <algorithm>
#include <sigdec/core/tie.hpp>
#include <sigdec/error.hpp>
#include <sigdec/numerics/vectorized.hpp>

namespace sigdec {
namespace {

// Calls visit(full_row, reduced_row, count) for each block; without blocks, for each period.
template <class Visit>
void for_each_run(Index full_rows, Index reduced_rows, Index block, const Visit& visit) {
  const Index run = block > 1 ? block : reduced_rows;
  Index reduced_row = 0;
  for (Index row = 0; row < full_rows; row += run) {
    visit(row, reduced_row, std::min(run, full_rows - row));
    if (block > 1 && ++reduced_row == reduced_rows) reduced_row = 0;
  }
}

}  // namespace

Tie::Tie(Shape full, Index block, Index repeat, bool common)
    : full_(full), block_(block), repeats_(repeat > 0) {
  if (block > std::max<Index>(full.rows, 1)) {
    throw InputError(fmt::format("\"block\" is {} rows, and the signal has only {}; shorten it",
                                 block, full.rows));
  }
  const Index blocks = (full.rows + block - 1) / block;
  if (repeat > blocks) {
    throw InputError(fmt::format("\"repeat\" is {} {}, and the signal has only {}; shorten it",
                                 repeat, block == 1 ? "rows" : "blocks", blocks));
  }
  reduced_ = {repeats_ ? repeat : blocks, common ? 1 : full.columns};
}

void Tie::sum(View x, MutableView z) const {
  std::ranges::fill(z, 0.0);
  vectorized([&] {
    for (Index column = 0; column < full_.columns; ++column) {
      for_each_run(full_.rows, reduced_.rows, block_, [&](Index row, Index tied, Index count) {
        const double* from = &x(row, column);
        double* to = &z(tied, column_of(column));
        if (block_ > 1) {
          double total = 0;
#pragma omp simd reduction(+ : total)
          for (Index i = 0; i < count; ++i) total += from[i];
          *to += total;
        } else {
          for (Index i = 0; i < count; ++i) to[i] += from[i];
        }
      });
    }
  });
}

void Tie::spread(View z, MutableView x) const {
  vectorized([&] {
    for (Index column = 0; column < full_.columns; ++column) {
      for_each_run(full_.rows, reduced_.rows, block_, [&](Index row, Index tied, Index count) {
        const double* from = &z(tied, column_of(column));
        if (block_ > 1) {
          std::fill_n(&x(row, column), count, *from);
        } else {
          std::copy_n(from, count, &x(row, column));
        }
      });
    }
  });
}

}  // namespace sigdec
