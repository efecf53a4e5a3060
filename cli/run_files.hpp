#pragma once

#include "commands.hpp"

namespace cli {

/// Fails if a file that the run writes is also one that it reads, or one that something else writes to.
pxd::Result<> checkOutputsAreApart(const RunOptions& options, std::vector<std::string> scripts);
/// Fails now for a file that would fail when the run is over.
pxd::Result<> checkLateOutputs(const RunOptions& options);

/// Whether the save or the profile's trace goes to standard output, where no other text may get into it.
bool reservesStandardOutput(const RunOptions& options);

} // namespace cli
