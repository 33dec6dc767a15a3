#include "multilevel/graph/refinement/change_making.hpp"

#include <algorithm>

#include "containers/collections.hpp"
#include "containers/sorting.hpp"

namespace sluice::multilevel {
namespace {

class ChangeMaker {
 public:
  explicit ChangeMaker(Assignment& state) : state_(state), members_(state.loads.count()) {
    for (NodeId u = 0; u < state.graph.nodes(); ++u) {
      heartbeat_at(u);
      const Weight weight = state.graph.weight(u);
      if (state.level.is_fixed(u) || weight == 0 || weight > kHeaviest) continue;
      members_[state.blocks[u]].push_back(u);
    }
  }

  void run() {
    const Loads& loads = state_.loads;
    work_left_ = kLeastWork + kWorkPerNode * static_cast<std::int64_t>(state_.graph.nodes());
    // A block that is full leaves the set, so that many blocks don't each have to pass it by.
    Set<BlockId> roomy;
    for (BlockId b = 0; b < loads.blocks(); ++b) {
      heartbeat_at(b);
      if (loads.room(b) > 0) roomy.insert(roomy.end(), b);
    }
    for (BlockId from = 0; from < loads.blocks(); ++from) {
      for (auto to = roomy.begin(); to != roomy.end() && loads.room(from) < 0 && work_left_ > 0;) {
        heartbeat();
        if (!exchange(from, *to)) {
          ++to;
        } else if (loads.room(*to) == 0) {
          to = roomy.erase(to);
        }
      }
      if (loads.room(from) > 0) roomy.insert(from);
    }
  }

 private:
  /// The search has a state for each sum up to twice this.
  static constexpr Weight kHeaviest = 1 << 12;
  static constexpr std::size_t kMostCoins = 64;  ///< Different weights, of each block.
  static constexpr std::int64_t kLeastWork = 1 << 23;
  static constexpr std::int64_t kWorkPerNode = 64;

  /// The nodes of one weight in one block. The value is negative for those that would come back.
  struct Coin {
    Weight value;
    Vector<NodeId> nodes;
  };

  void add_coins(BlockId block, int sign, Vector<Coin>& coins) {
    Vector<NodeId>& members = members_[block];
    work_left_ -= std::ssize(members);
    long_stable_sort(members, {}, [&](NodeId u) { return state_.graph.weight(u); });
    const std::size_t first = coins.size();
    for (const NodeId u : members) {
      const Weight value = sign * state_.graph.weight(u);
      if (coins.empty() || coins.back().value != value) {
        if (coins.size() - first == kMostCoins) return;
        coins.push_back({value, {}});
      }
      coins.back().nodes.push_back(u);
    }
  }

  /// A breadth-first search over the net weight moved, which ends at any that `to` has room for.
  bool exchange(BlockId from, BlockId to) {
    Vector<Coin> coins;
    add_coins(from, 1, coins);
    add_coins(to, -1, coins);
    Weight reach = 0;
    for (const Coin& coin : coins) reach = std::max(reach, std::abs(coin.value));
    // For each sum, the coin that reached it first.
    Vector<std::size_t> last_coin(2 * reach + 1, coins.size());
    work_left_ -= std::ssize(last_coin);
    const auto uses_of = [&](std::size_t coin, Weight sum) {
      std::size_t uses = 0;
      for (; sum != 0; sum -= coins[last_coin[sum + reach]].value, --work_left_) {
        uses += last_coin[sum + reach] == coin ? 1 : 0;
      }
      return uses;
    };
    Vector<Weight> sums{0};
    for (std::size_t next = 0; next < sums.size() && work_left_ > 0; ++next) {
      heartbeat_at(next);
      work_left_ -= std::ssize(coins);
      for (std::size_t coin = 0; coin < coins.size(); ++coin) {
        Weight sum = sums[next] + coins[coin].value;
        if (sum == 0 || std::abs(sum) > reach || last_coin[sum + reach] != coins.size() ||
            uses_of(coin, sums[next]) == coins[coin].nodes.size()) {
          continue;
        }
        last_coin[sum + reach] = coin;
        sums.push_back(sum);
        if (sum < 0 || sum > state_.loads.room(to) || sum >= state_.loads.load(from)) continue;
        for (; sum != 0; sum -= coins[last_coin[sum + reach]].value) {
          Coin& spent = coins[last_coin[sum + reach]];
          const BlockId target = spent.value > 0 ? to : from;
          state_.move(spent.nodes.back(), target);
          members_[target].push_back(spent.nodes.back());
          spent.nodes.pop_back();
        }
        for (const BlockId block : {from, to}) {
          std::erase_if(members_[block], [&](NodeId u) { return state_.blocks[u] != block; });
        }
        return true;
      }
    }
    return false;
  }

  Assignment& state_;
  Vector<Vector<NodeId>> members_;  ///< Those that may move.
  std::int64_t work_left_ = 0;
};

}  // namespace

void exchange_overload(Assignment& state) {
  if (state.level.constraints == 1) ChangeMaker(state).run();
}

}  // namespace sluice::multilevel
