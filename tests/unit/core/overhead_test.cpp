#include <dlfcn.h>
#include <gtest/gtest.h>
#include <link.h>

#include <span>

#include "core/budget.hpp"

namespace sluice {
namespace {

#ifdef SLUICE_RELEASED_LIBRARY
TEST(RunOverhead, CoversAllOfTheLibrarysCodeAndAStack) {
  void* const library = dlopen(SLUICE_RELEASED_LIBRARY, RTLD_NOW | RTLD_LOCAL);
  ASSERT_NE(library, nullptr);
  std::int64_t bytes = 0;
  dl_iterate_phdr(
      [](dl_phdr_info* object, std::size_t, void* sum) {
        if (std::string_view(object->dlpi_name) != SLUICE_RELEASED_LIBRARY) return 0;
        for (const auto& segment : std::span(object->dlpi_phdr, object->dlpi_phnum)) {
          if (segment.p_type != PT_LOAD) continue;
          *static_cast<std::int64_t*>(sum) += static_cast<std::int64_t>(segment.p_memsz);
        }
        return 1;
      },
      &bytes);
  dlclose(library);
  EXPECT_GT(bytes, 0);
  EXPECT_LE(bytes + (256 << 10), kRunOverhead + kEngineOverhead);
}
#endif

}  // namespace
}  // namespace sluice
