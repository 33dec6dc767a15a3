#pragma once

#include <sluice/sluice.h>

#include <string>

#include "command.hpp"

namespace sluice::cli {

/// An evaluation as one HTML page, without scripts or anything to fetch.
std::string report_page(sluice_input* input, const sluice_result* result,
                        const Arguments& arguments);

}  // namespace sluice::cli
