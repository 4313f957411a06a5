#pragma once

#include <nlohmann/json_fwd.hpp>

namespace sigdec {

// Only declared here: include <nlohmann/json.hpp> to look inside one.
using Json = nlohmann::ordered_json;

}  // namespace sigdec
