#include "data/time_columns.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "data/numeric_survey.hpp"
#include "table/rows.hpp"
#include "table/words.hpp"
#include "time/clock.hpp"

namespace sigdec {
namespace {

using Columns = std::vector<Index>;

class TimeColumnFinder {
 public:
  TimeColumnFinder(const Table& table, const Columns& free, const Columns& keys,
                   const DateFormat& given)
      : table_(table), free_(free), keys_(keys), given_(given) {
    for (const std::string& name : table.names) words_.push_back(time_word(name));
  }

  Columns find() const {
    if (const auto date = written_dates()) return with_clock({*date});
    if (const auto date = numeric_dates()) return with_clock({*date});
    if (Columns parts = named_parts(); parts.size() > 1) return parts;
    if (Columns parts = unnamed_parts(); !parts.empty()) return parts;
    for (const auto test : {&TimeColumnFinder::is_named_time, &TimeColumnFinder::holds_clocks,
                            &TimeColumnFinder::is_counter}) {
      if (const auto column = first([&](Index i) { return (this->*test)(i); })) return {*column};
    }
    return {};
  }

 private:
  template <class Test>
  std::optional<Index> first(Test&& test) const {
    const auto found = std::ranges::find_if(free_, test);
    return found == free_.end() ? std::nullopt : std::optional(*found);
  }

  std::optional<Index> named(TimeWord word) const {
    return first([&](Index column) { return words_[column] == word; });
  }

  // Whether most of the column's first cells pass.
  template <class Test>
  bool mostly(Index column, Test&& test) const {
    const Index rows = std::min<Index>(std::ssize(table_.sample), 16);
    const auto passes = std::count_if(table_.sample.begin(), table_.sample.begin() + rows,
                                      [&](const auto& row) { return test(row[column]); });
    return 2 * passes >= rows;
  }

  bool is_numeric(Index column) const { return table_.kinds[column] == CellKind::number; }
  bool has_time_name(Index column) const {
    return words_[column] == TimeWord::date || words_[column] == TimeWord::time;
  }
  // Whether only keys and empty columns stand before it.
  bool leads(Index column) const {
    for (Index before = 0; before < column; ++before) {
      if (table_.kinds[before] != CellKind::gap && std::ranges::count(keys_, before) == 0)
        return false;
    }
    return true;
  }

  bool holds_clocks(Index column) const {
    return !is_numeric(column) && mostly(column, [](std::string_view cell) {
      const auto time = split_time(cell);
      return time && !time->has_date();
    });
  }

  bool holds_dates(Index column) const {
    if (given_.pattern &&
        mostly(column, [&](auto cell) { return given_.pattern->parse(cell, {}); })) {
      return true;
    }
    return table_.kinds[column] == CellKind::time && !holds_clocks(column) &&
           mostly(column, [](std::string_view cell) { return !cell.empty(); });
  }

  // Whether the column changes from row to row within a series, rarely or never standing still.
  Index changes(Index column) const {
    Index count = 0;
    for (std::size_t i = 1; i < table_.sample.size(); ++i) {
      count += table_.sample[i][column] != table_.sample[i - 1][column];
    }
    return count;
  }

  // The first column of dates, unless a later one is both named so and no coarser, or far finer.
  std::optional<Index> written_dates() const {
    std::optional<Index> best;
    for (const Index column : free_) {
      if (!holds_dates(column)) continue;
      const bool better_named = best && has_time_name(column) && !has_time_name(*best);
      if (!best || changes(column) > 2 * changes(*best) ||
          (better_named && changes(column) >= changes(*best))) {
        best = column;
      }
    }
    // Beside a counter that leads the table, a date that never changes is only a note.
    if (best && changes(*best) == 0 && !has_time_name(*best) && *best != free_[0] &&
        keys_.empty() && is_named_time(free_[0])) {
      return std::nullopt;
    }
    return best;
  }

  std::optional<Index> numeric_dates() const {
    return first([&](Index column) {
      if (!is_numeric(column) || given_.plain_numbers) return false;
      const bool unnamed_lead = leads(column) && table_.header.empty() && table_.width() > 1;
      if (!has_time_name(column) && !(leads(column) && table_.width() > 1)) return false;
      if (given_.numeric) return true;
      const bool large = mostly(
          column, [](std::string_view cell) { return parse_number(cell, '.').value_or(0) >= 1e5; });
      if (!large || !(has_time_name(column) || (rises(column) && (unnamed_lead || !has_parts())))) {
        return false;
      }
      const auto form = survey_numeric_time(table_, column, '.');
      return form == NumericTime::compact ||
             (form && (has_time_name(column) || steps_evenly(column)));
    });
  }

  bool has_parts() const { return named(TimeWord::year) && named(TimeWord::month); }

  // Adds the columns that give dates their time of day.
  Columns with_clock(Columns columns) const {
    const Index date = columns.back();
    const bool has_own_clock = mostly(date, [](std::string_view cell) {
      const auto time = split_time(cell);
      return time ? time->clock.value_or(0) != 0 : cell.size() > 8;
    });
    if (has_own_clock) return columns;
    const bool repeats = changes(date) < std::ssize(table_.sample) - 1;
    const auto clock = first([&](Index column) {
      const bool is_named = words_[column] == TimeWord::time || words_[column] == TimeWord::hour;
      if (std::ranges::find(columns, column) != columns.end()) return false;
      if (holds_clocks(column)) {
        return is_named || (column == date + 1 && (repeats || table_.names[column].empty()));
      }
      return is_named && repeats && mostly(column, [](std::string_view cell) {
               Cursor cursor(cell.size() == 3 ? cell.substr(0, 1) : cell);
               return take_clock(cursor).has_value();
             });
    });
    if (!clock) return columns;
    columns.push_back(*clock);
    if (!is_numeric(*clock)) return columns;
    // "MM" and "mm" are minutes after an hour. "min" is a minimum anywhere else.
    for (const TimeWord unit : {TimeWord::minute, TimeWord::second}) {
      const Index next = columns.back() + 1;
      const auto follows = [&](Index column) {
        const bool is_unit = words_[column] == unit || folded(table_.names[column]) == "mm";
        return column == next && is_unit &&
               mostly(column, [](auto cell) { return cell.size() <= 2; });
      };
      if (first(follows)) columns.push_back(next);
    }
    return columns;
  }

  Columns named_parts() const {
    using enum TimeWord;
    const auto years = named(year);
    if (!years || !is_numeric(*years)) return {};
    const auto days =
        first([&](Index column) { return words_[column] == day && is_numeric(column); });
    if (named(month) && days) return with_clock({*years, *named(month), *days});
    if (named(day_of_year)) return with_clock({*years, *named(day_of_year)});
    for (const TimeWord unit : {week, month, quarter}) {
      if (named(unit)) return {*years, *named(unit)};
    }
    if (days) return with_clock({*years, *days});
    const auto period =
        first([&](Index column) { return folded(table_.names[column]) == "period"; });
    return period ? Columns{*years, *period} : Columns{};
  }

  // Without a header: a year, then a month, a day, an hour, for as long as rows need telling apart.
  Columns unnamed_parts() const {
    if (!table_.header.empty() || free_.size() < 2) return {};
    constexpr std::array<std::pair<int, int>, 5> ranges{
        {{1700, 2200}, {1, 12}, {1, 31}, {0, 24}, {0, 59}}};
    Columns columns;
    for (const auto& [least, most] : ranges) {
      const Index column = free_[0] + std::ssize(columns);
      const auto fits = [&, low = least, high = most](const auto& row) {
        const double number = parse_number(row[column], '.').value_or(-1);
        return number >= low && number <= high && number == std::floor(number);
      };
      if (column + 1 >= table_.width() || !std::ranges::all_of(table_.sample, fits)) return {};
      columns.push_back(column);
      if (changes(column) == std::ssize(table_.sample) - 1 || columns.size() == ranges.size())
        break;
    }
    return columns.size() > 1 ? columns : Columns{};
  }

  // Whether the numbers only rise, or only fall, within each series of the whole table.
  bool rises(Index column) const {
    Index ups = 0;
    Index downs = 0;
    Index stills = 0;
    double previous = NAN;
    std::vector<std::string_view> key(keys_.size());
    for (Rows rows(table_); std::min(ups, downs) == 0 && rows.next();) {
      for (std::size_t i = 0; i < keys_.size(); ++i) {
        if (std::exchange(key[i], rows.cell(keys_[i])) != rows.cell(keys_[i])) previous = NAN;
      }
      const double number = any_number(rows.cell(column));
      ups += number > previous;
      downs += number < previous;
      stills += number == previous;
      if (!std::isnan(number)) previous = number;
    }
    return std::min(ups, downs) == 0 && stills <= (ups + downs) / 4;
  }

  static double any_number(std::string_view cell) {
    const auto number = parse_number(cell, '.');
    return number ? *number : parse_number(cell, ',').value_or(NAN);
  }

  // Whether most of the first rows lie one same step apart.
  bool steps_evenly(Index column) const {
    std::vector<double> steps;
    for (std::size_t i = 1; i < table_.sample.size(); ++i) {
      const double step =
          any_number(table_.sample[i][column]) - any_number(table_.sample[i - 1][column]);
      if (std::isfinite(step) && step != 0) steps.push_back(step);
    }
    if (steps.empty()) return !keys_.empty();
    std::ranges::sort(steps);
    const double usual = steps[steps.size() / 2];
    const auto even = std::ranges::count_if(
        steps, [usual](double step) { return std::abs(step - usual) <= 1e-3 * std::abs(usual); });
    return 4 * even >= 3 * std::ssize(steps);
  }

  // A column that cannot be read as times is still taken, so that the error names it.
  bool is_named_time(Index column) const {
    const std::string& name = table_.names[column];
    const bool strong = has_time_name(column) || words_[column] == TimeWord::year || name == "t";
    if (!strong || (table_.width() == 1 && is_numeric(column))) return false;
    if (!is_numeric(column)) {
      return table_.kinds[column] != CellKind::gap &&
             mostly(column, [](auto cell) { return std::ranges::any_of(cell, is_digit); });
    }
    const bool may_be_values =
        folded(name) == "data" || name.find_first_of(" _") != std::string::npos;
    const bool is_sure = name == "t" || words_[column] != TimeWord::time || leads(column);
    return (is_sure && !may_be_values) ||
           (rises(column) && (leads(column) || steps_evenly(column)));
  }

  bool is_counter(Index column) const {
    if (!is_numeric(column) || table_.width() < 2) return false;
    const std::string name = folded(table_.names[column]);
    const bool index_like = words_[column] == TimeWord::counter ||
                            words_[column] >= TimeWord::year || name == "unnamed: 0" ||
                            (name.empty() && !table_.header.empty());
    const bool maybe = name.empty() || is_listed(name, " x i n k id no nr # days hours seconds ");
    if (!(index_like && name != "min") && !maybe) return false;
    if (leads(column) && index_like && name != "t") return rises(column);
    return (leads(column) || index_like) && steps_evenly(column) && rises(column);
  }

  const Table& table_;
  const Columns& free_;
  const Columns& keys_;
  const DateFormat& given_;
  std::vector<TimeWord> words_;
};

}  // namespace

Columns find_time_columns(const Table& table, const Columns& free, const Columns& keys,
                          const DateFormat& given) {
  return free.empty() ? Columns() : TimeColumnFinder(table, free, keys, given).find();
}

}  // namespace sigdec
