// Parameters as data: Param::integer("order", "Order of the difference").within(1, 8).defaults(2)
#pragma once

#include <array>
#include <charconv>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "c/params.h"
#include "view.hpp"

namespace sigdec {

struct Param {
  std::string name;
  std::string help;
  sigdec_param_type type = SIGDEC_NUMBER;
  std::uint32_t flags = 0;
  std::optional<std::string> default_json = {};
  double minimum = -infinity;
  double maximum = infinity;
  std::vector<std::string> choices = {};
  std::vector<Param> fields = {};

  // c/params.h says what each type accepts.
  static Param number(const char* name, const char* help) { return {name, help, SIGDEC_NUMBER}; }
  static Param integer(const char* name, const char* help) { return {name, help, SIGDEC_INTEGER}; }
  static Param array(const char* name, const char* help) { return {name, help, SIGDEC_ARRAY}; }
  static Param columns(const char* name, const char* help) { return {name, help, SIGDEC_COLUMNS}; }
  static Param boolean(const char* name, const char* help, bool by_default = false) {
    return {name, help, SIGDEC_BOOLEAN, 0, by_default ? "true" : "false"};
  }
  static Param length(const char* name, const char* help) {
    return {name, help, SIGDEC_LENGTH, 0, {}, 1};
  }
  static Param real_length(const char* name, const char* help) {
    return {name, help, SIGDEC_REAL_LENGTH, SIGDEC_OPEN_MINIMUM, {}, 0};
  }
  static Param lower_bound(const char* name, const char* help) {
    return {name, help, SIGDEC_LOWER_BOUND, SIGDEC_OPTIONAL};
  }
  static Param upper_bound(const char* name, const char* help) {
    return {name, help, SIGDEC_UPPER_BOUND, SIGDEC_OPTIONAL};
  }
  static Param choice(const char* name, const char* help, std::vector<std::string> choices) {
    return {name, help, SIGDEC_CHOICE, 0, {}, -infinity, infinity, std::move(choices)};
  }
  static Param records(const char* name, const char* help, std::vector<Param> fields) {
    return {name, help, SIGDEC_RECORDS, 0, {}, -infinity, infinity, {}, std::move(fields)};
  }

  Param&& within(double low, double high) && {
    minimum = low;
    maximum = high;
    flags &= ~(SIGDEC_OPEN_MINIMUM | SIGDEC_OPEN_MAXIMUM);
    return std::move(*this);
  }
  Param&& strictly_within(double low, double high) && {
    return std::move(*this).within(low, high).flagged(SIGDEC_OPEN_MINIMUM | SIGDEC_OPEN_MAXIMUM);
  }
  Param&& at_least(double low) && { return std::move(*this).within(low, infinity); }
  Param&& above(double low) && { return std::move(*this).strictly_within(low, infinity); }
  Param&& optional() && { return std::move(*this).flagged(SIGDEC_OPTIONAL); }
  Param&& per_row() && { return std::move(*this).flagged(SIGDEC_PER_ROW); }
  Param&& sparse() && { return std::move(*this).flagged(SIGDEC_SPARSE); }
  Param&& flagged(std::uint32_t more) && {
    flags |= more;
    return std::move(*this);
  }
  Param&& defaults(double value) && {
    std::array<char, 32> text{};
    default_json.emplace(text.data(), std::to_chars(text.begin(), text.end(), value).ptr);
    return std::move(*this);
  }
  Param&& defaults(const std::string& chosen) && {
    default_json = '"' + chosen + '"';
    return std::move(*this);
  }
};

using Params = std::vector<Param>;

}  // namespace sigdec
