#include "jobs.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <list>
#include <memory>
#include <sstream>

#include "grid.hpp"

#ifdef WITH_METIS
#include <metis.h>
#endif

namespace sluice::host {
namespace {

template <class Handle>
using Owned = std::unique_ptr<Handle, void (*)(Handle*)>;

/// One run of a job: its graph, its options and what it has found.
class Program {
 public:
  /// `options` are name=value pairs, separated by blanks.
  Program(const Setting& setting, const std::string& options)
      : setting(setting),
        grid(setting.side),
        options_(make(sluice_options_destroy, sluice_options_create)) {
    call(sluice_options_set_int, own(), "threads", setting.threads);
    call(sluice_options_set_progress, own(), setting.progress, setting.user);
    std::istringstream pairs(options);
    for (std::string name, value; std::getline(pairs >> std::ws, name, '=') >> value;) {
      call(sluice_options_set, own(), name.c_str(), value.c_str());
    }
  }
  ~Program() {
    for (const std::string& path : files_) unlink(path.c_str());
  }
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  template <class Function, class... Arguments>
  void call(Function function, Arguments... arguments) const {
    const sluice_status status = setting.call([&] { return function(arguments...); });
    if (status != SLUICE_OK) throw Failure(status);
  }

  template <class Handle, class Function, class... Arguments>
  Owned<Handle> make(void (*destroy)(Handle*), Function function, Arguments... arguments) const {
    Handle* handle = nullptr;
    call(function, arguments..., &handle);
    return {handle, destroy};
  }

  template <class Function, class... Arguments>
  Owned<sluice_input> input(Function function, Arguments... arguments) const {
    return make(sluice_input_destroy, function, arguments...);
  }

  /// Calls a function that makes a result, and records that.
  template <class Function, class... Arguments>
  Owned<sluice_result> result(Function function, Arguments... arguments) {
    Owned<sluice_result> made = make(sluice_result_destroy, function, arguments...);
    record(made.get());
    return made;
  }

  void record(const sluice_result* result) {
    const char* name = nullptr;
    int32_t kind = 0;
    for (int32_t i = 0; call(sluice_result_entry, result, i, &name, &kind), name != nullptr; ++i) {
      int64_t count = 0;
      const int64_t* values = nullptr;
      double real = 0;
      if (kind == SLUICE_KIND_ARRAY) call(sluice_result_array, result, name, &count, &values);
      outcome.insert(outcome.end(), values, values + count);
      const bool varies =
          std::strcmp(name, "seconds") == 0 || std::strcmp(name, "peak-memory") == 0;
      if (kind > SLUICE_KIND_REAL || varies) continue;
      call(sluice_result_real, result, name, &real);
      std::memcpy(&outcome.emplace_back(), &real, sizeof real);
    }
  }

  std::vector<int32_t> blocks_of(const sluice_result* result) {
    int64_t nodes = 0;
    call(sluice_result_int, result, "nodes", &nodes);
    std::vector<int32_t> blocks(nodes);
    std::vector<int64_t> order(nodes);
    call(sluice_result_blocks, result, 0, nodes, blocks.data());
    call(sluice_result_permutation, result, nodes, order.data(), 0, nullptr);
    outcome.insert(outcome.end(), blocks.begin(), blocks.end());
    return blocks;
  }

  const char* file(const char* suffix) {
    const std::string name = "sluice-host-" + std::to_string(gettid()) + suffix;
    return files_.emplace_back(std::filesystem::temp_directory_path() / name).c_str();
  }

  [[nodiscard]] sluice_options* own() const { return options_.get(); }

  const Setting& setting;
  const Grid grid;
  Outcome outcome;

 private:
  Owned<sluice_options> options_;
  std::list<std::string> files_;
};

using Open = Owned<sluice_input> (*)(Program&);
using Run = sluice_status (*)(sluice_input*, const sluice_options*, sluice_result**);

Owned<sluice_input> graph(Program& p) {
  return p.input(sluice_input_from_csr32, p.grid.nodes, p.grid.offsets.data(),
                 p.grid.neighbors.data(), nullptr, nullptr, 0);
}

Owned<sluice_input> two_weights(Program& p) {
  Owned<sluice_input> input = graph(p);
  std::vector<int64_t> second(p.grid.nodes);
  for (int u = 0; u < p.grid.nodes; ++u) second[u] = 1 + u % 2;
  p.call(sluice_input_add_constraint, input.get(), p.grid.nodes, second.data());
  return input;
}

Owned<sluice_input> signed_graph(Program& p) {
  return p.input(sluice_input_from_real_csr32, p.grid.nodes, p.grid.offsets.data(),
                 p.grid.neighbors.data(), p.grid.real_weights.data(), 0);
}

Owned<sluice_input> hypergraph(Program& p) {
  return p.input(sluice_input_from_hypergraph32, p.grid.nodes, p.grid.nodes, SLUICE_BY_NET,
                 p.grid.offsets.data(), p.grid.neighbors.data(), nullptr, nullptr, 0);
}

Owned<sluice_input> mesh(Program& p) {
  return p.input(sluice_input_from_mesh32, p.grid.triangles(), p.grid.nodes,
                 p.grid.corner_offsets.data(), p.grid.corners.data(), nullptr, 0, p.own());
}

Owned<sluice_input> callback(Program& p) {
  const sluice_feed_fn feed = [](void* user, int64_t position, sluice_stream* into) {
    const Grid& grid = static_cast<Program*>(user)->grid;
    return sluice_stream_push_csr32(into, position, std::min<int64_t>(50, grid.nodes - position),
                                    nullptr, &grid.offsets[position], grid.neighbors.data(),
                                    nullptr, nullptr, nullptr);
  };
  return p.input(sluice_input_from_callback, p.grid.nodes, SLUICE_UNKNOWN, feed, &p);
}

Owned<sluice_input> converted(Program& p, Open open, const char* suffix) {
  const char* const path = p.file(suffix);
  p.call(sluice_convert, open(p).get(), nullptr, path);
  return p.input(sluice_input_from_file, path, p.own());
}

Owned<sluice_input> named_edges(Program& p) {
  const char* const path = p.file(".edges");
  std::ofstream list(path);
  for (int u = 0; u < p.grid.nodes; ++u) {
    for (int e = p.grid.offsets[u]; e < p.grid.offsets[u + 1]; ++e) {
      if (u < p.grid.neighbors[e]) list << 'n' << u << " n" << p.grid.neighbors[e] << '\n';
    }
  }
  list.close();
  Owned<sluice_input> input = p.input(sluice_input_from_file, path, p.own());
  const char* name = nullptr;
  p.call(sluice_input_node_name, input.get(), 3, &name);
  p.call(sluice_input_find_node, input.get(), "n5", &p.outcome.emplace_back());
  return input;
}

void push(Program& p, bool as_hypergraph, int passes) {
  const Grid& grid = p.grid;
  const Owned<sluice_stream> stream = p.make(
      sluice_stream_destroy, as_hypergraph ? sluice_stream_create_hypergraph : sluice_stream_create,
      p.own(), grid.nodes, SLUICE_UNKNOWN);
  int32_t block = 0;
  try {
    for (int pass = 0; pass < passes; ++pass) {
      if (pass > 0) p.call(sluice_stream_next_pass, stream.get());
      const int half = grid.nodes / 2;
      p.call(sluice_stream_push_csr32, stream.get(), 0, half, nullptr, grid.offsets.data(),
             grid.neighbors.data(), nullptr, nullptr, nullptr);
      if (pass == 0) p.setting.midway();
      for (int u = half; u < grid.nodes; ++u) {
        const std::vector<int64_t> row = grid.row(u);
        p.call(sluice_stream_push, stream.get(), u, 1, std::ssize(row), row.data(), nullptr,
               &block);
      }
    }
    p.call(sluice_stream_finish, stream.get());
  } catch (const Failure& failure) {
    if (failure.status != SLUICE_ERROR_STATE) throw;
    p.call(sluice_stream_block, stream.get(), 0, &block);  // A broken stream still answers.
    return p.outcome.clear();
  }
  p.blocks_of(p.result(sluice_stream_result, stream.get()).get());
}

void push_edges(Program& p) {
  const Grid& grid = p.grid;
  const Owned<sluice_stream> stream =
      p.make(sluice_stream_destroy, sluice_stream_create, p.own(), SLUICE_UNKNOWN, SLUICE_UNKNOWN);
  std::vector<int32_t> from;
  for (int u = 0; u < grid.nodes; ++u) from.resize(grid.offsets[u + 1], u);
  try {
    p.call(sluice_stream_push_edges32, stream.get(), std::ssize(from), from.data(),
           grid.neighbors.data(), nullptr);
    p.setting.midway();
    p.call(sluice_stream_finish, stream.get());
  } catch (const Failure& failure) {
    if (failure.status != SLUICE_ERROR_STATE) throw;
    return p.outcome.clear();
  }
  p.blocks_of(p.result(sluice_stream_result, stream.get()).get());
}

void change_live_stream(Program& p) {
  const Grid& grid = p.grid;
  const char* const path = p.file(".live");
  const std::array<int64_t, 2> ends{0, grid.nodes - 1};
  const std::array<int64_t, 2> weights{3, 2};
  const int64_t middle = grid.nodes / 2;
  try {
    const Owned<sluice_stream> first = p.make(sluice_stream_destroy, sluice_stream_create, p.own(),
                                              SLUICE_UNKNOWN, SLUICE_UNKNOWN);
    p.call(sluice_stream_push_csr32, first.get(), 0, grid.nodes, nullptr, grid.offsets.data(),
           grid.neighbors.data(), nullptr, nullptr, nullptr);
    p.call(sluice_stream_flush, first.get());
    p.setting.midway();
    p.call(sluice_stream_set_edges, first.get(), 1, ends.data(), &ends[1], weights.data());
    p.call(sluice_stream_set_node_weights, first.get(), 2, ends.data(), weights.data());
    p.call(sluice_stream_remove_nodes, first.get(), 1, &middle);
    p.call(sluice_stream_flush, first.get());
    p.call(sluice_stream_save, first.get(), path);
    const Owned<sluice_stream> second =
        p.make(sluice_stream_destroy, sluice_stream_restore, path, p.own());
    p.call(sluice_stream_push, second.get(), middle, 1, 2, ends.data(), nullptr, nullptr);
    p.call(sluice_stream_remove_edges, second.get(), 1, ends.data(), &middle);
    p.call(sluice_stream_set_blocks, second.get(), 3, nullptr);
    p.blocks_of(p.result(sluice_stream_result, second.get()).get());
  } catch (const Failure& failure) {
    if (failure.status != SLUICE_ERROR_STATE) throw;
    p.outcome.clear();
  }
}

void query(Program& p, const Owned<sluice_local>& local) {
  for (int round = 0; round < 2; ++round) {
    if (round == 1) p.setting.midway();
    const std::array<int64_t, 3> seeds{round, p.grid.nodes / 2 + round, p.grid.nodes - 2};
    std::array<sluice_result*, 3> found{};
    p.call(sluice_local_query, local.get(), 3, seeds.data(), found.data());
    const std::array<Owned<sluice_result>, 3> owned{{{found[0], sluice_result_destroy},
                                                     {found[1], sluice_result_destroy},
                                                     {found[2], sluice_result_destroy}}};
    for (const sluice_result* result : found) p.record(result);
    p.call(sluice_local_write, local.get(), 3, found.data(), p.file(".clusters"));
  }
}

void query_by_callback(Program& p) {
  const sluice_neighbors_fn fetch = [](void* user, int64_t u, int64_t* degree,
                                       const int64_t** ids) {
    const Grid& grid = static_cast<Program*>(user)->grid;
    *degree = grid.offsets[u + 1] - grid.offsets[u];
    *ids = &grid.wide_neighbors[grid.offsets[u]];
    return 0;
  };
  query(p,
        p.make(sluice_local_destroy, sluice_local_from_callback, p.grid.nodes, fetch, &p, p.own()));
}

void use_tools(Program& p) {
  const Owned<sluice_input> input = converted(p, graph, ".graph");
  const Owned<sluice_result> first = p.result(sluice_partition, input.get(), p.own());
  const std::vector<int32_t> blocks = p.blocks_of(first.get());
  const char* const path = p.file(".part");
  p.call(sluice_result_write, first.get(), path);
  p.result(sluice_evaluate, input.get(), p.own(), p.grid.nodes, blocks.data());
  p.result(sluice_evaluate_file, input.get(), p.own(), path);
  p.result(sluice_halos, input.get(), nullptr, first.get());
  p.result(sluice_check, input.get(), nullptr);
  p.result(sluice_adjacency, input.get(), nullptr);
  p.call(sluice_options_set_from_file, p.own(), "previous-blocks", path, input.get());
  p.blocks_of(p.result(sluice_partition, input.get(), p.own()).get());
}

void set_lists(Program& p) {
  const std::array<double, 3> targets{0.2, 0.3, 0.5};
  std::vector<int32_t> fixed(p.grid.nodes, -1);
  fixed.front() = 2;
  fixed.back() = 0;
  p.call(sluice_options_set_reals, p.own(), "target-weights", 3, targets.data());
  p.call(sluice_options_set_ints32, p.own(), "fixed-blocks", p.grid.nodes, fixed.data());
  p.call(sluice_options_set_real, p.own(), "imbalance", 0.05);
  p.blocks_of(p.result(sluice_partition, graph(p).get(), p.own()).get());
}

#ifdef WITH_METIS
void call_as_metis(Program& p) {
  Grid grid = p.grid;
  idx_t one = 1;
  idx_t parts = 3;
  std::array<real_t, 3> targets{0.2F, 0.3F, 0.5F};
  real_t tolerance = 1.07F;
  std::vector<idx_t> blocks(grid.nodes);
  idx_t cut = 0;
  p.call([&] {
    const int status = METIS_PartGraphKway(
        &grid.nodes, &one, grid.offsets.data(), grid.neighbors.data(), nullptr, nullptr, nullptr,
        &parts, targets.data(), &tolerance, nullptr, &cut, blocks.data());
    if (status == METIS_OK) return SLUICE_OK;
    return status == METIS_ERROR_MEMORY ? SLUICE_ERROR_MEMORY : SLUICE_ERROR_INTERNAL;
  });
  p.outcome.assign(blocks.begin(), blocks.end());
}
#endif

Job job(const std::string& name, const std::string& options, std::function<void(Program&)> steps) {
  return {name, [options, steps = std::move(steps)](const Setting& setting) {
            Program program(setting, options);
            steps(program);
            return program.outcome;
          }};
}

Job run_job(const std::string& name, const std::string& options, Open open,
            Run run = sluice_partition) {
  return job(name, options,
             [=](Program& p) { p.blocks_of(p.result(run, open(p).get(), p.own()).get()); });
}

std::vector<Job> make_jobs() {
  const std::string fennel = "blocks=4 algorithm=fennel";
  const std::string buffered = "blocks=4 algorithm=buffered batch-size=";
  const std::string sketch = "blocks=4 algorithm=sketch";
  const std::string multilevel = "blocks=4 algorithm=multilevel preset=";
  const std::string tree = "hierarchy=2:2 distances=1:10 algorithm=";
  const auto local = [](Program& p) {
    query(p, p.make(sluice_local_destroy, sluice_local_create, graph(p).get(), p.own()));
  };
  return {
      run_job("hash", "blocks=4 algorithm=hash", graph),
      run_job("ldg", "blocks=4 algorithm=ldg symmetrize=true", graph),
      run_job("fennel", fennel + " passes=2", callback),
      run_job("multisection", tree + "multisection", graph, sluice_map),
      run_job("buffered", buffered + "40 priority-buffer=60 passes=2", callback),
      run_job("sketch", sketch + " passes=2", graph),
      run_job("eco", multilevel + "eco contiguous=true", graph),
      run_job("strong", multilevel + "strong", graph),
      run_job("two_weights", multilevel + "fast imbalance=0.1", two_weights),
      run_job("mapping", tree + "multilevel", graph, sluice_map),
      run_job("mesh", multilevel + "fast", mesh),
      run_job("hypergraph_fennel", fennel, hypergraph),
      run_job("hypergraph_buffered", buffered + "40", hypergraph),
      run_job("hypergraph_sketch", sketch + " passes=2", hypergraph),
      run_job("hypergraph_multilevel", multilevel + "fast", hypergraph),
      run_job("signed", "algorithm=multilevel", signed_graph, sluice_cluster),
      run_job("gaec", "algorithm=gaec", signed_graph, sluice_cluster),
      run_job("memetic", "algorithm=memetic generations=2 population=2", signed_graph,
              sluice_cluster),
      run_job("edge_list", fennel, named_edges),
      run_job("binary_file", fennel, [](Program& p) { return converted(p, graph, ".parhip"); }),
      run_job("net_list", fennel, [](Program& p) { return converted(p, hypergraph, ".netl"); }),
      job("pushed_fennel", fennel, [](Program& p) { push(p, false, 2); }),
      job("pushed_buffered", buffered + "500", [](Program& p) { push(p, false, 2); }),
      job("pushed_sketch", sketch, [](Program& p) { push(p, false, 2); }),
      job("pushed_edges", sketch, push_edges),
      job("pushed_live", "blocks=4 algorithm=live repair-after=0", change_live_stream),
      job("pushed_multilevel", multilevel + "fast", [](Program& p) { push(p, false, 1); }),
      job("pushed_hypergraph", fennel, [](Program& p) { push(p, true, 1); }),
      job("local_flow", "algorithm=flow", local),
      job("local_partition", "algorithm=partition bisections=1", local),
      job("local_callback", "algorithm=flow", query_by_callback),
      job("tools", multilevel + "fast", use_tools),
      job("lists", "algorithm=multilevel", set_lists),
#ifdef WITH_METIS
      job("metis", "", call_as_metis),
#endif
  };
}

}  // namespace

const std::vector<Job>& jobs() {
  static const std::vector<Job> all = make_jobs();
  return all;
}

const Job& job_named(const std::string& name) {
  return jobs().at(std::ranges::find(jobs(), name, &Job::name) - jobs().begin());
}

}  // namespace sluice::host
