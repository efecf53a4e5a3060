#pragma once

#include <string>
#include <vector>

namespace bench {

/// One generated program in two languages, line for line.
struct LargeProgram {
  std::string pxd;
  std::string lua;
  /// Running each of these once, with its index as the id, reaches every function.
  std::vector<std::string> programs;
};

/// `lines` is rounded down to whole hundreds.
LargeProgram generateLargeProgram(int lines);

} // namespace bench
