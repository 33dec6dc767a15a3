#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "support.hpp"

namespace sluice::mpi_test {
namespace {

/// A file that the group shares, with a sibling for the result.
struct SharedFile {
  SharedFile(const Group& ranks, const std::string& suffix, const std::string& text)
      : group(ranks),
        path(std::filesystem::temp_directory_path() /
             ("sluice-mpi-" + std::to_string(group.gather({getpid()})[0]) + suffix)) {
    if (group.rank == 0) std::ofstream(path) << text;
    MPI_Barrier(group.comm);
  }
  ~SharedFile() {
    MPI_Barrier(group.comm);
    if (group.rank != 0) return;
    unlink(path.c_str());
    unlink(output.c_str());
  }
  SharedFile(const SharedFile&) = delete;
  SharedFile& operator=(const SharedFile&) = delete;

  [[nodiscard]] Outcome run(
      const Settings& settings = {{"blocks", "2"}},
      decltype(sluice_mpi_cluster_file)* function = sluice_mpi_partition_file) const {
    return Outcome([&](sluice_result** out) {
      return function(group.comm, path.c_str(), options_of(settings).get(), out);
    });
  }

  [[nodiscard]] std::string written(const Outcome& outcome) const {
    EXPECT_EQ(sluice_mpi_result_write(group.comm, outcome.result.get(), output.c_str()), SLUICE_OK)
        << outcome.message;
    std::ifstream file(output);
    return {std::istreambuf_iterator<char>(file), {}};
  }

  Group group;
  std::string path;
  std::string output = path + ".out";
};

// Two triangles, joined by an edge.
constexpr const char* kTriangles[] = {
    "6 7\n2 3\n1 3\n1 2 4\n3 5 6\n4 6\n4 5\n",
    "% a comment\r\n6 7\r\n2\t3 \r\n% another\r\n1 3\r\n1 2 4\r\n3 5 6\r\n4 6\r\n4 5",
    "6 7\r2 3\r1 3\r1 2 4\r3 5 6\r4 6\r4 5\r",
    "6 7 11\n4 2 9 3 9\n4 1 9 3 9\n4 1 9 2 9 4 1\n4 3 1 5 9 6 9\n4 4 9 6 9\n4 4 9 5 "
    "9\n\n\n\n\n\n\n\n\n\n\n"};

TEST(MpiFile, IsSplitAnywhereAndWrittenAsOne) {
  on_all_groups([](const Group& group) {
    for (const char* text : kTriangles) {
      const SharedFile file(group, ".graph", text);
      const Outcome outcome = file.run({{"blocks", "2"}, {"imbalance", "0"}});
      const std::string lines = file.written(outcome);
      EXPECT_TRUE(lines == "0\n0\n0\n1\n1\n1\n" || lines == "1\n1\n1\n0\n0\n0\n") << lines;
      EXPECT_EQ(outcome["cut"], 1);
    }
  });
}

TEST(MpiFile, OfAnotherFormatKeepsItsNames) {
  on_small_groups([](const Group& group) {
    const SharedFile file(group, ".edges", "a b\nb c\nc d\n");
    std::string lines =
        file.written(file.run({{"blocks", "2"}, {"imbalance", "0"}, {"header", "no"}}));
    std::erase_if(lines, [](char c) { return c == ' ' || c == '\t' || c == '\n'; });
    EXPECT_TRUE(lines == "a0b0c1d1" || lines == "a1b1c0d0") << lines;
  });
}

TEST(MpiFile, IsSharedForClustering) {
  on_small_groups([](const Group& group) {
    const SharedFile file(group, ".graph", "5 3 1\n2 3\n1 3 3 -5\n2 -5 4 2\n3 2\n\n");
    const Outcome outcome = file.run({}, sluice_mpi_cluster_file);
    EXPECT_EQ(outcome["cut"], -5);
    EXPECT_EQ(file.written(outcome), "0\n0\n1\n1\n2\n");
  });
}

TEST(MpiFile, FaultsNameTheirPlace) {
  on_small_groups([](const Group& group) {
    const auto refused = [&](const char* text, const char* words) {
      SharedFile(group, ".graph", text).run().expect(SLUICE_ERROR_INPUT, words);
    };
    refused("4 3\n2\n% note\n1 3\n2 4\n3 9\n", ".graph:6: node 4 lists neighbour 9");
    refused("4 3\n2\n1 3\n2 4\n3 x\n", ".graph:5:");
    refused("4 3\n2\n1 3\n2 4\n", "declares 4 nodes, but the file has 3");
    refused("2 1\n2\n1\n1\n2\n", "declares 2 nodes, but the file has 4");
    refused("4 5\n2\n1 3\n2 4\n3\n", "declares 5 edges, but the file has 3");
    refused("4 3\n2 4\n1 3\n2 4\n3\n", "edge 1 -> 4 has no reverse edge");
    SharedFile(group, ".hgr", "1 2\n1 2\n").run().expect(SLUICE_ERROR_OPTION, "only a graph");
    const SharedFile file(group, ".graph", kTriangles[0]);
    EXPECT_EQ(sluice_mpi_result_write(group.comm, file.run().result.get(),
                                      (file.path + "/below").c_str()),
              SLUICE_ERROR_IO);
  });
}

}  // namespace
}  // namespace sluice::mpi_test
