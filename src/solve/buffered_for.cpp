#include "solve/algorithms.hpp"

namespace sluice {

std::unique_ptr<Partitioner> buffered_for(const StreamTask&, const Options&) {
  fail(Fault::kOption, "buffered is not available yet");
}

}  // namespace sluice
