#pragma once

#include <memory>

#include "streaming/common/partitioner.hpp"
#include "streaming/live/settings.hpp"

namespace sluice::live {

/// A live stream for an input that the library reads itself, and that so can't change.
std::unique_ptr<Partitioner> make_partitioner(const StreamTask& task, Terms terms,
                                              Resources resources);

}  // namespace sluice::live
