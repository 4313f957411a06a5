// The values of array parameters.
#pragma once

#include <string>
#include <vector>

#include "view.hpp"

namespace sigdec {

// A number is 1 x 1 and a list is n x 1.
struct Array {
  int rank = 2;  // as the user wrote it: 0 a number, 1 a list, 2 a table
  Shape shape;
  std::vector<double> values;            // by columns
  std::vector<std::string> labels = {};  // one per column, or none

  View view() const { return {values.data(), shape}; }
  double operator()(Index row, Index column) const { return view()(row, column); }
};

// Column j holds the values from column_starts[j] up to column_starts[j + 1], in rising rows.
struct SparseArray {
  Shape shape;
  std::vector<double> values;
  std::vector<Index> row_indices;
  std::vector<Index> column_starts;
  std::vector<std::string> labels = {};
};

}  // namespace sigdec
