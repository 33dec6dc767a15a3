#include "core/threads.hpp"

#include <gtest/gtest.h>

#include <array>
#include <numeric>
#include <stdexcept>
#include <thread>

namespace sluice {

TEST(Threads, NestedLoopsVisitEveryIndexOnce) {
  for (const int count : {1, 4}) {
    Threads threads(count);
    std::vector<int> visits(10'000, 0);
    threads.for_ranges(visits.size(), 999, [&](std::size_t begin, std::size_t end) {
      threads.for_each(end - begin, [&](std::size_t i) { ++visits[begin + i]; });
    });
    EXPECT_EQ(visits, std::vector<int>(10'000, 1));
  }
}

TEST(Threads, PipelineConsumesInOrderOnTheCallerUpToAnError) {
  for (const int count : {1, 4}) {
    Threads threads(count);
    std::array<int, 3> slots{};
    std::vector<int> consumed;
    int next = 0;
    const auto caller = std::this_thread::get_id();
    EXPECT_THROW(threads.pipeline(
                     slots.size(),
                     [&](std::size_t slot) {
                       slots[slot] = next++;
                       return true;
                     },
                     [&](std::size_t slot) {
                       if (slots[slot] == 5000) throw std::runtime_error("bad");
                     },
                     [&](std::size_t slot) {
                       EXPECT_EQ(std::this_thread::get_id(), caller);
                       consumed.push_back(slots[slot]);
                     }),
                 std::runtime_error);
    std::vector<int> expected(5000);
    std::iota(expected.begin(), expected.end(), 0);
    EXPECT_EQ(consumed, expected);
  }
}

}  // namespace sluice
