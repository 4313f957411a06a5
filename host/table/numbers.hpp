// Numbers as people write them, and the marks that stand for none.
#pragma once

#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sigdec {

// With thousands separators, a currency or percent sign, any minus sign, or brackets for a minus.
std::optional<double> parse_dressed_number(std::string_view text, char decimal);

// The nearest double; infinite for "inf" and on overflow; empty when the text is no number.
inline std::optional<double> parse_number(std::string_view text, char decimal) {
  double value = 0;
  const char* end = text.data() + text.size();
  if (decimal == '.') {
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (stop == end && error == std::errc() && !std::isnan(value)) return value;
  }
  return parse_dressed_number(text, decimal);
}

// 1 for "true" and "yes", 0 for "false" and "no".
std::optional<double> parse_truth(std::string_view text);

// The usual marks ("", "NA", "null", "-", ...) and the user's own.
class MissingMarks {
 public:
  // One that is a number also marks every other spelling of that number.
  void add(std::string_view mark);
  void add(double mark) { numbers_.push_back(mark); }

  bool contains(std::string_view text) const;
  bool contains(double number) const {
    for (const double mark : numbers_) {
      if (mark == number) return true;
    }
    return false;
  }

 private:
  std::vector<std::string> words_;
  std::vector<double> numbers_;
};

enum class CellKind { gap, number, time, text };

// By its look alone, under either decimal mark and any order of day and month.
CellKind kind_of(std::string_view cell, const MissingMarks& marks);

}  // namespace sigdec
