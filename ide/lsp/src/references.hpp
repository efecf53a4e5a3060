#pragma once

// To list the uses of a name, or to rename it, the server needs every location in the workspace that names one
// declaration, even in files that are not open.
//
// A file can be part of many modules, and a name in it can mean another declaration in each. Declarations that share a
// location in any module count as one, since they can only be renamed together.

#include "workspace.hpp"

namespace pxd::lsp {

class References {
public:
  struct InFile {
    const File* file = nullptr;
    std::map<std::uint32_t, Mention> mentions = {}; ///< By offset.
  };

  /// `mention` is in the document, whose unit is fresh and must outlive this.
  References(const Workspace& workspace, const Document& document, const Mention& mention);

  /// By key.
  const std::map<std::string, InFile>& files() const { return files_; }

  /// Tries the new name out, and fails if any name would change its meaning.
  Result<> checkRename(const std::string& name) const;

private:
  bool collect(const Unit& unit);
  bool isConcerned(const Unit& unit) const;

  const Workspace& workspace_;
  Declaration declaration_;
  std::vector<std::unique_ptr<Unit>> importers_;
  std::vector<const Unit*> units_;
  std::map<std::string, InFile> files_;
};

/// Fails for a name that is not the script's to choose.
Result<> checkRenamable(const Declaration& declaration);

} // namespace pxd::lsp
