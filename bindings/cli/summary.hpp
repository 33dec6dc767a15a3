#pragma once

#include <sluice/sluice.h>

#include <string>

#include "command.hpp"

namespace sluice::cli {

/// A result's figures, texts and short arrays, and `output` if it isn't empty, as a JSON object.
std::string summary_as_json(const sluice_result* result, const std::string& output = "");

/// As JSON to standard output, or as text to standard error, or not at all, as the flags say.
void print_summary(const sluice_result* result, const Arguments& arguments,
                   const std::string& output = "");

}  // namespace sluice::cli
