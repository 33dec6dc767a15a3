#pragma once

namespace sluice::cli {

/// Parses the command line, runs the registered command that it names, and returns the exit status.
int run_program(const char* name, int count, char** words);

}  // namespace sluice::cli
