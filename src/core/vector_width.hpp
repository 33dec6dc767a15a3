#pragma once

namespace sluice {

/// The instruction sets that vector code is compiled for. The baseline is NEON on ARM.
enum class VectorWidth { kBaseline, kAvx2, kAvx512 };

/// The widest that this CPU runs. Highway's own detection lives in libhwy.so, whose loading times
/// a clock for 6 ms, so only Highway's headers are used.
inline VectorWidth widest_vectors() {
#if defined(__x86_64__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2") ||
      !__builtin_cpu_supports("fma")) {
    return VectorWidth::kBaseline;
  }
  return __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
                 __builtin_cpu_supports("avx512dq")
             ? VectorWidth::kAvx512
             : VectorWidth::kAvx2;
#else
  return VectorWidth::kBaseline;
#endif
}

}  // namespace sluice
