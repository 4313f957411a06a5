// Anderson acceleration of z ← z + step(z), for a map that never lengthens its steps.
#pragma once

#include <array>
#include <cmath>
#include <sigdec/numerics/vectorized.hpp>
#include <vector>

namespace sigdec {

class Mixer {
 public:
  explicit Mixer(Index size) : size_(size) {}

  void forget() { held_ = -1; }

  // Moves z, where `step` was found, to the next point to try.
  void advance(std::vector<double>& z, const std::vector<double>& step) {
    const double squares = dot(step, step);
    if (held_ > 0 && squares > last_squares_) {  // the mix was worse than the plain step
      z = last_result_;
      return forget();
    }
    add_multiple(1, step, z);
    if (held_ < 0 || held_ == memory) {
      held_ = 0;
    } else {
      learn(z, step);
    }
    last_result_ = z;
    last_step_ = step;
    last_squares_ = squares;
    for (int k = 0; k < held_; ++k) add_multiple(-dot(steps_[k], step), results_[k], z);
  }

 private:
  using Vector = std::vector<double>;
  static constexpr int memory = 8;

  double dot(const Vector& a, const Vector& b) const {
    return sum_over(size_, [a = a.data(), b = b.data()](Index i) { return a[i] * b[i]; });
  }
  void add_multiple(double multiple, const Vector& from, Vector& to) const {
    for_each_index(size_, [multiple, from = from.data(), to = to.data()](Index i) {
      to[i] += multiple * from[i];
    });
  }

  // The changes of the step are kept orthonormal, and those of the result follow them.
  void learn(const Vector& result, const Vector& step) {
    Vector& step_change = steps_[held_] = step;
    Vector& result_change = results_[held_] = result;
    add_multiple(-1, last_step_, step_change);
    add_multiple(-1, last_result_, result_change);
    for (int k = 0; k < held_; ++k) {
      const double along = dot(steps_[k], step_change);
      add_multiple(-along, steps_[k], step_change);
      add_multiple(-along, results_[k], result_change);
    }
    const double length = std::sqrt(dot(step_change, step_change));
    if (length <= 1e-6 * std::sqrt(last_squares_)) {
      held_ = 0;  // what is held spans the new change, and would grow stale
      return;
    }
    for (double& value : step_change) value /= length;
    for (double& value : result_change) value /= length;
    ++held_;
  }

  Index size_;
  int held_ = -1;
  std::array<Vector, memory> steps_, results_;
  Vector last_step_, last_result_;
  double last_squares_ = 0;
};

}  // namespace sigdec
