#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace sluice {

/// What the process may hope for: the least of the machine's memory and its own limits, in bytes.
std::int64_t available_memory();

/// What a small program that links Sluice holds before any run: code, stacks and read buffers.
/// `max-memory` covers it, so that the limit holds for the whole of such a process.
inline constexpr std::int64_t kBaseMemory = std::int64_t{8} << 20;

/// Refuses `task` if kBaseMemory and `bytes` more don't fit `limit`, or, where that is kUnknown,
/// the available memory. The message gives the size needed.
void require_memory(double bytes, std::int64_t limit, std::string_view task);

[[nodiscard]] bool fits_memory(double bytes, std::int64_t limit);

}  // namespace sluice
