#include "tools/block_census.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "containers/node_set.hpp"
#include "containers/sorting.hpp"
#include "core/error.hpp"

namespace sluice {

BlockCensus::BlockCensus(std::span<const BlockId> blocks, BlockId block_count)
    : blocks_(blocks),
      volumes_(block_count, 0),
      boundaries_(block_count, 0),
      pieces_(blocks.size()),
      touched_(block_count) {}

void BlockCensus::add_contact(BlockId a, BlockId b, Weight weight) {
  contacts_[static_cast<std::uint64_t>(std::min(a, b)) << 32 | std::max(a, b)] += weight;
}

void BlockCensus::add_nodes(const Adjacency& rows, NodeId first, std::span<const Weight> sizes) {
  for (NodeId row = 0; row < rows.rows; ++row) {
    const NodeId u = first + row;
    const BlockId own = blocks_[u];
    rows.for_each(row, [&](NodeId v, Weight weight) {
      if (blocks_[v] != own) {
        touched_.add(blocks_[v], v < u ? weight : 0);
      } else if (v < u) {
        pieces_.join(u, v);
      }
    });
    for (const auto& [block, weight] : touched_)
      add_contact(own, static_cast<BlockId>(block), weight);
    const WideWeight sent = WideWeight{sizes.empty() ? 1 : sizes[u]} * touched_.size();
    if ((volume_ += sent) > kMaxWeightSum) {
      fail(Fault::kInput, "the communication volume passes 2^62; scale the node sizes down");
    }
    volumes_[own] += static_cast<Weight>(sent);
    boundaries_[own] += touched_.size() > 0 ? 1 : 0;
    touched_.clear();
  }
}

void BlockCensus::add_nets(const Hypergraph& hypergraph) {
  // A net that touches all of many blocks would make the pairs quadratic.
  auto pairs_left = static_cast<std::int64_t>(8 * hypergraph.pins() + (1 << 22));
  NodeSet on_boundary(hypergraph.nodes());
  Vector<NodeId> first_pin(volumes_.size());
  for (NodeId net = 0; net < hypergraph.nets(); ++net) {
    for (const NodeId pin : hypergraph.pins_of(net)) {
      if (!touched_.contains(blocks_[pin])) first_pin[blocks_[pin]] = pin;
      touched_.add(blocks_[pin], 1);
      pieces_.join(pin, first_pin[blocks_[pin]]);
    }
    if (const std::int64_t size = touched_.size(); size > 1) {
      for (const NodeId pin : hypergraph.pins_of(net)) {
        boundaries_[blocks_[pin]] += on_boundary.contains(pin) ? 0 : 1;
        on_boundary.insert(pin);
      }
      // The block of the net's first pin sends to each of the others.
      volumes_[touched_.begin()->key] += (size - 1) * hypergraph.net_weight(net);
      contacts_complete_ = contacts_complete_ && (pairs_left -= size * (size - 1) / 2) >= 0;
      for (const auto* a = touched_.begin(); contacts_complete_ && a != touched_.end(); ++a) {
        for (const auto* b = touched_.begin(); b != a; ++b) {
          add_contact(static_cast<BlockId>(a->key), static_cast<BlockId>(b->key),
                      hypergraph.net_weight(net));
        }
      }
    }
    touched_.clear();
  }
}

void BlockCensus::report(Result& result) {
  Vector<std::int64_t> pieces(volumes_.size(), 0);
  for (NodeId u = 0; u < blocks_.size(); ++u) pieces[blocks_[u]] += pieces_.find(u) == u ? 1 : 0;
  result.set("communication-volume", std::reduce(volumes_.begin(), volumes_.end()));
  result.set("max-block-volume", *std::max_element(volumes_.begin(), volumes_.end()));
  result.set("boundary-nodes", std::reduce(boundaries_.begin(), boundaries_.end()));
  if (contacts_complete_) {
    report_contacts(result);
  } else {
    result.add_note("the nets touch too many blocks for the neighbouring blocks to be counted");
  }
  result.set("pieces", std::reduce(pieces.begin(), pieces.end()));
  result.set("split-blocks",
             std::int64_t{std::ranges::count_if(pieces, [](auto n) { return n > 1; })});
  result.set("block-volumes", std::move(volumes_));
  result.set("block-boundary-nodes", std::move(boundaries_));
  result.set("block-pieces", std::move(pieces));
}

void BlockCensus::report_contacts(Result& result) const {
  Vector<std::pair<std::uint64_t, Weight>> both_ways;
  for (const auto& [pair, weight] : contacts_) {
    both_ways.emplace_back(pair, weight);
    both_ways.emplace_back(std::rotl(pair, 32), weight);
  }
  long_sort(both_ways);
  Vector<std::int64_t> offsets(volumes_.size() + 1, 0);
  Vector<std::int64_t> neighbors;
  Vector<std::int64_t> weights;
  for (const auto& [pair, weight] : both_ways) {
    ++offsets[(pair >> 32) + 1];
    neighbors.push_back(static_cast<std::int64_t>(pair & 0xffffffff) + result.base);
    weights.push_back(weight);
  }
  result.set("max-neighbor-blocks", *std::max_element(offsets.begin(), offsets.end()));
  result.set("mean-neighbor-blocks",
             static_cast<double>(both_ways.size()) / static_cast<double>(volumes_.size()));
  offsets[0] = result.base;
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  result.set("neighbor-offsets", std::move(offsets));
  result.set("neighbor-blocks", std::move(neighbors));
  result.set("neighbor-cuts", std::move(weights));
}

}  // namespace sluice
