#include "streaming/live/local_repair.hpp"

#include "containers/rating_map.hpp"
#include "containers/row_table.hpp"
#include "containers/sorting.hpp"
#include "core/random.hpp"
#include "multilevel/graph/repartition.hpp"
#include "streaming/live/best_moves.hpp"
#include "streaming/sketch/stored/band.hpp"

namespace sluice::live {
namespace {

/// Of nodes around the seeds. More gain little, and each costs a visit to its pages.
constexpr int kLayers = 3;
/// So many seeds mostly lie side by side. They get no layers, and the quickest preset.
constexpr std::size_t kManySeeds = 1 << 13;
/// The seeds of a band take at most this share of its memory, and leave the rest to the layers.
constexpr double kShareOfSeeds = 1.0 / 3;
/// The neighbours of a node with more edges are not drawn into the band, and it is only as a seed.
constexpr EdgeId kHubDegree = 256;
/// Each round takes some layers off the blocks that are still too heavy.
constexpr int kMostUnloadingRounds = 4;

class LocalRepair {
 public:
  LocalRepair(const RepairJob& job, std::int64_t most_moves, Layout& layout, MoveLog& moved)
      : job_(job),
        moves_left_(most_moves),
        price_(job.price_at(layout.index.cut())),
        layout_(layout),
        moved_(moved),
        drawn_(job.nodes.bound),
        anchors_(job.limits.size()) {}

  bool run(const NodeSet& changed) {
    Buffer<NodeId> seeds;
    changed.for_each(0, job_.nodes.bound, [&](NodeId u) {
      const BlockId b = layout_.blocks[u];
      if (b != kNoBlock && (layout_.index.border().covers(u) || is_heavy(b))) seeds.push_back(u);
    });
    // While blocks are too heavy, a limited number of moves is better spent on them.
    if (moves_left_ < job_.nodes.count) unload();
    refine_around(seeds);
    unload();
    return moves_left_ > 0;
  }

 private:
  [[nodiscard]] bool is_heavy(BlockId b) const { return layout_.loads[b] > job_.limits[b]; }

  void unload() {
    Weight before = kMaxWeightSum;
    for (int round = 0; round < kMostUnloadingRounds; ++round) {
      Weight excess = 0;
      for (BlockId b = 0; b < layout_.count(); ++b) {
        excess += std::max<Weight>(0, layout_.loads[b] - job_.limits[b]);
      }
      if (excess == 0 || excess >= std::exchange(before, excess)) return;
      Buffer<NodeId> seeds;
      layout_.index.border().for_each(0, job_.graph.pages() * kPageNodes, [&](NodeId u) {
        if (is_heavy(layout_.blocks[u])) seeds.push_back(u);
      });
      refine_around(seeds);
    }
  }

  void refine_around(std::span<const NodeId> seeds) {
    is_hurried_ = seeds.size() > kManySeeds;
    while (!seeds.empty() && moves_left_ > 0) {
      seeds = seeds.subspan(draw_band(seeds));
      refine_band();
    }
    layout_.index.update(job_.graph, layout_.blocks, job_.context.threads);
  }

  [[nodiscard]] double band_bytes() const {
    return sketch::engine_bytes(rows_.rows(), static_cast<double>(rows_.targets.size()));
  }

  /// Reads the rows of the first seeds and of the layers around them. Returns how many seeds.
  std::size_t draw_band(std::span<const NodeId> seeds) {
    members_.clear();
    rows_.clear();
    const double room = job_.plan.engine_bytes;
    while (members_.size() < seeds.size() &&
           (members_.empty() || band_bytes() < kShareOfSeeds * room)) {
      draw(seeds[members_.size()], true);
    }
    const std::size_t taken = members_.size();
    Buffer<NodeId> layer;
    NodeId row = 0;
    for (int depth = 0; depth < (is_hurried_ ? 0 : kLayers) && band_bytes() < room; ++depth) {
      layer.clear();
      for (const Adjacency rows = rows_.view(); row < rows.rows; ++row) {
        if (rows.degree(row) > kHubDegree) continue;
        for (const NodeId v : rows.row(row)) {
          if (!drawn_.contains(v)) layer.push_back(v);
        }
      }
      long_sort(layer);
      for (const NodeId v : layer) {
        if (!drawn_.contains(v) && band_bytes() < room) draw(v, false);
      }
    }
    return taken;
  }

  void draw(NodeId u, bool is_seed) {
    const Adjacency page = reader_.read(job_.graph, page_of(u));
    const NodeId row = u % kPageNodes;
    if (!is_seed && page.degree(row) > kHubDegree) return;
    drawn_.insert(u);
    members_.push_back(u);
    rows_.append(page.slice(row, row + 1));
  }

  multilevel::Level band_level() {
    const auto size = static_cast<NodeId>(members_.size());
    places_.reset(size);
    for (NodeId place = 0; place < size; ++place) places_[members_[place]] = place;
    Vector<Weight> rest = layout_.loads;
    AdjacencyArrays rows;
    for (NodeId place = 0; place < size; ++place) {
      rows_.view().for_each(place, [&](NodeId v, Weight weight) {
        drawn_.contains(v) ? rows.add(places_.find(v), weight)
                           : anchors_.add(layout_.blocks[v], weight);
      });
      for (const auto& [block, weight] : anchors_) rows.add(size + block, weight);
      anchors_.clear();
      const NodeId u = members_[place];
      rows.end_row(job_.nodes.weight(u));
      rest[layout_.blocks[u]] -= job_.nodes.weight(u);
    }
    for (const NodeId u : members_) drawn_.erase(u);
    sketch::add_anchors(rows, rest);
    multilevel::Level level{Graph(std::move(rows)), Vector<BlockId>(size, kNoBlock)};
    for (BlockId b = 0; b < layout_.count(); ++b) level.fixed.push_back(b);
    return level;
  }

  void refine_band() {
    const multilevel::Level level = band_level();
    Vector<BlockId> start = level.fixed;
    Vector<BlockId> homes(level.nodes(), kNoBlock);
    Vector<Weight> stakes(level.nodes(), 0);
    for (NodeId place = 0; place < members_.size(); ++place) {
      start[place] = layout_.blocks[members_[place]];
      homes[place] = job_.home(members_[place]);
      stakes[place] = sketch::stake_of(level.graph.weight(place));
    }
    Vector<BlockId> blocks = start;
    multilevel::improve_near(
        level,
        {job_.limits, nullptr, multilevel::preset_named(is_hurried_ ? "fastest" : "fast"),
         job_.context},
        {homes, stakes}, price_, mix(job_.seed, bands_++), blocks);
    const bool is_cut_short =
        keep_best_moves(level, job_.limits, start, price_, moves_left_, blocks);
    const std::int64_t before = moves_left_;
    make_moves(blocks);
    // A band that the limit leaves no useful move must not hold up the others.
    if (is_cut_short && moves_left_ < before) moves_left_ = 0;
  }

  void make_moves(std::span<const BlockId> blocks) {
    for (NodeId place = 0; place < members_.size(); ++place) {
      const NodeId u = members_[place];
      const BlockId from = layout_.blocks[u];
      if (blocks[place] == from || layout_.sizes[from] == 1) continue;
      moved_.push_back({u, from});
      layout_.move(u, job_.nodes.weight(u), blocks[place]);
      layout_.index.invalidate(page_of(u));
      for (const NodeId v : rows_.view().row(place)) layout_.index.invalidate(page_of(v));
      --moves_left_;
    }
  }

  const RepairJob& job_;
  std::int64_t moves_left_;
  double price_;
  Layout& layout_;
  MoveLog& moved_;
  bool is_hurried_ = false;
  std::uint64_t bands_ = 0;
  PagedGraph::Reader reader_;
  // The band: its nodes as a set, as a list and by id, and their rows as the graph has them.
  NodeSet drawn_;
  Buffer<NodeId> members_;
  RowTable places_;
  AdjacencyArrays rows_;
  RatingMap anchors_;
};

}  // namespace

bool repair_locally(const RepairJob& job, const NodeSet& changed, std::int64_t most_moves,
                    Layout& layout, MoveLog& moved) {
  return LocalRepair(job, most_moves, layout, moved).run(changed);
}

}  // namespace sluice::live
