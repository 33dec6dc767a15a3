#include "streaming/common/section_tree.hpp"

#include <algorithm>

#include "core/random.hpp"

namespace sluice {

SectionTree::SectionTree(const Balance& balance, const SectionSettings& settings)
    : imbalance_(balance.imbalance()),
      ldg_(settings.ldg),
      locality_(balance.blocks()),
      leaves_(balance.blocks()) {
  const BlockId k = balance.blocks();
  Vector<BlockId> widths = settings.widths;
  if (widths.empty()) {
    for (std::int64_t covered = 1; covered < k; covered *= settings.sections) {
      widths.push_back(settings.sections);
    }
  }
  // Breadth first, so that siblings are adjacent and follow their parents.
  vertices_.push_back({.blocks = k});
  std::uint32_t level_begin = 0;
  for (auto level = static_cast<int>(widths.size()) - 1; level >= 0; --level) {
    if (widths[level] == 1) continue;
    const auto level_end = static_cast<std::uint32_t>(vertices_.size());
    for (std::uint32_t v = level_begin; v < level_end; ++v) {
      const std::int64_t blocks = vertices_[v].blocks;
      if (blocks == 1) continue;
      const std::int64_t children = std::min<std::int64_t>(widths[level], blocks);
      vertices_[v].first_child = static_cast<std::uint32_t>(vertices_.size());
      vertices_[v].children = static_cast<BlockId>(children);
      vertices_[v].hashed = level < settings.hashed_levels;
      child_sums_.resize(std::max<std::size_t>(child_sums_.size(), children), 0);
      // Rounded up, so that block i of the vertex is in child floor(i * children / blocks).
      const auto start = [&](std::int64_t child) {
        return static_cast<BlockId>((child * blocks + children - 1) / children);
      };
      for (std::int64_t child = 0; child < children; ++child) {
        heartbeat_at(vertices_.size());
        vertices_.push_back({.first_block = vertices_[v].first_block + start(child),
                             .blocks = start(child + 1) - start(child),
                             .parent = v});
      }
    }
    level_begin = level_end;
  }
  Vector<double> shares(vertices_.size(), 0);
  for (auto v = static_cast<std::uint32_t>(vertices_.size()); v-- > 0;) {
    heartbeat_at(v);
    Vertex& vertex = vertices_[v];
    if (vertex.children == 0) {
      leaves_[vertex.first_block] = v;
      shares[v] = balance.uniform() ? 1 : balance.share(vertex.first_block) * k;
    }
    vertex.scale = 1 / shares[v];
    if (v > 0) shares[vertex.parent] += shares[v];
  }
}

void SectionTree::set_limits(BlockLoads& loads) {
  for (Vertex& vertex : vertices_) vertex.limit = 0;
  for (std::size_t v = vertices_.size(); v-- > 1;) {
    Vertex& vertex = vertices_[v];
    if (vertex.children == 0) vertex.limit = loads.limit(vertex.first_block);
    Weight& above = vertices_[vertex.parent].limit;
    above = std::min(kMaxWeightSum, above + vertex.limit);
  }
}

Weight SectionTree::limit_of(const Vertex& vertex, BlockLoads& loads) const {
  if (growing_total_ == kUnknown) return vertex.limit;
  if (vertex.children == 0) return loads.limit(vertex.first_block);
  // Only a guide: the leaf's exact limit has the last word.
  const double blocks = vertex.blocks;
  const double each = (1 + imbalance_) * static_cast<double>(growing_total_) /
                      (vertex.scale * static_cast<double>(leaves_.size()) * blocks);
  return static_cast<Weight>(std::min(std::ceil(each) * blocks, 0x1p62));
}

inline void SectionTree::sum_by_child(const Vertex& vertex) {
  for (Adjacent& adjacent : adjacent_) {
    const auto offset = static_cast<std::uint64_t>(adjacent.block - vertex.first_block);
    adjacent.child = static_cast<BlockId>(
        vertex.children == vertex.blocks ? offset : offset * vertex.children / vertex.blocks);
    child_sums_[adjacent.child] += adjacent.weight;
  }
}

void SectionTree::fill_empty_blocks_first() {
  for (const Vertex& vertex : vertices_) vacancies_.push_back(vertex.blocks);
}

BlockId SectionTree::nearest_vacant_child(std::uint32_t vertex) {
  const Vertex& parent = vertices_[vertex];
  sum_by_child(parent);
  BlockId best = kNoBlock;
  std::pair<Weight, BlockId> best_rank;
  for (BlockId c = 0; c < parent.children; ++c) {
    const BlockId vacant = vacancies_[parent.first_child + c];
    const std::pair rank(std::exchange(child_sums_[c], 0), -vacant);
    if (vacant == 0 || (best != kNoBlock && rank <= best_rank)) continue;
    best = c;
    best_rank = rank;
  }
  return best;
}

inline BlockId SectionTree::clear_winner(const Vertex& vertex, Weight weight, double penalty,
                                         BlockLoads& loads) {
  BlockId best = kNoBlock;
  double best_score = -penalty * vertex.least_root;
  for (const Adjacent& adjacent : adjacent_) {
    const Vertex& child = vertices_[vertex.first_child + adjacent.child];
    const double score = static_cast<double>(child_sums_[adjacent.child]) - penalty * child.root;
    if (score == best_score && adjacent.child != best) return kNoBlock;
    if (score <= best_score || child.load + weight > limit_of(child, loads)) continue;
    best = adjacent.child;
    best_score = score;
  }
  return best;
}

inline BlockId SectionTree::best_child(Vertex& vertex, Weight weight, double penalty,
                                       BlockLoads& loads) {
  sum_by_child(vertex);
  const Vertex* const children = &vertices_[vertex.first_child];
  penalty *= static_cast<double>(weight);
  if (const BlockId winner = ldg_ ? kNoBlock : clear_winner(vertex, weight, penalty, loads);
      winner != kNoBlock) {
    for (const Adjacent& adjacent : adjacent_) child_sums_[adjacent.child] = 0;
    return winner;
  }
  double least_root = children[0].root;
  BlockId best = kNoBlock;
  double best_score = -std::numeric_limits<double>::max();
  for (BlockId c = 0; c < vertex.children; ++c) {
    const auto sum = static_cast<double>(std::exchange(child_sums_[c], 0));
    const Vertex& child = children[c];
    least_root = std::min(least_root, child.root);
    const double score =
        ldg_ ? sum * (1 - static_cast<double>(child.load) /
                              static_cast<double>(std::max<Weight>(1, limit_of(child, loads))))
             : sum - penalty * child.root;
    if (score < best_score || child.load + weight > limit_of(child, loads)) continue;
    if (score > best_score || child.root < children[best].root) {
      best = c;
      best_score = score;
    }
  }
  vertex.least_root = least_root;
  return best;
}

BlockId SectionTree::hashed_child(const Vertex& vertex, Weight weight, std::uint64_t hash,
                                  BlockLoads& loads) {
  auto c = static_cast<BlockId>(scale_down(mix(hash, vertex.first_child), vertex.children));
  for (BlockId tries = 0; tries < vertex.children; ++tries, c = (c + 1) % vertex.children) {
    const Vertex& child = vertices_[vertex.first_child + c];
    if (child.load + weight <= limit_of(child, loads)) return c;
  }
  return kNoBlock;
}

void SectionTree::lean_on_previous() {
  if (!adjacent_.empty()) {
    locality_.see(adjacent_.size() == 1 && adjacent_[0].block == previous_);
  } else if (locality_.is_high()) {
    adjacent_.push_back({previous_, 1});
  }
}

BlockId SectionTree::choose(const Connections& connections, Weight weight, double penalty,
                            std::uint64_t hash, BlockLoads& loads) {
  adjacent_.clear();
  connections.for_each([&](BlockId block, Weight sum) { adjacent_.push_back({block, sum}); });
  lean_on_previous();
  const bool filling = !vacancies_.empty() && vacancies_[0] > 0;
  Vertex* vertex = vertices_.data();
  while (vertex->children > 0) {
    const BlockId child =
        filling ? nearest_vacant_child(static_cast<std::uint32_t>(vertex - vertices_.data()))
        : vertex->hashed ? hashed_child(*vertex, weight, hash, loads)
                         : best_child(*vertex, weight, penalty, loads);
    if (child == kNoBlock) return kNoBlock;
    vertex = &vertices_[vertex->first_child + child];
    std::erase_if(adjacent_, [&](const Adjacent& adjacent) {
      return static_cast<std::uint32_t>(adjacent.block - vertex->first_block) >=
             static_cast<std::uint32_t>(vertex->blocks);
    });
  }
  previous_ = vertex->first_block;
  return loads.fits(vertex->first_block, weight) ? vertex->first_block : kNoBlock;
}

void SectionTree::add(BlockId block, Weight weight) {
  if (!vacancies_.empty()) {
    const Weight load = vertices_[leaves_[block]].load;
    const BlockId change = (load + weight == 0 ? 1 : 0) - (load == 0 ? 1 : 0);
    for (std::uint32_t v = leaves_[block]; v > 0; v = vertices_[v].parent) vacancies_[v] += change;
    vacancies_[0] += change;
  }
  for (std::uint32_t v = leaves_[block]; v > 0; v = vertices_[v].parent) {
    Vertex& vertex = vertices_[v];
    vertex.load += weight;
    vertex.root = std::sqrt(static_cast<double>(vertex.load) * vertex.scale);
    if (weight < 0) vertices_[vertex.parent].least_root = 0;
  }
}

}  // namespace sluice
