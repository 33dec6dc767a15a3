#include "containers/parallel.hpp"

#include <gtest/gtest.h>

#include <vector>

#include "core/random.hpp"

namespace sluice {
namespace {

TEST(Parallel, GroupsAsAStableSortDoesForFewAndManyKeys) {
  Threads threads(2);
  Random random(1);
  for (const NodeId size : {0U, 7U, 60'000U}) {
    for (const NodeId keys : {1U, 512U, 513U, 70'001U}) {
      std::vector<NodeId> key_of(size);
      for (NodeId& key : key_of) key = random.below(random.below(keys) + 1);
      std::vector<std::vector<NodeId>> expected(keys);
      for (NodeId i = 0; i < size; ++i) expected[key_of[i]].push_back(i);
      const Grouping grouping = group_by(threads, key_of, keys);
      for (NodeId key = 0; key < keys; ++key) {
        ASSERT_TRUE(std::ranges::equal(grouping.of(key), expected[key])) << size << ' ' << keys;
      }
    }
  }
}

TEST(Parallel, SumsAndCollectsAsTheSerialLoopsDo) {
  Threads threads(2);
  for (const std::size_t size : {std::size_t{0}, kLightGrain, 3 * kLightGrain + 5}) {
    Buffer<std::size_t> values = tabulate(threads, size, [](std::size_t i) { return i; });
    const auto odd = parallel_collect<std::size_t>(
        threads, size, 100, [](std::size_t begin, std::size_t end, Buffer<std::size_t>& part) {
          for (std::size_t i = begin + 1; i < end; i += 2) part.push_back(i);
        });
    ASSERT_EQ(odd.size(), size / 2);
    for (std::size_t i = 0; i < odd.size(); ++i) ASSERT_EQ(odd[i], 2 * i + 1);
    EXPECT_EQ(parallel_sum(threads, size, 100, [](auto begin, auto end) { return end - begin; }),
              size);
    EXPECT_EQ(exclusive_sums(threads, std::span(values)), size * (size - 1) / 2);
    for (std::size_t i = 0; i < size; ++i) ASSERT_EQ(values[i], i * (i - 1) / 2);
  }
}

}  // namespace
}  // namespace sluice
