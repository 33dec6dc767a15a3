// ParHIP files, archives and UTF-16.
#include "support.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  Choices choices(data, size);
  choices.pick("format", {"auto", "parhip"});
  choices.exercise();
  return 0;
}
