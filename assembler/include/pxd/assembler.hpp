#pragma once

// Assembly is a module written as text, with a word for each opcode. The assembler reads it, and the disassembler
// writes it, so that the two give back the same module.

#include <pxd/result.hpp>
#include <pxd/verifier.hpp>

#include <functional>
#include <string>
#include <string_view>

namespace pxd {

/// Assembles and verifies `text`, which may be in any common encoding. `file` names it in messages and in the
/// module's line table. A failure lists every mistake, each with its line and column.
PXD_API Result<VerifiedModule> assemble(std::string_view text, std::string_view file);
PXD_API Result<VerifiedModule> assembleFile(const std::string& path);

/// Gives the text of a source's line, or nothing.
using SourceLookup = std::function<std::string(const std::string& file, std::uint32_t line)>;

/// Text that assembles to the same module. With `sources`, each source line stands in a comment above its opcodes.
PXD_API std::string disassemble(const VerifiedModule& module, const SourceLookup& sources = {});

} // namespace pxd
