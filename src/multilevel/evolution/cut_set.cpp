#include "multilevel/evolution/cut_set.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/heartbeat.hpp"

namespace sluice::multilevel::evolution {

CutSet::CutSet(const Graph& graph, std::span<const BlockId> labels) {
  words_.reserve(graph.entries() / 128 + 1);
  std::uint64_t word = 0;
  EdgeId edges = 0;
  for (NodeId u = 0; u < graph.nodes(); ++u) {
    for (const NodeId v : graph.neighbors(u)) {
      if (v > u) continue;
      word = word << 1 | (labels[u] != labels[v] ? 1 : 0);
      if (++edges % 64 == 0) words_.push_back(std::exchange(word, 0));
    }
  }
  words_.push_back(word);
}

CutSet::CutSet(const Hypergraph& hypergraph, std::span<const BlockId> labels)
    : words_(hypergraph.nets() / 64 + 1, 0) {
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    const std::span<const NodeId> pins = hypergraph.pins_of(net);
    if (std::ranges::any_of(pins, [&](NodeId u) { return labels[u] != labels[pins[0]]; })) {
      words_[net / 64] |= std::uint64_t{1} << (net % 64);
    }
  }
}

EdgeId CutSet::size() const {
  heartbeat();
  EdgeId count = 0;
  for (const std::uint64_t word : words_) count += std::popcount(word);
  return count;
}

EdgeId CutSet::distance_to(const CutSet& other) const {
  heartbeat();
  EdgeId count = 0;
  for (std::size_t i = 0; i < words_.size(); ++i) {
    count += std::popcount(words_[i] ^ other.words_[i]);
  }
  return count;
}

}  // namespace sluice::multilevel::evolution
