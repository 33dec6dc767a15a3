#include "multilevel/graph/contiguity/branches.hpp"

#include <algorithm>

namespace sluice::multilevel {

BranchFinder::Mark BranchFinder::search_from(NodeId start, std::size_t budget) {
  const std::size_t first = seen_.size();
  const auto visit = [&](NodeId v) {
    unreached_ -= marks_[v] == kNeighbor ? 1 : 0;
    marks_[v] = kSearching;
    seen_.push_back(v);
  };
  const EdgeId end = work_ + budget;
  visit(start);
  Mark result = kBranch;
  for (std::size_t next = first; next < seen_.size() && result == kBranch; ++next) {
    const EdgeId degree = state_.graph.degree(seen_[next]);
    if (work_ + degree > end || (unreached_ == 0 && !has_trunk_)) {
      result = has_trunk_ ? kSearching : kTrunk;
      break;
    }
    work_ += degree;
    for (const NodeId v : state_.graph.neighbors(seen_[next])) {
      if (state_.blocks[v] != state_.blocks[start]) continue;
      if (marks_[v] == kTrunk) result = kTrunk;
      if (marks_[v] == kUnseen || marks_[v] == kNeighbor) visit(v);
    }
  }
  for (const NodeId v : std::span(seen_).subspan(first)) {
    marks_[v] = result;
    if (result == kBranch) load_.push_back(v);
  }
  has_trunk_ = has_trunk_ || result == kTrunk;
  return result;
}

std::span<const NodeId> BranchFinder::load_of(NodeId u, std::size_t budget) {
  const auto neighbors = [&] { return state_.graph.neighbors(u); };
  marks_[u] = kBranch;
  seen_.assign(1, u);
  load_.assign(1, u);
  has_trunk_ = false;
  unreached_ = 0;
  for (const NodeId v : neighbors()) {
    if (state_.blocks[v] != state_.blocks[u] || marks_[v] == kNeighbor) continue;
    marks_[v] = kNeighbor;
    ++unreached_;
  }
  const bool splits = std::ranges::any_of(neighbors(), [&](NodeId v) {
    return marks_[v] == kNeighbor && search_from(v, budget) == kSearching;
  });
  for (const NodeId v : neighbors()) marks_[v] = kUnseen;
  for (const NodeId v : seen_) marks_[v] = kUnseen;
  if (splits || load_.size() >= state_.loads.size(state_.blocks[u]) ||
      std::ranges::any_of(load_, [&](NodeId v) { return state_.level.is_fixed(v); })) {
    return {};
  }
  return load_;
}

}  // namespace sluice::multilevel
