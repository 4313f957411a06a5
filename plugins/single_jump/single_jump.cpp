// loss(x) = per column, which starts at 0: 0 if it stays there, 1 if it jumps once to a constant
#include <algorithm>
#include <sigdec/numerics/differences.hpp>
#include <sigdec/plugin.hpp>
#include <string>

namespace sigdec {
namespace {

class SingleJump : public Component {
 public:
  static constexpr About about{
      .name = "single_jump",
      .summary =
          "At most one lasting jump from 0 per column, such as a fault; it falls on a known row",
      .formula =
          "per column: starts at 0; costs 0 if it stays there, 1 if it jumps once to a constant",
      .examples = R"([{}, {"direction": "up"}, {"direction": "down"}])"};

  static Params params() {
    return {Param::choice("direction", "The way that the jump may go", {"any", "up", "down"})
                .defaults("any")};
  }

  SingleJump(Shape shape, const Settings& settings)
      : may_rise_(settings.choice("direction") != "down"),
        may_fall_(settings.choice("direction") != "up") {
    if (shape.rows < 2)
      throw InputError("the signal is too short: a jump needs 2 rows; give more rows");
  }

  bool is_convex() const override { return false; }

  double loss(View x) const override {
    double jumps = 0;
    for (Index c = 0; c < x.columns(); ++c) {
      const double changes = Difference(1).count_nonzero(x.column(c));
      if (x(0, c) != 0 || changes > 1 || !allows(x(x.rows() - 1, c))) return infinity;
      jumps += changes;
    }
    return jumps;
  }

  void mprox(View v, MutableView x) override {
    for (Index c = 0; c < x.columns(); ++c) {
      const Jump jump = vectorized([&] { return best_jump(weights().column(c), v.column(c)); });
      const MutableView column = x.column(c);
      std::fill_n(column.begin(), jump.row, 0.0);
      std::fill(column.begin() + jump.row, column.end(), jump.level);
    }
  }

  void findings(View x, const Findings& findings) const override {
    Difference(1).for_each_notable(
        x, [&](Index row, Index column, double change) { findings.jump(row + 1, column, change); });
  }

 private:
  struct Jump {
    Index row;
    double level;
  };

  bool allows(double level) const { return (may_rise_ || level <= 0) && (may_fall_ || level >= 0); }

  // A jump to the mean of the rows from t on saves (Σ w v)² / Σ w, and costs 1.
  Jump best_jump(View w, View v) const {
    Jump best{v.rows(), 0};
    double best_saving = 1;
    double weight = 0;
    double sum = 0;
    for (Index t = v.rows() - 1; t > 0; --t) {
      weight += w[t];
      sum += w[t] * v[t];
      if (sum * sum > best_saving * weight && w[t] > 0 && allows(sum)) {
        best = {t, sum / weight};
        best_saving = sum * best.level;
      }
    }
    return best;
  }

  bool may_rise_;
  bool may_fall_;
};

}  // namespace
}  // namespace sigdec

SIGDEC_EXPORT(sigdec::SingleJump)
