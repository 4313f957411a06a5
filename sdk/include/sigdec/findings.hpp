// What a class sees in its own signal. The host places each finding by the data's own times.
#pragma once

#include "c/abilities.h"
#include "view.hpp"

namespace sigdec {

class Findings {
 public:
  static constexpr Index no_row = -1;
  static constexpr Index all_columns = -1;

  explicit Findings(const sigdec_findings_sink& sink) : sink_(&sink) {}

  // `row` is the first row at the new level.
  void jump(Index row, Index column, double change) const { add("jumps", row, column, change); }
  void state_change(Index row, Index column, double change) const {
    add("state_changes", row, column, change);
  }
  // `row` is the corner, and `bend` the change of slope there.
  void knot(Index row, Index column, double bend) const { add("knots", row, column, bend); }
  void outlier(Index row, Index column, double size) const { add("outliers", row, column, size); }
  void coefficient(const char* label, Index column, double value) const {
    add("coefficients", no_row, column, value, label);
  }

  // `kind` is a plural noun: it becomes a key of the summary.
  void add(const char* kind, Index row, Index column, double value,
           const char* label = nullptr) const {
    const sigdec_finding finding{sizeof finding, kind, row, column, value, label};
    sink_->add(sink_->host, &finding);
  }

  const sigdec_findings_sink& c_sink() const { return *sink_; }

 private:
  const sigdec_findings_sink* sink_;
};

}  // namespace sigdec
