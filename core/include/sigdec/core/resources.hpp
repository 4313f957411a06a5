// What a model may name outside itself. The core reads no files; a front end supplies these.
// Each throws InputError. One left empty makes a model that needs it an error.
#pragma once

#include <functional>
#include <sigdec/array.hpp>
#include <string>
#include <variant>

#include "json.hpp"

namespace sigdec {

struct Resources {
  // The rows that a duration such as "1 week" spans; may be fractional.
  std::function<double(const std::string& duration)> rows_in;
  // A table of numbers or a Matrix Market file, by its path as the model gives it.
  std::function<std::variant<Array, SparseArray>(const std::string& path)> read_array;
  // Columns of the data, by a list of names or 1-based positions: a row per row of the signal.
  std::function<Array(const Json& columns)> read_columns;
  // A text file as UTF-8, for a component's `include`.
  std::function<std::string(const std::string& path)> read_text;
};

}  // namespace sigdec
