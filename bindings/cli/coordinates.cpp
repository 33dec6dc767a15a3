#include "coordinates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <fstream>
#include <optional>
#include <sstream>

#include "command.hpp"

namespace sluice::cli {
namespace {

struct CoordinateRow {
  std::size_t line;
  std::vector<std::string> fields;
};

std::optional<double> finite_number(std::string field) {
  std::replace(field.begin(), field.end(), ',', '.');
  double value = 0;
  const char* const last = field.data() + field.size();
  const auto [end, error] =
      std::from_chars(field.data() + (field.starts_with('+') ? 1 : 0), last, value);
  if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::vector<std::string> fields_of(std::string_view line) {
  // Beside semicolons, tabs or blanks of their own, commas are decimal marks.
  const std::size_t blank = line.find(' ', line.find_first_not_of(' '));
  const bool comma_separates =
      line.find_first_of(";\t") == std::string_view::npos &&
      (blank == std::string_view::npos || line.find(", ") != std::string_view::npos ||
       line.find_first_of(".\"") != std::string_view::npos);
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') {
      quoted = !quoted;
    } else if (quoted || (c != ' ' && c != '\t' && c != ';' && (c != ',' || !comma_separates))) {
      fields.back() += c;
    } else if (!fields.back().empty()) {
      fields.emplace_back();
    }
  }
  if (fields.back().empty()) fields.pop_back();
  return fields;
}

std::vector<CoordinateRow> rows_of(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw Failure{kBadInput, fmt::format("{}: can't open it", path)};
  std::string text = (std::ostringstream() << file.rdbuf()).str();
  if (text.starts_with("\x1f\x8b") || text.starts_with("\xfd\x37zXZ") ||
      text.starts_with("\x28\xb5")) {
    throw Failure{kBadInput, fmt::format("{}: unpack the coordinates first", path)};
  }
  // The digits of UTF-16 are those of ASCII, each beside a zero.
  for (const std::string_view mark : {"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"}) {
    if (text.starts_with(mark)) text.erase(0, mark.size());
  }
  std::erase(text, '\0');
  std::vector<CoordinateRow> rows;
  for (std::size_t start = 0, line = 1; start < text.size(); ++line) {
    const std::size_t end = std::min(text.find_first_of("\r\n", start), text.size());
    std::vector<std::string> fields = fields_of(std::string_view(text).substr(start, end - start));
    start = end + (text.compare(end, 2, "\r\n") == 0 ? 2 : 1);
    if (fields.empty() || fields[0][0] == '%' || fields[0][0] == '#') continue;
    if (!rows.empty() || finite_number(fields.back())) rows.push_back({line, std::move(fields)});
  }
  return rows;
}

/// The nodes that the rows' first fields name, if they name each once.
std::vector<int64_t> nodes_named(const std::vector<CoordinateRow>& rows, sluice_input* input) {
  std::vector<int64_t> nodes;
  std::vector<bool> seen(rows.size(), false);
  for (const CoordinateRow& row : rows) {
    int64_t node = 0;
    if (row.fields.size() < 3 ||
        sluice_input_find_node(input, row.fields[0].c_str(), &node) != SLUICE_OK || seen[node]) {
      return {};
    }
    seen[node] = true;
    nodes.push_back(node);
  }
  return nodes;
}

}  // namespace

std::vector<Point> read_coordinates(const std::string& path, sluice_input* input, int64_t nodes) {
  std::vector<CoordinateRow> rows = rows_of(path);
  const auto number = [&](const CoordinateRow& row, std::size_t column) {
    if (const auto value = finite_number(row.fields[column])) return *value;
    throw Failure{kBadInput, fmt::format("{}:{}: \"{}\" is not a finite number", path, row.line,
                                         row.fields[column].substr(0, 40))};
  };
  std::vector<Point> points(nodes, Point{});
  const int64_t count = std::ssize(rows);
  if ((count == 2 * nodes + 1 || count == 3 * nodes + 1) && rows.back().fields.size() == 1) {
    for (int64_t i = 0; i + 1 < count; ++i) points[i % nodes][i / nodes] = number(rows[i + 1], 0);
    return points;
  }
  if (count == nodes + 2 && rows[0].fields.size() == 1 && rows[1].fields.size() == 1) {
    rows.erase(rows.begin(), rows.begin() + 2);
  }
  if (std::ssize(rows) != nodes) {
    throw Failure{kBadInput, fmt::format("{}: there are {} nodes, but {} lines of coordinates",
                                         path, nodes, rows.size())};
  }
  const std::vector<int64_t> named = nodes_named(rows, input);
  const std::size_t first = named.empty() ? 0 : 1;
  for (int64_t i = 0; i < nodes; ++i) {
    const std::size_t size = rows[i].fields.size();
    if (size < first + 2 || size > first + 3 || size != rows[0].fields.size()) {
      throw Failure{
          kBadInput,
          fmt::format("{}:{}: every line must be \"x y [z]\", or every line \"id x y [z]\"", path,
                      rows[i].line)};
    }
    for (std::size_t c = first; c < size; ++c) {
      points[named.empty() ? i : named[i]][c - first] = number(rows[i], c);
    }
  }
  return points;
}

}  // namespace sluice::cli
