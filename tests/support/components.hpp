// Bundled classes and random inputs for tests, without the heavy headers behind them.
#pragma once

#include <memory>
#include <random>
#include <sigdec/core/registry.hpp>
#include <sigdec/core/signal.hpp>
#include <string>

namespace sigdec::testing {

using Random = std::mt19937_64;

// The bundled classes alone, whatever else is installed on this machine.
const Registry& bundled();

// make("smooth", {50, 2}, R"({"order": 3, "first": 0})")
std::unique_ptr<Component> make(const std::string& class_name, Shape shape,
                                const std::string& parameters = "{}");

// Standard normal values.
Signal random_signal(Shape shape, Random& random);

// Weights from 0.1 to 10, with about `gap_share` of them 0: alone, in runs and at the ends.
Signal random_weights(Shape shape, Random& random, double gap_share = 0.3);

// Sets the weights and returns mprox(v). `w` must outlive further calls of the component's mprox.
Signal mprox(Component& component, const Signal& w, const Signal& v);

// Σ w (x - v)²
double weighted_distance(const Signal& x, const Signal& w, const Signal& v);

double max_difference(const Signal& a, const Signal& b);

}  // namespace sigdec::testing
