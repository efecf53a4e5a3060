#pragma once

#include <pxd/verifier.hpp>

namespace pxd::debug {

/// The *sites* of a module: the opcodes at which a step ends, and a breakpoint can lie. One is where a line begins its
/// work, or a loop inside one line goes round. Without a line table, every opcode is one.
class CodeMap {
public:
  enum Mark : std::uint8_t { plain, site, breakpoint };

  explicit CodeMap(VerifiedModule module);

  const Module& module() const { return module_.module(); }
  Mark operator[](std::uint32_t offset) const { return marks_[offset]; }

  /// The sites of the first line from `line` on that has any, among those of the source with that index.
  std::vector<std::uint32_t> sitesFrom(std::uint32_t file, std::uint32_t line) const;
  void markBreakpoint(std::uint32_t offset) { marks_[offset] = breakpoint; }
  void clearBreakpoints();

private:
  void findSites(std::uint32_t routine);

  VerifiedModule module_;
  std::vector<Mark> marks_;
  std::vector<LineEntry> sites_; ///< By file and line.
};

} // namespace pxd::debug
