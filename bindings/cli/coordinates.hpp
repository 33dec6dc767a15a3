#pragma once

#include <sluice/sluice.h>

#include <array>
#include <string>
#include <vector>

namespace sluice::cli {

using Point = std::array<double, 3>;

/// A point for each node, from lines of "x y [z]" in the nodes' order or of "id x y [z]" in any,
/// from a Scotch geometry file, or from a Matrix Market array with a row for each node.
std::vector<Point> read_coordinates(const std::string& path, sluice_input* input, int64_t nodes);

}  // namespace sluice::cli
