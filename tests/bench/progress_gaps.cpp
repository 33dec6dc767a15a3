// Usage: progress_gaps mesh|shuffled|social NODES THREADS [WORD]
// Prints the longest time between two progress callbacks in each kind of run whose line holds WORD,
// and exits with 1 if any is above the quarter of a second that the manual promises.
#include <fmt/core.h>
#include <sluice/sluice.h>

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include <sstream>
#include <utility>

#include "generators.hpp"

namespace {

using sluice::bench::Graph;
using Clock = std::chrono::steady_clock;
template <class Handle>
using Owned = std::unique_ptr<Handle, void (*)(Handle*)>;

/// What runs, on what, and with which options.
constexpr const char* kRuns[] = {
    "partition graph algorithm=fennel passes=2",
    "partition graph algorithm=ldg symmetrize=true",
    "partition graph algorithm=multisection",
    "partition graph algorithm=buffered passes=2",
    "partition graph algorithm=buffered batch-size=4000000 priority-buffer=4000000",
    "partition graph algorithm=sketch passes=2",
    "partition graph algorithm=sketch max-memory=8G",
    "partition graph algorithm=live",
    "partition graph algorithm=live repair-after=0 max-moves=5000",
    "partition graph preset=fast",
    "partition graph preset=fast blocks=8192",
    "partition graph preset=eco contiguous=true imbalance=0",
    "partition graph preset=strong",
    "partition graph preset=fast hierarchy=4:16:16 distances=1:10:100 blocks=1024",
    "repartition graph preset=fast",
    "partition hypergraph algorithm=fennel",
    "partition hypergraph algorithm=buffered batch-size=200000",
    "partition hypergraph preset=fast",
    "partition mesh algorithm=fennel",
    "partition .graph algorithm=fennel",
    "partition .mtx algorithm=fennel max-memory=96M",
    "partition .mtx algorithm=fennel",
    "partition .parhip algorithm=fennel",
    "partition .hgr algorithm=fennel",
    "tools graph algorithm=fennel",
    "tools hypergraph algorithm=fennel",
    "cluster signed algorithm=multilevel",
    "cluster signed algorithm=gaec",
    "cluster signed algorithm=memetic time-limit=20",
    "local graph algorithm=flow",
    "local graph algorithm=partition",
};

void check(sluice_status status) {
  if (status < 0) throw std::runtime_error(sluice_last_error());
}

template <class Handle, class Function, class... Arguments>
Owned<Handle> make(void (*destroy)(Handle*), Function function, Arguments... arguments) {
  Handle* handle = nullptr;
  check(function(arguments..., &handle));
  return {handle, destroy};
}

class Run {
 public:
  Run(const Graph& graph, const char* threads, const std::string& line) : graph_(graph) {
    std::istringstream words(line);
    words >> command_ >> subject_;
    for (sluice_options* options : {options_.get(), plain_.get()}) {
      check(sluice_options_set(options, "threads", threads));
      check(sluice_options_set_progress(options, hear, this));
    }
    if (command_ != "cluster" && command_ != "local") set("blocks", "32");
    for (std::string name, value; std::getline(words >> std::ws, name, '=') >> value;) {
      set(name.c_str(), value.c_str());
    }
  }

  void run() {
    const Owned<sluice_input> input = open();
    if (command_ == "local") return query(input.get());
    const Owned<sluice_result> first = result(
        command_ == "cluster" ? sluice_cluster : sluice_partition, input.get(), options_.get());
    if (command_ != "tools" && command_ != "repartition") return;
    std::vector<int32_t> blocks(graph_.nodes());
    check(sluice_result_blocks(first.get(), 0, graph_.nodes(), blocks.data()));
    if (command_ == "repartition") {
      std::fill_n(blocks.begin(), blocks.size() / 10, 0);
      check(sluice_options_set_ints32(options_.get(), "previous-blocks", graph_.nodes(),
                                      blocks.data()));
      result(sluice_partition, input.get(), options_.get());
      return;
    }
    result(sluice_evaluate, input.get(), plain_.get(), graph_.nodes(), blocks.data());
    result(sluice_halos, input.get(), plain_.get(), first.get());
    result(sluice_check, input.get(), plain_.get());
    if (subject_ == "graph") result(sluice_adjacency, input.get(), plain_.get());
  }

  double longest = 0;
  std::string longest_phase;

 private:
  static int32_t hear(void* user, const char* phase, int64_t, int64_t, double) {
    Run& run = *static_cast<Run*>(user);
    const Clock::time_point now = Clock::now();
    const double gap = std::chrono::duration<double>(now - std::exchange(run.last_, now)).count();
    if (gap > run.longest) {
      run.longest = gap;
      run.longest_phase = phase;
    }
    return 0;
  }

  /// The start and the end of a call count as callbacks.
  template <class Function>
  auto timed(Function function) {
    return [this, function](auto... arguments) {
      last_ = Clock::now();
      const sluice_status status = function(arguments...);
      hear(this, "ending", 0, 0, 0);
      return status;
    };
  }

  template <class Function, class... Arguments>
  Owned<sluice_result> result(Function function, Arguments... arguments) {
    return make(sluice_result_destroy, timed(function), arguments...);
  }

  void set(const char* name, const char* value) {
    check(sluice_options_set(options_.get(), name, value));
  }

  Owned<sluice_input> open() {
    const int32_t nodes = graph_.nodes();
    const int32_t* const offsets = graph_.offsets.data();
    const int32_t* const neighbors = graph_.neighbors.data();
    if (subject_ == "mesh") {
      std::vector<int32_t> starts{0};
      std::vector<int32_t> bars;
      for (int32_t u = 0; u < nodes; ++u) {
        for (int32_t e = offsets[u]; e < offsets[u + 1] && neighbors[e] < u; ++e) {
          bars.insert(bars.end(), {u, neighbors[e]});
          starts.push_back(static_cast<int32_t>(bars.size()));
        }
      }
      set("mesh-graph", "nodal");
      return make(sluice_input_destroy, timed(sluice_input_from_mesh32), std::ssize(starts) - 1,
                  nodes, starts.data(), bars.data(), nullptr, 0, options_.get());
    }
    for (int32_t u = 0; subject_ == "signed" && u < nodes; ++u) {
      for (int32_t e = offsets[u]; e < offsets[u + 1]; ++e) {
        signs_.push_back((int64_t{u} * neighbors[e]) % 7 < 3 ? -1 : 1);
      }
    }
    Owned<sluice_input> input =
        subject_ == "hypergraph" || subject_ == ".hgr"
            ? make(sluice_input_destroy, sluice_input_from_hypergraph32, nodes, nodes,
                   SLUICE_BY_NET, offsets, neighbors, nullptr, nullptr, 0)
            : make(sluice_input_destroy, sluice_input_from_csr32, nodes, offsets, neighbors,
                   nullptr, signs_.empty() ? nullptr : signs_.data(), 0);
    if (subject_[0] != '.') return input;
    const std::string path = std::filesystem::temp_directory_path() / ("progress-gaps" + subject_);
    check(timed(sluice_convert)(input.get(), plain_.get(), path.c_str()));
    input = make(sluice_input_destroy, timed(sluice_input_from_file), path.c_str(), options_.get());
    std::filesystem::remove(path);
    return input;
  }

  void query(sluice_input* input) {
    const Owned<sluice_local> local =
        make(sluice_local_destroy, timed(sluice_local_create), input, options_.get());
    for (int64_t seed = 0; seed < graph_.nodes(); seed += graph_.nodes() / 10 + 1) {
      result(sluice_local_query, local.get(), 1, &seed);
    }
  }

  const Graph& graph_;
  std::string command_;
  std::string subject_;
  std::vector<int32_t> signs_;
  Owned<sluice_options> options_ = make(sluice_options_destroy, sluice_options_create);
  Owned<sluice_options> plain_ = make(sluice_options_destroy, sluice_options_create);
  Clock::time_point last_;
};

}  // namespace

int main(int count, char** words) try {
  if (count < 4)
    throw std::runtime_error("usage: progress_gaps mesh|shuffled|social NODES THREADS [WORD]");
  const std::string kind = words[1];
  sluice::bench::Random random(1);
  const auto generate = kind == "social" ? sluice::bench::social
                        : kind == "mesh" ? sluice::bench::mesh
                                         : sluice::bench::shuffled_mesh;
  const Graph graph = generate(std::stoi(words[2]), random);
  bool kept = true;
  for (const std::string line : kRuns) {
    if (count > 4 && line.find(words[4]) == std::string::npos) continue;
    Run run(graph, words[3], line);
    run.run();
    fmt::print("{:.3f} s while {:24} {}\n", run.longest, run.longest_phase, line);
    static_cast<void>(std::fflush(stdout));
    kept = kept && run.longest <= 0.25;
  }
  return kept ? 0 : 1;
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
