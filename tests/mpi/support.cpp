#include "support.hpp"

#include <numeric>

namespace sluice::mpi_test {

Group::Group(MPI_Comm communicator) : comm(communicator) {
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &size);
}

Numbers Group::gather(const Numbers& own) const {
  const auto count = static_cast<int>(own.size());
  std::vector<int> counts(size);
  std::vector<int> starts(size + 1, 0);
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, comm);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  Numbers all(starts.back());
  MPI_Allgatherv(own.data(), count, MPI_INT64_T, all.data(), counts.data(), starts.data(),
                 MPI_INT64_T, comm);
  return all;
}

void on_small_groups(const std::function<void(const Group&)>& body) {
  constexpr int kColors[] = {0, 1, 1, 2, 2, 2, 3, 3};
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, kColors[Group(MPI_COMM_WORLD).rank % 8], 0, &comm);
  const Group group(comm);
  SCOPED_TRACE(testing::Message() << "rank " << group.rank << " of " << group.size);
  body(group);
  MPI_Comm_free(&comm);
}

void on_all_groups(const std::function<void(const Group&)>& body) {
  on_small_groups(body);
  SCOPED_TRACE("all ranks");
  body(Group(MPI_COMM_WORLD));
}

void Whole::join(int64_t u, int64_t v, int64_t weight) {
  rows[u].emplace_back(v, weight);
  rows[v].emplace_back(u, weight);
}

int64_t Whole::cost(const Numbers& blocks,
                    const std::function<int64_t(int64_t, int64_t)>& distance) const {
  int64_t sum = 0;
  for (int64_t u = 0; u < nodes(); ++u) {
    for (const auto& [v, weight] : rows[u])
      sum += v < u ? weight * distance(blocks.at(u), blocks.at(v)) : 0;
  }
  return sum;
}

Whole grid(int64_t width, int64_t height, int64_t stride) {
  Whole graph(width * height);
  const auto id = [&](int64_t i) { return i * stride % graph.nodes(); };
  for (int64_t i = 0; i < graph.nodes(); ++i) {
    if (i % width > 0) graph.join(id(i), id(i - 1));
    if (i >= width) graph.join(id(i), id(i - width));
  }
  return graph;
}

Share::Share(const Whole& graph, const Group& group, int base) : ranges{0}, offsets{base} {
  for (int rank = 0; rank < group.size; ++rank) {
    const bool empty = (rank == 1 && group.size >= 3) || (rank == 0 && group.size >= 8);
    ranges.push_back(ranges.back() + (empty ? 0 : 2 + rank % 2));
  }
  for (int64_t& start : ranges) start = start * graph.nodes() / ranges.back() + base;
  for (int64_t u = ranges[group.rank] - base; u < ranges[group.rank + 1] - base; ++u) {
    for (const auto& [v, weight] : graph.rows[u]) {
      neighbors.push_back(v + base);
      edge_weights.push_back(weight);
    }
    offsets.push_back(std::ssize(neighbors) + base);
    weights.push_back(graph.weights[u]);
  }
}

std::shared_ptr<sluice_options> options_of(const Settings& settings) {
  sluice_options* options = nullptr;
  EXPECT_EQ(sluice_options_create(&options), SLUICE_OK);
  for (const auto& [name, value] : settings) {
    EXPECT_EQ(sluice_options_set(options, name.c_str(), value.c_str()), SLUICE_OK) << name;
  }
  return {options, sluice_options_destroy};
}

Outcome::Outcome(const std::function<sluice_status(sluice_result**)>& call) {
  sluice_result* made = nullptr;
  status = call(&made);
  if (status != SLUICE_OK) message = sluice_last_error();
  result.reset(made, sluice_result_destroy);
}

int64_t Outcome::operator[](const char* metric) const {
  int64_t value = 0;
  EXPECT_EQ(sluice_result_int(result.get(), metric, &value), SLUICE_OK)
      << metric << ": " << message;
  return value;
}

Numbers Outcome::blocks(const Group& group, int base) const {
  std::vector<int32_t> own((*this)["own-nodes"]);
  EXPECT_EQ(sluice_result_blocks(result.get(), base, std::ssize(own), own.data()), SLUICE_OK);
  for (int32_t& block : own) block -= base;
  return group.gather({own.begin(), own.end()});
}

void Outcome::expect(sluice_status expected, const std::string& words) const {
  EXPECT_EQ(status, expected) << message;
  EXPECT_NE(message.find(words), std::string::npos) << message;
  EXPECT_EQ(result != nullptr, expected >= 0);
}

Outcome partition(const Group& group, const Share& share, const Settings& settings, int base) {
  return Outcome([&](sluice_result** out) {
    return sluice_mpi_partition_csr64(
        group.comm, share.ranges.data(), share.offsets.data(), share.neighbors.data(),
        share.weights.data(), share.edge_weights.data(), base, options_of(settings).get(), out);
  });
}

}  // namespace sluice::mpi_test

int main(int count, char** words) {
  sluice_result* result = nullptr;
  const bool refused_before =
      sluice_mpi_place_ranks_f(0, 0, nullptr, nullptr, nullptr, &result) == SLUICE_ERROR_STATE;
  MPI_Init(&count, &words);
  testing::InitGoogleTest(&count, words);
  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  const bool refused_after =
      sluice_mpi_result_write(MPI_COMM_WORLD, result, "-") == SLUICE_ERROR_STATE;
  return refused_before && refused_after ? status : 1;
}
