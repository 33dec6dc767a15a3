// The file of a saved live stream, which docs/live.md describes number by number.
#pragma once

#include "io/files/checked_file.hpp"
#include "streaming/live/settings.hpp"

namespace sluice::live {

inline constexpr FileKind kCheckpoint{"SLUICELV", 1, "saved live stream"};

void save_terms(const Terms& terms, CheckedWriter& file);
Terms restore_terms(CheckedReader& file);

}  // namespace sluice::live
