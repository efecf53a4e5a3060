#pragma once

// A variable, or a value inside one, that is about to change. Everything is a value, so each container on the way to it
// is copied first if anyone else holds it, and afterwards learns its new weight and nesting. A change that faults
// leaves the variable equal to what it was.

#include "host/turn.hpp"

#include <pxd/opcodes.hpp>

namespace pxd::detail {

/// Methods take over the references that values hold, but not those of keys. After a fault they do nothing else, and
/// give zero.
class Place {
public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): `outer_` is read only below `depth_`
  Place(Turn& turn, Cell* variable, Type type) : turn_(turn), cell_(variable), type_(type) {}
  ~Place() {
    if (added_.map != nullptr && turn_.aborted) takeBackKey();
  }
  Place(const Place&) = delete;
  Place& operator=(const Place&) = delete;

  /// These go one step further in.
  Place& toItem(std::int32_t index);
  /// Of a struct or a vector. `cell` is where the field lies in it.
  Place& toField(std::uint32_t cell, Type type);
  /// A missing key is added with its first value.
  Place& toKey(Cell key, const ModuleTypes& types);

  void set(const Cell* value);
  /// Gives what the place held before.
  Cells update(Opcode combine, const Cell* value);
  /// Without an index, these work at the list's end.
  void insert(std::optional<std::int32_t> index, const Cell* item);
  Cells remove(std::optional<std::int32_t> index);
  /// Says whether the key was there.
  bool removeKey(Cell key);
  /// The list, which nobody else then holds, for the caller to put in another order.
  Cell ownList();
  /// Null after a fault.
  const Cell* value() const { return cell_; }

private:
  struct Size {
    std::uint64_t weight;
    std::uint32_t nesting;
  };
  struct Outer {
    Cell container;
    std::uint32_t typeId;
  };
  /// The outermost key that this change has added.
  struct AddedKey {
    Cell* map = nullptr;
    Cell key = {};
    Type type;
    std::size_t depth = 0;
  };

  Size size() const { return {weightOf(*cell_, type_), nestingOf(*cell_, type_)}; }
  void enter(Cell* inner, Type type);
  bool allows(std::uint64_t moreBytes, std::uint32_t nesting);
  bool allowsOneMore(std::uint64_t moreBytes, std::uint32_t innerNesting);
  void reweighHolders(Size before);
  Cell* addKey(Cell key, const ModuleTypes& types);
  PXD_COLD void takeBackKey();

  Turn& turn_;
  Cell* cell_; ///< Null after a fault.
  Type type_;
  std::size_t depth_ = 0;
  AddedKey added_;
  std::array<Outer, maxSteps> outer_; ///< The containers on the way, outermost first.
};

} // namespace pxd::detail
