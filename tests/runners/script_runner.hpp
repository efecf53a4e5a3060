#pragma once

#include <string>

namespace test {

/// Builds and runs a test script in every configuration. Gives one `file:line: ...` line for each way in which the
/// first failing configuration differs from the script's comments, and nothing if all agree.
std::string checkScript(const std::string& path);

} // namespace test
