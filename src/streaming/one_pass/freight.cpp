#include "streaming/common/locality.hpp"
#include "streaming/common/net_blocks.hpp"
#include "streaming/one_pass/one_pass.hpp"

namespace sluice {
namespace {

template <class Slot>
class Freight final : public Partitioner {
 public:
  Freight(const StreamTask& task, const OnePassSettings& settings, double forgotten_bytes)
      : task_(task),
        placer_(task.shape, task.goal, settings),
        connections_(task.goal.blocks()),
        nets_(forgotten_bytes),
        locality_(task.goal.blocks()) {}

  void reserve(NodeId /*nodes*/, NodeId nets) override { nets_.grow(nets); }

  void consume(const NodeBatch& batch) override {
    const Adjacency rows = batch.rows;
    const bool settled = placer_.see_if_settled(rows);
    BlockArray& blocks = task_.assignment.blocks;
    for (NodeId row = 0; row < rows.rows; ++row) {
      const NodeId u = batch.id(row);
      const BlockId old = blocks[u];
      if (old == kNoBlock) {
        gather(rows, row);
        lean_on_previous();
      } else {
        gather_with_hindsight(rows, row, old);
      }
      if (!settled) placer_.see(rows, row, new_net_weight(rows, row));
      const BlockId block = placer_.place(u, rows.weight(row), connections_, old);
      connections_.clear();
      blocks.set(u, previous_ = block);
      rows.for_each(row, [&](NodeId net, Weight weight) { nets_.add_pin(net, weight, block); });
    }
    task_.assignment.announce(batch);
  }

  Vector<Weight> end_pass(const PassFacts& /*facts*/, Result& result) override {
    nets_.report(result);
    return placer_.block_weights();
  }

  void begin_next_pass(const PassFacts& facts) override {
    placer_.begin_next_pass(with_totals(task_.shape, facts, nets_.total_net_weight()));
    earlier_ = nets_.take_slots();
    nets_.grow(facts.nets);
  }

 private:
  using Slots = typename NetBlocks<Slot>::Slots;

  [[nodiscard]] bool cut_net() const { return task_.goal.net_objective == NetObjective::kCutNet; }

  /// For cut-net a net draws the node to its only block. For km1 it draws it to each of up to
  /// three. One that has spread further draws it to its latest only, since its old blocks say
  /// little.
  void gather(const Adjacency& rows, NodeId row) {
    connections_.gather([&](const auto& add) {
      if (cut_net()) {
        rows.for_each(row, [&](NodeId net, Weight weight) {
          add(nets_[net][1] == 0 ? nets_[net][0] >> 1 : 0, weight);
        });
        return;
      }
      rows.for_each(row, [&](NodeId net, Weight weight) {
        const Slots& slots = nets_[net];
        add(slots[0] >> 1, weight);
        if (slots[1] == 0 || slots[3] != 0) return;
        add(slots[1] >> 1, weight);
        add(slots[2] >> 1, weight);
      });
    });
  }

  void lean_on_previous() {
    if (const Weight total = connections_.total(); total > 0) {
      locality_.see(connections_.to(previous_) == total);
    } else if (locality_.is_high()) {
      connections_.gather([&](const auto& add) { add(previous_ + 1, 1); });
    }
  }

  /// In a later pass, a net also has the blocks that its other pins had in the pass before.
  void gather_with_hindsight(const Adjacency& rows, NodeId row, BlockId old) {
    connections_.gather([&](const auto& add) {
      rows.for_each(row, [&](NodeId net, Weight weight) {
        std::array<std::uint32_t, 2 * std::tuple_size_v<Slots>> labels{};
        auto end = labels.begin();
        const auto note = [&](Slot slot) {
          const std::uint32_t label = slot >> 1;
          if (label != 0 && std::find(labels.begin(), end, label) == end) *end++ = label;
        };
        for (const Slot slot : nets_[net]) note(slot);
        for (const Slot slot : earlier_[net]) {
          if (slot != static_cast<Slot>(2 * (old + 1))) note(slot);
        }
        if (cut_net() && end - labels.begin() > 1) return;
        std::for_each(labels.begin(), end, [&](std::uint32_t label) { add(label, weight); });
      });
    });
  }

  [[nodiscard]] Weight new_net_weight(const Adjacency& rows, NodeId row) const {
    Weight sum = 0;
    rows.for_each(row, [&](NodeId net, Weight weight) { sum += nets_[net][0] == 0 ? weight : 0; });
    return sum;
  }

  StreamTask task_;
  Placer placer_;
  Connections connections_;
  NetBlocks<Slot> nets_;
  Buffer<Slots> earlier_;
  Locality locality_;
  BlockId previous_ = 0;
};

}  // namespace

std::unique_ptr<Partitioner> make_freight(const StreamTask& task, const OnePassSettings& settings,
                                          double forgotten_bytes) {
  if (task.goal.blocks() <= kMaxNarrowNetBlocks) {
    return std::make_unique<Freight<std::uint16_t>>(task, settings, forgotten_bytes);
  }
  return std::make_unique<Freight<std::uint32_t>>(task, settings, forgotten_bytes);
}

}  // namespace sluice
