#pragma once

// An instance may run only so many opcodes in a turn, and counting them one by one would be slow. So code is cut into
// segments: straight runs in which only the last opcode can jump, fault, suspend or be observed. A tier pays for a
// whole segment before it runs any of it. If the budget does not reach, the segment waits for the next frame, and what
// was left is carried over. Nobody can tell, since only the last opcode has an effect, and it falls in the same frame
// either way.
//
// A segment begins after each such end, and wherever a jump can land. Code that falls into a jump's target goes on in
// its own segment, so several may overlap and share one end.
//
// This stage reads only the verified bytecode, so every tier cuts at the same points.

#include <pxd/verifier.hpp>

#include <vector>

namespace pxd::detail {

struct Segment {
  enum Ending : std::uint8_t {
    opcode,     ///< Its last opcode can jump, fault, suspend or be observed.
    length,     ///< It has `longestSegment` opcodes, with those of any segment that falls into it.
    routineEnd, ///< It runs into the end of its routine, and returns there for free.
  };

  std::uint32_t start = 0;
  std::uint32_t end = 0;  ///< The offset after its last opcode.
  std::uint32_t cost = 0; ///< Its number of opcodes.
  Ending ending = opcode;
};

/// This bounds both what an instance can carry over, and the translator's searches.
inline constexpr std::uint32_t longestSegment = 64;

/// Fills `segments` with those of a routine's reachable code, in the order of their starts.
void cutIntoSegments(const VerifiedModule& module, std::uint32_t routine, std::vector<Segment>& segments);

} // namespace pxd::detail
