// One sweep of block coordinate descent on eta |mask (target - fit)|^2 + the terms' weighted
// losses.
#pragma once

#include "solvers/system.hpp"

namespace sigdec {

class Sweeper {
 public:
  // `target` is 0 where `mask` is. Both must outlive the sweeper; the target's values may change.
  Sweeper(std::vector<Term*> terms, View target, View mask, double eta = 1);

  // Gives each term in turn its mprox, starting from `from`, which need not be feasible and whose
  // first signal does not matter. `to` is another point, of the same shapes.
  void sweep(const std::vector<Signal>& from, Iterate& to);

  // mask (target - fit) after the last sweep.
  View residual() const { return residual_; }
  const std::vector<Term*>& terms() const { return terms_; }
  View mask() const { return mask_; }
  double eta() const { return eta_; }
  void set_eta(double eta) { eta_ = eta; }

 private:
  void update(std::size_t k, View before, MutableView after);
  double squared_mismatch(const std::vector<Signal>& from, const std::vector<Signal>& to);

  std::vector<Term*> terms_;
  View target_;
  View mask_;
  double eta_;
  Signal residual_;
  Signal spare_;
  Signal moved_;
  std::vector<Signal> tied_inputs_;
};

}  // namespace sigdec
