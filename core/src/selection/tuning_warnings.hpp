#pragma once

#include <sigdec/core/tuning.hpp>

namespace sigdec {

// About trials that failed or did not converge, and best values on the edge of their range.
std::vector<std::string> tuning_warnings(const Tuning& tuning);

}  // namespace sigdec
