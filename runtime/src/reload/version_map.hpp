#pragma once

// What one old version of a module has become in the newest: which routine is which, and how its types have changed.
//
// Routines and globals go by their names, unless a routine was only renamed.

#include "modules/global_index.hpp"
#include "reload/conversion.hpp"
#include "reload/renames.hpp"
#include "reload/spelling.hpp"

namespace pxd::detail {

class VersionMap {
public:
  VersionMap(const Image& old, const Image& newest, Conversions& conversions);

  const Image& old() const { return old_; }
  const Image& newest() const { return newest_; }
  /// For the types of these two versions.
  Conversions& conversions() const { return conversions_; }
  /// Works out now what is otherwise worked out when old code first asks. The newest constants must have their values.
  void prepare();

  /// What a routine of the old version is in the newest, or null.
  const Code* counterpartOf(const Code& old) const { return counterparts_.routines[old.index]; }
  /// Whether it is a lambda whose counterpart may be another one.
  bool isGuessed(const Code& old) const { return counterparts_.guesses[old.index]; }
  /// Spells the old version's routines by their newest names.
  Naming newestNames() const { return namesBy(old_, counterparts_.routines); }
  /// The routine that a call or a `spawn` in old code runs: the newest, if its arguments and result mean the same.
  const Code& targetOf(const Code& old);

  /// From a type of the old version to one of the newest. Empty unless the second can hold every value of the first.
  std::optional<Conversion> widening(Type old, Type newest) const {
    return conversions_.widening({old_.module().types, old}, {newest_.module().types, newest});
  }
  /// For a variable that is an enum on one side and a plain number on the other: says so if its number may mean another
  /// member now. Otherwise empty.
  std::string doubtAbout(std::string_view variable, Type old, Type newest) const;
  /// Whether an enum whose numbers have changed becomes a plain number.
  bool leavesChangedEnum(Type old, Type newest) const;
  /// The newest version's enum of this name, or null.
  const TypeEntry* findEnum(std::string_view name) const;
  const TypeEntry* findOldEnum(std::string_view name) const;
  /// The index of the newest version's global of this name.
  std::optional<std::uint32_t> findGlobal(std::string_view name) const { return newestGlobals_.find(name); }
  /// Whether the routine has anything to do with an enum whose numbers have changed, or that is gone.
  bool touchesChangedEnum(const Code& old) const;
  /// Whether the routine, or one that it calls, can wait for a latent function, an event or a task.
  bool asks(const Code& old);
  /// Whether the routine may do something else in the newest version: its code, a constant that it reads, an enum that
  /// it uses or a function that it calls has changed. These three need the newest constants to have their values.
  bool hasChanged(const Code& old);
  bool isChangedConstant(std::uint32_t global);
  /// Whether a function's result may be the answer to another question in the newest version.
  bool answersOtherwise(const Code& old) { return old.routine->result != Type::none && asks(old) && hasChanged(old); }

private:
  /// By old routine: whether it holds for that routine, or for any that it calls, however indirectly.
  std::vector<bool> spreadToCallers(const std::function<bool(const Code& code)>& holdsFor) const;
  bool takesSameArguments(const Code& old, const Code& edited) const;

  const Image& old_;
  const Image& newest_;
  Conversions& conversions_;
  Counterparts counterparts_;
  std::vector<const Code*> targets_; ///< These three are by old routine.
  std::vector<bool> asks_;
  std::vector<bool> changed_;
  std::unordered_map<std::uint32_t, bool> changedConstants_;
  std::unordered_map<std::string_view, const TypeEntry*> newestEnums_;
  std::unordered_map<std::string_view, const TypeEntry*> oldEnums_;
  GlobalIndex newestGlobals_;
  std::vector<bool> changedEnums_; ///< By old entry: it is such an enum, or holds one.
};

} // namespace pxd::detail
