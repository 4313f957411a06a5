// The checked values of a class's parameters. Valid during the constructor only.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "array.hpp"
#include "c/params.h"

namespace sigdec {

class Settings {
 public:
  explicit Settings(const sigdec_value* const* values) : values_(values) {}

  // False only for an optional parameter that the model leaves out.
  bool has(std::string_view name) const { return find(name) != nullptr; }

  double number(std::string_view name) const { return at(name).number; }
  Index integer(std::string_view name) const { return static_cast<Index>(number(name)); }
  bool boolean(std::string_view name) const { return number(name) != 0; }
  std::string choice(std::string_view name) const { return present(at(name).text, name); }

  Array array(std::string_view name) const {
    const sigdec_array& a = *present(at(name).array, name);
    const double* values = present(a.column_starts == nullptr ? &a : nullptr, name)->values;
    return {a.rank, {a.rows, a.columns}, {values, values + a.rows * a.columns}, labels(a)};
  }

  SparseArray sparse_array(std::string_view name) const {
    const sigdec_array& a = *present(at(name).array, name);
    const Index count = present(a.column_starts, name)[a.columns];
    return {{a.rows, a.columns},
            {a.values, a.values + count},
            {a.row_indices, a.row_indices + count},
            {a.column_starts, a.column_starts + a.columns + 1},
            labels(a)};
  }

  std::vector<Settings> records(std::string_view name) const {
    std::vector<Settings> all;
    for (const auto* record = present(at(name).records, name); *record != nullptr; ++record) {
      all.emplace_back(*record);
    }
    return all;
  }

  const sigdec_value* const* c_values() const { return values_; }

 private:
  const sigdec_value* find(std::string_view name) const {
    for (const auto* value = values_; *value != nullptr; ++value) {
      if ((*value)->name == name) return *value;
    }
    return nullptr;
  }

  const sigdec_value& at(std::string_view name) const { return *present(find(name), name); }

  template <class Value>
  static const Value* present(const Value* value, std::string_view name) {
    if (value != nullptr) return value;
    throw std::logic_error("the class reads \"" + std::string(name) +
                           "\", which is absent or declared with another type");
  }

  static std::vector<std::string> labels(const sigdec_array& a) {
    if (a.labels == nullptr) return {};
    return {a.labels, a.labels + a.columns};
  }

  const sigdec_value* const* values_;
};

}  // namespace sigdec
