// The program's share of --max-memory, which bounds the whole process. The library keeps its own
// calls within what the program declares to be left.
#pragma once

#include <sluice/sluice.h>

#include <string_view>

namespace sluice::cli {

inline constexpr int64_t kMebibyte = int64_t{1} << 20;

/// The bytes that the process holds now. It is 0 if the system doesn't say, and under a sanitizer,
/// whose own memory no limit is meant to cover.
int64_t resident_bytes();
/// The most that it has held so far, likewise.
int64_t peak_resident_bytes();

/// What a program declares as `memory-in-use`. Sketch sizes itself by that, so it is `usual` in
/// every run, unless the process really holds more. Then it rises in coarse steps, which the
/// differences between two starts seldom cross.
int64_t memory_to_declare(int64_t usual, int64_t resident);
/// The same for `sluice` itself, as it was at the first call.
int64_t memory_of_program();

/// Gives the heap's free pages and those of the code back, so that a further call of the library
/// starts as the first did.
void release_free_memory();

/// The limit, for the arrays that the program makes between the library's calls.
class MemoryLimit {
 public:
  /// `bytes` is SLUICE_UNKNOWN for no limit.
  explicit MemoryLimit(int64_t bytes) : bytes_(bytes) {}

  [[nodiscard]] bool is_set() const { return bytes_ != SLUICE_UNKNOWN; }
  /// The bytes that may be allocated now.
  [[nodiscard]] int64_t room() const;
  /// Refuses `task`, and says what limit would do, if it can't allocate `bytes` now.
  void require(int64_t bytes, std::string_view task) const;

 private:
  int64_t bytes_;
};

}  // namespace sluice::cli
