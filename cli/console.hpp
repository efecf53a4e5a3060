#pragma once

// Standard output can be full or gone. That must not throw into a script's `print`, where it would fault the script and
// change the game. So these never fail, and the first failure is told once and kept for the exit status.

#include <cstdio>
#include <string_view>

namespace cli {

/// Call this before any file is opened, which could otherwise take the place of a standard stream that is closed.
void prepareConsole();

void writeText(std::FILE* stream, std::string_view text);
void writeLine(std::FILE* stream, std::string_view line);
/// Writes a line to standard error, after all that waits for standard output.
void tell(std::string_view line);

/// Whether all that was written to either stream has arrived.
bool flushConsole();
/// Whether standard output is a pipe that nobody reads any more.
bool hasReaderGone();

} // namespace cli
