#pragma once

// What the assembler finds in a text, for editors.

#include <pxd/detail/assembly_tokens.hpp>
#include <pxd/detail/text.hpp>
#include <pxd/verifier.hpp>

namespace pxd::assembly {

/// A name where it is declared or used. Its positions are indices of tokens.
struct Mention {
  enum Kind : std::uint8_t { label, local, parameter, global, host, function, program };

  Kind kind = label; ///< The use of a parameter counts as `local`.
  bool declares = false;
  std::size_t name = 0;
  std::size_t routine = 0; ///< The same number for all that stand in one routine.

  // Of a declaration:
  std::size_t first = 0; ///< Where its statement starts.
  std::size_t last = 0;  ///< Where its statement ends.
  std::size_t after = 0; ///< The first token past its routine, or past its `.end_local`. 0 if that was not reached.
};

struct Analysis {
  Result<VerifiedModule> module;
  std::vector<Token> tokens;
  /// Externs and globals first, and then in the order of the text. It includes names that nothing declares.
  std::vector<Mention> mentions;
};

/// Assembles and verifies, and goes on after mistakes.
Analysis analyze(const detail::SourceText& source);

} // namespace pxd::assembly
