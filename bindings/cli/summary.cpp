#include "summary.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "session.hpp"

namespace sluice::cli {
namespace {

using Json = nlohmann::ordered_json;

Json entries_of(const sluice_result* result, const std::string& output) {
  Json entries = Json::object();
  for (int32_t index = 0;; ++index) {
    const char* name = nullptr;
    int32_t kind = 0;
    check(sluice_result_entry(result, index, &name, &kind));
    if (name == nullptr) break;
    int64_t whole = 0;
    if (kind == SLUICE_KIND_INT) {
      check(sluice_result_int(result, name, &whole));
      entries[name] = whole;
    } else if (kind == SLUICE_KIND_REAL) {
      double real = 0;
      check(sluice_result_real(result, name, &real));
      entries[name] = real;
    } else if (kind == SLUICE_KIND_TEXT) {
      const char* text = nullptr;
      check(sluice_result_text(result, name, &text));
      entries[name] = text;
    } else if (std::string_view(name) == "traffic") {  // The other arrays grow with n or k.
      const int64_t* values = nullptr;
      check(sluice_result_array(result, name, &whole, &values));
      entries[name] = std::vector<int64_t>(values, values + whole);
    }
  }
  if (!output.empty()) entries["output"] = output;
  return entries;
}

}  // namespace

std::string summary_as_json(const sluice_result* result, const std::string& output) {
  return entries_of(result, output).dump(-1, ' ', false, Json::error_handler_t::replace);
}

void print_summary(const sluice_result* result, const Arguments& arguments,
                   const std::string& output) {
  if (arguments.json) {
    fmt::print("{}\n", summary_as_json(result, output));
    if (std::fflush(stdout) != 0) throw Failure{kBadInput, "can't write to standard output"};
  } else if (!arguments.quiet) {
    const Json entries = entries_of(result, output);
    for (const auto& [name, value] : entries.items()) {
      const std::string text = value.is_string() ? value.get<std::string>()
                               : value.is_number_float()
                                   ? fmt::format("{:.6g}", value.get<double>())
                                   : value.dump();
      if (!text.empty()) fmt::print(stderr, "{:<22}{}\n", name, text);
    }
  }
}

}  // namespace sluice::cli
