#pragma once

// What one old version of a module has become in the newest: which routine is which, and how its types have changed.
//
// Routines and globals go by their names. A routine whose name is gone was renamed if the newest version has one under
// a new name that is the same in all else.

#include "reload/conversion.hpp"
#include "reload/spelling.hpp"

namespace pxd::detail {

class VersionMap {
public:
  VersionMap(const Image& old, const Image& newest, Conversions& conversions);

  const Image& old() const { return old_; }
  const Image& newest() const { return newest_; }

  /// What a routine of the old version is in the newest, or null.
  const Code* counterpartOf(const Code& old) const { return counterparts_[old.index]; }
  /// Spells the old version's routines by their newest names.
  Naming newestNames() const;
  /// The routine that a call or a `spawn` in old code runs: the newest, if its arguments and result mean the same.
  const Code& targetOf(const Code& old);

  /// From a type of the old version to one of the newest. Empty unless the second can hold every value of the first.
  std::optional<Conversion> widening(Type old, Type newest) const {
    return conversions_.widening({old_.module().types, old}, {newest_.module().types, newest});
  }
  /// For an enum that was a plain int, or whose module kept no names: says that its number may mean another member now.
  /// Empty for any other two types.
  std::string doubtAbout(std::string_view variable, Type old, Type newest) const;
  /// The newest version's enum of this name, or null.
  const TypeEntry* findEnum(std::string_view name) const;
  const TypeEntry* findOldEnum(std::string_view name) const;
  /// The index of the newest version's global of this name.
  std::optional<std::uint32_t> findGlobal(std::string_view name) const;
  /// Whether the routine has anything to do with an enum whose numbers have changed, or that is gone.
  bool touchesChangedEnum(const Code& old) const;
  /// Whether the routine, or one that it calls, can wait for a latent function, an event or a task.
  bool asks(const Code& old);

private:
  void findRenamed();
  bool takesSameArguments(const Code& old, const Code& edited) const;

  const Image& old_;
  const Image& newest_;
  Conversions& conversions_;
  std::vector<const Code*> counterparts_; ///< These three are by old routine.
  std::vector<const Code*> targets_;
  std::vector<bool> asks_;
  std::unordered_map<std::string_view, const TypeEntry*> newestEnums_;
  std::unordered_map<std::string_view, const TypeEntry*> oldEnums_;
  std::unordered_map<std::string_view, std::uint32_t> newestGlobals_;
  std::vector<bool> changedEnums_; ///< By old entry.
};

/// For a variable that was stored as a number, and is of this enum now.
std::string explainUnnamedEnum(std::string_view variable, const TypeEntry& entry);

/// Spells routines by the names that they have.
std::string_view ownName(const std::string& name, bool isProgram);

} // namespace pxd::detail
