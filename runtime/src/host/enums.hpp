#pragma once

// The enums that the engine has declared. Scripts and the engine pass an enum as a number, so both must give each
// member the same one. That is checked when a module loads.

#include <pxd/detail/marshal.hpp>
#include <pxd/type_table.hpp>

#include <deque>
#include <map>
#include <unordered_set>

namespace pxd::detail {

struct EngineEnum {
  const void* tag; ///< Of the C++ type.
  const TypeEntry* entry;
  std::vector<std::pair<std::string, std::int64_t>> members; ///< As they were declared, even if no int holds them.
  std::string documentation;
};

/// A number that is no member of the enum with that tag.
struct Stranger {
  std::int32_t number;
  const void* tag;
};

class EngineEnums {
public:
  void declare(const void* tag, std::string_view name, std::vector<std::pair<std::string, std::int64_t>> members,
               std::string_view documentation, const EnumOptions& options);

  const std::map<std::string, EngineEnum, std::less<>>& all() const { return enums_; }
  /// Null if there is none. An entry lives as long as this object, even if its name is declared again.
  const TypeEntry* find(std::string_view name) const;
  const EngineEnum* find(const void* tag) const;

  /// Names the first member to which a script's enum gives another number than the engine's, or nothing.
  static std::optional<std::string> explainMismatch(const TypeEntry& ofScript, const TypeEntry& ofEngine);
  /// A number in the value that a host function must not be given, or nothing.
  std::optional<Stranger> findStranger(Cell value, HostType type) const;
  /// The same for a value that may hold structs and maps.
  std::optional<Stranger> findStranger(const Value& value, const HostType& type) const;

private:
  std::map<std::string, EngineEnum, std::less<>> enums_;
  std::deque<TypeEntry> entries_;
  std::map<const void*, std::unordered_set<std::int32_t>> closed_; ///< By tag: the numbers of those for members only.
};

} // namespace pxd::detail
