#pragma once

// What the language server knows of a `.prg` file and its imports. The real compiler checks the text, and the
// declarations and the uses of names are read off its tree. Code that is still being typed has no useful tree, so
// questions about the cursor go by the tokens before it.

#include "unit.hpp"

#include <pxd/detail/analysis.hpp>

namespace pxd::lsp {

class Lead;

/// Its `files` are those of the analysis, in the same order.
class SourceUnit final : public Unit {
public:
  SourceUnit(std::string text, const std::string& path, const CompileOptions& options);

  // source_cursor.cpp
  Completions complete(std::size_t file, std::uint32_t offset) const override;
  std::optional<Call> callAt(std::size_t file, std::uint32_t offset) const override;
  std::vector<std::uint32_t> findUnreadUses(std::size_t file, std::string_view name) const override;

  bool isAssembly() const override { return false; }

private:
  /// The text from the start of the declaration that `offset` is in, or comes after, up to `offset`.
  Range leadUpTo(std::size_t file, std::uint32_t offset) const;

  // source_members.cpp
  /// Of the value that ends `distance` tokens before the last one. `none` if it is not known.
  Type typeBefore(const Lead& lead, std::size_t distance, std::size_t file, std::uint32_t offset) const;
  /// `base.`, if the token stands for that module.
  std::string prefixAt(const Lead& lead, std::size_t distance, std::size_t file) const;
  /// With its module's prefix, if it has one.
  std::string nameAt(const Lead& lead, std::size_t distance, std::size_t file) const;
  void offerMembers(Completions& completions, Type type) const;

  std::unique_ptr<syntax::Analysis> analysis_;
};

} // namespace pxd::lsp
