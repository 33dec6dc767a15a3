// Exchanges of several nodes at once, for weights such as 5 and 7 under limits that leave no slack.
#pragma once

#include "multilevel/common/loads.hpp"

namespace sluice::multilevel {

/// Passes overload to blocks with room by the exchange of the fewest nodes whose weights differ by
/// just enough, as in making change. It is for one weight a node, and ignores the edges.
void exchange_overload(Assignment& state);

}  // namespace sluice::multilevel
