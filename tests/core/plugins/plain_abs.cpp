// loss(x) = Σ |x|, as a third party would write it: nothing but mprox and loss.
#include <algorithm>
#include <cmath>
#include <sigdec/plugin.hpp>

class PlainAbs : public sigdec::Component {
 public:
  static constexpr sigdec::About about{"plain_abs", "Mostly zero", "Σ |x|"};

  bool is_convex() const override { return true; }

  double loss(sigdec::View x) const override {
    double sum = 0;
    for (const double value : x) sum += std::abs(value);
    return sum;
  }

  void mprox(sigdec::View v, sigdec::MutableView x) override {
    for (sigdec::Index i = 0; i < x.size(); ++i) {
      const double threshold = weights()[i] > 0 ? 0.5 / weights()[i] : sigdec::infinity;
      x[i] = v[i] - std::clamp(v[i], -threshold, threshold);
    }
  }
};

SIGDEC_EXPORT(PlainAbs)
