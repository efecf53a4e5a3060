#pragma once

// A module's table of types, as one manager holds it: with the shape of each struct and map, and with what a function
// value points to. Whatever makes such a value, or shows one with its names, needs this.

#include "support/name_map.hpp"
#include "values/shapes.hpp"

#include <pxd/verifier.hpp>

namespace pxd::detail {

class ModuleTypes;

/// What a value knows of its function. It is the first part of a `Code`.
struct Callee {
  const Routine* routine = nullptr;
  const ModuleTypes* types = nullptr;
};

class ModuleTypes {
public:
  /// `module` must outlive this.
  ModuleTypes(Heap& heap, const VerifiedModule& module);
  ModuleTypes(const ModuleTypes&) = delete;
  ModuleTypes& operator=(const ModuleTypes&) = delete;

  const Module& module() const { return module_.module(); }
  const TypeTable& table() const { return module().types; }
  bool holdsFunction(Type type) const { return type.needsTable() && proofOf(type).holdsFunction; }
  /// Of a type that needs the table.
  const TypeProof& proofOf(Type type) const { return module_.proof().types[type.entry()]; }

  /// Of a struct or a map.
  const Shape& shapeOf(Type type) const { return *shapes_[type.entry()]; }
  /// Of the values of that function type that are made from the routine.
  const Shape& closureShape(std::uint32_t routine, Type type) const;
  /// Where a field lies among the cells of a struct or a vector.
  std::uint32_t cellOfField(Type type, std::uint32_t field) const {
    return type.isVector() ? field : shapeOf(type).parts[field].cell;
  }
  /// Null if the number is no member.
  const TypeMember* findMember(Type enumeration, std::int32_t number) const;

  /// Whether the module has a function type. Only then does it list its callees.
  bool hasFunctionValues() const { return hasFunctionValues_; }
  /// Call it for each routine in turn.
  void addCallee(const Callee& callee) { callees_.push_back(&callee); }
  const Callee& callee(std::uint32_t routine) const { return *callees_[routine]; }

  /// Whether a value of the type is, as it lies, one of another module's type.
  bool isSame(Type own, const ModuleTypes& other, Type theirs) const;
  /// This module's type that `isAlike` one of another table.
  std::optional<Type> findAlike(const TypeTable& other, Type theirs) const;

private:
  Heap& heap_;
  const VerifiedModule& module_;
  std::vector<const Shape*> shapes_; ///< By entry.
  std::vector<const Callee*> callees_;
  std::unordered_map<std::string_view, std::uint32_t> byName_; ///< The entries that are no enums.
  bool hasFunctionValues_ = false;
  std::uint64_t serial_; ///< No other has had it, which cannot be said of an address.
  mutable NumberMap<const Shape*> closureShapes_;
  NumberMap<const TypeMember*> members_; ///< Only in a module with a struct or a map, whose texts need them.
  mutable std::unordered_map<std::uint64_t, TypeMatch> matches_; ///< By the other's serial.
};

} // namespace pxd::detail
