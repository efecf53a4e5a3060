#pragma once

#include <cstddef>
#include <cstdint>

// The functions that scripts call. They are never inlined, and have C names so that LuaJIT's FFI can find them.
extern "C" {
int hostSense(int id);
void hostPut(int id, int value);
void hostSay(const char* line, std::size_t size);
void hostPlace(int id, double x, double y);
}

namespace bench {

/// Gives this thread's host a checksum of 0, and a state for each id below `instances`.
void resetHost(int instances);
std::uint64_t& hostChecksum();

} // namespace bench
