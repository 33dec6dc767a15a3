#pragma once

#include <memory>
#include <string>

#include "graph/source.hpp"

namespace sluice {

/// A METIS graph or, with `nets`, a net list, streamed in bounded memory. With `symmetrize` the
/// header's edge count is not checked, since missing reverse edges leave it ambiguous.
std::unique_ptr<Source> open_metis(const std::string& path, bool nets, bool symmetrize);

}  // namespace sluice
