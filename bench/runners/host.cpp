#include "host.hpp"

#include <vector>

namespace {

thread_local std::uint64_t runningSum = 0;
// A plain pointer, because each use of a thread's vector would first check that it has been constructed.
thread_local std::uint32_t* states = nullptr;

} // namespace

[[gnu::noinline]] int hostSense(int id) {
  std::uint32_t& state = states[id];
  state = state * 1664525 + 1013904223 + static_cast<std::uint32_t>(id);
  return static_cast<int>(state >> 8 & 127);
}

[[gnu::noinline]] void hostPut(int id, int value) {
  runningSum += (static_cast<std::uint64_t>(id) + 1) * static_cast<std::uint32_t>(value);
}

[[gnu::noinline]] void hostSay(const char* line, std::size_t size) {
  runningSum += size + (size > 6 ? static_cast<unsigned char>(line[6]) : 0U);
}

[[gnu::noinline]] void hostPlace(int id, double x, double y) {
  runningSum += static_cast<std::uint64_t>(id + static_cast<std::int64_t>(x) + static_cast<std::int64_t>(y));
}

namespace bench {

void resetHost(int instances) {
  thread_local std::vector<std::uint32_t> storage;
  storage.assign(static_cast<std::size_t>(instances), 1);
  states = storage.data();
  runningSum = 0;
}

std::uint64_t& hostChecksum() { return runningSum; }

} // namespace bench
