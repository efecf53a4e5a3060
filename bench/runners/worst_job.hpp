#pragma once

#include "runner.hpp"

namespace bench {

/// Times the worst case with the number `case`, and plain arithmetic in the same process.
void measureWorstCase(const Request& request);
/// Throws if an opcode or a built-in function has no worst case.
void checkWorstCases(const Request& request);

} // namespace bench
