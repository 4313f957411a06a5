#pragma once

namespace sigdec {

inline constexpr int model_format_version = 1;

const char* version();

}  // namespace sigdec
