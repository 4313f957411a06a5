// Mehrotra's predictor-corrector method: follows the central path towards the optimum.
#pragma once

#include "cones.hpp"
#include "walls.hpp"

namespace sigdec::structure {

class Path {
 public:
  explicit Path(State& state) : state_(state), walls_(state), cones_(state) {}

  // Both leave the state measured.
  void start();
  // Goes over to wide numbers when doubles no longer do. False when it cannot move.
  bool step();

  double complementarity() const { return walls_.complementarity() + cones_.complementarity(); }
  void guess_sides(std::vector<Side>& sides) const;

 private:
  double wall_count() const { return static_cast<double>(walls_.count() + cones_.count()); }
  void reset_diagonal();
  void reset_rhs();
  double starting_cost() const;
  // False when rounding spoils the direction.
  bool find_direction();
  double approach_rate();
  bool refine_within(double allowed);
  double step_error();

  State& state_;
  Walls walls_;
  Cones cones_;
};

}  // namespace sigdec::structure
