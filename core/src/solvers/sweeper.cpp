#include "solvers/sweeper.hpp"

#include <algorithm>
#include <sigdec/numerics/vectorized.hpp>

namespace sigdec {

Sweeper::Sweeper(std::vector<Term*> terms, View target, View mask, double eta)
    : terms_(std::move(terms)),
      target_(target),
      mask_(mask),
      eta_(eta),
      residual_(Signal::unfilled(mask.shape())) {
  for (const Term* term : terms_) {
    tied_inputs_.push_back(term->tie().ties_nothing() ? Signal() : Signal(term->shape()));
  }
}

// residual_ comes in with term k at `before` (absent for the first), and leaves with it at `after`.
void Sweeper::update(std::size_t k, View before, MutableView after) {
  Term& term = *terms_[k];
  const MutableView e = residual_;
  const View mask = mask_;
  if (term.tie().ties_nothing()) {
    for_each_index(before.size(), [=](Index i) { e[i] += before[i]; });
    term.mprox(e, after, eta_);
    for_each_index(e.size(), [=](Index i) { e[i] = mask[i] * (e[i] - after[i]); });
    return;
  }
  const MutableView v = tied_inputs_[k];
  term.average(e, v);
  for_each_index(before.size(), [=](Index i) { v[i] += before[i]; });
  term.mprox(v, after, eta_);
  for_each_index(v.size(), [=](Index i) { v[i] = after[i]; });
  for_each_index(before.size(), [=](Index i) { v[i] -= before[i]; });
  const View change = spread(term, v, spare_);
  for_each_index(e.size(), [=](Index i) { e[i] -= mask[i] * change[i]; });
}

// g[k] is the residual just after step k, so g[k] - e is the sum of the later terms' moves.
double Sweeper::squared_mismatch(const std::vector<Signal>& from, const std::vector<Signal>& to) {
  if (terms_.size() > 1 && moved_.size() == 0) moved_ = Signal(mask_.shape());
  double total = 0;
  for (std::size_t k = terms_.size() - 1; k > 0; --k) {
    const bool tied = !terms_[k]->tie().ties_nothing();
    const View after = tied ? spread(*terms_[k], tied_inputs_[k], spare_) : to[k].view();
    const View before = tied ? after : from[k].view();
    const double keep_before = tied ? 0 : 1;  // a tied term has left its move in its input
    const double keep_moved = k + 1 == terms_.size() ? 0 : 1;
    total += sum_over(mask_.size(), [=, mask = mask_, moved = moved_.view()](Index i) {
      moved[i] = keep_moved * moved[i] + mask[i] * (after[i] - keep_before * before[i]);
      return moved[i] * moved[i];
    });
  }
  return total;
}

void Sweeper::sweep(const std::vector<Signal>& from, Iterate& to) {
  const MutableView e = residual_;
  View rest = target_;
  for (std::size_t k = 1; k < terms_.size(); ++k) {
    const View x = spread(*terms_[k], from[k], spare_);
    for_each_index(e.size(), [=, mask = mask_](Index i) { e[i] = rest[i] - mask[i] * x[i]; });
    rest = e;
  }
  if (terms_.size() == 1) std::ranges::copy(target_, e.begin());

  double losses = 0;
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    update(k, k == 0 ? View() : from[k].view(), to.z[k]);
    to.losses[k] = terms_[k]->loss_of_answer(to.z[k]);
    losses += terms_[k]->weight * to.losses[k];
  }
  const double squares = squared_norm(e);
  to.quality = {.objective = eta_ * squares + losses,
                .mismatch = eta_ * std::sqrt(squared_mismatch(from, to.z)),
                .gradient = eta_ * std::sqrt(squares)};
}

}  // namespace sigdec
