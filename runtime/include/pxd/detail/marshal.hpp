#pragma once

// Reads a host function's arguments from a script's cells, and writes its result. Numbers, strings, vectors and lists
// of them are read where they lie. Whatever holds a struct or a map goes by way of a `Value`, since its fields are
// matched by name.

#include <pxd/detail/cell.hpp>
#include <pxd/host.hpp>
#include <pxd/value.hpp>

#include <memory>
#include <utility>

namespace pxd::detail {

/// The arguments take a cell each, and a vector one for each part. Cell `i` is `window[cells[i]]`, so the fast path
/// passes variables where they lie.
using Thunk = Cell (*)(void* callable, Turn& turn, const Cell* window, const std::uint32_t* cells);

struct HostFunction {
  std::shared_ptr<void> callable;
  Thunk thunk = nullptr;
  std::vector<HostType> parameters;
  HostType result;
  bool latent = false;
  std::shared_ptr<const void> descriptions = nullptr; ///< Owns the compounds of types that were made at run time.
};

PXD_API Ticket ticketOf(Turn& turn);
PXD_API Cell returnText(Turn& turn, std::string_view text);
PXD_API Cell returnVector(Turn& turn, double x, double y, double z);
PXD_API Cell returnValue(Turn& turn, const Value& value);
PXD_API void failArgument(Turn& turn, std::size_t index, std::int32_t misfit, Type type);
PXD_API void chargeArgument(Turn& turn, Cell argument, Type type);

/// False after a fault, if the enum was declared for members only.
PXD_API bool admitEnum(Turn& turn, std::size_t index, Cell argument, HostType type);
/// Copies an argument that holds a struct or a map, charges for it, and checks its enums. False after a fault.
PXD_API bool admitValue(Turn& turn, std::size_t index, Cell argument, const HostType& type, Value& copy);

/// Whether the C++ type, which has no struct or map, can hold the script's value. If not, `misfit` is the number that
/// it cannot hold.
template <class T> bool holds([[maybe_unused]] Cell cell, [[maybe_unused]] std::int32_t& misfit) {
  constexpr Form form = formOf<T>();
  if constexpr (form == Form::converted) {
    return holds<KnownAs<T>>(cell, misfit);
  } else if constexpr (form == Form::integer) {
    return holdsNumber<T>(misfit = cell.asInt());
  } else if constexpr (form == Form::list && scriptType<T>().innermost() == Type::integer) {
    for (std::uint32_t i = 0; i < sizeOf(cell); ++i) {
      if (!holds<typename T::value_type>(cell.as<List>()->items()[i], misfit)) return false;
    }
  }
  return true;
}

/// The same for any type, and a value of that type. With `isKept`, the C++ value will outlive the other.
template <class T, bool isKept> bool holds(const Value& value, std::int32_t& misfit);

template <bool isKept, auto... members>
bool holdsFields(const Value& value, const StructFields<members...>& fields, std::int32_t& misfit) {
  std::size_t index = 0;
  const auto next = [&]() -> const Value* {
    const Value* found = value.field(fields.names[index], index);
    ++index;
    return found;
  };
  const Value* field = nullptr;
  return (((field = next()) == nullptr || holds<FieldType<members>, isKept>(*field, misfit)) && ...);
}

template <class T, bool isKept> bool holds([[maybe_unused]] const Value& value, [[maybe_unused]] std::int32_t& misfit) {
  constexpr Form form = formOf<T>();
  if constexpr (form == Form::converted) {
    return holds<KnownAs<T>, false>(value, misfit);
  } else if constexpr (form == Form::integer) {
    return holdsNumber<T>(misfit = value.as<std::int32_t>());
  } else if constexpr (form == Form::structure) {
    return holdsFields<isKept>(value, fieldsOf<T>, misfit);
  } else if constexpr (form == Form::list) {
    for (const Value& item : value.items()) {
      if (!holds<typename T::value_type, isKept>(item, misfit)) return false;
    }
  } else if constexpr (form == Form::map) {
    for (std::size_t i = 0; i < value.size(); ++i) {
      if (!holds<typename T::key_type, isKept>(value.keyAt(i), misfit) ||
          !holds<typename T::mapped_type, isKept>(value.at(i), misfit))
        return false;
    }
  } else if constexpr (form == Form::text && isKept) {
    static_assert(!std::is_same_v<T, std::string_view> && !std::is_pointer_v<T>,
                  "ask for a std::string: a view would outlive its text");
  }
  return true;
}

template <class T, bool isKept> bool holds(const Value& value) {
  std::int32_t misfit = 0;
  return holds<T, isKept>(value, misfit);
}

template <class T> constexpr bool isCopied() {
  if constexpr (formOf<T>() == Form::converted) {
    return scriptType<T>().isCounted();
  } else {
    return IsVector<T>::value || std::is_same_v<T, std::string>;
  }
}

template <class T> constexpr bool hasEnum() {
  if constexpr (formOf<T>() == Form::converted) {
    return hasEnum<KnownAs<T>>();
  } else if constexpr (formOf<T>() == Form::list) {
    return hasEnum<typename T::value_type>();
  } else {
    return std::is_enum_v<T>;
  }
}

template <class T> T fromCells([[maybe_unused]] const Cell* cells) {
  constexpr Form form = formOf<T>();
  if constexpr (form == Form::converted) {
    return fromKnown<T>(fromCells<KnownAs<T>>(cells));
  } else if constexpr (form == Form::list) {
    using Item = typename T::value_type;
    constexpr std::size_t stride = scriptType<Item>().width();
    const Cell cell = cells[0];
    T list;
    list.reserve(sizeOf(cell));
    for (std::size_t i = 0; i < sizeOf(cell); ++i)
      list.push_back(fromCells<Item>(cell.as<List>()->items() + i * stride));
    return list;
  } else if constexpr (std::is_same_v<T, const char*>) {
    return textOf(cells[0]).data();
  } else if constexpr (form == Form::text) {
    return T(textOf(cells[0]));
  } else if constexpr (form == Form::real) {
    return static_cast<T>(cells[0].asFloat());
  } else if constexpr (form == Form::integer) {
    return static_cast<T>(cells[0].asInt());
  } else if constexpr (form == Form::handle) {
    return T{cells[0].bits};
  } else if constexpr (std::is_same_v<T, Vec2>) {
    return {cells[0].asFloat(), cells[1].asFloat()};
  } else if constexpr (std::is_same_v<T, Vec3>) {
    return {cells[0].asFloat(), cells[1].asFloat(), cells[2].asFloat()};
  } else {
    refuse<T>();
  }
}

/// Argument number `index` of a call. `cells` has the first cell of each. `admit` charges for it and checks its range,
/// and gives false after a fault.
template <class T, std::size_t index, bool = scriptType<T>().needsTable()> struct HostArgument {
  bool admit(Turn& turn, const Cell* window, const std::uint32_t* cells) {
    const Cell cell = window[cells[index]];
    if constexpr (isCopied<T>()) chargeArgument(turn, cell, scriptType<T>());
    if constexpr (hasEnum<T>()) {
      if (!admitEnum(turn, index, cell, hostType<T>())) return false;
    }
    std::int32_t misfit = 0;
    if (holds<T>(cell, misfit)) return true;
    failArgument(turn, index, misfit, scriptType<T>());
    return false;
  }
  T read(const Cell* window, const std::uint32_t* cells) const { return fromCells<T>(window + cells[index]); }
};

template <class T, std::size_t index> struct HostArgument<T, index, true> {
  bool admit(Turn& turn, const Cell* window, const std::uint32_t* cells) {
    if (!admitValue(turn, index, window[cells[index]], hostType<T>(), copy)) return false;
    std::int32_t misfit = 0;
    if (holds<T, false>(copy, misfit)) return true;
    failArgument(turn, index, misfit, scriptType<T>());
    return false;
  }
  T read(const Cell* /*window*/, const std::uint32_t* /*cells*/) const { return copy.as<T>(); }

  Value copy; ///< Views among the fields point into it.
};

template <class T> Cell toCell([[maybe_unused]] Turn& turn, [[maybe_unused]] const T& value) {
  constexpr Form form = formOf<T>();
  if constexpr (form == Form::converted) {
    return toCell<KnownAs<T>>(turn, toKnown(value));
  } else if constexpr (form == Form::text) {
    return returnText(turn, viewOf(value));
  } else if constexpr (form == Form::real) {
    return Cell::ofFloat(static_cast<double>(value));
  } else if constexpr (form == Form::integer) {
    const std::int64_t wide = widen(value);
    const auto narrow = static_cast<std::int32_t>(wide);
    return wide == narrow ? Cell::ofInt(narrow) : returnValue(turn, wide);
  } else if constexpr (form == Form::handle) {
    return {value.id};
  } else if constexpr (std::is_same_v<T, Vec2>) {
    return returnVector(turn, value.x, value.y, 0);
  } else if constexpr (std::is_same_v<T, Vec3>) {
    return returnVector(turn, value.x, value.y, value.z);
  } else if constexpr (form == Form::unknown) {
    refuse<T>();
  } else {
    return returnValue(turn, value);
  }
}

/// Whether every value of the C++ type is one cell as it is, with no memory and no check of its range.
template <class T>
inline constexpr bool isPlain = formOf<T>() == Form::real || formOf<T>() == Form::handle ||
                                (formOf<T>() == Form::integer && sizeof(T) <= 4);
template <> inline constexpr bool isPlain<Value> = false;

template <class T> Cell plainCell(const T& value) {
  if constexpr (formOf<T>() == Form::real) {
    return Cell::ofFloat(static_cast<double>(value));
  } else if constexpr (formOf<T>() == Form::integer) {
    return Cell::ofInt(static_cast<std::int32_t>(widen(value)));
  } else {
    return {value.id};
  }
}

/// So that `start` can check all its arguments with one comparison, up to seven types are packed into one number: a 1,
/// and then a byte for each.
inline constexpr std::size_t mostPackedTypes = 7;
constexpr std::uint64_t packType(std::uint64_t packed, Type type) { return packed << 8 | type.code(); }

} // namespace pxd::detail
