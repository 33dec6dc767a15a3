// check_properties FIRST COUNT: checks the cases with that many seeds from FIRST on. A failure
// prints its seed and one line; run alone, it also prints its case.
#include <unistd.h>

#include <array>
#include <cinttypes>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <string>
#include <string_view>

#include "properties.hpp"

namespace {

constexpr int kMostFailures = 20;

/// Returns whether all promises hold.
bool check_seed(uint64_t seed, bool in_full) {
  try {
    properties::Dice dice(seed);
    dice.one_in(10) ? properties::check_clustering(dice) : properties::check_partitioning(dice);
    if (dice.one_in(8)) properties::check_live_stream(dice);
    return true;
  } catch (const std::exception& failure) {
    const std::string_view text = failure.what();
    std::cout << "seed " << seed << ": " << (in_full ? text : text.substr(0, text.find('\n')))
              << " (replay: check_properties " << seed << " 1)\n"
              << std::flush;
    return false;
  }
}

/// The seed that is being checked, for a crash to name.
std::array<char, 48> last_words{};

void name_the_seed(int signal) {
  [[maybe_unused]] const auto written =
      write(STDERR_FILENO, last_words.data(), std::strlen(last_words.data()));
  std::raise(signal);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: check_properties FIRST-SEED COUNT\n";
    return 2;
  }
  struct sigaction action {};
  action.sa_handler = name_the_seed;
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  for (const int signal : {SIGABRT, SIGFPE, SIGSEGV, SIGTERM}) {
    struct sigaction earlier {};
    sigaction(signal, nullptr, &earlier);
    // A sanitizer's own handler says more.
    if (earlier.sa_handler == SIG_DFL) sigaction(signal, &action, nullptr);
  }

  const uint64_t first = std::strtoull(argv[1], nullptr, 10);
  const uint64_t count = std::strtoull(argv[2], nullptr, 10);
  uint64_t done = 0;
  int failures = 0;
  for (; done < count && failures < kMostFailures; ++done) {
    std::snprintf(last_words.data(), last_words.size(), "ended in seed %" PRIu64 "\n",
                  first + done);
    failures += check_seed(first + done, count == 1) ? 0 : 1;
  }
  std::cout << failures << " of " << done << " cases from seed " << first << " failed\n";
  return failures == 0 ? 0 : 1;
}
