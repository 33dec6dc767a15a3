// The text formats with a line for each node, net or element.
#include "support.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  Choices choices(data, size);
  choices.pick("format", {"metis", "netl", "hmetis", "scotch", "mesh", "auto"});
  choices.pick("symmetrize", {"false", "true"});
  choices.pick("mesh-graph", {"dual", "nodal"});
  choices.exercise();
  return 0;
}
