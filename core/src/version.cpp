#include <sigdec/core/version.hpp>

namespace sigdec {

const char* version() { return SIGDEC_VERSION; }

}  // namespace sigdec
