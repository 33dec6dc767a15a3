#include "program.hpp"

int main(int count, char** words) { return sluice::cli::run_program("sluice", count, words); }
