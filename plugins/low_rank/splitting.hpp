// Minimises ‖X‖_* + Σ w (X - V)² by Douglas-Rachford splitting. From a point Z it takes
//   X = Z with its singular values less 1/ρ,   U = ρ (Z - X),
//   Y = the minimiser of Σ w (Y - V)² + ρ/2 ‖Y - (2X - Z)‖²,   and then Z + Y - X.
// U is a subgradient of the norm at X, and U + ρ (Y - X) = 2w (V - Y). So Y = X is optimality.
#pragma once

#include <sigdec/error.hpp>
#include <utility>

#include "mixer.hpp"
#include "singular_values.hpp"

namespace sigdec {

class Splitting {
 public:
  explicit Splitting(Shape shape)
      : shape_(shape),
        singular_values_(shape),
        mixer_(shape.size()),
        z_(shape.size()),
        step_(shape.size()) {}

  // The next solve starts afresh, instead of from the last answer.
  void forget() { rho_ = 0; }

  void solve(View w, View v, MutableView x) {
    const auto [lightest, heaviest] = std::ranges::minmax(w);
    for (Index i = 0; i < x.size(); ++i) x[i] = w[i] > 0 ? v[i] : 0;
    if (magnitude(x) == 0) return;
    if (lightest == heaviest) {
      singular_values_.compute(x);
      singular_values_.shrink(0.5 / heaviest, x);
      return;
    }
    if (rho_ == 0) start(x, heaviest);
    iterate(w, v, x);
  }

 private:
  struct Progress {
    double signal = 0;      // ‖X‖
    double multiplier = 0;  // ‖U‖
    double step = 0;        // ‖Y - X‖
  };

  void start(View known, double heaviest) {
    std::ranges::copy(known, z_.begin());
    double sum = 0;
    double squares = 0;
    for (const double value : singular_values_.compute(known)) {
      sum += value;
      squares += value * value;
    }
    rho_ = std::min(2 * heaviest, 2 * sum / squares);
  }

  // ρ ‖Y - X‖ is how far 2w (V - Y) may lie outside the dual ball, so it bounds the relative gap.
  void iterate(View w, View v, MutableView x) {
    constexpr double accuracy = 1e-11;
    constexpr int most_iterations = 20'000;
    mixer_.forget();
    last_x_.clear();
    leeway_ = 10;
    double error = infinity;
    for (int iteration = 1, next_tuning = 10; iteration <= most_iterations; ++iteration) {
      const Progress progress = find_step(w, v, x);
      const double size = progress.signal + progress.multiplier / rho_;
      error = std::max(progress.step / size, rho_ * progress.step);
      if (error <= accuracy || progress.step <= 16 * epsilon * size) return;
      if (iteration == next_tuning) {
        next_tuning += 10 + iteration / 4;
        if (tune(x)) continue;
      }
      mixer_.advance(z_, step_);
    }
    if (error <= 1e-7) return;
    throw InputError("its iteration does not converge with these gaps; raise its weight");
  }

  Progress find_step(View w, View v, MutableView x) {
    singular_values_.compute({z_.data(), shape_});
    singular_values_.shrink(1 / rho_, x);
    Progress sums;
    for (Index i = 0; i < x.size(); ++i) {
      const double u = rho_ * (z_[i] - x[i]);
      step_[i] = (2 * w[i] * (v[i] - x[i]) - u) / (2 * w[i] + rho_);
      sums.signal += x[i] * x[i];
      sums.multiplier += u * u;
      sums.step += step_[i] * step_[i];
    }
    return {std::sqrt(sums.signal), std::sqrt(sums.multiplier), std::sqrt(sums.step)};
  }

  // The best ρ lets X and U/ρ move about equally. True when it changes.
  bool tune(View x) {
    double signal_move = 0;
    double multiplier_move = 0;
    const bool can_compare = !last_x_.empty();
    last_x_.resize(z_.size());
    last_u_.resize(z_.size());
    for (Index i = 0; i < x.size(); ++i) {
      const double u = rho_ * (z_[i] - x[i]);
      signal_move += std::pow(x[i] - std::exchange(last_x_[i], x[i]), 2);
      multiplier_move += std::pow(u - std::exchange(last_u_[i], u), 2);
    }
    const double factor =
        std::clamp(std::sqrt(multiplier_move / signal_move) / rho_, 1 / leeway_, leeway_);
    if (!can_compare || !(factor < 0.5 || factor > 2)) return false;
    if ((factor > 1) != (last_factor_ > 1)) leeway_ = std::pow(leeway_, 0.85);
    last_factor_ = factor;
    rho_ *= factor;
    for (Index i = 0; i < x.size(); ++i) z_[i] = x[i] + last_u_[i] / rho_;
    mixer_.forget();
    return true;
  }

  Shape shape_;
  SingularValues singular_values_;
  Mixer mixer_;
  double rho_ = 0;
  double leeway_ = 1;  // of one tuning; it narrows at each reversal, so that ρ comes to rest
  double last_factor_ = 1;
  std::vector<double> z_, step_;
  std::vector<double> last_x_, last_u_;  // at the last tuning
};

}  // namespace sigdec
