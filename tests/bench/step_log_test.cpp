#include "step_log.hpp"

#include <gtest/gtest.h>

#include "core/threads.hpp"

namespace bench {
namespace {

TEST(WorkAndSpan, TakesTheLongestTaskOfEachLoopAndAddsTheSerialSteps) {
  const std::vector<TimedStep> steps{
      {Step::kEnterPhase, "outer", 1000}, {Step::kFork, nullptr, 1},
      {Step::kTask, nullptr, 0},          {Step::kTask, nullptr, 5},
      {Step::kEnterPhase, "inner", 1},    {Step::kFork, nullptr, 0},
      {Step::kTask, nullptr, 0},          {Step::kTask, nullptr, 4},
      {Step::kJoin, nullptr, 6},          {Step::kLeavePhase, nullptr, 0},
      {Step::kJoin, nullptr, 0},          {Step::kLeavePhase, nullptr, 2}};
  const WorkAndSpan measured = measure(steps);
  EXPECT_EQ(measured.all.work, 19);
  EXPECT_EQ(measured.all.span, 1 + 1 + 6 + 2);
  EXPECT_EQ(measured.phases.at("inner").work, 10);
  EXPECT_EQ(measured.phases.at("inner").span, 6);
}

TEST(StepLog, HearsOfEachTaskOfALoop) {
  StepLog log;
  sluice::Threads().for_each(2, [](std::size_t /*task*/) {});
  std::vector<Step> heard;
  for (const TimedStep& timed : log.take()) heard.push_back(timed.step);
  EXPECT_EQ(heard, (std::vector{Step::kFork, Step::kTask, Step::kTask, Step::kJoin}));
}

}  // namespace
}  // namespace bench
