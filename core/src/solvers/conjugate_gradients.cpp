// When every loss is quadratic, mprox is affine, S[k] v + c[k], and the optimum solves
//   inverse(S[k]) x[k] + sum of the other x = y + const,
// which is symmetric and positive. Conjugate gradients solve it, preconditioned by a sweep down
// the terms and back. A plain sweep before and after each round keeps the result honest.
#include <algorithm>
#include <sigdec/numerics/vectorized.hpp>

#include "solvers/methods.hpp"

namespace sigdec {
namespace {

using Signals = std::vector<Signal>;

// a = keep * a + factor * b
void blend(double keep, MutableView a, double factor, View b) {
  for_each_index(a.size(), [=](Index i) { a[i] = keep * a[i] + factor * b[i]; });
}

// The last term is always at its optimum given the others, so its residual is 0 and is not stored.
class ConjugateGradients {
 public:
  explicit ConjugateGradients(const System& system)
      : terms_(system.terms),
        last_(terms_.size() - 1),
        mask_(system.data.mask),
        residual_(zero_iterate(terms_).z),
        solved_(residual_),
        image_(residual_),
        direction_(residual_),
        direction_image_(residual_),
        offsets_(residual_),
        others_(mask_.shape()) {
    for (std::size_t k = 0; k <= last_; ++k) {
      terms_[k]->mprox(residual_[k], offsets_[k], 1);
      if (squared_norm(offsets_[k]) == 0) offsets_[k] = Signal();
    }
  }

  // After a sweep from `before` to `after`, a term's residual is minus the later terms' moves.
  void restart(const Signals& before, const Signals& after) {
    std::ranges::fill(others_, 0.0);
    for (std::size_t k = last_; k > 0; --k) {
      solved_[k] = before[k];
      blend(1, solved_[k], -1, after[k]);
      add_to_others(k, 1);
      terms_[k - 1]->average(others_, residual_[k - 1]);
    }
    product_ = 0;
  }

  // The mismatch that a sweep would now show, roughly.
  double mismatch() const { return std::sqrt(std::max(product_, 0.0)); }

  // Returns how much the objective fell; 0 when rounding allows no further step.
  double step(Signals& z) {
    precondition();
    const double product = dot(residual_, solved_);
    const double keep = product_ > 0 ? product / product_ : 0;
    product_ = product;
    for (std::size_t k = 0; k < last_; ++k) {
      blend(keep, direction_[k], 1, solved_[k]);
      blend(keep, direction_image_[k], 1, image_[k]);
    }
    blend(keep, direction_[last_], 1, solved_[last_]);
    const double curvature = dot(direction_, direction_image_);
    if (!(product > 0 && curvature > 0)) return 0;
    const double length = product / curvature;
    for (std::size_t k = 0; k <= last_; ++k) {
      blend(1, z[k], length, direction_[k]);
      if (k < last_) blend(1, residual_[k], -length, direction_image_[k]);
    }
    return length * product;
  }

 private:
  double dot(const Signals& a, const Signals& b) const {
    double sum = 0;
    for (std::size_t k = 0; k < last_; ++k) {
      sum += sum_over(a[k].size(), [x = a[k].view(), y = b[k].view(), n = terms_[k]->counts()](
                                       Index i) { return n[i] * x[i] * y[i]; });
    }
    return sum;
  }

  void add_to_others(std::size_t k, double factor) {
    for_each_index(mask_.size(),
                   [=, x = spread(*terms_[k], solved_[k], spare_), mask = mask_,
                    sum = others_.view()](Index i) { sum[i] += factor * mask[i] * x[i]; });
  }

  // solved[k] = S[k] (residual[k] - the others), with that argument left in image[k].
  void solve_term(std::size_t k) {
    terms_[k]->average(others_, image_[k]);
    blend(-1, image_[k], 1, residual_[k]);
    terms_[k]->mprox(image_[k], solved_[k], 1);
    if (offsets_[k].size() > 0) blend(1, solved_[k], -1, offsets_[k]);
  }

  // solved = the preconditioned residual, and image = the system's matrix times it.
  void precondition() {
    std::ranges::fill(others_, 0.0);
    for (std::size_t k = last_; k-- > 0;) {
      solve_term(k);
      add_to_others(k, 1);
    }
    for (std::size_t k = 1; k <= last_; ++k) {
      if (k < last_) add_to_others(k, -1);
      solve_term(k);
      add_to_others(k, 1);
    }
    for (std::size_t k = 0; k < last_; ++k) {
      blend(1, image_[k], -1, solved_[k]);
      if (terms_[k]->tie().ties_nothing()) {
        blend(1, image_[k], 1, others_);
      } else {
        tied_sum_.resize(image_[k].size());
        const MutableView sum(tied_sum_.data(), image_[k].shape());
        terms_[k]->average(others_, sum);
        blend(1, image_[k], 1, sum);
      }
    }
  }

  const std::vector<Term*>& terms_;
  std::size_t last_;
  View mask_;
  Signals residual_, solved_, image_, direction_, direction_image_, offsets_;
  Signal others_;  // the masked sum of `solved` over the terms visited
  Signal spare_;
  std::vector<double> tied_sum_;
  double product_ = 0;
};

}  // namespace

Outcome run_conjugate_gradients(Context& context, Iterate& point, Index iterations) {
  constexpr const char* method = "conjugate_gradients";
  // Residuals are updated, not recomputed, so one round is trusted for this many digits only.
  constexpr double reach_of_a_round = 1e-7;
  const System& system = context.system;
  const Index last_iteration = context.tracker.iterations() + iterations;
  Sweeper sweeper(system.terms, system.data.y, system.data.mask);
  std::optional<ConjugateGradients> solver;
  Iterate before = point;
  for (Index idle_rounds = 0;;) {
    const Quality last_round = point.quality;
    sweeper.sweep(before.z, point);
    if (const auto outcome = context.judge(method, point)) return *outcome;
    if (context.tracker.iterations() >= last_iteration) return Outcome::unfinished;
    if (solver && point.quality.mismatch > last_round.mismatch / 2 && ++idle_rounds == 3) {
      return Outcome::stalled;
    }

    if (!solver) solver.emplace(system);
    solver->restart(before.z, point.z);
    before = point;
    const double first_mismatch = point.quality.mismatch;
    while (context.tracker.iterations() + 1 < last_iteration) {
      const double fall = solver->step(before.z);
      before.quality.objective -= fall;
      before.quality.mismatch = solver->mismatch();
      const double goal =
          std::max(context.rule.allowed_mismatch(before), reach_of_a_round * first_mismatch);
      if (!context.tracker.record(method, before.quality.objective,
                                  context.rule.optimality_residual(before.quality)) ||
          fall == 0 || before.quality.mismatch <= goal) {
        break;
      }
    }
  }
}

}  // namespace sigdec
