#include "program.hpp"

#include <fmt/core.h>
#include <sluice/sluice.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <cstdio>

#include "foreign_flags.hpp"
#include "session.hpp"

namespace sluice::cli {
namespace {

bool lacks(const Command& command, const std::string& name) {
  return std::ranges::count(command.lacks, name) > 0;
}

/// The algorithms of this kind of run that honour an option, as "one|two".
std::string algorithms_using(int32_t option, const Command& command, const std::string& kind) {
  std::istringstream users(describe(option, "used-by"));
  std::string list;
  for (std::string user; users >> user;) {
    const std::string algorithm = user.substr(user.find(':') + 1);
    if ((user == kind || user.starts_with(kind + ':')) && !lacks(command, algorithm)) {
      list.append(list.empty() ? "" : "|").append(algorithm);
    }
  }
  return list;
}

void add_library_options(CLI::App& app, const Command& command, Arguments& arguments) {
  const std::string all_algorithms = algorithms_using(option_named("seed"), command, command.kind);
  for (int32_t option = 0; option < sluice_option_count(); ++option) {
    const std::string name = describe(option, "name");
    const std::string algorithms = algorithms_using(option, command, command.kind);
    const bool is_taken =
        !algorithms.empty() || std::ranges::any_of(command.other_kinds, [&](const auto& kind) {
          return !algorithms_using(option, command, kind).empty();
        });
    if (!is_taken || name == "base" || name == "memory-in-use" || lacks(command, name)) continue;
    const std::string type = describe(option, "type");
    const std::string fallback =
        name == "threads" ? command.default_threads : describe(option, "default");
    std::string help = describe(option, "help");
    if (!fallback.empty()) help += fmt::format(" (default {})", fallback);
    const auto store = [&arguments, name](const std::string& value) {
      arguments.options[name] = value;
    };
    CLI::Option* const flag = app.add_option_function<std::string>(
        (name == "blocks" ? "-k,--" : "--") + name, store, help);
    flag->group(algorithms == all_algorithms ? "Options" : "Options for " + algorithms);
    if (algorithms.empty()) flag->group("");  // This hides it.
    flag->type_name(type == "blocks"     ? "FILE"
                    : type == "reals"    ? "REALS|FILE"
                    : type == "integers" ? "INTEGERS|FILE"
                                         : type);
    if (type == "choice")
      flag->type_name(name == "algorithm" ? "auto|" + algorithms : describe(option, "range"));
    if (type == "boolean") flag->expected(0, 1)->default_str("true")->type_name("true|false");
  }
}

void add_command(CLI::App& program, const Command& command, Arguments& arguments) {
  CLI::App& app = *program.add_subcommand(command.name, command.summary);
  app.footer(fmt::format("Example: {}", command.example));
  for (const Parameter& parameter : command.parameters) {
    const std::string name = parameter.name;
    const std::size_t dashes = name.find("--");
    const std::string key = dashes == std::string::npos ? name : name.substr(dashes + 2);
    const auto store = [&arguments, key](const std::string& value) { arguments.own[key] = value; };
    app.add_option_function<std::string>(name, store, parameter.help)
        ->required(dashes == std::string::npos);
  }
  app.add_flag("--json", arguments.json, "Print the summary as JSON, to standard output");
  app.add_flag("-q,--quiet", arguments.quiet, "Print no summary and no progress");
  add_library_options(app, command, arguments);
}

/// Spells out a boolean flag's value, so that it never takes the file's name for one, and keeps the
/// sign in -o=FILE out of the name.
std::vector<std::string> words_in_reverse(int count, char** words) {
  std::vector<std::string> list(words + 1, words + count);
  for (std::string& word : list) {
    if (word.starts_with("-o=")) word.replace(0, 2, "--output");
    if (word.starts_with("-k=")) word.replace(0, 2, "--blocks");
  }
  for (int32_t option = 0; option < sluice_option_count(); ++option) {
    if (describe(option, "type") != "boolean") continue;
    for (std::size_t i = 0; i < list.size(); ++i) {
      const bool valued = i + 1 < list.size() && (list[i + 1] == "true" || list[i + 1] == "false");
      if (list[i] == "--" + describe(option, "name") && !valued) list[i] += "=true";
    }
  }
  return {list.rbegin(), list.rend()};
}

/// The library's message for an unknown option comes with a suggestion.
std::string explain(const CLI::ParseError& error, const CLI::App& program) {
  for (const std::string& word : program.remaining(true)) {
    if (word.find_first_not_of("0123456789") == std::string::npos &&
        program.got_subcommand("partition")) {
      return fmt::format("{0} is not expected here; for {0} blocks, write -k {0}", word);
    }
    if (!word.starts_with("--")) continue;
    const std::string name = word.substr(2, word.find('=') - 2);
    if (sluice_options_set(create_options().get(), name.c_str(), nullptr) != SLUICE_OK) {
      return sluice_last_error();
    }
    return fmt::format("this command doesn't take --{}", name);
  }
  return error.what();
}

int run(const char* name, int count, char** words) {
  CLI::App program("Partitions, maps and clusters graphs and hypergraphs.", name);
  program.set_version_flag("--version", fmt::format("{} {}", name, sluice_version()));
  program.footer("Exit status: 0 done, 1 bad input or I/O, 2 usage, 3 written but unbalanced.");
  program.require_subcommand(1);
  Arguments arguments;
  for (const auto& [rank, command] : Registration::all()) {
    // Setting up every command's flags would take longer than a small run.
    if (count > 1 && std::string_view(words[1]) == command.name) {
      refuse_foreign_flags({words + 2, words + count}, command);
      add_command(program, command, arguments);
    } else {
      program.add_subcommand(command.name, command.summary);
    }
  }
  try {
    program.parse(words_in_reverse(count, words));
  } catch (const CLI::Success& request) {
    return program.exit(request);
  } catch (const CLI::ParseError& error) {
    throw Failure{kUsage, explain(error, program) + "\nSee --help."};
  }
  for (const auto& [rank, command] : Registration::all()) {
    if (program.got_subcommand(command.name)) return command.run(arguments);
  }
  return kUsage;
}

}  // namespace

int run_program(const char* name, int count, char** words) {
  // A closed pipe, or a file size limit, then fails the write and gets its message.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  try {
    return run(name, count, words);
  } catch (const Failure& failure) {
    if (!failure.message.empty()) {
      static_cast<void>(std::fprintf(stderr, "%s: %s\n", name, failure.message.c_str()));
    }
    return failure.exit_status;
  } catch (const std::exception& error) {
    static_cast<void>(std::fprintf(stderr, "%s: %s\n", name, error.what()));
    return kBadInput;
  }
}

}  // namespace sluice::cli
