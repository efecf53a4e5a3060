#pragma once

// Turns a C++ callable into a host function: its script types, and a thunk that reads its arguments from cells.

#include <pxd/detail/cell.hpp>
#include <pxd/host.hpp>
#include <pxd/value.hpp>

#include <memory>
#include <utility>

namespace pxd::detail {

/// Argument `i` is `window[cells[i]]`, so the fast path passes variables where they lie.
using Thunk = Cell (*)(void* callable, Turn& turn, const Cell* window, const std::uint32_t* cells);

/// Tells C++ enums apart without RTTI. It is writable so that no linker merges two of them.
template <class T> inline char enumTag = 0;

struct HostType {
  Type type;
  const void* enumeration = nullptr;
};

struct HostFunction {
  std::shared_ptr<void> callable;
  Thunk thunk = nullptr;
  std::vector<HostType> parameters;
  HostType result;
  bool latent = false;
};

PXD_API Ticket ticketOf(Turn& turn);
PXD_API Cell returnText(Turn& turn, std::string_view text);
PXD_API Cell returnValue(Turn& turn, const Value& value);
PXD_API void failArgument(Turn& turn, std::size_t index, Cell argument, Type type);
PXD_API void chargeArgument(Turn& turn, Cell argument, Type type);

/// False after a fault, if the enum was declared for members only.
PXD_API bool admitEnum(Turn& turn, std::size_t index, Cell argument, HostType type);

template <class T> inline constexpr bool hasEnum = std::is_enum_v<T>;
template <class T> inline constexpr bool hasEnum<std::vector<T>> = hasEnum<T>;

template <class T> constexpr const void* enumOf() {
  if constexpr (IsVector<T>::value) {
    return enumOf<typename T::value_type>();
  } else if constexpr (std::is_enum_v<T>) {
    return &enumTag<T>;
  } else {
    return nullptr;
  }
}

template <class T> HostType hostType() { return {scriptType<T>(), enumOf<T>()}; }

/// Whether the C++ type can hold the script's value. Types of 32 bits take any, bit for bit.
template <class T> bool holds([[maybe_unused]] Cell cell) {
  if constexpr (IsVector<T>::value) {
    for (std::uint32_t i = 0; i < sizeOf(cell); ++i) {
      if (!holds<typename T::value_type>(cell.as<List>()->items()[i])) return false;
    }
  } else if constexpr (scriptType<T>() == Type::integer && sizeof(T) != 4) {
    return widen(static_cast<T>(cell.asInt())) == cell.asInt();
  }
  return true;
}

template <class T> bool holds([[maybe_unused]] const Value& value) {
  if constexpr (IsVector<T>::value) {
    for (const Value& item : value.items()) {
      if (!holds<typename T::value_type>(item)) return false;
    }
  } else if constexpr (scriptType<T>() == Type::integer) {
    return holds<T>(Cell::ofInt(value.as<std::int32_t>()));
  }
  return true;
}

/// Whether the C++ type points at text that it does not own.
template <class T> inline constexpr bool isView = std::is_same_v<T, std::string_view> || std::is_pointer_v<T>;
template <class T> inline constexpr bool isView<std::vector<T>> = isView<T>;

/// Charges for an argument that has to be copied, and checks its range.
template <class T> bool admit(Turn& turn, Cell cell, std::size_t index) {
  if constexpr (IsVector<T>::value || std::is_same_v<T, std::string>) chargeArgument(turn, cell, scriptType<T>());
  if constexpr (hasEnum<T>) {
    if (!admitEnum(turn, index, cell, hostType<T>())) return false;
  }
  if (holds<T>(cell)) return true;
  failArgument(turn, index, cell, scriptType<T>());
  return false;
}

template <class T> T fromCell(Cell cell) {
  constexpr Type type = scriptType<T>();
  if constexpr (type.isList()) {
    T list;
    list.reserve(sizeOf(cell));
    for (std::uint32_t i = 0; i < sizeOf(cell); ++i) {
      list.push_back(fromCell<typename T::value_type>(cell.as<List>()->items()[i]));
    }
    return list;
  } else if constexpr (std::is_same_v<T, const char*>) {
    return textOf(cell).data();
  } else if constexpr (type == Type::string) {
    return T(textOf(cell));
  } else if constexpr (type == Type::real) {
    return static_cast<T>(cell.asFloat());
  } else if constexpr (type.erased() == Type::integer) {
    return static_cast<T>(cell.asInt());
  } else {
    return T{cell.bits};
  }
}

template <class T> Cell toCell([[maybe_unused]] Turn& turn, const T& value) {
  constexpr Type type = scriptType<T>();
  if constexpr (type.isList()) {
    return returnValue(turn, value);
  } else if constexpr (type == Type::string) {
    return returnText(turn, viewOf(value));
  } else if constexpr (type == Type::real) {
    return Cell::ofFloat(static_cast<double>(value));
  } else if constexpr (type.erased() == Type::integer) {
    const std::int64_t wide = widen(value);
    const auto narrow = static_cast<std::int32_t>(wide);
    return wide == narrow ? Cell::ofInt(narrow) : returnValue(turn, wide);
  } else {
    return {value.id};
  }
}

/// Whether every value of the C++ type is a script's value as it is, with no memory and no check of its range.
template <class T>
inline constexpr bool isPlain = !scriptType<T>().isCounted() && (scriptType<T>() != Type::integer || sizeof(T) <= 4);
template <> inline constexpr bool isPlain<Value> = false;

template <class T> Cell plainCell(const T& value) {
  if constexpr (scriptType<T>() == Type::real) {
    return Cell::ofFloat(static_cast<double>(value));
  } else if constexpr (scriptType<T>().erased() == Type::integer) {
    return Cell::ofInt(static_cast<std::int32_t>(widen(value)));
  } else {
    return {value.id};
  }
}

/// So that `start` can check all its arguments with one comparison, up to seven types are packed into one number: a 1,
/// and then a byte for each.
inline constexpr std::size_t mostPackedTypes = 7;
constexpr std::uint64_t packType(std::uint64_t packed, Type type) { return packed << 8 | type.code(); }

template <class... T> struct Types {};

template <class F> struct Signature : Signature<decltype(&F::operator())> {};
template <class R, class... A, bool quiet> struct Signature<R (*)(A...) noexcept(quiet)> {
  using Returned = std::decay_t<R>;
  using Parameters = Types<std::decay_t<A>...>;
};
template <class R, class C, class... A, bool quiet>
struct Signature<R (C::*)(A...) noexcept(quiet)> : Signature<R (*)(A...)> {};
template <class R, class C, class... A, bool quiet>
struct Signature<R (C::*)(A...) const noexcept(quiet)> : Signature<R (*)(A...)> {};

/// `Given` are the leading parameters that the runtime fills; `Passed` are the script's.
template <class F, class Given, class Passed> struct Adapter;

template <class F, class... Given, class... Rest>
struct Adapter<F, Types<Given...>, Types<Caller, Rest...>> : Adapter<F, Types<Given..., Caller>, Types<Rest...>> {};
template <class F, class... Given, class... Rest>
struct Adapter<F, Types<Given...>, Types<Ticket, Rest...>> : Adapter<F, Types<Given..., Ticket>, Types<Rest...>> {};

template <class F, class... Given, class... Passed> struct Adapter<F, Types<Given...>, Types<Passed...>> {
  using Returned = typename Signature<F>::Returned;
  static constexpr bool latent = (std::is_same_v<Given, Ticket> || ...);

  template <class T> static decltype(auto) give([[maybe_unused]] Turn& turn, [[maybe_unused]] Caller& caller) {
    if constexpr (std::is_same_v<T, Caller>) {
      return caller;
    } else {
      return ticketOf(turn);
    }
  }

  template <std::size_t... index>
  static Cell call(F& callable, Turn& turn, [[maybe_unused]] const Cell* window,
                   [[maybe_unused]] const std::uint32_t* cells, std::index_sequence<index...> /*indices*/) {
    if (!(admit<Passed>(turn, window[cells[index]], index) && ...)) return {};
    [[maybe_unused]] Caller caller(turn);
    if constexpr (std::is_void_v<Returned>) {
      callable(give<Given>(turn, caller)..., fromCell<Passed>(window[cells[index]])...);
      return {};
    } else {
      return toCell<Returned>(turn, callable(give<Given>(turn, caller)..., fromCell<Passed>(window[cells[index]])...));
    }
  }

  static Cell thunk(void* callable, Turn& turn, const Cell* window, const std::uint32_t* cells) {
    return call(*static_cast<F*>(callable), turn, window, cells, std::index_sequence_for<Passed...>());
  }

  template <class Result> static HostFunction make(F callable) {
    return {std::make_shared<F>(std::move(callable)), &thunk, {hostType<Passed>()...}, hostType<Result>(), latent};
  }
};

template <class F> using AdapterOf = Adapter<F, Types<>, typename Signature<F>::Parameters>;

} // namespace pxd::detail
