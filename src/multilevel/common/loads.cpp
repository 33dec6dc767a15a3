#include "multilevel/common/loads.hpp"

#include <algorithm>
#include <atomic>

#include "containers/parallel.hpp"

namespace sluice::multilevel {
namespace {

constexpr std::size_t kMovesPerTask = 1 << 12;

template <class Number>
void add_shared(Number& sum, Number more) {
  if (more != 0) std::atomic_ref(sum).fetch_add(more, std::memory_order_relaxed);
}

}  // namespace

template <class Changes>
void Loads::add_all(std::size_t count, Threads& threads, const Changes& changes) {
  // A task sums up by itself what it adds to so few blocks, on which threads would contend.
  constexpr std::size_t kFewLoads = kMovesPerTask / 4;
  threads.for_ranges(count, kMovesPerTask, [&](std::size_t begin, std::size_t end) {
    const bool are_few = loads_.size() <= kFewLoads;
    Buffer<Weight> loads(are_few ? loads_.size() : 0, 0);
    Buffer<NodeId> sizes(are_few ? sizes_.size() : 0, 0);
    const auto add = [&](NodeId u, BlockId b, int sign) {
      for (std::size_t c = 0; c < constraints_; ++c) {
        const Weight weight = sign * level_->weight(u, c);
        are_few ? void(loads[at(b) + c] += weight) : add_shared(loads_[at(b) + c], weight);
      }
      are_few ? void(sizes[b] += sign) : add_shared(sizes_[b], static_cast<NodeId>(sign));
    };
    for (std::size_t i = begin; i < end; ++i) changes(i, add);
    for (std::size_t i = 0; i < loads.size(); ++i) add_shared(loads_[i], loads[i]);
    for (std::size_t b = 0; b < sizes.size(); ++b) add_shared(sizes_[b], sizes[b]);
  });
}

Loads::Loads(const Level& level, std::span<const BlockId> blocks, std::span<const Weight> limits,
             Threads& threads)
    : Loads(level, limits) {
  add_all(level.nodes(), threads,
          [&](std::size_t u, const auto& add) { add(static_cast<NodeId>(u), blocks[u], 1); });
}

Loads::Loads(const Level& level, std::span<const BlockId> blocks, std::span<const Weight> limits)
    : Loads(level, limits) {
  for (NodeId u = 0; u < level.nodes(); ++u) {
    loads_[at(blocks[u])] += level.graph.weight(u);
    ++sizes_[blocks[u]];
  }
  for (std::size_t c = 1; c < constraints_; ++c) {
    for (NodeId u = 0; u < level.nodes(); ++u) loads_[at(blocks[u]) + c] += level.weight(u, c);
  }
}

Loads::Loads(const Level& level, std::span<const Weight> limits)
    : level_(&level),
      constraints_(level.constraints),
      limits_(limits),
      loads_(limits.size(), 0),
      sizes_(level.blocks_of(limits), 0) {
  const auto total = [&](std::size_t c) {
    return static_cast<double>(std::max<Weight>(1, level.total_weight(c)));
  };
  for (std::size_t c = 1; c < constraints_; ++c) scales_.push_back(total(0) / total(c));
  if (level.least_fill <= 0) return;
  double capacity = 0;
  for (BlockId b = 0; b < blocks(); ++b) capacity += static_cast<double>(limit(b));
  const double rate = level.least_fill * total(0) / std::max(capacity, 1.0);
  for (BlockId b = 0; b < blocks(); ++b) {
    floors_.push_back(static_cast<Weight>(rate * static_cast<double>(limit(b))));
  }
}

Loads::Loads(const Level& level, std::span<const BlockId> blocks, std::size_t count, Weight limit)
    : level_(&level), shared_limit_(limit), loads_(count, 0) {
  for (NodeId u = 0; u < level.nodes(); ++u) loads_[at(blocks[u])] += level.graph.weight(u);
}

void Loads::move_all(std::span<const Shift> moves, Threads& threads) {
  if (moves.size() <= kMovesPerTask) {
    for (const auto [u, from, to] : moves) move(u, from, to);
    return;
  }
  add_all(moves.size(), threads, [&](std::size_t i, const auto& add) {
    add(moves[i].node, moves[i].from, -1);
    add(moves[i].node, moves[i].to, 1);
  });
}

void Loads::move_what_can_be_spared(Buffer<Shift>& moves, Threads& threads) {
  // A move that is taken back can leave its target short in turn. Few such chains are longer.
  constexpr int kMostSweeps = 6;
  move_all(moves, threads);
  const auto is_short = [&](BlockId b) { return sizes_[b] == 0 || load(b) < floor(b); };
  const auto take_back = [&](Shift& shift) {
    move(shift.node, std::exchange(shift.to, shift.from), shift.from);
  };
  for (int sweep = 0;; ++sweep) {
    Buffer<NodeId> suspects =
        parallel_collect<NodeId>(threads, static_cast<NodeId>(moves.size()), kMovesPerTask,
                                 [&](NodeId begin, NodeId end, Buffer<NodeId>& part) {
                                   for (NodeId i = begin; i < end; ++i) {
                                     if (moves[i].to != moves[i].from && is_short(moves[i].from))
                                       part.push_back(i);
                                   }
                                 });
    if (suspects.empty() && sweep == 0) return;
    if (suspects.empty()) break;
    if (sweep == kMostSweeps) {
      for (const auto [u, from, to] : moves) move(u, to, from);
      for (Shift& shift : moves) {
        can_spare(shift.node, shift.from) ? move(shift.node, shift.from, shift.to)
                                          : void(shift.to = shift.from);
      }
      break;
    }
    for (; !suspects.empty(); suspects.pop_back()) {
      if (is_short(moves[suspects.back()].from)) take_back(moves[suspects.back()]);
    }
  }
  moves = parallel_collect<Shift>(threads, moves.size(), kMovesPerTask,
                                  [&](std::size_t begin, std::size_t end, Buffer<Shift>& part) {
                                    part.reserve(end - begin);
                                    for (std::size_t i = begin; i < end; ++i) {
                                      if (moves[i].to != moves[i].from) part.push_back(moves[i]);
                                    }
                                  });
}

double Loads::overload(Threads& threads) const {
  return parallel_sum(threads, blocks(), kLightGrain,
                      [&](BlockId begin, BlockId end) { return overload(begin, end); });
}

double Loads::overload(BlockId begin, BlockId end) const {
  double sum = 0;
  for (BlockId b = begin; b < end; ++b) {
    for (std::size_t c = 0; c < constraints_; ++c) {
      if (room(b, c) < 0) sum -= scale(c) * static_cast<double>(room(b, c));
    }
  }
  return sum;
}

Weight Loads::shortfall() const { return multilevel::shortfall(*this, floors_); }

Weight shortfall(const Loads& loads, std::span<const Weight> floors) {
  Weight sum = 0;
  for (BlockId b = 0; b < std::ssize(floors); ++b) {
    sum += std::clamp<Weight>(floors[b] - loads.load(b), 0, kMaxWeightSum - sum);
  }
  return sum;
}

double Loads::overload_change(NodeId u, BlockId b, int sign) const {
  double sum = 0;
  for (std::size_t c = 0; c < constraints_; ++c) {
    const Weight before = std::max<Weight>(0, -room(b, c));
    const Weight after = std::max<Weight>(0, sign * level_->weight(u, c) - room(b, c));
    sum += scale(c) * static_cast<double>(after - before);
  }
  return sum;
}

}  // namespace sluice::multilevel
