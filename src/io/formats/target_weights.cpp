#include "io/formats/target_weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/formats/block_file.hpp"
#include "io/text/fields.hpp"
#include "io/text/records.hpp"

namespace sluice {
namespace {

constexpr std::int64_t kMostConstraints = 1024;

struct IndexRange {
  std::int64_t first = 0;
  std::int64_t last = kMostConstraints;
};

struct TargetLine {
  IndexRange blocks;
  std::optional<IndexRange> constraints;  ///< All, if there is none.
  double fraction;
};

IndexRange index_range(std::string_view text, const TextPlace& place, const char* what,
                       std::int64_t count) {
  const std::size_t dash = text.find('-');
  IndexRange range;
  range.first = whole_number(trimmed(text.substr(0, dash)), place, what);
  range.last = dash == std::string_view::npos
                   ? range.first
                   : whole_number(trimmed(text.substr(dash + 1)), place, what);
  if (range.last < range.first) place.refuse("the range {} runs backwards", excerpt(trimmed(text)));
  if (range.first < 0 || range.last >= count) {
    place.refuse("{0} {1} is out of range: the {0}s are numbered from 0 to {2}", what, range.last,
                 count - 1);
  }
  return range;
}

Vector<TargetLine> target_lines(TextReader& reader, std::int64_t blocks, std::int64_t constraints) {
  Vector<TargetLine> lines;
  DecimalReader decimals(0);
  while (const std::optional<std::string_view> line = reader.next_data_line()) {
    const TextPlace place = reader.place();
    const std::size_t sign = line->find('=');
    if (sign == std::string_view::npos) {
      place.refuse("this line has no =, unlike others; each must be like \"0-3 = 0.125\"");
    }
    const std::string_view left = line->substr(0, sign);
    const std::size_t colon = left.find(':');
    TargetLine target{index_range(left.substr(0, colon), place, "block", blocks), std::nullopt,
                      decimals.read(trimmed(line->substr(sign + 1)), place, "fraction")};
    if (colon != std::string_view::npos) {
      target.constraints = index_range(left.substr(colon + 1), place, "constraint", constraints);
    }
    if (target.fraction <= 0 || target.fraction > 1) {
      place.refuse("the fraction {} must be above 0 and at most 1", target.fraction);
    }
    lines.push_back(target);
  }
  return lines;
}

/// As in METIS, the blocks without a line share what is left, and if there are none, the fractions
/// are scaled to a sum of 1.
Vector<double> fractions_under(std::int64_t constraint, const Vector<TargetLine>& lines,
                               std::int64_t blocks, const std::string& path) {
  Vector<double> fractions(blocks, 0);
  for (const TargetLine& line : lines) {
    const IndexRange range = line.constraints.value_or(IndexRange{});
    if (constraint < range.first || constraint > range.last) continue;
    std::fill(&fractions[line.blocks.first], &fractions[line.blocks.last] + 1, line.fraction);
  }
  const double sum = std::accumulate(fractions.begin(), fractions.end(), 0.0);
  const auto open = static_cast<double>(std::ranges::count(fractions, 0.0));
  if (open > 0 && sum >= 1) {
    fail(Fault::kInput, "{}: the fractions sum to {:g}, which leaves nothing for the other blocks",
         path, sum);
  }
  for (double& fraction : fractions) {
    if (open == 0) fraction /= sum;
    if (fraction == 0) fraction = (1 - sum) / open;
  }
  return fractions;
}

}  // namespace

Vector<double> read_target_weights(const std::string& path, std::int64_t blocks,
                                   std::int64_t constraints) {
  InputFile file(path);
  const bool assigns = std::ranges::any_of(Sample(file).lines, [](std::string_view line) {
    return !is_comment(line) && !line.starts_with("sep=") && line.find('=') != std::string::npos;
  });
  TextReader reader(std::move(file));
  if (!assigns) return read_numbers(reader);
  const Vector<TargetLine> lines =
      target_lines(reader, blocks == kUnknown ? kMaxBlocks : blocks,
                   constraints == kUnknown ? kMostConstraints : constraints);
  for (const TargetLine& line : lines) {
    blocks = std::max(blocks, line.blocks.last + 1);
    if (line.constraints) constraints = std::max(constraints, line.constraints->last + 1);
  }
  const Vector<double> first = fractions_under(0, lines, blocks, path);
  const auto alike = [](double a, double b) { return std::abs(a - b) < 1e-9; };
  Vector<double> all;
  for (std::int64_t constraint = 1; constraint < constraints; ++constraint) {
    const Vector<double> own = fractions_under(constraint, lines, blocks, path);
    if (std::ranges::equal(first, own, alike)) continue;
    for (std::int64_t i = std::ssize(all); i < blocks * constraints; ++i) {
      all.push_back(first[i / constraints]);
    }
    for (std::int64_t b = 0; b < blocks; ++b) all[b * constraints + constraint] = own[b];
  }
  return all.empty() ? first : all;
}

}  // namespace sluice
