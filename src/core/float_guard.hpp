// Keeps the host's floating-point environment and the library's apart: the host's rounding mode and
// traps never reach our arithmetic, and the flags that we raise never reach the host.
#pragma once

#include <cstdint>
#include <utility>

#if defined(__x86_64__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace sluice {

#if defined(__x86_64__)

/// The modes and sticky flags of the SSE and x87 units. Reading them costs a few cycles, while
/// fegetenv and fesetenv cost hundreds, which a push can't afford. So only changes are written.
class FloatState {
 public:
  static FloatState current() { return with_current_x87(_mm_getcsr()); }

  [[nodiscard]] FloatState with_default_modes() const {
    return {(sse_ & _MM_EXCEPT_MASK) | _MM_MASK_MASK, kX87DefaultModes,
            x87_flags_ & ~kX87TrapPending};
  }

  [[nodiscard]] FloatState with_traps_masked() const {
    return {sse_ | _MM_MASK_MASK, x87_modes_ | kX87Masks, x87_flags_ & ~kX87TrapPending};
  }

  void replace(const FloatState& present) const {
    if (sse_ != present.sse_) _mm_setcsr(sse_);
    replace_x87(present);
  }

  /// The same for any present state. Writing the SSE unit's takes less time than reading it.
  void restore() const {
    _mm_setcsr(sse_);
    replace_x87(with_current_x87(sse_));
  }

 private:
  static FloatState with_current_x87(unsigned sse) {
    std::uint16_t modes = 0;
    std::uint16_t status = 0;
    asm volatile("fnstcw %0\n\tfnstsw %1" : "=m"(modes), "=a"(status));
    return {sse, modes, status & kX87Flags};
  }

  void replace_x87(const FloatState& present) const {
    if (x87_modes_ == present.x87_modes_ && x87_flags_ == present.x87_flags_) return;
    struct {
      std::uint32_t modes, status, rest[5];
    } unit{};
    asm volatile("fnstenv %0" : "=m"(unit));
    unit.modes = x87_modes_;
    unit.status = (unit.status & ~kX87Flags) | x87_flags_;
    asm volatile("fldenv %0" : : "m"(unit));
  }

  static constexpr unsigned kX87DefaultModes = 0x37f;
  static constexpr unsigned kX87Masks = 0x3f;
  static constexpr unsigned kX87TrapPending = 0x8080;
  static constexpr unsigned kX87Flags = 0x7f | kX87TrapPending;

  FloatState(unsigned sse, unsigned x87_modes, unsigned x87_flags)
      : sse_(sse), x87_modes_(x87_modes), x87_flags_(x87_flags) {}

  unsigned sse_;
  unsigned x87_modes_;
  unsigned x87_flags_;
};

#else

class FloatState {
 public:
  static FloatState current() {
    FloatState state;
    std::fegetenv(&state.environment_);
    return state;
  }

  [[nodiscard]] FloatState with_default_modes() const {
    return changed_by([] { std::fesetenv(FE_DFL_ENV); });
  }

  [[nodiscard]] FloatState with_traps_masked() const {
    return changed_by([](std::fenv_t unused = {}) { std::feholdexcept(&unused); });
  }

  void replace(const FloatState& /*present*/) const { restore(); }
  void restore() const { std::fesetenv(&environment_); }

 private:
  template <class Change>
  FloatState changed_by(const Change& change) const {
    const FloatState before = current();
    std::fesetenv(&environment_);
    change();
    const FloatState changed = current();
    std::fesetenv(&before.environment_);
    return changed;
  }

  std::fenv_t environment_{};
};

#endif

/// Gives this thread the default floating-point modes while it lives, and then puts back the modes
/// and the flags that it found. It guards every call of the C API and every worker thread.
class FloatGuard {
 public:
  FloatGuard() : outer_(std::exchange(innermost_, this)) {
    host_.with_default_modes().replace(host_);
  }
  ~FloatGuard() {
    host_.restore();
    innermost_ = outer_;
  }
  FloatGuard(const FloatGuard&) = delete;
  FloatGuard& operator=(const FloatGuard&) = delete;

  /// Around a callback, which rounds as the host does. Traps stay masked, since a handler that
  /// jumps out would skip our destructors. What the callback changes is undone. Meanwhile the
  /// thread has no guard, since the callback may switch to a coroutine whose call ends before or
  /// after ours.
  class Pause {
   public:
    Pause() {
      if (paused_ != nullptr) paused_->host_.with_traps_masked().replace(own_);
    }
    ~Pause() {
      own_.restore();
      innermost_ = paused_;
    }
    Pause(const Pause&) = delete;
    Pause& operator=(const Pause&) = delete;

   private:
    FloatState own_ = FloatState::current();
    const FloatGuard* paused_ = std::exchange(innermost_, nullptr);
  };

 private:
  static inline thread_local const FloatGuard* innermost_ = nullptr;

  FloatState host_ = FloatState::current();
  const FloatGuard* outer_;
};

}  // namespace sluice
