#pragma once

#include <gtest/gtest.h>
#include <sluice/sluice_mpi.h>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

// Every rank runs every test, so a test must not return early on some ranks only.
namespace sluice::mpi_test {

using Numbers = std::vector<int64_t>;

struct Group {
  explicit Group(MPI_Comm communicator);
  [[nodiscard]] bool is_last() const { return rank == size - 1; }
  /// All ranks' numbers, in order.
  [[nodiscard]] Numbers gather(const Numbers& own) const;

  MPI_Comm comm;
  int rank = 0;
  int size = 0;
};

/// On groups of 1, 2 and 3 ranks side by side.
void on_small_groups(const std::function<void(const Group&)>& body);
/// On those, and then on all 8.
void on_all_groups(const std::function<void(const Group&)>& body);

/// A whole graph, which every rank knows.
struct Whole {
  explicit Whole(int64_t count) : rows(count), weights(count, 1) {}
  void join(int64_t u, int64_t v, int64_t weight = 1);
  [[nodiscard]] int64_t nodes() const { return std::ssize(rows); }
  /// The sum of weight times distance(block, block) over the edges; by default, the cut.
  [[nodiscard]] int64_t cost(
      const Numbers& blocks,
      const std::function<int64_t(int64_t, int64_t)>& distance = std::not_equal_to()) const;

  std::vector<std::vector<std::pair<int64_t, int64_t>>> rows;
  Numbers weights;
};

/// Node i of the grid gets the id i * stride mod n, so a large stride scatters it.
Whole grid(int64_t width, int64_t height, int64_t stride = 1);

/// One rank's arrays. With three ranks or more, rank 1 is empty, and with eight also rank 0.
struct Share {
  Share(const Whole& graph, const Group& group, int base = 0);

  Numbers ranges, offsets, neighbors, weights, edge_weights;
};

using Settings = std::map<std::string, std::string>;
std::shared_ptr<sluice_options> options_of(const Settings& settings);

struct Outcome {
  explicit Outcome(const std::function<sluice_status(sluice_result**)>& call);
  [[nodiscard]] int64_t operator[](const char* metric) const;
  /// All ranks' blocks of a partition, 0-based.
  [[nodiscard]] Numbers blocks(const Group& group, int base = 0) const;
  void expect(sluice_status expected, const std::string& words) const;

  sluice_status status;
  std::string message;
  std::shared_ptr<sluice_result> result;
};

Outcome partition(const Group& group, const Share& share, const Settings& settings, int base = 0);

}  // namespace sluice::mpi_test
