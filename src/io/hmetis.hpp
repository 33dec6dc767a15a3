#pragma once

#include <memory>
#include <string>

#include "graph/source.hpp"

namespace sluice {

/// An hMETIS hypergraph. It lists nets, so it is read whole and transposed in memory.
std::unique_ptr<Source> open_hmetis(const std::string& path);

}  // namespace sluice
