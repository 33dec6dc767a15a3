#include "step_log.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

namespace bench {
namespace {

constexpr std::size_t kNoLink = std::numeric_limits<std::size_t>::max();

/// Steps that must follow each other, as a list that leads back from the last.
struct Chain {
  double seconds = 0;
  std::size_t last = kNoLink;
};

struct Link {
  Site site;
  double seconds;
  std::size_t before;
};

struct OpenLoop {
  const void* address;
  Chain start;
  Chain longest;
};

std::string_view phase_within(std::string_view outer, std::string_view inner) {
  return outer.ends_with("partitioning") ? outer : inner;
}

}  // namespace

void StepLog::note(Step step, const void* detail) noexcept {
  const auto now = std::chrono::steady_clock::now();
  steps_.push_back({step, detail, std::chrono::duration<double>(now - last_).count()});
  last_ = std::chrono::steady_clock::now();
}

void keep_shorter(std::span<TimedStep> steps, std::span<const TimedStep> again) {
  if (!std::ranges::equal(steps, again, {}, &TimedStep::step, &TimedStep::step)) {
    throw std::runtime_error("the run took other steps when it was repeated");
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i].seconds = std::min(steps[i].seconds, again[i].seconds);
  }
}

WorkAndSpan measure(std::span<const TimedStep> steps) {
  WorkAndSpan result;
  std::vector<Link> links;
  std::vector<OpenLoop> loops;
  std::vector<std::string_view> phases;
  Chain chain;
  for (const auto& [step, detail, seconds] : steps) {
    if (!phases.empty()) {
      const bool ends_task = step == Step::kTask || step == Step::kJoin;
      const void* const next_loop = step == Step::kFork ? detail : nullptr;
      const Site site{phases.back(), ends_task ? loops.back().address : next_loop, ends_task};
      links.push_back({site, seconds, chain.last});
      chain = {chain.seconds + seconds, links.size() - 1};
      result.phases[std::string(phases.back())].work += seconds;
      result.all.work += seconds;
    }
    if (step == Step::kEnterPhase) {
      phases.push_back(
          phase_within(phases.empty() ? "" : phases.back(), static_cast<const char*>(detail)));
    } else if (step == Step::kLeavePhase) {
      phases.pop_back();
    } else if (step == Step::kFork) {
      loops.push_back({detail, chain, chain});
    } else {
      OpenLoop& loop = loops.back();
      if (chain.seconds > loop.longest.seconds) loop.longest = chain;
      chain = step == Step::kTask ? loop.start : loop.longest;
      if (step == Step::kJoin) loops.pop_back();
    }
  }
  result.all.span = chain.seconds;
  for (std::size_t at = chain.last; at != kNoLink; at = links[at].before) {
    result.phases[std::string(links[at].site.phase)].span += links[at].seconds;
    result.sites[links[at].site] += links[at].seconds;
  }
  return result;
}

}  // namespace bench
