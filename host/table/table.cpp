#include "table/table.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <sigdec/core/errors.hpp>
#include <sigdec/core/text.hpp>

#include "table/delimiter.hpp"
#include "table/encoding.hpp"
#include "table/layout.hpp"

namespace sigdec {
namespace {

bool is_ascii(std::string_view text) {
  return std::ranges::none_of(text, [](char c) { return (c & 0x80) != 0; });
}

void read_as_text(const Text& bytes, Table& table) {
  const Decoded decoded = decode(bytes, table.options.encoding);
  table.text = decoded.text;
  table.body = {table.text.view()};
  find_delimiter(table);
  find_layout(table);
  const auto name = std::ranges::find_if_not(table.names, is_ascii);
  if (decoded.guessed.empty()) return;
  table.warnings.push_back(fmt::format(
      "the file is not UTF-8, and was read as {}{}; data.encoding sets another code page",
      decoded.guessed, name == table.names.end() ? "" : ", giving the name " + in_quotes(*name)));
}

}  // namespace

std::string Table::label(Index column) const {
  return names[column].empty() ? std::to_string(column + 1) : names[column];
}

std::string Table::mention(Index column) const {
  return "column " + (names[column].empty() ? label(column) : in_quotes(names[column]));
}

std::string Table::place(Index line, Index column) const {
  return fmt::format("{}, line {}, {}", origin, line, mention(column));
}

Table parse_table(const Text& bytes, const std::string& origin, const TableOptions& options) {
  Table table;
  table.origin = origin;
  table.options = options;
  at_place(origin, [&] { read_as_text(bytes, table); });
  return table;
}

Table read_table(const std::filesystem::path& file, const TableOptions& options) {
  const bool piped = file == "-";
  const std::string origin = piped ? "standard input" : file.string();
  const Text bytes = at_place(
      origin, [&] { return piped ? Text::of_descriptor(STDIN_FILENO) : Text::of_file(file); });
  return parse_table(bytes, origin, options);
}

}  // namespace sigdec
