#include "solvers/system.hpp"

#include <algorithm>
#include <sigdec/numerics/vectorized.hpp>
#include <utility>

namespace sigdec {
namespace {

double column_mean(const Observations& data, Index column) {
  const View y = data.y.view().column(column);
  return sum_over(y.size(), [=](Index i) { return y[i]; }) /
         squared_norm(data.mask.view().column(column));
}

}  // namespace

std::vector<Term*> with_residual_term(const System& system) {
  std::vector<Term*> terms = system.terms;
  if (system.residual != nullptr) terms.push_back(system.residual);
  return terms;
}

Iterate zero_iterate(const std::vector<Term*>& terms) {
  Iterate zero{{}, std::vector<double>(terms.size()), {}};
  for (const Term* term : terms) zero.z.emplace_back(term->shape());
  return zero;
}

View spread(const Term& term, View z, Signal& spare) {
  if (term.tie().ties_nothing()) return z;
  if (spare.size() == 0) spare = Signal::unfilled(term.tie().full());
  term.tie().spread(z, spare);
  return spare;
}

void add_spread(const Term& term, View z, double factor, MutableView to, Signal& spare) {
  const View x = spread(term, z, spare);
  for_each_index(to.size(), [=](Index i) { to[i] += factor * x[i]; });
}

void compute_fit(const System& system, const std::vector<Signal>& z, Signal& fit,
                 Signal& residual) {
  const View y = system.data.y;
  if (fit.size() == 0) fit = Signal::unfilled(y.shape());
  if (residual.size() == 0) residual = Signal::unfilled(y.shape());
  system.terms[0]->tie().spread(z[0], fit);
  for (std::size_t k = 1; k < system.terms.size(); ++k) {
    add_spread(*system.terms[k], z[k], 1, fit, residual);
  }
  for_each_index(y.size(), [=, mask = system.data.mask.view(), f = fit.view(), e = residual.view()](
                               Index i) { e[i] = mask[i] > 0 ? y[i] - f[i] : 0; });
}

double residual_loss(Term* residual, View errors, View mask) {
  if (residual == nullptr) {
    return sum_over(errors.size(), [=](Index i) { return mask[i] * errors[i] * errors[i]; });
  }
  return residual->weight * residual->loss_where_known(errors, mask);
}

double sweep_work(const System& system) {
  constexpr double cost_of_a_solver = 100;
  double work = 0;
  for (const Term* term : system.terms) {
    const double own = term->traits().needs_solver ? cost_of_a_solver : 0;
    work +=
        static_cast<double>(system.data.y.size()) + own * static_cast<double>(term->shape().size());
  }
  return work;
}

// Measured on the differences of neighbours, which have about the size of the noise.
double residual_curvature(const System& system) {
  if (system.residual == nullptr) return 1;
  const View y = system.data.y;
  const View mask = system.data.mask;
  Signal noise(y.shape());
  for (Index column = 0; column < y.columns(); ++column) {
    double previous = column_mean(system.data, column);
    for (Index row = 0; row < y.rows(); ++row) {
      if (mask(row, column) > 0)
        noise(row, column) = y(row, column) - std::exchange(previous, y(row, column));
    }
  }
  const double curvature = residual_loss(system.residual, noise, mask) / squared_norm(noise);
  return std::isfinite(curvature) && curvature > 0 ? curvature : system.residual->weight;
}

double data_spread(const Observations& data) {
  double squares = 0;
  for (Index column = 0; column < data.y.columns(); ++column) {
    const View y = data.y.view().column(column);
    const View mask = data.mask.view().column(column);
    const double mean = column_mean(data, column);
    squares += sum_over(y.size(), [=](Index i) { return mask[i] * (y[i] - mean) * (y[i] - mean); });
  }
  return std::sqrt(squares);
}

void evaluate(const System& system, Iterate& point) {
  Signal fit;
  Signal residual;
  compute_fit(system, point.z, fit, residual);
  point.quality.objective = residual_loss(system.residual, residual, system.data.mask);
  for (std::size_t k = 0; k < system.terms.size(); ++k) {
    point.losses[k] = system.terms[k]->loss(point.z[k]);
    point.quality.objective += system.terms[k]->weight * point.losses[k];
  }
}

double squared_norm(View x) {
  return sum_over(x.size(), [=](Index i) { return x[i] * x[i]; });
}

}  // namespace sigdec
