#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

namespace sluice {

/// The bytes of a file or a pipe, from the start.
class ByteStream {
 public:
  virtual ~ByteStream() = default;
  /// Fills `into` unless the stream ends first. Returns the number of bytes read.
  virtual std::size_t read(char* into, std::size_t size) = 0;
  /// The length of a regular file, which can be opened again; kUnknown for a pipe.
  [[nodiscard]] virtual std::int64_t file_size() const = 0;
};

/// "-" is standard input.
std::unique_ptr<ByteStream> open_bytes(const std::string& path);

}  // namespace sluice
