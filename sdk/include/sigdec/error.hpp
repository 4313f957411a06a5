#pragma once

#include <stdexcept>

namespace sigdec {

// The model, the data or the usage is at fault. The message says what is wrong and what to do;
// each layer that knows where puts that in front.
class __attribute__((visibility("default"))) InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace sigdec
