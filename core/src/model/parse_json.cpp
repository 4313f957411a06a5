#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <sigdec/core/model.hpp>
#include <sigdec/core/text.hpp>
#include <sigdec/error.hpp>

namespace sigdec {
namespace {

constexpr int deepest_json = 64;
constexpr std::size_t most_keys_in_an_object = 10'000;  // an ordered object finds keys linearly

// The library's words, less its prefix and its echo of the input, which may be any bytes.
std::string reason_of(const Json::exception& error) {
  std::string_view reason = error.what();
  const std::size_t start = reason.find(" - ");
  reason.remove_prefix(start == std::string_view::npos ? reason.find("] ") + 2 : start + 3);
  return std::string(
      reason.substr(0, std::min(reason.find("; last read"), reason.find(" parsing '"))));
}

}  // namespace

Json parse_json(std::string_view text) {
  std::vector<std::set<std::string>> open_objects;
  const auto watch = [&](int depth, Json::parse_event_t event, Json& parsed) {
    if (depth > deepest_json) {
      throw InputError(fmt::format("lists and objects nest more than {} deep", deepest_json));
    }
    if (event == Json::parse_event_t::object_start) open_objects.emplace_back();
    if (event == Json::parse_event_t::object_end) open_objects.pop_back();
    if (event != Json::parse_event_t::key) return true;
    const auto& key = parsed.get_ref<const std::string&>();
    if (!open_objects.back().insert(key).second) {
      throw InputError("the key " + in_quotes(key) + " stands twice in one object; remove one");
    }
    if (open_objects.back().size() > most_keys_in_an_object) {
      throw InputError(fmt::format("an object has more than {} keys", most_keys_in_an_object));
    }
    return true;
  };
  try {
    return Json::parse(text, watch, true, true);
  } catch (const Json::parse_error& error) {
    const std::string_view before = text.substr(0, std::max<std::size_t>(error.byte, 1) - 1);
    throw InputError(fmt::format(
        "line {}, column {}: not valid JSON ({}); check the commas, quotes and brackets there",
        std::ranges::count(before, '\n') + 1, before.size() - (before.rfind('\n') + 1) + 1,
        reason_of(error)));
  } catch (const Json::exception& error) {
    throw InputError("not valid JSON (" + reason_of(error) + ")");
  }
}

}  // namespace sigdec
