#include <dlfcn.h>

#include <cstdlib>
#include <sigdec/core/registry.hpp>
#include <sstream>

namespace sigdec {
namespace {

std::filesystem::path from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

// Beside this library, so that a moved prefix and any program that embeds it find their own.
std::filesystem::path bundled_folder() {
  static const int anchor = 0;
  Dl_info library{};
  dladdr(&anchor, &library);
  std::error_code ignored;
  return std::filesystem::weakly_canonical(library.dli_fname, ignored).parent_path() / "sigdec" /
         "plugins";
}

}  // namespace

std::vector<std::filesystem::path> plugin_folders(std::vector<std::filesystem::path> first) {
  std::istringstream listed(from_environment("SIGDEC_PLUGIN_PATH").string());
  // An empty entry does not stand for the working directory: plugins are native code.
  for (std::string folder; std::getline(listed, folder, ':');) {
    if (!folder.empty()) first.emplace_back(folder);
  }
  std::filesystem::path data = from_environment("XDG_DATA_HOME");
  if (!data.is_absolute()) data = from_environment("HOME") / ".local" / "share";
  if (data.is_absolute()) first.push_back(data / "sigdec" / "plugins");
  static const std::filesystem::path bundled = bundled_folder();
  first.push_back(bundled);
  return first;
}

}  // namespace sigdec
