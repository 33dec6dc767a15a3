#include "core/budget.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <thread>

#include "core/forks.hpp"
#include "core/pages.hpp"

namespace sluice {
namespace {

constexpr double kMebibyte = 1 << 20;
/// Asking the system what is left takes longer than a run that needs less than this.
constexpr double kAlwaysAvailable = 2 * kMebibyte;
/// An array that is written only in part may hold up to a huge page more than it needs.
constexpr std::size_t kLeastInHugePages = 2 * kHugePage;
/// Spare pages may raise the peak by this share, up to so many bytes. With none, an algorithm that
/// works at its peak batch after batch would fault the same pages in for each.
constexpr std::int64_t kSpareShare = 12;
constexpr std::int64_t kMostSpare = 2 << 20;
/// The same where huge pages are preferred, which come and go two megabytes at a time.
constexpr std::int64_t kMostRoomySpare = 16 << 20;
/// For a run that has passed its estimate: the limit to try next, over what it has asked for.
constexpr double kGuessedGrowth = 2;
/// A run that takes more than the least room also touches more of the C++ library's code. So half
/// of any further room is kept for that, up to so many bytes.
constexpr std::int64_t kLeastRoom = 1 << 20;
constexpr std::int64_t kMostCodeMargin = 640 << 10;

std::int64_t less_margin(std::int64_t bytes) {
  return bytes - std::clamp<std::int64_t>((bytes - kLeastRoom) / 2, 0, kMostCodeMargin);
}

double with_margin(double room) {
  return room + std::clamp<double>(room - kLeastRoom, 0, kMostCodeMargin);
}

}  // namespace

/// Held for a few system calls at most. A thread that was lost in a fork may never let go.
class Budget::Lock {
 public:
  explicit Lock(Budget& budget) : budget_(budget) {
    const unsigned own = fork_generation() + 1;
    unsigned holder = 0;
    while ((holder = budget.locked_by_.exchange(own, std::memory_order_acquire)) == own) {
      std::this_thread::yield();
    }
    if (holder != 0) budget.spare_.forget();
  }
  ~Lock() { budget_.locked_by_.store(0, std::memory_order_release); }
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;

 private:
  Budget& budget_;
};

Budget::Budget(std::int64_t limit, std::int64_t in_use) : Budget(limit, in_use, 0, {}) {
  if (!has_limit() || room() <= kAlwaysAvailable) return;
  if (const AvailableMemory left = available_memory(); left.bytes < limit - in_use) {
    available_ = left;
    limit_ = in_use + left.bytes;
    ceiling_ = whole_room();
  }
}

Budget Budget::remainder() {
  const Lock lock(*this);
  spare_.shrink_to(0);
  return {limit_, in_use_ + pages_ + heap_peak_, peak_ - pages_ - heap_peak_,
          has_limit() ? available_ : std::nullopt};
}

Budget::Budget(std::int64_t limit, std::int64_t in_use, std::int64_t peak,
               std::optional<AvailableMemory> available)
    : limit_(limit), in_use_(in_use), available_(available), peak_(peak) {
  if (has_limit()) ceiling_ = std::min(whole_room(), kMaxWeightSum - 1);
}

std::int64_t Budget::whole_room() {
  if (has_limit()) return less_margin(limit_ - in_use_ - kRunOverhead);
  if (!available_) {
    available_ = available_memory();
    // The system has counted what the run holds already.
    available_->bytes += held();
  }
  return available_->bytes - kRunOverhead;
}

double Budget::room() { return static_cast<double>(whole_room()) - set_aside_; }

bool Budget::fits(double bytes) {
  return (!has_limit() && bytes <= kAlwaysAvailable) || bytes <= room();
}

void Budget::require(double least, std::string_view task) {
  if (!fits(least)) expect(least, least, task);
}

void Budget::expect(double least, double enough, std::string_view task) {
  // A long path loses its front, and keeps the file's name.
  task.remove_prefix(task.size() - std::min(task.size(), task_.size() - 1));
  *std::ranges::copy(task, task_.begin()).out = '\0';
  enough_ = enough + set_aside_;
  if (!fits(least)) throw refusal(enough_, true);
  if (is_enforced() || fits(kGuessedGrowth * enough)) return;
  const std::int64_t ceiling = whole_room();
  const Lock lock(*this);
  ceiling_ = ceiling;
}

double Budget::limit_for(double bytes) const {
  return with_margin(bytes) + static_cast<double>(in_use_ + kRunOverhead);
}

std::string Budget::describe_limit() {
  if (is_callers_limit()) {
    return fmt::format("max-memory is {:.4g} MiB", static_cast<double>(limit_) / kMebibyte);
  }
  const std::int64_t left = whole_room() + kRunOverhead;
  return fmt::format("{} leaves only {} MiB", available_.value_or(AvailableMemory()).bound,
                     left >> 20);
}

OverBudget Budget::refusal(double needed, bool is_all) {
  const auto mebibytes = [&](double bytes) {
    return std::ceil((is_callers_limit() ? limit_for(bytes) : bytes + kRunOverhead) / kMebibyte);
  };
  const bool is_known = is_all || needed <= enough_;
  const double advice = mebibytes(is_known ? enough_ : kGuessedGrowth * needed);
  OverBudget error;
  fmt::format_to_n(error.message_.begin(), error.message_.size() - 1,
                   "{}{} needs {}{:.0f} MiB of memory, but {}{}",
                   is_callers_limit() ? "" : "out of memory: ", task_.data(),
                   is_known ? "about " : "at least ", is_known ? advice : mebibytes(needed),
                   describe_limit(),
                   is_callers_limit()
                       ? fmt::format("; {} {:.0f}M or more", is_known ? "set it to" : "try", advice)
                       : "");
  return error;
}

void Budget::count_engine() {
  if (std::exchange(has_engine_, true)) return;
  const Lock lock(*this);
  in_use_ += kEngineOverhead;
  if (has_limit()) ceiling_ = std::min(whole_room(), kMaxWeightSum - 1) - held_back_;
}

void Budget::hold_back_for_threads(int threads) {
  if (!is_enforced()) return;
  const double bytes = threads == 1 ? 0 : kOrderMargin * room() + (threads - 1) * kWorkerBytes;
  const std::int64_t ceiling = whole_room() - static_cast<std::int64_t>(bytes);
  report_heap();
  const Lock lock(*this);
  ceiling_ = ceiling;
  held_back_ = static_cast<std::int64_t>(bytes);
  heap_peak_ = std::max<std::int64_t>(heap_, 0);  // It will use the last attempt's heap again.
  settle();
}

void Budget::release_spare_pages() {
  const Lock lock(*this);
  spare_.shrink_to(0);
}

std::int64_t Budget::held() {
  report_heap();
  const Lock lock(*this);
  return std::max<std::int64_t>(pages_ + heap_, 0);
}

std::int64_t Budget::peak() {
  report_heap();
  const Lock lock(*this);
  return std::llround(limit_for(static_cast<double>(peak_)));
}

void Budget::admit(std::int64_t more) {
  if (more <= ceiling_ - pages_ - heap_peak_) return;
  throw refusal(static_cast<double>(more) + static_cast<double>(pages_ + heap_peak_ + held_back_),
                false);
}

void Budget::settle() noexcept {
  const std::int64_t used = pages_ + heap_peak_;
  peak_ = std::max(peak_, used);
  const std::int64_t beyond =
      is_roomy() ? kMostRoomySpare : std::min(peak_ / kSpareShare, kMostSpare);
  const std::int64_t most = std::min(peak_ + beyond, ceiling_);
  spare_.shrink_to(static_cast<std::size_t>(std::max<std::int64_t>(most - used, 0)));
}

void* Budget::or_without_spares(FunctionRef<void*()> map) {
  if (void* const pages = map()) return pages;
  spare_.shrink_to(0);
  if (void* const pages = map()) return pages;
  throw std::bad_alloc();
}

void* Budget::find_pages(std::size_t bytes, bool zeroed) {
  if (!zeroed) {
    if (void* const spare = spare_.take(bytes)) return spare;
    if (is_roomy()) {
      const std::size_t mapped = (bytes + kHugePage - 1) / kHugePage * kHugePage;
      void* const pages = or_without_spares([&] { return map_pages(mapped, true); });
      if (mapped > bytes) spare_.add(static_cast<char*>(pages) + bytes, mapped - bytes);
      return pages;
    }
    // Spare pages that are too few would soon be dropped, so they had better be the array's start.
    if (void* const pages = bytes < kLeastInHugePages ? spare_.take_extended(bytes) : nullptr)
      return pages;
  }
  return or_without_spares([&] { return map_pages(bytes, bytes >= kLeastInHugePages); });
}

void* Budget::take_pages(std::size_t bytes, bool zeroed) {
  const Lock lock(*this);
  admit(static_cast<std::int64_t>(bytes));
  void* const pages = find_pages(bytes, zeroed);
  pages_ += static_cast<std::int64_t>(bytes);
  settle();
  return pages;
}

void* Budget::grow_pages(void* pages, std::size_t bytes, std::size_t new_bytes) {
  const auto more = static_cast<std::int64_t>(new_bytes - bytes);
  const Lock lock(*this);
  admit(more);
  if (!spare_.take_at(static_cast<char*>(pages) + bytes, new_bytes - bytes)) {
    // Copying into spare or huge pages is quicker than faulting small ones in.
    if (void* const copy = is_roomy() ? find_pages(new_bytes, false) : spare_.take(new_bytes)) {
      std::memcpy(copy, pages, bytes);
      spare_.add(std::exchange(pages, copy), bytes);
    } else {
      pages = or_without_spares(
          [&] { return extend_pages(pages, bytes, new_bytes, new_bytes >= kLeastInHugePages); });
    }
  }
  pages_ += more;
  settle();
  return pages;
}

void Budget::return_pages(void* pages, std::size_t bytes) noexcept {
  const Lock lock(*this);
  pages_ -= static_cast<std::int64_t>(bytes);
  spare_.add(pages, bytes);
}

void Budget::charge(std::int64_t bytes) {
  const Lock lock(*this);
  admit(bytes);
  pages_ += bytes;
  settle();
}

void Budget::refund(std::int64_t bytes) noexcept {
  const Lock lock(*this);
  pages_ -= bytes;
}

void Budget::report_heap() noexcept {
  if (thread_.budget != this) return;
  const Lock lock(*this);
  heap_ += std::exchange(thread_.unreported, 0);
  heap_peak_ = std::max(heap_peak_, heap_);
  settle();
}

void Budget::report_heap_growth(std::int64_t latest) {
  thread_.unreported -= latest;
  report_heap();
  const Lock lock(*this);
  if (heap_ + latest > heap_peak_) admit(heap_ + latest - heap_peak_);
  heap_ += latest;
  heap_peak_ = std::max(heap_peak_, heap_);
  settle();
}

Budget& budget() {
  if (Budget* const current = Budget::current()) return *current;
  // Nothing is charged to it, so it holds no pages, and needs no destructor.
  alignas(Budget) static thread_local std::array<std::byte, sizeof(Budget)> place;
  return *new (place.data()) Budget();
}

}  // namespace sluice
