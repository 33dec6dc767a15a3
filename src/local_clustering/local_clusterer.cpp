#include "local_clustering/local_clusterer.hpp"

#include <algorithm>
#include <atomic>
#include <exception>

#include "core/float_guard.hpp"

namespace sluice::local {

std::vector<Cluster> LocalClusterer::find(std::span<const NodeId> seeds, const Settings& settings,
                                          const Context& context) {
  const auto count = static_cast<std::int64_t>(seeds.size());
  std::vector<Cluster> clusters(seeds.size());
  std::atomic<std::int64_t> claimed = 0;
  std::atomic<std::int64_t> done = 0;
  std::atomic<bool> failed = false;
  std::exception_ptr error;
  const auto answer_queries = [&]() noexcept {
    try {
      SeedSearch search(source_, censuses_[static_cast<int>(settings.motif)], settings);
      for (std::int64_t i = claimed++; i < count && !failed; i = claimed++) {
        clusters[i] = search.find(seeds[i]);
        context.progress.report("clustering around seeds", ++done, count);
      }
    } catch (...) {
      if (!failed.exchange(true)) error = std::current_exception();
    }
  };

  const auto threads = static_cast<int>(std::min<std::int64_t>(context.threads.count(), count));
  if (threads <= 1 || source_.is_callback) {
    answer_queries();
  } else {
#pragma omp parallel num_threads(threads)
    {
      const FloatGuard guard;
      answer_queries();
    }
  }
  if (error) std::rethrow_exception(error);
  return clusters;
}

}  // namespace sluice::local
