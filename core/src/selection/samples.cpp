#include <fmt/format.h>

#include <algorithm>
#include <sigdec/core/fitting.hpp>
#include <sigdec/error.hpp>

namespace sigdec {
namespace {

constexpr double most_sample_entries = 1e8;

Shape sample_shape(Shape example, const Sampling& sampling) {
  return {sampling.memory != 0 ? sampling.memory : example.rows,
          sampling.per_column ? 1 : example.columns};
}

Index count_samples(const std::vector<Signal>& examples, const Sampling& sampling, Shape shape) {
  Index count = 0;
  for (std::size_t i = 0; i < examples.size(); ++i) {
    const Shape own = examples[i].shape();
    if (sample_shape(own, sampling) != shape || own.rows < shape.rows) {
      throw InputError(
          fmt::format("example {} has {} rows and {} columns, and gives no sample of {} by {}; {}",
                      i + 1, own.rows, own.columns, shape.rows, shape.columns,
                      own.rows < shape.rows && sampling.memory > 0 ? "use a shorter memory"
                                                                   : "give examples of one shape"));
    }
    count += (own.rows - shape.rows + 1) * (own.columns / shape.columns);
  }
  if (static_cast<double>(count) * static_cast<double>(shape.size()) > most_sample_entries) {
    throw InputError(
        fmt::format("{} samples of {} entries are too many to hold; use fewer or "
                    "shorter ones",
                    count, shape.size()));
  }
  return count;
}

}  // namespace

Samples samples_of(const std::vector<Signal>& examples, const Sampling& sampling) {
  if (examples.empty()) throw InputError("there are no examples");
  const Shape shape = sample_shape(examples[0].shape(), sampling);
  if (shape.rows < 1 || shape.columns < 1) throw InputError("a sample needs at least one entry");
  const Index count = count_samples(examples, sampling, shape);

  std::vector<double> values;
  values.reserve(count * shape.size());
  for (const Signal& example : examples) {
    for (Index left = 0; left < example.columns(); left += shape.columns) {
      for (Index top = 0; top + shape.rows <= example.rows(); ++top) {
        const Index start = std::ssize(values);
        for (Index column = left; column < left + shape.columns; ++column) {
          const double* first = &example.view()(top, column);
          values.insert(values.end(), first, first + shape.rows);
        }
        if (std::any_of(values.begin() + start, values.end(), is_missing)) values.resize(start);
      }
    }
  }
  const Index kept = std::ssize(values) / shape.size();
  if (kept == 0) {
    throw InputError("every sample has a gap; fill the gaps first, or fit shorter slices");
  }
  return {Signal(View(values.data(), {shape.size(), kept})), shape, sampling.memory > 0,
          count - kept};
}

}  // namespace sigdec
