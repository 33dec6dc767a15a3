#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <stdexcept>
#include <string>

namespace sluice {

/// The values are those of the C API's statuses.
enum class Fault : std::int32_t {
  kArgument = -1,  ///< A null pointer, or a value that the function can't take.
  kOption = -2,    ///< An unknown option, a bad value, or one that the algorithm can't honour.
  kInput = -3,     ///< The graph or the file is malformed.
  kState = -4,     ///< A call out of order.
  kIo = -5,
  kMemory = -6,
  kCancelled = -7,
  kCallback = -8,
  kInternal = -9,
};

class Error : public std::runtime_error {
 public:
  Error(Fault fault, const std::string& message) : std::runtime_error(message), fault_(fault) {}
  [[nodiscard]] Fault fault() const { return fault_; }

 private:
  Fault fault_;
};

[[noreturn]] void throw_error(Fault fault, fmt::string_view format, fmt::format_args arguments);

/// Throws an Error. The message says what is wrong, where, and what to do.
template <class... Arguments>
[[noreturn, gnu::cold, gnu::noinline]] void fail(Fault fault,
                                                 fmt::format_string<Arguments...> format,
                                                 Arguments... arguments) {
  throw_error(fault, format, fmt::make_format_args(arguments...));
}

}  // namespace sluice
