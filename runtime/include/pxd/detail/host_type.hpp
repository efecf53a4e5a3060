#pragma once

// How the engine's C++ types look to scripts. Each has a *form*, which decides how it is read and written, and a
// `HostType`, which describes it to the runtime for the checks at load and for `declarations`.

#include <pxd/convert.hpp>
#include <pxd/handles.hpp>
#include <pxd/type.hpp>
#include <pxd/vectors.hpp>

#include <exception>
#include <type_traits>
#include <utility>
#include <vector>

namespace pxd {
class Value;
} // namespace pxd

namespace pxd::detail {

template <class T> struct IsVector : std::false_type {};
template <class T> struct IsVector<std::vector<T>> : std::true_type {};

template <class T> constexpr bool isText = std::is_convertible_v<T, std::string_view> && !std::is_array_v<T>;

template <template <class> class Probe, class T, class = void> inline constexpr bool has = false;
template <template <class> class Probe, class T> inline constexpr bool has<Probe, T, std::void_t<Probe<T>>> = true;

template <class R, class A> A parameterOf(R (*function)(A));
template <class T> using ToScript = decltype(Convert<T>::toScript(std::declval<const T&>()));
template <class T> using FromScript = decltype(parameterOf(&Convert<T>::fromScript));
template <class T> using FieldsOf = decltype(pxdFieldsOf(StructTag<T>(), PxdGlobalScope()));
template <class T> using MappedOf = decltype(std::declval<T&>().at(std::declval<const typename T::key_type&>()));
template <class T> using HasherOf = typename T::hasher;

template <class T, bool = has<ToScript, T>> struct KnownType { using Known = std::decay_t<ToScript<T>>; };
template <class T> struct KnownType<T, false> { using Known = std::decay_t<FromScript<T>>; };
/// The type that `Convert<T>` passes a `T` as.
template <class T> using KnownAs = typename KnownType<T>::Known;

template <class M, class C> M memberTypeOf(M C::*member);
template <auto member> using FieldType = decltype(memberTypeOf(member));
template <class T> inline constexpr auto fieldsOf = pxdFieldsOf(StructTag<T>(), PxdGlobalScope());

enum class Form : std::uint8_t {
  unknown,
  nothing,
  integer,
  real,
  text,
  handle,
  vector,
  list,
  map,
  structure,
  converted
};

template <class T> constexpr Form formOf() {
  if constexpr (std::is_void_v<T>) {
    return Form::nothing;
  } else if constexpr (has<ToScript, T> || has<FromScript, T>) {
    return Form::converted;
  } else if constexpr (has<FieldsOf, T>) {
    return Form::structure;
  } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
    return Form::integer;
  } else if constexpr (std::is_floating_point_v<T>) {
    return Form::real;
  } else if constexpr (isText<T>) {
    return Form::text;
  } else if constexpr (std::is_same_v<T, Entity>) {
    return Form::handle;
  } else if constexpr (std::is_same_v<T, Vec2> || std::is_same_v<T, Vec3>) {
    return Form::vector;
  } else if constexpr (IsVector<T>::value) {
    return Form::list;
  } else if constexpr (std::is_convertible_v<T*, const InstanceHandle*>) {
    return Form::handle;
  } else {
    return has<MappedOf, T> ? Form::map : Form::unknown;
  }
}

/// The script type that a C++ type travels as. That of a struct or a map has no entry.
template <class T> constexpr Type scriptType() {
  constexpr Form form = formOf<T>();
  if constexpr (form == Form::converted) {
    return scriptType<KnownAs<T>>();
  } else if constexpr (form == Form::list) {
    return scriptType<typename T::value_type>().list();
  } else if constexpr (form == Form::integer) {
    return std::is_same_v<T, bool> ? Type::boolean : Type::integer;
  } else if constexpr (form == Form::handle) {
    return std::is_same_v<T, Entity> ? Type::entity : Type::task;
  } else if constexpr (form == Form::vector) {
    return std::is_same_v<T, Vec2> ? vec2Type : vec3Type;
  } else if constexpr (form == Form::map || form == Form::structure) {
    return Type::of(form == Form::map ? TypeKind::map : TypeKind::structure);
  } else {
    return form == Form::real ? Type::real : form == Form::text ? Type::string : Type::none;
  }
}

/// Whatever reads or writes a type of unknown form calls this and does nothing else, so that there is one message.
template <class T> [[noreturn]] void refuse() {
  static_assert(
      formOf<T>() != Form::unknown,
      "scripts do not know this type: write PXD_STRUCT(Type, fields...) for it, or specialize pxd::Convert<Type>");
  std::terminate();
}

template <class T> constexpr bool isKey();
template <auto... members> constexpr bool areKeys(StructFields<members...> /*fields*/) {
  return (isKey<FieldType<members>>() && ...);
}
/// True also for a type of unknown form, which has its own message.
template <class T> constexpr bool isKey() {
  constexpr Form form = formOf<T>();
  if constexpr (form == Form::converted) {
    return isKey<KnownAs<T>>();
  } else if constexpr (form == Form::structure) {
    return areKeys(fieldsOf<T>);
  } else {
    return form == Form::integer || form == Form::text || form == Form::handle || form == Form::unknown;
  }
}
template <class T> void checkKey() {
  static_assert(isKey<T>(), "a map's key must be an integer, enum, bool, string, entity or task, or a struct of those");
}

/// Tells C++ enums apart without RTTI. It is writable so that no linker merges two of them.
template <class T> inline char enumTag = 0;

struct HostCompound;

/// For a list, the last two describe its innermost items.
struct HostType {
  Type type;
  const void* enumeration = nullptr;
  const HostCompound* compound = nullptr; ///< If a struct or a map has none, any will do.
};

struct HostMember {
  std::string_view name;
  HostType type;
  Value (*first)() = nullptr; ///< Gives a field's first value, if that is a number, a string or a vector.
  bool isSingle = false;      ///< The field is a C++ `float`.
};

/// A struct with its fields, or a map with its key and its value.
struct HostCompound {
  std::string_view name;
  const HostMember* listed;
  std::size_t count;
  const HostMember* (*list)() = nullptr; ///< In place of `listed`.

  const HostMember* members() const { return list != nullptr ? list() : listed; }
};

template <class T> const HostMember* listMembers();

template <class T> constexpr std::string_view nameOfCompound() {
  if constexpr (formOf<T>() == Form::structure) {
    const std::string_view qualified = fieldsOf<T>.qualifiedName;
    return qualified.substr(qualified.find_last_of(": ") + 1);
  } else {
    return {};
  }
}

template <class T> constexpr std::size_t countMembers() {
  if constexpr (formOf<T>() == Form::structure) {
    return fieldsOf<T>.names.size();
  } else {
    return 2;
  }
}

/// A struct may hold itself. Its members are behind a function, so that the compiler does not go round in a circle.
template <class T>
inline constexpr HostCompound hostCompound{nameOfCompound<T>(), nullptr, countMembers<T>(), &listMembers<T>};

template <class T> constexpr HostType hostType() {
  constexpr Form form = formOf<T>();
  if constexpr (form == Form::converted) {
    return hostType<KnownAs<T>>();
  } else if constexpr (form == Form::list) {
    const HostType item = hostType<typename T::value_type>();
    return {scriptType<T>(), item.enumeration, item.compound};
  } else if constexpr (form == Form::map || form == Form::structure) {
    return {scriptType<T>(), nullptr, &hostCompound<T>};
  } else if constexpr (std::is_enum_v<T>) {
    return {scriptType<T>(), &enumTag<T>};
  } else {
    return {scriptType<T>()};
  }
}

template <class T, auto member> Value firstValueOf();

/// Whether a value of it can be written as a field's first value.
template <class T> constexpr bool hasLiterals() {
  constexpr Form form = formOf<T>();
  if constexpr (form == Form::converted && has<ToScript, T>) {
    return hasLiterals<KnownAs<T>>();
  } else {
    return form == Form::integer || form == Form::real || form == Form::text || form == Form::vector;
  }
}

template <class T, auto member> constexpr HostMember describeField(std::string_view name) {
  if constexpr (hasLiterals<FieldType<member>>() && std::is_default_constructible_v<T>) {
    return {name, hostType<FieldType<member>>(), &firstValueOf<T, member>, std::is_same_v<FieldType<member>, float>};
  } else {
    return {name, hostType<FieldType<member>>()};
  }
}

template <class T, auto... members> constexpr auto describeFields(StructFields<members...> fields) {
  std::size_t next = 0;
  return std::array<HostMember, sizeof...(members)>{describeField<T, members>(fields.names[next++])...};
}

template <class T> constexpr auto describeMembers() {
  if constexpr (formOf<T>() == Form::structure) {
    return describeFields<T>(fieldsOf<T>);
  } else {
    return std::array<HostMember, 2>{
        {{{}, hostType<typename T::key_type>()}, {{}, hostType<typename T::mapped_type>()}}};
  }
}

template <class T> const HostMember* listMembers() {
  static constexpr auto members = describeMembers<T>();
  return members.data();
}

/// An unsigned number of 32 bits keeps its bits. One too large for 64 signed bits stays too large for an `int`.
template <class T> constexpr std::int64_t widen(T number) {
  if constexpr (std::is_enum_v<T>) {
    return widen(static_cast<std::underlying_type_t<T>>(number));
  } else if constexpr (sizeof(T) == 4) {
    return static_cast<std::int32_t>(number);
  } else if constexpr (sizeof(T) == 8 && std::is_unsigned_v<T>) {
    return number > static_cast<T>(INT64_MAX) ? INT64_MAX : static_cast<std::int64_t>(number);
  } else {
    return static_cast<std::int64_t>(number);
  }
}

/// Whether the C++ integer can hold the script's. Types of 32 bits take any, bit for bit.
template <class T> constexpr bool holdsNumber([[maybe_unused]] std::int32_t number) {
  if constexpr (sizeof(T) == 4 || std::is_same_v<T, bool>) {
    return true;
  } else {
    return widen(static_cast<T>(number)) == number;
  }
}

template <class T> std::string_view viewOf(const T& text) {
  if constexpr (std::is_pointer_v<T>) {
    if (text == nullptr) return {};
  }
  return text;
}

template <class T> decltype(auto) toKnown(const T& value) {
  static_assert(has<ToScript, T>, "this type goes to a script: give its pxd::Convert a static toScript(const Type&)");
  if constexpr (has<ToScript, T>) {
    return Convert<T>::toScript(value);
  } else {
    return KnownAs<T>();
  }
}

template <class T> using FromKnown = decltype(Convert<T>::fromScript(std::declval<KnownAs<T>>()));
template <class T> T fromKnown([[maybe_unused]] KnownAs<T> known) {
  static_assert(has<FromKnown, T>, "this type comes from a script: give its pxd::Convert a static fromScript");
  if constexpr (has<FromKnown, T>) {
    return Convert<T>::fromScript(std::move(known));
  } else {
    std::terminate();
  }
}

} // namespace pxd::detail
