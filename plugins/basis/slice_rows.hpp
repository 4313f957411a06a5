// Θ in a structure. Each slice has its own coefficients, and they follow each other.
#pragma once

#include <sigdec/numerics/slices.hpp>
#include <sigdec/numerics/sparse_rows.hpp>
#include <sigdec/structure.hpp>

namespace sigdec {

// slice = Θz
inline void add_slice_basis(const Structure& structure, const SparseArray& theta,
                            const Slices& slices) {
  const std::vector<SparseRow> rows = sparse_rows(theta);
  for (Index slice = 0; slice < slices.count(); ++slice) {
    for (Index i = 0; i < slices.size(); ++i) {
      for (std::size_t p = 0; p < rows[i].values.size(); ++p) {
        structure.add_basis(slices.entry(slice, i),
                            slice * theta.shape.columns + rows[i].columns[p], rows[i].values[p]);
      }
    }
  }
}

// penalty(Θz - slice), where the entries of x are the variables before `first_coefficient`.
inline void add_slice_rows(const Structure& structure, const Penalty& penalty,
                           const SparseArray& theta, const Slices& slices,
                           Index first_coefficient) {
  const std::vector<SparseRow> rows = sparse_rows(theta);
  SparseRow row;
  for (Index slice = 0; slice < slices.count(); ++slice) {
    for (Index i = 0; i < slices.size(); ++i) {
      row = rows[i];
      for (Index& column : row.columns) column += first_coefficient + slice * theta.shape.columns;
      row.add(slices.entry(slice, i), -1);
      structure.add_row(penalty, row.columns, row.values);
    }
  }
}

}  // namespace sigdec
