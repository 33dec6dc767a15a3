#include "memory.hpp"

#include <fmt/core.h>
#include <link.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <span>

#include "command.hpp"

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SLUICE_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SLUICE_SANITIZED
#endif
#endif

namespace sluice::cli {
namespace {

/// The program's code and libraries, its parsed command line, and its buffers for output.
constexpr int64_t kUsualProgramMemory = 4 * kMebibyte;
/// What the start may pass that by, since the library's overhead covers the code that it shares.
constexpr int64_t kStartTolerance = 2 * kMebibyte;
constexpr int64_t kDeclarationStep = 4 * kMebibyte;
/// Kept free beside an array, for the output's buffer and for code that has yet to run.
constexpr int64_t kWritingMargin = kMebibyte / 2;

/// Unmaps the pages of the program or a library that are never written. Those that are used again
/// come back from the system's cache, but many serve only the start, or one step.
[[maybe_unused]] int release_code(dl_phdr_info* object, std::size_t /*size*/, void* /*unused*/) {
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
    if (segment.p_type != PT_LOAD || (segment.p_flags & PF_W) != 0) continue;
    const std::uintptr_t start = object->dlpi_addr + segment.p_vaddr;
    const std::uintptr_t first = (start + page - 1) / page * page;
    const std::uintptr_t end = (start + segment.p_filesz) / page * page;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    if (first < end) madvise(reinterpret_cast<void*>(first), end - first, MADV_DONTNEED);
  }
  return 0;
}

int64_t taken_bytes() { return std::max(resident_bytes(), kUsualProgramMemory) + kWritingMargin; }

}  // namespace

int64_t resident_bytes() {
  int64_t resident_pages = 0;
#ifndef SLUICE_SANITIZED
  int64_t mapped_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
#endif
  return resident_pages * sysconf(_SC_PAGESIZE);
}

int64_t peak_resident_bytes() {
  int64_t kibibytes = 0;
#ifndef SLUICE_SANITIZED
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word && word != "VmHWM:";) {
  }
  status >> kibibytes;
#endif
  return kibibytes * 1024;
}

int64_t memory_to_declare(int64_t usual, int64_t resident) {
  const int64_t excess = std::max<int64_t>(resident - usual, 0);
  return usual + (excess + kDeclarationStep - 1) / kDeclarationStep * kDeclarationStep;
}

int64_t memory_of_program() {
  static const int64_t bytes =
      memory_to_declare(kUsualProgramMemory, resident_bytes() - kStartTolerance);
  return bytes;
}

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
#ifndef SLUICE_SANITIZED
  dl_iterate_phdr(release_code, nullptr);
#endif
}

int64_t MemoryLimit::room() const {
  if (!is_set()) return std::numeric_limits<int64_t>::max();
  release_free_memory();
  return std::max<int64_t>(bytes_ - taken_bytes(), 0);
}

void MemoryLimit::require(int64_t bytes, std::string_view task) const {
  if (bytes <= room()) return;
  // Rounded up, and one more, since the next run may hold a few pages more at this point.
  const int64_t enough = (taken_bytes() + bytes) / kMebibyte + 2;
  throw Failure{kBadInput,
                fmt::format("{0} needs about {1} MiB of memory, but max-memory is {2:.4g} MiB; set "
                            "it to {1}M or more",
                            task, enough, static_cast<double>(bytes_) / kMebibyte)};
}

}  // namespace sluice::cli
