#pragma once

#include "folder.hpp"

namespace release {

/// Goes on from each binary, save and source, and compares with what the release did.
void checkReplays(const Folder& folder);
/// Reads the binaries and the saves, and finds each opcode, type and state of the release in them.
void checkCoverage(const Folder& folder);

} // namespace release
