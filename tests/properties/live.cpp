// A live stream under random changes, beside a plain model of its graph. A twin on two threads gets
// the same changes, but is saved and restored on the way, and is also sent changes that it refuses.
#include <sluice/sluice.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <set>
#include <stdexcept>

#include "properties.hpp"

namespace properties {
namespace {

using Weights = std::map<int64_t, int64_t>;

void demand(bool holds, const std::string& otherwise) {
  if (!holds)
    throw std::runtime_error("live: " + otherwise + "; last message: " + sluice_last_error());
}

/// A stream, and the blocks that its announcements have given.
struct Follower {
  static int32_t hear(void* user, int64_t count, const int64_t* nodes, const int32_t* blocks) {
    Follower& self = *static_cast<Follower*>(user);
    for (int64_t i = 0; i < count; ++i) {
      const auto [place, is_new] = self.blocks.emplace(nodes[i], blocks[i]);
      self.moves += is_new ? 0 : 1;
      place->second = blocks[i];
    }
    return 0;
  }

  void start(const std::map<std::string, std::string>& settings, int64_t nodes, const char* path) {
    sluice_options* options = nullptr;
    sluice_options_create(&options);
    for (const auto& [name, value] : settings)
      sluice_options_set(options, name.c_str(), value.c_str());
    sluice_options_set_assignment(options, hear, this);
    sluice_stream* made = nullptr;
    const sluice_status status = path != nullptr ? sluice_stream_restore(path, options, &made)
                                                 : sluice_stream_create(options, nodes, -1, &made);
    sluice_options_destroy(options);
    demand(status == SLUICE_OK, "no stream");
    stream.reset(made);
  }

  std::unique_ptr<sluice_stream, void (*)(sluice_stream*)> stream{nullptr, sluice_stream_destroy};
  Weights blocks;
  int64_t moves = 0;
};

class Walk {
 public:
  explicit Walk(Dice& dice)
      : dice_(dice),
        ids_(dice.among({3, 20, 150, 2500})),
        to_come_(dice.one_in(3) ? ids_ : 0),
        blocks_(dice.among({1, 2, 3, 8, 300})),
        percent_(dice.among({0, 3, 30})),
        most_moves_(dice.among({-1, -1, -1, 0, 2, 40})),
        heaviest_node_(dice.among({1, 1, 3})),
        heaviest_edge_(dice.among<int64_t>({1, 5, 1LL << 40})) {
    std::map<std::string, std::string> settings{{"algorithm", "live"},
                                                {"blocks", std::to_string(blocks_)},
                                                {"imbalance", std::to_string(percent_) + "e-2"},
                                                {"move-price", dice.among({"0", "0.6", "1000"})},
                                                {"repair-after", dice.among({"0", "0.1", "1"})}};
    if (most_moves_ >= 0) settings["max-moves"] = std::to_string(most_moves_);
    plain_.start(settings, to_come_ > 0 ? ids_ : -1, nullptr);
    settings["threads"] = "2";
    twin_.start(settings, to_come_ > 0 ? ids_ : -1, nullptr);
  }

  void run() {
    for (int step = 0; step < 24; ++step) {
      const int64_t count = 1 + dice_.between(0, ids_) / dice_.among({2, 10, 1000});
      switch (weights_.empty() ? 0 : dice_.between(0, 9)) {
        case 0:
        case 1:
        case 2:
          push(count);
          break;
        case 3:
          change_edges(count, dice_.one_in(2));
          break;
        case 4:
          change_nodes(count, heaviest_node_ == 1 || dice_.one_in(2));
          break;
        case 5:
          restore();
          break;
        case 6:
          refuse();
          break;
        default:
          flush(dice_.one_in(6) ? dice_.among({1, 2, 5, 270}) : 0);
      }
      compare();
    }
    flush(0);
  }

 private:
  template <class Function, class... Arguments>
  sluice_status on_both(Function function, Arguments... arguments) {
    const sluice_status status = function(plain_.stream.get(), arguments...);
    demand(status >= 0, "a change was refused");
    demand(function(twin_.stream.get(), arguments...) == status, "the twin's status differs");
    return status;
  }

  /// Mostly one that is close to u.
  int64_t some_node(int64_t u) {
    const auto found =
        weights_.lower_bound(dice_.one_in(9) ? dice_.between(0, ids_) : u + dice_.between(-6, 2));
    return (found == weights_.end() ? *weights_.rbegin() : *found).first;
  }
  int64_t some_weight(int64_t heaviest) { return heaviest == 1 ? 1 : dice_.between(0, heaviest); }

  void push(int64_t count) {
    const int64_t step = dice_.among({1, 1, 7});
    for (int64_t u = dice_.between(0, ids_ - 1); count-- > 0; u = (u + step) % ids_) {
      if (weights_.contains(u)) continue;
      Numbers neighbors;
      Numbers weights;
      for (int64_t i = weights_.empty() ? 0 : dice_.between(0, 4); i > 0; --i) {
        neighbors.push_back(some_node(u));
        weights.push_back(some_weight(heaviest_edge_));
        edges_[std::minmax(u, neighbors.back())] += weights.back();
      }
      on_both(sluice_stream_push, u, weights_[u] = some_weight(heaviest_node_),
              std::ssize(neighbors), neighbors.data(),
              heaviest_edge_ == 1 ? nullptr : weights.data(), nullptr);
      if (seen_.insert(u).second && to_come_ > 0) --to_come_;
    }
  }

  void change_edges(int64_t count, bool removes) {
    Numbers from;
    Numbers to;
    Numbers weights;
    while (count-- > 0) {
      from.push_back(some_node(dice_.between(0, ids_)));
      to.push_back(some_node(from.back()));
      weights.push_back(some_weight(heaviest_edge_));
      const std::pair<int64_t, int64_t> edge = std::minmax(from.back(), to.back());
      edges_[edge] = weights.back();
      if (removes || edge.first == edge.second) edges_.erase(edge);
    }
    removes ? on_both(sluice_stream_remove_edges, std::ssize(from), from.data(), to.data())
            : on_both(sluice_stream_set_edges, std::ssize(from), from.data(), to.data(),
                      weights.data());
  }

  void change_nodes(int64_t count, bool removes) {
    Numbers nodes;
    Numbers weights;
    for (auto next = weights_.lower_bound(dice_.between(0, ids_));
         next != weights_.end() && count-- > 0; ++next) {
      nodes.push_back(next->first);
      weights.push_back(next->second = some_weight(heaviest_node_));
    }
    if (!removes) {
      on_both(sluice_stream_set_node_weights, std::ssize(nodes), nodes.data(), weights.data());
      return;
    }
    for (const int64_t u : nodes) {
      for (Weights* known : {&weights_, &plain_.blocks, &twin_.blocks}) known->erase(u);
    }
    std::erase_if(edges_, [&](const auto& edge) {
      return !weights_.contains(edge.first.first) || !weights_.contains(edge.first.second);
    });
    on_both(sluice_stream_remove_nodes, std::ssize(nodes), nodes.data());
  }

  void restore() {
    const std::string path =
        std::filesystem::temp_directory_path() / ("sluice-walk-" + std::to_string(getpid()));
    demand(sluice_stream_save(twin_.stream.get(), path.c_str()) == SLUICE_OK, "it can't be saved");
    twin_.start({{"threads", "2"}}, -1, path.c_str());
    unlink(path.c_str());
  }

  /// Each of these is good up to its last entry.
  void refuse() {
    sluice_stream* const stream = twin_.stream.get();
    const int64_t u = some_node(dice_.between(0, ids_));
    int64_t absent = 0;
    while (weights_.contains(absent)) ++absent;
    const Numbers nodes{u, absent};
    const Numbers repeated{u, u};
    const Numbers others{some_node(u), u};
    const Numbers fresh{absent, u};
    const Numbers offsets{0, 2, 2};
    const Numbers weights{7, -1};
    for (const sluice_status status :
         {sluice_stream_remove_nodes(stream, 2, nodes.data()),
          sluice_stream_remove_nodes(stream, 2, repeated.data()),
          sluice_stream_set_node_weights(stream, 2, nodes.data(), weights.data()),
          sluice_stream_set_edges(stream, 2, nodes.data(), others.data(), nullptr),
          sluice_stream_remove_edges(stream, 2, others.data(), nodes.data()),
          sluice_stream_push_csr64(stream, 0, 2, fresh.data(), offsets.data(), others.data(),
                                   nullptr, nullptr, nullptr)}) {
      demand(status == SLUICE_ERROR_INPUT, "a bad change was not refused");
    }
  }

  void flush(int64_t new_blocks) {
    const int64_t before = plain_.moves;
    const auto is_homeless = [&](const auto& node) {
      return new_blocks > 0 && node.second >= new_blocks;
    };
    const int64_t homeless = std::ranges::count_if(plain_.blocks, is_homeless);
    const sluice_status status =
        new_blocks > 0 ? on_both(sluice_stream_set_blocks, blocks_ = new_blocks, nullptr)
                       : on_both(sluice_stream_flush);
    demand(most_moves_ < 0 || plain_.moves - before <= most_moves_ + homeless, "too many moves");
    demand((status == SLUICE_OK) == is_balanced(), "the status misreports the balance");
    demand(status == SLUICE_OK || most_moves_ >= 0 || heaviest_node_ > 1,
           "unit weights are unbalanced");
    int64_t cut = 0;
    for (const auto& [ends, weight] : edges_) {
      cut += plain_.blocks[ends.first] != plain_.blocks[ends.second] ? weight : 0;
    }
    for (const Follower* follower : {&plain_, &twin_}) {
      sluice_result* result = nullptr;
      demand(sluice_stream_result(follower->stream.get(), &result) == status, "no result");
      const std::unique_ptr<sluice_result, void (*)(sluice_result*)> owned(result,
                                                                           sluice_result_destroy);
      for (const auto& [name, recount] : {std::pair("cut", cut),
                                          {"nodes", std::ssize(weights_)},
                                          {"edges", std::ssize(edges_)},
                                          {"moves", plain_.moves}}) {
        int64_t figure = -1;
        sluice_result_int(result, name, &figure);
        demand(figure == recount, std::string(name) + " differs from its recount");
      }
    }
  }

  [[nodiscard]] bool is_balanced() const {
    Weights loads;
    int64_t total = to_come_;
    for (const auto& [u, weight] : weights_) {
      loads[plain_.blocks.at(u)] += weight;
      total += weight;
    }
    const int64_t limit = ((100 + percent_) * total + 100 * blocks_ - 1) / (100 * blocks_);
    const bool has_empty =
        to_come_ == 0 && std::ssize(weights_) >= blocks_ && std::ssize(loads) < blocks_;
    return !has_empty &&
           std::ranges::all_of(loads, [&](const auto& load) { return load.second <= limit; });
  }

  void compare() const {
    demand(twin_.blocks == plain_.blocks, "the twin went another way");
    for (int64_t u = 0; u < ids_; ++u) {
      int32_t block = 0;
      sluice_stream_block(twin_.stream.get(), u, &block);
      demand(
          block < blocks_ && block == (weights_.contains(u) ? plain_.blocks.at(u) : SLUICE_PENDING),
          "a query differs from the announcements");
    }
  }

  Dice& dice_;
  int64_t ids_;
  int64_t to_come_;
  int64_t blocks_;
  int64_t percent_;
  int64_t most_moves_;
  int64_t heaviest_node_;
  int64_t heaviest_edge_;
  std::set<int64_t> seen_;
  Weights weights_;
  std::map<std::pair<int64_t, int64_t>, int64_t> edges_;
  Follower plain_;
  Follower twin_;
};

}  // namespace

void check_live_stream(Dice& dice) { Walk(dice).run(); }

}  // namespace properties
