#pragma once

// Comes before any Highway header. These targets add compile time, and nothing that we use.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
