#pragma once

#include <string>

namespace test {

/// A source of what native code has its quickest ways for: short forks and small functions on ints, and loops that
/// read, change, grow and share lists. Now and then an index is out of range.
std::string randomLoops(unsigned seed);

} // namespace test
