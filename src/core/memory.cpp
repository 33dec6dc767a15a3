#include "core/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/types.hpp"

namespace sluice {

std::int64_t available_memory() {
  std::int64_t bytes = std::int64_t{sysconf(_SC_PHYS_PAGES)} * sysconf(_SC_PAGESIZE);
  if (bytes <= 0) bytes = kMaxWeightSum;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur < static_cast<rlim_t>(bytes)) {
      bytes = static_cast<std::int64_t>(limit.rlim_cur);
    }
  }
  return bytes;
}

bool fits_memory(double bytes, std::int64_t limit) {
  return bytes + kBaseMemory <= static_cast<double>(limit == kUnknown ? available_memory() : limit);
}

void require_memory(double bytes, std::int64_t limit, std::string_view task) {
  if (fits_memory(bytes, limit)) return;
  const double needed = std::ceil((bytes + kBaseMemory) / 0x1p20);
  if (limit == kUnknown) {
    fail(Fault::kMemory, "out of memory: {} needs {:.0f} MiB, but only {} MiB are available", task,
         needed, available_memory() >> 20);
  }
  fail(Fault::kMemory,
       "{} needs {:.0f} MiB of memory, but max-memory is {:.4g} MiB; set it to {:.0f}M or more",
       task, needed, static_cast<double>(limit) / 0x1p20, needed);
}

}  // namespace sluice
