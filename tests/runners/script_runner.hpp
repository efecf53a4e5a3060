#pragma once

#include <string>
#include <vector>

namespace test {

/// Builds and runs a test script in every configuration. Gives one `file:line: ...` line for each way in which the
/// first failing configuration differs from the script's comments, and nothing if all agree.
std::string checkScript(const std::string& path);
/// The same on native code, for all the scripts at once.
std::string checkScriptsAsNativeCode(const std::vector<std::string>& paths);

} // namespace test
