// The losses on single entries, against a search on a grid.
#include <algorithm>
#include <cmath>

#include "inputs.hpp"

namespace sigdec::testing {
namespace {

void check_entrywise(const std::string& name, const std::string& parameters,
                     const std::function<double(double)>& cost) {
  CAPTURE(name);
  const auto component = make(name, {9, 2}, parameters);
  for_each_input({9, 2}, [&](const Signal& w, const Signal& v) {
    const Signal x = mprox(*component, w, v);
    double loss = 0;
    for (Index i = 0; i < x.size(); ++i) {
      const auto total = [&](double at) { return cost(at) + w[i] * (at - v[i]) * (at - v[i]); };
      double least = infinity;
      for (int step = -400; step <= 400; ++step) {
        least = std::min({least, total(step * 0.01), total(x[i] + step * 1e-6)});
      }
      CHECK(total(x[i]) <= least + 1e-13);
      if (w[i] == 0) CHECK(x[i] == 0);
      loss += cost(x[i]);
    }
    CHECK(component->loss(x) == about(loss));
  });
}

TEST_CASE("no value on a grid beats an entrywise mprox") {
  check_entrywise("small", "{}", [](double x) { return x * x; });
  check_entrywise("sparse", "{}", [](double x) { return std::abs(x); });
  check_entrywise("quantile", R"({"tau": 0.8})", [](double x) { return std::abs(x) + 0.6 * x; });
  check_entrywise("huber", R"({"threshold": 0.3})", [](double x) {
    return std::abs(x) <= 0.3 ? x * x : 0.3 * (2 * std::abs(x) - 0.3);
  });
  check_entrywise("log_huber", R"({"threshold": 0.3})", [](double x) {
    return std::abs(x) <= 0.3 ? x * x : 0.09 * (1 + 2 * std::log(std::abs(x) / 0.3));
  });
  check_entrywise("bounds", R"({"lower": -0.2, "upper": 0.5})",
                  [](double x) { return x >= -0.2 && x <= 0.5 ? 0 : infinity; });
  check_entrywise("bounds", R"({"upper": 0.5})", [](double x) { return x <= 0.5 ? 0 : infinity; });
}

}  // namespace
}  // namespace sigdec::testing
