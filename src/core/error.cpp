#include "core/error.hpp"

namespace sluice {

void throw_error(Fault fault, fmt::string_view format, fmt::format_args arguments) {
  throw Error(fault, fmt::vformat(format, arguments));
}

}  // namespace sluice
