#include "solver.hpp"

#include <algorithm>

namespace sigdec::structure {
namespace {

constexpr int polish_rounds = 4;

}  // namespace

std::unique_ptr<Solver> Solver::create(Program program, double max_work) {
  add_norm_variables(program);
  std::optional<Layout> layout = Layout::of(program, max_work);
  if (!layout) return nullptr;
  return std::make_unique<Solver>(std::move(program), std::move(*layout));
}

Solver::Solver(Program program, Layout layout)
    : state_(std::move(program), std::move(layout)),
      path_(state_),
      polish_(state_),
      variables_(state_.program.variables),
      row_ends_(state_.program.size()) {}

void Solver::set_cost(Index row, const Cost& cost) {
  state_.program.costs[row] = cost;
  costs_changed_ = true;
}

Outcome Solver::solve(const Goal& goal, const Monitor& monitor) {
  if (costs_changed_) {
    state_.set_wide(false);
    state_.factor_is_current = polished_ = costs_changed_ = false;
  }
  const Outcome outcome = find_optimum(goal, monitor);
  read_answer();
  return outcome;
}

Outcome Solver::find_optimum(const Goal& goal, const Monitor& monitor) {
  const Scales last = state_.scales;
  state_.find_scales();
  const bool at_origin = origin_is_optimal();
  if (at_origin || state_.program.is_quadratic()) {
    state_.move_to_origin();
    state_.measure();
    sides_.assign(state_.program.size(), Side::inside);
    polished_ = at_origin || polish_.run(sides_, goal.tolerance, 1);
    return {polished_ ? Status::optimal : Status::max_iterations, 1, state_.certify()};
  }
  if (polished_) {
    state_.scales.residual = last.residual;
    state_.scales.force = last.force;
    if (polish_.run(sides_, goal.tolerance, polish_rounds)) {
      return {Status::optimal, 1, state_.certify()};
    }
  }
  polished_ = false;
  state_.set_wide(false);
  Outcome outcome = follow_path(goal, monitor, 0);
  if (outcome.status == Status::max_iterations && outcome.iterations < goal.max_iterations) {
    state_.set_wide(true);  // a path that doubles have led astray is best walked again
    outcome = follow_path(goal, monitor, outcome.iterations);
  }
  return outcome;
}

bool Solver::origin_is_optimal() const {
  return std::ranges::all_of(state_.program.costs,
                             [](const Cost& cost) { return cost.multiplier(-cost.offset) == 0; });
}

Outcome Solver::follow_path(const Goal& goal, const Monitor& monitor, Index iterations) {
  path_.start();
  std::optional<Point> accepted;
  int tries = 0;

  double polish_below = -1;
  // This one matters when the optimum is 0, which no relative gap would reach.
  const double first_polish = 1e-3 * goal.tolerance * path_.complementarity();
  while (iterations < goal.max_iterations && path_.step()) {
    const Certificate certificate = state_.certify();
    Outcome outcome{Status::optimal, ++iterations, certificate};
    if (certificate.feasible && certificate.objective <= goal.good_enough) return outcome;
    if (monitor &&
        !monitor({"interior_point", iterations, certificate.objective, outcome.relative_gap()})) {
      return {Status::interrupted, iterations, certificate};
    }
    const bool is_accepted = state_.accepts(certificate, goal.tolerance);
    const double left = path_.complementarity();
    const double wanted = goal.tolerance * certificate.size + state_.scales.resolution;
    if (left > (polish_below < 0 ? std::max(wanted, first_polish) : polish_below)) continue;

    path_.guess_sides(sides_);
    polished_ = polish_.run(sides_, goal.tolerance, polish_rounds);
    if (polished_) return {Status::optimal, iterations, state_.certify()};
    polish_below = 1e-2 * left;
    if (is_accepted) {
      accepted = state_.point;
      if (++tries >= goal.polish_tries) break;
    } else if (left < 1e-12 * wanted) {
      break;
    } else if (left < 1e-2 * wanted) {
      state_.set_wide(true);
      state_.measure();
    }
  }
  if (accepted) state_.point = std::move(*accepted);
  state_.measure();
  const Certificate certificate = state_.certify();
  const bool is_optimal = accepted || state_.accepts(certificate, goal.tolerance);
  return {is_optimal ? Status::optimal : Status::max_iterations, iterations, certificate};
}

void Solver::read_answer() {
  for (Index j = 0; j < std::ssize(variables_); ++j) {
    variables_[j] = state_.point.z[state_.layout.position[j]];
  }
  for (Index row = 0; row < state_.program.size(); ++row) {
    const Cost& cost = state_.program.costs[row];
    const auto is_near = [&](double limit) {
      const double unit = limit == 0 ? state_.scales.force : std::abs(limit);
      return std::abs(state_.point.u[row] - limit) <= 1e-9 * unit;
    };
    RowEnd& end = row_ends_[row];
    end.is_zero = polished_ && cost.curvature == 0 && !cost.is_linear() &&
                  sides_[row] == Side::inside &&
                  std::abs(state_.residuals.value[row]) <= 1e-13 * state_.reach(row);
    end.multiplier = Side::inside;
    if (cost.has_low() && is_near(cost.low)) end.multiplier = Side::low;
    if (cost.has_high() && is_near(cost.high)) end.multiplier = Side::high;
  }
}

}  // namespace sigdec::structure
