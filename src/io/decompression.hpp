#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "io/byte_stream.hpp"

namespace sluice {

enum class Compression { kNone, kGzip, kZstd, kXz, kBzip2 };

/// From a file's first ten bytes.
Compression compression_of(std::string_view head);

/// The content of one archive, or of several in a row. One that is cut short or corrupt is refused,
/// at the latest when its end is read. `path` is for messages.
std::unique_ptr<ByteStream> decompress(std::unique_ptr<ByteStream> archive, Compression kind,
                                       const std::string& path);

}  // namespace sluice
