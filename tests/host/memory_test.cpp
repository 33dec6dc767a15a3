// What a call adds to its host, by the kernel's count, stays within the limit.
#include <gtest/gtest.h>
#include <sluice/sluice.h>
#include <sys/resource.h>

#include <fstream>
#include <sstream>

#include "grid.hpp"
#include "system.hpp"

namespace sluice::host {
namespace {

constexpr int64_t kMebibyte = 1 << 20;

int64_t own_bytes(const std::string& label) {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != label) continue;
  int64_t kibibytes = 0;
  status >> kibibytes;
  return kibibytes << 10;
}

struct Answer {
  sluice_status status;
  std::string text;  ///< The algorithm, or the error.
  std::vector<int32_t> blocks;
  int64_t peak = 0;   ///< As reported.
  int64_t added = 0;  ///< As the kernel counts it.
};

Answer partition(const Grid& grid, const std::string& settings) {
  sluice_options* options = nullptr;
  sluice_input* input = nullptr;
  sluice_result* result = nullptr;
  sluice_options_create(&options);
  std::istringstream pairs("blocks=16 " + settings);
  for (std::string name, value; std::getline(pairs >> std::ws, name, '=') >> value;) {
    EXPECT_EQ(sluice_options_set(options, name.c_str(), value.c_str()), SLUICE_OK);
  }
  sluice_input_from_csr32(grid.nodes, grid.offsets.data(), grid.neighbors.data(), nullptr, nullptr,
                          0, &input);
  std::ofstream("/proc/self/clear_refs") << "5";  // Sets the peak to the present size.
  const int64_t before = own_bytes("VmHWM:");
  Answer answer{sluice_partition(input, options, &result), sluice_last_error(), {}};
  answer.added = own_bytes("VmHWM:") - before;
  if (const char* algorithm = nullptr; result != nullptr) {
    sluice_result_text(result, "algorithm", &algorithm);
    answer.text = algorithm;
    answer.blocks.resize(grid.nodes);
    sluice_result_blocks(result, 0, grid.nodes, answer.blocks.data());
    sluice_result_int(result, "peak-memory", &answer.peak);
  }
  sluice_result_destroy(result);
  sluice_input_destroy(input);
  sluice_options_destroy(options);
  return answer;
}

TEST(Limits, HoldAndGiveOneResultOnAnyThreads) {
  const Grid grid(500);
  pretended_cores = 8;
  std::string chosen;
  for (const int64_t limit : {3072, 4096, 5632, 8192, 11264, 12288, 13312, 14336, 20480, 40960}) {
    const std::string settings = "preset=fast max-memory=" + std::to_string(limit) + "K";
    for (const std::string& run : {settings, settings.substr(settings.find(' '))}) {
      SCOPED_TRACE(run);
      const Answer alone = partition(grid, run);
      const Answer shared = partition(grid, run + " threads=8");
      EXPECT_EQ(shared.status, alone.status);
      EXPECT_TRUE(shared.blocks == alone.blocks);
      EXPECT_LE(std::max({alone.added, shared.added, alone.peak, shared.peak}), limit << 10);
      if (alone.status == SLUICE_OK) chosen += alone.text + " ";
    }
  }
  for (const char* algorithm : {"fennel", "buffered", "sketch", "multilevel"}) {
    EXPECT_NE(chosen.find(algorithm), std::string::npos) << chosen;
  }
}

TEST(Limits, ThatARefusalAdvisesWillDo) {
  const Grid grid(500);
  for (const std::string algorithm : {"multilevel", "sketch", "buffered", "multisection"}) {
    const Answer refused = partition(grid, "max-memory=2600K algorithm=" + algorithm);
    ASSERT_EQ(refused.status, SLUICE_ERROR_MEMORY) << algorithm;
    const std::string advice = refused.text.substr(refused.text.find("set it to ") + 10);
    std::string options = "max-memory=" + advice.substr(0, advice.find(' '));
    options.append(" algorithm=").append(algorithm);
    EXPECT_EQ(partition(grid, options).text, algorithm);
  }
}

TEST(Peaks, AreReportedAsTheKernelCountsThem) {
  const Answer answer = partition(Grid(1000), "preset=fast");
  EXPECT_GT(answer.added, 20 * kMebibyte);
  EXPECT_LE(answer.added, answer.peak + 2 * kMebibyte);
  // It counts all of the code, and whole arrays, of which the kernel counts the touched pages.
  EXPECT_LE(answer.peak, answer.added + answer.added / 10 + 4 * kMebibyte);
}

TEST(Auto, RespectsTheAddressSpaceLimit) {
  const Grid grid(1000);
  rlimit before{};
  getrlimit(RLIMIT_AS, &before);
  const rlimit tight{static_cast<rlim_t>(own_bytes("VmSize:") + 30 * kMebibyte), before.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_AS, &tight), 0);
  const Answer chosen = partition(grid, "");
  const Answer named = partition(grid, "algorithm=multilevel");
  setrlimit(RLIMIT_AS, &before);
  EXPECT_EQ(chosen.text, "sketch");
  EXPECT_EQ(named.status, SLUICE_ERROR_MEMORY);
  EXPECT_NE(named.text.find("the address-space limit leaves only"), std::string::npos)
      << named.text;
}

}  // namespace
}  // namespace sluice::host
