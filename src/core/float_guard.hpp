#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#else
#include <cfenv>
#endif

namespace sluice {

/// Masks the host's floating-point traps on this thread while it lives. It guards every call of
/// the C API, and every OpenMP region, whose threads the host may have set up.
class FloatGuard {
 public:
#if defined(__x86_64__)
  // Reading MXCSR costs a few cycles and feholdexcept over a hundred, which a push can't afford.
  FloatGuard() : saved_(_mm_getcsr()) {
    if (has_traps()) _mm_setcsr(saved_ | _MM_MASK_MASK);
  }
  ~FloatGuard() {
    if (has_traps()) _mm_setcsr(saved_);
  }
#else
  FloatGuard() { std::feholdexcept(&saved_); }
  ~FloatGuard() { std::fesetenv(&saved_); }
#endif
  FloatGuard(const FloatGuard&) = delete;
  FloatGuard& operator=(const FloatGuard&) = delete;

 private:
#if defined(__x86_64__)
  [[nodiscard]] bool has_traps() const { return (saved_ & _MM_MASK_MASK) != _MM_MASK_MASK; }
  unsigned saved_;
#else
  std::fenv_t saved_;
#endif
};

}  // namespace sluice
