// The time of each row of a signal: a regular grid that goes on past the data, for forecasts.
#pragma once

#include <cstdint>
#include <optional>
#include <sigdec/view.hpp>
#include <string>
#include <string_view>

namespace sigdec {

class TimeAxis {
 public:
  // Rows counted from 0, in a column named "t".
  TimeAxis();

  // The header of the time column.
  const std::string& name() const;
  // True for dates and clock times, false for plain numbers.
  bool is_calendar() const;

  // ISO 8601, or the number as given.
  std::string label(Index row) const;
  void append_label(Index row, std::string& out) const;
  // For charts: the seconds since 1970 that the label shows, read as UTC; or the number.
  double position(Index row) const;

  // "1 week", or "1" for numbers.
  std::string step_text() const;
  // The mean length of a step; empty without a calendar.
  std::optional<double> step_seconds() const;
  // The rows that a duration such as "1 week" spans. Throws InputError.
  double rows_in(std::string_view duration) const;
};

}  // namespace sigdec
