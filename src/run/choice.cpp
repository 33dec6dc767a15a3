#include "run/choice.hpp"

#include <algorithm>

#include "core/budget.hpp"

namespace sluice {
namespace {

bool asks_for_volume(const OptionSpec& option, const Settings& settings) {
  return settings.objective == Objective::kVolume && option.is_among("objective");
}

/// The volume is the one value of an option that only some of the option's users honour.
bool honours(const Algorithm& algorithm, const OptionSpec& option, const Settings& settings) {
  return algorithm.honours(option) &&
         (algorithm.has(Algorithm::kMinimisesVolume) || !asks_for_volume(option, settings));
}

const OptionSpec* first_not_honoured(const Algorithm& algorithm, const Settings& settings) {
  return settings.options.first_request(
      [&](const OptionSpec& option) { return !honours(algorithm, option, settings); });
}

void require_honoured(const Algorithm& algorithm, const Settings& settings) {
  const OptionSpec* const option = first_not_honoured(algorithm, settings);
  if (option == nullptr) return;
  if (asks_for_volume(*option, settings)) {
    fail(Fault::kOption, "objective volume needs partition:multilevel on a graph, in one process");
  }
  fail(Fault::kOption, "{} can't honour option {}; leave it out, or use one of: {}",
       algorithm.label(), option->name, users_of(*option));
}

[[noreturn]] void refuse_options(std::span<const Algorithm* const> ranking,
                                 const Settings& settings) {
  const Algorithm& best = *ranking.front();
  const OptionSpec& one = *first_not_honoured(best, settings);
  const auto other =
      std::ranges::find_if(ranking, [&](auto* row) { return honours(*row, one, settings); });
  if (other == ranking.end()) require_honoured(best, settings);
  fail(Fault::kOption,
       "no algorithm honours all the options: {} can't honour option {}, and {} can't honour "
       "option {}; leave one of them out",
       best.name, one.name, (*other)->name, first_not_honoured(**other, settings)->name);
}

const Algorithm& named_algorithm(Command command, std::string_view name, Algorithm::Trait input) {
  std::string known;
  std::string suited;
  bool exists = false;
  for (const Algorithm& algorithm : algorithm_table()) {
    if (algorithm.command != command) continue;
    if (algorithm.name == name && algorithm.has(input)) return algorithm;
    exists = exists || algorithm.name == name;
    const std::string entry = fmt::format(", {}", algorithm.name);
    if (!known.ends_with(entry)) known += entry;
    if (algorithm.has(input)) suited += entry;
  }
  if (exists) fail(Fault::kOption, "{} needs a graph; for a hypergraph use auto{}", name, suited);
  fail(Fault::kOption, "{} has no algorithm {}; it has auto{}", command_name(command), name, known);
}

void require_runs_over_mpi(const Algorithm& wanted) {
  if (wanted.has(Algorithm::kOverMpi)) return;
  std::string known;
  for (const Algorithm& algorithm : algorithm_table()) {
    if (algorithm.command != wanted.command || algorithm.ranks.mpi == 0) continue;
    known.append(known.empty() ? "" : " or ").append(algorithm.name);
  }
  fail(Fault::kOption, "{} doesn't run over MPI; use {}", wanted.name, known);
}

}  // namespace

Choice::Choice(Command command, const Settings& settings, bool hypergraph, int Ranks::*rank) {
  const Algorithm::Trait input = hypergraph ? Algorithm::kHypergraphs : Algorithm::kGraphs;
  if (settings.algorithm) {
    candidates_.push_back(&named_algorithm(command, *settings.algorithm, input));
    if (rank == &Ranks::mpi) require_runs_over_mpi(algorithm());
    require_honoured(algorithm(), settings);
    return;
  }
  merit_ = rank == &Ranks::stream           ? "answers pushes soonest"
           : command == Command::kPartition ? "has the smallest cuts"
                                            : "is the best for its time";
  Vector<const Algorithm*> ranking;
  for (const Algorithm& row : algorithm_table()) {
    if (row.command == command && row.has(input) && row.ranks.*rank > 0) ranking.push_back(&row);
  }
  std::ranges::sort(ranking, {}, [&](const Algorithm* row) { return row->ranks.*rank; });
  std::string objection;
  for (const Algorithm* row : ranking) {
    if (const OptionSpec* option = first_not_honoured(*row, settings)) {
      objection += fmt::format("; {} can't honour option {}", row->name, option->name);
    } else {
      candidates_.push_back(row);
      objections_.push_back(objection);
    }
  }
  if (candidates_.empty()) refuse_options(ranking, settings);
}

void Choice::pass_over_for_memory() {
  too_large_ += fmt::format("{}{}", too_large_.empty() ? "" : " and ", algorithm().name);
  ++place_;
}

void Choice::report(Result& result) const {
  result.set("algorithm", std::string(algorithm().name));
  if (merit_ == nullptr) return;
  std::string reason =
      fmt::format("{} {} among the algorithms that honour the options and fit the memory{}",
                  algorithm().name, merit_, objections_[place_]);
  if (place_ > 0)
    reason += fmt::format("; {}, too little for {}", budget().describe_limit(), too_large_);
  result.set("reason", std::move(reason));
  const auto is_one_pass = [](const Algorithm* row) {
    return std::holds_alternative<Rule>(row->start);
  };
  if (is_one_pass(&algorithm()) && !is_one_pass(candidates_.front())) {
    result.add_note(
        "only a one-pass algorithm fits the memory; raise max-memory for a smaller cut");
  }
}

}  // namespace sluice
