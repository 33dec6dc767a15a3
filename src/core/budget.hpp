// The one account of a run's memory. The containers charge it by themselves (core/allocation.hpp),
// on whichever thread works for the run, so no code can take memory past the limit.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "core/function_ref.hpp"
#include "core/spare_pages.hpp"
#include "core/system_memory.hpp"
#include "core/types.hpp"

namespace sluice {

/// What a run adds to a process besides its arrays: the pages of the library's code and of the C++
/// library's that it touches, the stack, and the small objects that no budget sees.
inline constexpr std::int64_t kRunOverhead = std::int64_t{5} << 19;
/// A run of the multilevel engine can touch nearly all of the code, and takes this on top. A test
/// holds the sum above the library's size.
inline constexpr std::int64_t kEngineOverhead = std::int64_t{3} << 18;

/// A worker's stack, and what its part of the host's heap keeps.
inline constexpr double kWorkerBytes = 192 << 10;
/// Tasks in another order can need a little less than on one thread. This share of the room covers
/// that, so that a run which fits on several threads also fits on one.
inline constexpr double kOrderMargin = 1.0 / 32;

/// An allocation would have passed the limit. The message says how much would do.
class OverBudget final : public std::bad_alloc {
 public:
  [[nodiscard]] const char* what() const noexcept override { return message_.data(); }

 private:
  friend class Budget;
  std::array<char, 512> message_{};
};

/// It counts what is allocated under it less what is freed under it, which is what the call adds.
///
/// Plans go by `room`, which is fixed before the run, and never by what happens to be in use. So
/// they, and the results, are the same at any thread count.
class Budget {
 public:
  /// `limit` is kUnknown for whatever the system has left, and is lowered to that if it is more.
  /// `in_use` of it is taken already.
  explicit Budget(std::int64_t limit = kUnknown, std::int64_t in_use = 0);

  /// A budget for what is left of this one. Its peak starts at this one's.
  [[nodiscard]] Budget remainder();

  /// Makes a budget, or none, this thread's while it lives.
  class Scope {
   public:
    explicit Scope(Budget* budget) : outer_(enter(budget)) {}
    ~Scope() { enter(outer_); }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    Budget* outer_;
  };

  /// Keeps some of the room out of all plans while it lives.
  class SetAside {
   public:
    SetAside(Budget& budget, double bytes) : budget_(budget), before_(budget.set_aside_) {
      budget.set_aside_ += bytes;
    }
    ~SetAside() { budget_.set_aside_ = before_; }
    SetAside(const SetAside&) = delete;
    SetAside& operator=(const SetAside&) = delete;

   private:
    Budget& budget_;
    double before_;
  };

  [[nodiscard]] static Budget* current() { return thread_.budget; }

  /// Whether the caller gave the limit.
  [[nodiscard]] bool has_limit() const { return limit_ != kUnknown; }
  /// Whether allocations can be refused.
  [[nodiscard]] bool is_enforced() const { return ceiling_ != kMaxWeightSum; }
  /// The bytes that plans may use.
  [[nodiscard]] double room();
  [[nodiscard]] bool fits(double bytes);
  /// Refuses `task` before any work if it needs `least` bytes, and those don't fit.
  void require(double least, std::string_view task);
  /// The same for a task that needs between `least` and `enough`. From now on a refusal names it
  /// and `enough`. Where that may not fit, the system's bound is enforced like a given limit.
  void expect(double least, double enough, std::string_view task);
  /// The limit that leaves `bytes` of room.
  [[nodiscard]] double limit_for(double bytes) const;
  /// Such as "max-memory is 48 MiB".
  [[nodiscard]] std::string describe_limit();

  /// Counts kEngineOverhead from now on.
  void count_engine();
  [[nodiscard]] double uncounted_engine() const { return has_engine_ ? 0 : kEngineOverhead; }

  /// Starts an attempt on so many threads, for whose stacks some of the room is held back.
  void hold_back_for_threads(int threads);
  /// Without a limit, trades a few megabytes for fewer page faults.
  void prefer_huge_pages() { huge_pages_ = true; }
  void release_spare_pages();

  /// The bytes that are charged now.
  [[nodiscard]] std::int64_t held();
  /// The most that was ever counted against the limit.
  [[nodiscard]] std::int64_t peak();

  // For core/allocation.cpp. Pages are counted in whole ones.
  void* take_pages(std::size_t bytes, bool zeroed);
  void* grow_pages(void* pages, std::size_t bytes, std::size_t new_bytes);
  void return_pages(void* pages, std::size_t bytes) noexcept;
  /// For memory that leaves the process when it is freed, but that someone else maps.
  void charge(std::int64_t bytes);
  void refund(std::int64_t bytes) noexcept;
  /// For the host's heap. Each thread sums these up before it touches the shared counts.
  static void charge_heap(std::int64_t bytes) {
    ThreadState& thread = thread_;
    if (thread.budget != nullptr && (thread.unreported += bytes) > kReportStep) [[unlikely]] {
      thread.budget->report_heap_growth(bytes);
    }
  }
  static void refund_heap(std::int64_t bytes) noexcept {
    ThreadState& thread = thread_;
    if (thread.budget != nullptr && (thread.unreported -= bytes) < -kReportStep) [[unlikely]] {
      thread.budget->report_heap();
    }
  }

 private:
  struct ThreadState {
    Budget* budget;
    std::int64_t unreported;
  };
  class Lock;
  static constexpr std::int64_t kReportStep = 16 << 10;
  static inline thread_local constinit ThreadState thread_{};

  Budget(std::int64_t limit, std::int64_t in_use, std::int64_t peak,
         std::optional<AvailableMemory> available);

  [[nodiscard]] bool is_callers_limit() const { return has_limit() && !available_; }

  static Budget* enter(Budget* budget) noexcept {
    ThreadState& thread = thread_;
    if (thread.unreported != 0) thread.budget->report_heap();
    return std::exchange(thread.budget, budget);
  }
  void report_heap() noexcept;
  void report_heap_growth(std::int64_t latest);
  [[nodiscard]] std::int64_t whole_room();
  /// With the lock. Refuses `more` bytes if they don't fit.
  void admit(std::int64_t more);
  [[nodiscard]] bool is_roomy() const { return huge_pages_ && !is_enforced(); }
  /// With the lock. Tries `map`, which returns null if it fails, again once nothing is spare.
  void* or_without_spares(FunctionRef<void*()> map);
  /// With the lock. Spare pages or fresh ones, which it doesn't charge.
  void* find_pages(std::size_t bytes, bool zeroed);
  /// With the lock. Notes the peak, and drops the spare pages that would raise it.
  void settle() noexcept;
  [[nodiscard]] OverBudget refusal(double needed, bool is_all);

  std::int64_t limit_;
  std::int64_t in_use_;
  std::optional<AvailableMemory> available_;  ///< With a limit, only if it has lowered that.
  double set_aside_ = 0;
  double enough_ = 0;
  std::array<char, 256> task_{"the run"};
  bool huge_pages_ = false;
  bool has_engine_ = false;

  std::atomic<unsigned> locked_by_ = 0;  ///< 0, or one more than the holder's fork generation.
  std::int64_t ceiling_ = kMaxWeightSum;
  std::int64_t held_back_ = 0;  ///< Between the ceiling and the limit, in this attempt.
  std::int64_t pages_ = 0;
  std::int64_t heap_ = 0;
  std::int64_t heap_peak_ = 0;  ///< This is what counts, since a heap may keep what is freed.
  std::int64_t peak_;
  SparePages spare_;
};

/// The budget of the run that this thread works for. Outside of any, one without a limit.
Budget& budget();

}  // namespace sluice
