#include "multilevel/common/degrees.hpp"

#include "containers/parallel.hpp"

namespace sluice::multilevel {
namespace {

struct Moments {
  double sum = 0;
  double squares = 0;
  Moments operator+(const Moments& other) const {
    return {sum + other.sum, squares + other.squares};
  }
};

}  // namespace

Degrees::Degrees(const Level& level, Threads& threads) {
  const Moments all =
      parallel_sum(threads, level.nodes(), kLightGrain, [&](NodeId begin, NodeId end) {
        EdgeId sum = 0;
        WideWeight squares = 0;
        for (NodeId u = begin; u < end; ++u) {
          const EdgeId degree = level.is_fixed(u) ? 0 : level.graph.degree(u);
          sum += degree;
          squares += static_cast<WideWeight>(degree) * degree;
        }
        return Moments{static_cast<double>(sum), static_cast<double>(squares)};
      });
  if (all.sum == 0) return;
  typical = all.squares / all.sum;
  skewed = typical * level.nodes() > 2 * all.sum;
}

}  // namespace sluice::multilevel
