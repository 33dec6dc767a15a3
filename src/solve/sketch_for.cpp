#include "solve/algorithms.hpp"

namespace sluice {

std::unique_ptr<Partitioner> sketch_for(const StreamTask&, const Options&) {
  fail(Fault::kOption, "sketch is not available yet");
}

}  // namespace sluice
