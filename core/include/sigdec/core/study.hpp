// What validation, tuning and intervals share: each solves one signal many times, on all threads.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "problem.hpp"

namespace sigdec {

// A signal, and what models need beside it. The resources are called from several threads.
struct Study {
  const Registry& registry;
  Signal y;
  Resources resources = {};
  std::vector<std::string> column_names = {};

  Problem problem(const Model& model, Signal signal) const {
    return {model, registry, std::move(signal), resources, column_names};
  }
};

struct Tally {
  Index solves;  // begun
  Index total;   // 0 when it is not known in advance
};

// Called often, from any thread but one call at a time. Return false to stop the work.
using TallyMonitor = std::function<bool(const Tally&)>;

}  // namespace sigdec
