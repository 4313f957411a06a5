// The convex classes with corners, against the conditions that prove an answer optimal.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "inputs.hpp"

namespace sigdec::testing {
namespace {

std::vector<long double> differences_of(View x, Index order, Index lag) {
  std::vector<long double> d(x.begin(), x.end());
  for (Index k = 0; k < order; ++k) {
    for (Index t = 0; t + lag < std::ssize(d); ++t) d[t] = d[t + lag] - d[t];
    d.resize(d.size() - lag);
  }
  return d;
}

// x minimises Σ |Dx| + Σ w (x - v)² if the u with Dᵀu = 2w (v - x) exists, lies within ±1, and
// is the sign of each difference that is not 0. Returns the largest breach.
double breach_of_optimality(View w, View v, View x, Index order, Index lag = 1) {
  std::vector<long double> u(x.rows());
  for (Index t = 0; t < x.rows(); ++t) u[t] = 2.0L * w[t] * (v[t] - x[t]);
  long double breach = 0;
  for (Index k = 0; k < order; ++k) {
    for (Index t = 0; t < std::ssize(u); ++t) u[t] = (t >= lag ? u[t - lag] : 0) - u[t];
    for (Index i = 0; i < lag; ++i, u.pop_back()) breach = std::max(breach, std::abs(u.back()));
  }
  const std::vector<long double> d = differences_of(x, order, lag);
  for (Index t = 0; t < std::ssize(d); ++t) {
    if (std::isnan(d[t])) return infinity;
    const bool bends = std::abs(d[t]) > 1e-11;
    breach =
        std::max(breach, bends ? std::abs(u[t] - std::copysign(1.0L, d[t])) : std::abs(u[t]) - 1);
  }
  return static_cast<double>(breach);
}

std::string order_setting(Index order) { return fmt::format(R"({{"order": {}}})", order); }

TEST_CASE("trend_filter is optimal, whatever it solved before") {
  const Index order = GENERATE(1, 2);
  const Shape shape = GENERATE(Shape{3, 1}, Shape{12, 2}, Shape{300, 2});
  const double strength = GENERATE(1e-3, 0.1, 10.0);
  CAPTURE(order, strength);
  const auto component = make("trend_filter", shape, order_setting(order));
  for_each_input(shape, [&](const Signal& unit, const Signal& v) {
    const Signal w = scaled(unit, strength);
    const Signal cold = mprox(*component, w, v);
    Signal warm(shape);
    Signal other = v;
    std::reverse(other.begin(), other.end());
    component->mprox(other, warm);
    component->mprox(v, warm);
    CHECK(max_difference(cold, warm) < 1e-9);
    double loss = 0;
    for (Index c = 0; c < shape.columns; ++c) {
      CHECK(breach_of_optimality(w.view().column(c), v.view().column(c), cold.view().column(c),
                                 order) < 1e-6);
      for (const long double d : differences_of(cold.view().column(c), order, 1))
        loss += std::abs(d);
    }
    CHECK(component->loss(cold) == about(loss));
  });
}

TEST_CASE("trend_filter is optimal on a signal long enough to be guessed in stretches") {
  const auto component = make("trend_filter", {4500, 1});
  for_each_input({4500, 1}, [&](const Signal& unit, const Signal& v) {
    const Signal w = scaled(unit, 0.1);
    CHECK(breach_of_optimality(w, v, mprox(*component, w, v), 2) < 1e-5);
  });
}

TEST_CASE("trend_filter is optimal on data full of ties") {
  Random random(5);
  for (int trial = 0; trial < 400; ++trial) {
    const Index order = 1 + trial % 2;
    const Shape shape{5 + trial / 4, 1};
    const Signal w(shape, std::pow(4, trial % 7 - 3));
    Signal v(shape);
    for (Index t = 0; t < shape.rows; ++t)
      v[t] = static_cast<double>(trial % 3 == 0 ? t % 4 : random() % 3);
    CAPTURE(trial);
    CHECK(breach_of_optimality(
              w, v, mprox(*make("trend_filter", shape, order_setting(order)), w, v), order) < 1e-7);
  }
}

TEST_CASE("trend_filter takes an infinite weight at an end as the limit of a large one") {
  const Index order = GENERATE(1, 2);
  const std::vector<Index> ends = GENERATE(values<std::vector<Index>>({{0}, {29}, {0, 29}}));
  const auto component = make("trend_filter", {30, 1}, order_setting(order));
  for_each_input(
      {30, 1},
      [&](Signal w, const Signal& v) {
        for (const Index end : ends) w[end] = 1e7;
        const Signal nearly = mprox(*component, w, v);
        for (const Index end : ends) w[end] = infinity;
        const Signal pinned = mprox(*component, w, v);
        CHECK(max_difference(pinned, nearly) < 1e-4);
        for (const Index end : ends) CHECK(pinned[end] == v[end]);
      },
      3);
}

TEST_CASE("trend_filter at a huge weight is a line with no rounding in it") {
  Random random(2);
  const Shape shape{2000, 1};
  const Signal w = scaled(random_weights(shape, random), 1e-12);
  const Signal x =
      mprox(*make("trend_filter", shape), w, scaled(random_signal(shape, random), 3, 100));
  const std::vector<long double> bends = differences_of(x, 2, 1);
  CHECK(std::count(bends.begin(), bends.end(), 0) == shape.rows - 2);
  CHECK(x[1000] == Approx(100).margin(1));
}

TEST_CASE("quasi_periodic with the norm is optimal on one column") {
  for (const Index period : {1, 3, 7}) {
    const auto component = make("quasi_periodic", {40, 1},
                                fmt::format(R"({{"period": {}, "penalty": "norm"}})", period));
    for_each_input({40, 1}, [&](const Signal& w, const Signal& v) {
      CHECK(breach_of_optimality(w, v, mprox(*component, w, v), 1, period) < 1e-9);
    });
  }
}

// The sums of w (v - x) so far never fall below 0, and are 0 at each rise and at the end.
TEST_CASE("monotone is optimal") {
  const Shape shape = GENERATE(Shape{1, 1}, Shape{9, 2}, Shape{2500, 1});
  const double sign = GENERATE(1, -1);
  const auto component = make("monotone", shape, sign > 0 ? "{}" : R"({"direction": "down"})");
  for_each_input(shape, [&](const Signal& w, Signal v) {
    for (Index i = 0; i < v.size(); ++i) v[i] += 0.02 * sign * static_cast<double>(i);
    const Signal x = mprox(*component, w, v);
    double sum = 0;
    Index breaches = 0;
    for (Index i = 0; i < x.size(); ++i) {
      sum += sign * w[i] * (v[i] - x[i]);
      const double rise = (i + 1) % shape.rows == 0 ? 1 : sign * (x[i + 1] - x[i]);
      const bool holds = rise >= 0 && sum > -1e-8 && (rise == 0 || sum < 1e-8);
      breaches += holds ? 0 : 1;
    }
    CHECK(breaches == 0);
    CHECK(component->loss(x) == 0);
  });
}

// 2w (v - x) is the direction of each nonzero row, and no longer than 1 on the others.
TEST_CASE("group_sparse is optimal") {
  const Shape shape = GENERATE(Shape{10, 1}, Shape{10, 3});
  const double strength = GENERATE(0.1, 1e4);
  const auto component = make("group_sparse", shape);
  for_each_input(shape, [&](const Signal& unit, const Signal& v) {
    const Signal w = scaled(unit, strength);
    const Signal x = mprox(*component, w, v);
    double loss = 0;
    for (Index t = 0; t < shape.rows; ++t) {
      double norm = 0;
      for (Index c = 0; c < shape.columns; ++c) norm = std::hypot(norm, x(t, c));
      double miss = 0;
      for (Index c = 0; c < shape.columns; ++c) {
        miss =
            std::hypot(miss, 2 * w(t, c) * (v(t, c) - x(t, c)) - (norm > 0 ? x(t, c) / norm : 0));
      }
      CHECK(miss <= (norm > 0 ? 1e-9 : 1));
      loss += norm;
    }
    CHECK(component->loss(x) == about(loss));
  });
}

}  // namespace
}  // namespace sigdec::testing
