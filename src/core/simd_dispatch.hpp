#pragma once

// For the *_simd.cpp files, before any Highway header.
#include <type_traits>

#include "core/vector_width.hpp"

#if defined(__x86_64__) && !defined(__SSSE3__)
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
#else
#define HWY_COMPILE_ONLY_STATIC
#endif

// Its assertions would need libhwy.so, which is not linked.
#define HWY_IS_DEBUG_BUILD 0

namespace sluice {

template <class Function>
Function for_width(VectorWidth width, Function baseline, std::type_identity_t<Function> avx2,
                   std::type_identity_t<Function> avx512) {
  if (width == VectorWidth::kAvx512 && avx512 != nullptr) return avx512;
  return width != VectorWidth::kBaseline && avx2 != nullptr ? avx2 : baseline;
}

}  // namespace sluice

/// The version of `function` for that width.
#define SLUICE_DISPATCH(width, function)                                      \
  for_width(width, &HWY_STATIC_DISPATCH(function), HWY_CHOOSE_AVX2(function), \
            HWY_CHOOSE_AVX3(function))
