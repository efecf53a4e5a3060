#pragma once

// People step through lines, and a script runs opcodes. A *site* is an opcode at which a step can end and a breakpoint
// can lie: the one with which a line begins its work, or to which a loop inside one line jumps back. Without a line
// table, every opcode is a site. A code map marks each offset of a module, so that an observer needs one look-up for
// each opcode that runs.

#include <pxd/verifier.hpp>

namespace pxd::observe {

class PXD_API CodeMap {
public:
  enum Mark : std::uint8_t { plain, site, breakpoint };

  explicit CodeMap(VerifiedModule module);

  const Module& module() const { return module_.module(); }
  Mark operator[](std::uint32_t offset) const { return marks_[offset]; }

  /// The offsets of the sites of `line` or, if it has none, of the next line that has. `file` is an index among the
  /// module's sources.
  std::vector<std::uint32_t> sitesFrom(std::uint32_t file, std::uint32_t line) const;
  void markBreakpoint(std::uint32_t offset) { marks_[offset] = breakpoint; }
  void clearBreakpoints();

private:
  void findSites(std::uint32_t routine);

  VerifiedModule module_;
  std::vector<Mark> marks_;
  std::vector<LineEntry> sites_; ///< By file and line.
};

} // namespace pxd::observe
