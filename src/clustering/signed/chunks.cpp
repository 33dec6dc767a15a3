#include "clustering/signed/chunks.hpp"

namespace sluice::signed_clustering {
namespace {

/// A row costs as much as so many entries, besides its own.
constexpr EdgeId kRowWork = 4;
/// In entries. Shorter tasks would spend a noticeable share of their time on being handed out.
constexpr EdgeId kLeastChunkWork = 1 << 11;
/// Less work than this is over before other threads have joined in, and stays in one chunk.
constexpr EdgeId kLeastSharedWork = 1 << 15;
/// Enough for hundreds of threads. Beyond that, longer chunks stream better from memory.
constexpr EdgeId kMostChunks = 1 << 11;
constexpr std::size_t kSearchesPerTask = 64;

}  // namespace

Chunks::Chunks(std::span<const EdgeId> offsets, Threads& threads) : threads_(threads) {
  const auto rows = static_cast<NodeId>(offsets.size() - 1);
  const auto work_before = [&](const EdgeId& offset) {
    return offset + kRowWork * static_cast<EdgeId>(&offset - offsets.data());
  };
  const EdgeId work = rows == 0 ? 0 : work_before(offsets.back());
  const EdgeId chunks = work < kLeastSharedWork ? 1 : std::min(work / kLeastChunkWork, kMostChunks);
  const auto start_of = [&](EdgeId chunk) {
    if (chunk == 0 || chunk == chunks) return chunk == 0 ? 0 : rows;
    const auto is_before = [&](const EdgeId& offset) {
      return work_before(offset) < work / chunks * chunk;
    };
    return static_cast<NodeId>(std::partition_point(offsets.begin(), offsets.end(), is_before) -
                               offsets.begin());
  };
  starts_ = tabulate(threads, chunks + 1, start_of, kSearchesPerTask);
}

}  // namespace sluice::signed_clustering
