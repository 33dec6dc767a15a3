#pragma once

#include "cases.hpp"

// Each makes up a case, runs it in several ways, and throws a Failure if a promise is broken.
namespace properties {

void check_partitioning(Dice& dice);
void check_clustering(Dice& dice);
void check_live_stream(Dice& dice);

}  // namespace properties
