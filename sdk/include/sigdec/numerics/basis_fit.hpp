// Fits one column by a few functions of time: minimises Σ w (Bz - v)² + Σ ridge z².
// B is made a block of rows at a time and never stored, so memory does not grow with the rows.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "../structure.hpp"
#include "tolerance.hpp"
#include "vectorized.hpp"

namespace sigdec {

class TimeBasis {
 public:
  static constexpr Index block_rows = 256;

  virtual ~TimeBasis() = default;
  virtual Index size() const = 0;
  // Writes the rows of B from `start` on, at most block_rows of them.
  virtual void fill(Index start, MutableView block) const = 0;

  // Calls visit(start, block) down the rows.
  template <class Visit>
  void for_each_block(Index rows, std::vector<double>& scratch, const Visit& visit) const {
    scratch.resize(std::min(rows, block_rows) * size());
    for (Index start = 0; start < rows; start += block_rows) {
      const MutableView block(scratch.data(), {std::min(block_rows, rows - start), size()});
      fill(start, block);
      visit(start, block);
    }
  }

  // x = Bz for each column, whose z follow each other.
  void add_to(const Structure& structure, Shape shape) const {
    structure.set_variables(size() * shape.columns);
    std::vector<double> scratch;
    for (Index c = 0; c < shape.columns; ++c) {
      for_each_block(shape.rows, scratch, [&](Index start, View block) {
        for (Index i = 0; i < block.rows(); ++i) {
          for (Index j = 0; j < size(); ++j) {
            structure.add_basis(start + i + c * shape.rows, j + c * size(), block(i, j));
          }
        }
      });
    }
  }
};

class BasisFit {
 public:
  // An empty `w` means weights of 1, and an empty `ridge` none. `w` must outlive the fit.
  BasisFit(std::shared_ptr<const TimeBasis> basis, Index rows, View w = {},
           std::span<const double> ridge = {})
      : basis_(std::move(basis)),
        rows_(rows),
        size_(basis_->size()),
        w_(w),
        factor_(size_ * size_),
        z_(size_),
        line_(std::min(rows, TimeBasis::block_rows)) {
    for (Index j = 0; j < std::ssize(ridge); ++j) factor(j, j) = std::sqrt(ridge[j]);
    basis_->for_each_block(rows_, block_, [this](Index start, MutableView block) {
      for (Index i = 0; i < block.rows(); ++i) line_[i] = std::sqrt(weight(start + i));
      for (Index j = 0; j < size_; ++j) {
        for_each_index(block.rows(), [column = &block(0, j), roots = line_.data()](Index i) {
          column[i] *= roots[i];
        });
      }
      for (Index j = 0; j < size_; ++j) reflect(block, j);
    });
  }

  // Finds and returns z.
  std::span<const double> fit(View v) {
    std::fill(z_.begin(), z_.end(), 0.0);
    basis_->for_each_block(rows_, block_, [&](Index start, View block) {
      for (Index i = 0; i < block.rows(); ++i) line_[i] = weight(start + i) * v[start + i];
      for (Index j = 0; j < size_; ++j) z_[j] += dot(block.rows(), &block(0, j), line_.data());
    });
    for (Index j = 0; j < size_; ++j) {
      z_[j] = factor(j, j) != 0 ? z_[j] / factor(j, j) : 0;
      for (Index k = j + 1; k < size_; ++k) z_[k] -= factor(j, k) * z_[j];
    }
    for (Index j = size_ - 1; j >= 0; --j) {
      for (Index k = j + 1; k < size_; ++k) z_[j] -= factor(j, k) * z_[k];
      z_[j] = factor(j, j) != 0 ? z_[j] / factor(j, j) : 0;
    }
    return z_;
  }

  // x = Bz, for the z of the last fit.
  void draw(MutableView x) {
    basis_->for_each_block(rows_, block_,
                           [&](Index start, View block) { combine(block, &x[start]); });
  }

  // 0 if x is that Bz up to rounding, else infinity.
  double span_loss(View x) {
    double violation = 0;
    basis_->for_each_block(rows_, block_, [&](Index start, View block) {
      combine(block, line_.data());
      const auto miss = [=, line = line_.data()](Index i) {
        return std::abs(x[start + i] - line[i]);
      };
      violation = std::max(violation, max_over(block.rows(), miss));
    });
    return constraint_loss(violation, magnitude(x));
  }

 private:
  static double dot(Index count, const double* a, const double* b) {
    return sum_over(count, [=](Index i) { return a[i] * b[i]; });
  }
  static void add_multiple(Index count, double multiple, const double* from, double* to) {
    for_each_index(count, [=](Index i) { to[i] += multiple * from[i]; });
  }

  double weight(Index row) const { return w_.size() > 0 ? w_[row] : 1; }
  double& factor(Index row, Index column) { return factor_[row * size_ + column]; }

  void combine(View block, double* sum) const {
    std::fill_n(sum, block.rows(), 0.0);
    for (Index j = 0; j < size_; ++j) add_multiple(block.rows(), z_[j], &block(0, j), sum);
  }

  // A Householder reflection moves column j of the block into the factor.
  void reflect(MutableView block, Index j) {
    const double* column = &block(0, j);
    const double squares = dot(block.rows(), column, column);
    if (squares == 0) return;
    const double norm = std::sqrt(factor(j, j) * factor(j, j) + squares);
    const double head = factor(j, j) + norm;
    for (Index k = j + 1; k < size_; ++k) {
      const double along =
          (head * factor(j, k) + dot(block.rows(), column, &block(0, k))) / (head * norm);
      factor(j, k) = along * head - factor(j, k);
      add_multiple(block.rows(), -along, column, &block(0, k));
    }
    factor(j, j) = norm;
  }

  std::shared_ptr<const TimeBasis> basis_;
  Index rows_;
  Index size_;
  View w_;
  std::vector<double> factor_;  // the triangle R, with RᵀR = BᵀWB + ridge
  std::vector<double> z_;
  std::vector<double> line_;  // a number per row of a block
  std::vector<double> block_;
};

}  // namespace sigdec
