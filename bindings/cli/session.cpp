#include "session.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdlib>

#include "summary.hpp"

namespace sluice::cli {

sluice_status check(sluice_status status) {
  if (status >= 0) return status;
  throw Failure{status == SLUICE_ERROR_OPTION ? kUsage : kBadInput, sluice_last_error()};
}

Owned<sluice_options> create_options() {
  sluice_options* options = nullptr;
  check(sluice_options_create(&options));
  return Owned<sluice_options>(options);
}

std::string describe(int32_t option, const char* field) {
  const char* text = nullptr;
  check(sluice_option_describe(option, field, &text));
  return text;
}

int32_t option_named(const std::string& name) {
  int32_t option = 0;
  while (describe(option, "name") != name) ++option;
  return option;
}

bool is_file_value(const std::string& name, const std::string& value) {
  const std::string type = describe(option_named(name), "type");
  if (type == "integers" && value.find_first_not_of("0123456789:, -") == std::string::npos) {
    return false;
  }
  return type == "blocks" ||
         ((type == "integers" || type == "reals") && access(value.c_str(), F_OK) == 0);
}

Session::Session(const Arguments& arguments, const char* input_parameter)
    : arguments_(arguments),
      input_path_(arguments.get(input_parameter)),
      options_(create_options()),
      progress_(!arguments.quiet) {
  require_usable_outputs(arguments);
  check(sluice_options_set(options(), "threads", "0"));
  check(sluice_options_set_int(options(), "memory-in-use", memory_of_program()));
  check(sluice_options_set_progress(options(), ProgressBar::callback, &progress_));
  for (const auto& [name, value] : arguments.options) {
    if (!is_file_value(name, value))
      check(sluice_options_set(options(), name.c_str(), value.c_str()));
  }
  // The code that only the start needs would count against the limit.
  if (arguments.options.contains("max-memory")) release_free_memory();
  sluice_input* opened = nullptr;
  check(sluice_input_from_file(input_path_.c_str(), options(), &opened));
  input_.reset(opened);
  for (const auto& [name, value] : arguments.options) {
    if (!is_file_value(name, value)) continue;
    check(sluice_options_set_from_file(options(), name.c_str(), value.c_str(), input()));
  }
}

std::string Session::spill_folder() const {
  const auto given = arguments_.options.find("spill");
  std::string spill = given != arguments_.options.end() ? given->second : "auto";
  if (!limit().is_set() || spill == "never") return "";
  if (spill != "auto") return spill;
  const char* const folder = std::getenv("TMPDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

void Session::drop_lists_of_blocks() {
  for (const auto& [name, value] : arguments_.options) {
    if (describe(option_named(name), "type") == "blocks") {
      check(sluice_options_set(options(), name.c_str(), nullptr));
    }
  }
  if (arguments_.options.contains("max-memory")) release_free_memory();
}

std::string Session::output_path(const std::string& suffix) const {
  const std::string piped = arguments_.json ? "stdin" + suffix : "-";
  std::string path = arguments_.get("output", input_path_ == "-" ? piped : input_path_ + suffix);
  require_usable_output(arguments_, "output", path);
  return path;
}

int64_t Session::count(const char* name) const {
  int64_t value = 0;
  check(sluice_input_count(input(), name, &value));
  return value;
}

int Session::deliver(const sluice_result* result, const std::string& suffix,
                     Outputs outputs) const {
  const std::string path = output_path(suffix);
  outputs.add(path, [&](const char* place) { return sluice_result_write(result, place); });
  outputs.commit([&] { print_summary(result, arguments_, path); });
  if (!unbalanced_) return kDone;
  const char* reason = nullptr;
  check(sluice_result_text(result, "note", &reason));
  throw Failure{kUnbalanced, fmt::format("the result is written, but unbalanced: {}", reason)};
}

}  // namespace sluice::cli
