#include "streaming/one_pass/one_pass.hpp"

#include <algorithm>
#include <atomic>

#include "containers/node_set.hpp"
#include "graph/cut_tally.hpp"
#include "streaming/common/pass_gain.hpp"

namespace sluice {
namespace {

class OnePass final : public Partitioner {
 public:
  OnePass(const StreamTask& task, const OnePassSettings& settings)
      : task_(task),
        hierarchy_(task.goal.machine()),
        threads_(settings.parallel ? task.context.threads.count() : 1),
        placer_(task.shape, task.goal, settings),
        connections_(task.goal.blocks()),
        tally_(hierarchy_) {}

  void consume(const NodeBatch& batch) override {
    const bool settled = placer_.see_if_settled(batch.rows);
    const bool plain = settled && !restreaming_ && hierarchy_ == nullptr &&
                       placer_.is_plain_fennel() && batch.rows.row_weights == nullptr &&
                       batch.rows.target_weights == nullptr;
    if (plain && batch.size() == 1) {
      task_.assignment.blocks.with_labels([&](auto* labels) {
        const NodeId u = batch.id(0);
        const std::span<const NodeId> neighbors = batch.rows.quiet_row(0);
        if (cuts_little_ && follow(u, neighbors, labels)) return;
        const Weight cut = place_plainly(u, neighbors, labels);
        tally_.add_cut(cut);
        cuts_little_ = cut == 0;
      });
    } else {
      place_all(batch, settled, plain);
    }
    task_.assignment.announce(batch);
  }

  Vector<Weight> end_pass(const PassFacts& /*facts*/, Result& result) override {
    tally_.report(result);
    return placer_.block_weights();
  }

  void begin_next_pass(const PassFacts& facts) override {
    placer_.begin_next_pass(with_totals(task_.shape, facts, facts.total_edge_weight));
    tally_ = CutTally(hierarchy_);
    restreaming_ = true;
    gain_ = PassGain(facts.listing == Listing::kBothEnds && placer_.keeps_balanced_loads());
    arrived_ = NodeSet(facts.nodes);
  }

  /// Threads that place nodes at once can't know what their moves gain.
  [[nodiscard]] bool may_lose() const override { return !gain_.is_guarded() || threads_ > 1; }

 private:
  /// A millisecond or so of the plain loop, which has no heartbeat of its own.
  static constexpr NodeId kNodesPerHeartbeat = 1 << 14;

  [[gnu::noinline]] void place_all(const NodeBatch& batch, bool settled, bool plain) {
    task_.assignment.blocks.with_labels([&](auto* labels) {
      NodeId done = 0;
      if (threads_ > 1 && settled && batch.ids == nullptr) done = place_in_rounds(batch, labels);
      const NodeBatch rest = batch.slice(done, batch.size());
      if (!plain) return place_in_order(rest, settled, labels);
      const Weight before = tally_.objective();
      for (NodeId begin = 0, end = 0; begin < rest.size(); begin = end, heartbeat()) {
        end = begin + std::min(rest.size() - begin, kNodesPerHeartbeat);
        const NodeBatch piece = rest.slice(begin, end);
        cuts_little_ ? place_plainly<true>(piece, labels) : place_plainly<false>(piece, labels);
      }
      cuts_little_ = tally_.objective() - before < Weight{rest.size()};
    });
  }

  template <class Label>
  void place_in_order(const NodeBatch& batch, bool settled, Label* labels) {
    const Adjacency rows = batch.rows;
    for (NodeId row = 0; row < rows.rows; ++row) {
      const NodeId u = batch.id(row);
      connections_.gather([&](const auto& add) {
        rows.for_each(row, [&](NodeId v, Weight weight) { add(labels[v], weight); });
      });
      if (!settled) placer_.see(rows, row, connections_.total());
      const BlockId old = restreaming_ ? static_cast<BlockId>(labels[u]) - 1 : kNoBlock;
      BlockId block = placer_.place(u, rows.weight(row), connections_, old);
      if (gain_.is_guarded() && block != old && !admit_move(old, block)) {
        placer_.move_back(rows.weight(row), block, old);
        block = old;
      }
      labels[u] = static_cast<Label>(block + 1);
      if (restreaming_ || hierarchy_ != nullptr) {
        count_cut_with_care(rows, row, u, block);
      } else {
        const Weight kept = connections_.to(block);
        tally_.add_cut(connections_.clear() - kept);
      }
    }
  }

  /// Judges the move that the placer has just made of the node whose connections are gathered.
  bool admit_move(BlockId from, BlockId to) {
    if (placer_.is_overloaded(to)) return false;
    if (hierarchy_ == nullptr) return gain_.admit(connections_.to(to) - connections_.to(from));
    WideWeight gain = 0;
    connections_.for_each([&](BlockId other, Weight weight) {
      gain += edge_cost(hierarchy_, from, other, weight) - edge_cost(hierarchy_, to, other, weight);
    });
    return gain_.admit(gain);
  }

  /// The usual case, Fennel without weights, with nothing else in its loop. In a stream with
  /// locality most nodes join the one block that holds all their placed neighbours: `kFollow` tests
  /// for that first, in registers, which lets their turns overlap. The blocks are the same.
  template <bool kFollow, class Label>
  [[gnu::noinline]] void place_plainly(const NodeBatch batch, Label* labels) {
    Weight cut = 0;
    for (NodeId row = 0; row < batch.size(); ++row) {
      const NodeId u = batch.id(row);
      const std::span<const NodeId> neighbors = batch.rows.quiet_row(row);
      if (!kFollow || !follow(u, neighbors, labels)) cut += place_plainly(u, neighbors, labels);
    }
    tally_.add_cut(cut);
  }

  /// Returns the edges that it cuts.
  template <class Label>
  [[gnu::always_inline]] Weight place_plainly(NodeId u, std::span<const NodeId> neighbors,
                                              Label* labels) {
    connections_.gather([&](const auto& add) {
      for (const NodeId v : neighbors) add(labels[v], 1);
    });
    const BlockId block = placer_.place(u, 1, connections_, kNoBlock);
    labels[u] = static_cast<Label>(block + 1);
    const Weight kept = connections_.to(block);
    return connections_.clear() - kept;
  }

  /// Places the node if one block holds all its placed neighbours, and is its best.
  template <class Label>
  [[gnu::always_inline]] bool follow(NodeId u, std::span<const NodeId> neighbors, Label* labels) {
    std::uint32_t highest = 0;
    std::uint32_t lowest_block = ~0U;
    Weight placed = 0;
    for (const NodeId v : neighbors) {
      const std::uint32_t label = labels[v];
      highest = std::max(highest, label);
      lowest_block = std::min(lowest_block, label - 1);
      placed += label != 0 ? 1 : 0;
    }
    if (placed == 0 || highest != lowest_block + 1 ||
        !placer_.join_if_best(static_cast<BlockId>(lowest_block), placed)) {
      return false;
    }
    labels[u] = static_cast<Label>(highest);
    return true;
  }

  void count_cut_with_care(const Adjacency& rows, NodeId row, NodeId u, BlockId block) {
    if (restreaming_) {
      // The connections include neighbours that may yet move in this pass.
      rows.for_each(row, [&](NodeId v, Weight weight) {
        if (arrived_.contains(v)) tally_.add(block, task_.assignment.blocks[v], weight);
      });
      arrived_.insert(u);
    } else {
      connections_.for_each(
          [&](BlockId other, Weight weight) { tally_.add(block, other, weight); });
    }
    connections_.clear();
  }

  /// Returns how many of the batch's first nodes it placed.
  template <class Label>
  NodeId place_in_rounds(const NodeBatch& batch, Label* labels) {
    // A round costs O(k) for each thread, and its shares don't see each other's loads.
    const std::int64_t least = std::max<std::int64_t>(4096, 4 * task_.goal.blocks()) * threads_;
    NodeId done = 0;
    while (batch.size() - done >= least) {
      const auto size = static_cast<NodeId>(std::min<std::int64_t>(batch.size() - done, 8 * least));
      if (!placer_.can_share(size)) break;
      place_round(batch.slice(done, done + size), labels);
      done += size;
    }
    return done;
  }

  /// What one thread needs in a round.
  struct alignas(64) Share {
    Placer placer;
    Connections connections;
    CutTally tally;
    Buffer<NodeId> left_over;
  };

  /// Each thread places a range of nodes within room reserved for it, so no block is overloaded.
  /// What doesn't fit there is placed afterwards.
  template <class Label>
  void place_round(const NodeBatch& batch, Label* labels) {
    const NodeId each = batch.size() / threads_ + 1;
    shares_.resize(threads_, {placer_, connections_, CutTally(hierarchy_), {}});
    Vector<const Placer*> placers;
    for (Share& share : shares_) {
      share.placer = placer_;
      share.placer.become_share(static_cast<int>(placers.size()), threads_);
      share.tally = CutTally(hierarchy_);
      share.left_over.clear();
      share.left_over.reserve(each);
      placers.push_back(&share.placer);
    }
    const auto gather = [&](NodeId row, Connections& connections) {
      connections.gather([&](const auto& add) {
        batch.rows.for_each(row, [&](NodeId v, Weight weight) {
          add(std::atomic_ref(labels[v]).load(std::memory_order_relaxed), weight);
        });
      });
      return static_cast<BlockId>(labels[batch.first + row]) - 1;
    };
    const auto for_each_row = [&](const auto& visit) {
      task_.context.threads.for_ranges(batch.size(), each, [&](NodeId begin, NodeId end) {
        Share& share = shares_[begin / each];
        for (NodeId row = begin; row < end; ++row) visit(share, row);
      });
    };

    for_each_row([&](Share& share, NodeId row) {
      const BlockId old = gather(row, share.connections);
      const BlockId block =
          share.placer.try_place(batch.first + row, batch.rows.weight(row), share.connections, old);
      share.connections.clear();
      if (block == kNoBlock) return share.left_over.push_back(row);
      std::atomic_ref(labels[batch.first + row])
          .store(static_cast<Label>(block + 1), std::memory_order_relaxed);
    });
    placer_.absorb(placers);
    for (const Share& share : shares_) {
      for (const NodeId row : share.left_over) {
        const NodeId u = batch.first + row;
        const BlockId old = gather(row, connections_);
        labels[u] =
            static_cast<Label>(placer_.place(u, batch.rows.weight(row), connections_, old) + 1);
        connections_.clear();
      }
    }

    for (NodeId row = 0; restreaming_ && row < batch.size(); ++row) {
      arrived_.insert(batch.first + row);
    }
    for_each_row([&](Share& share, NodeId row) {
      const NodeId u = batch.first + row;
      const auto own = static_cast<BlockId>(labels[u]);
      batch.rows.for_each(row, [&](NodeId v, Weight weight) {
        const auto other = static_cast<BlockId>(labels[v]);
        if (other == own || other == 0 || v - u < batch.size() - row) return;
        if (!restreaming_ || arrived_.contains(v)) share.tally.add(own - 1, other - 1, weight);
      });
    });
    for (const Share& share : shares_) tally_.merge(share.tally);
  }

  StreamTask task_;
  const Hierarchy* hierarchy_;
  int threads_;
  Placer placer_;
  Connections connections_;
  CutTally tally_;
  PassGain gain_;
  bool restreaming_ = false;
  bool cuts_little_ = true;  ///< Whether the latest batch cut fewer edges than it had nodes.
  NodeSet arrived_;
  Vector<Share> shares_;
};

}  // namespace

std::unique_ptr<Partitioner> make_one_pass(const StreamTask& task,
                                           const OnePassSettings& settings) {
  return std::make_unique<OnePass>(task, settings);
}

}  // namespace sluice
