#pragma once

// Bytecode works on a stack, which is compact but slow to run. The verifier knows that stack's depth at each opcode, so
// every operand has a fixed cell. The translator turns opcodes into ops, which name those cells, and of which one often
// does the work of several opcodes.

namespace pxd::detail {

struct Image;

/// Writes the ops of every routine, one segment after another.
void translate(Image& image);

} // namespace pxd::detail
