#pragma once

// Two ways to make a type of the engine's known to scripts. `PXD_STRUCT` shows a struct field by field, and `Convert`
// passes any type as another that pxd knows. Write either before the type's first use with pxd.

#include <pxd/detail/each_field.hpp>

#include <array>
#include <string_view>

/// As an argument, it lets lookup find a `PXD_STRUCT` in the global namespace, wherever its struct is.
struct PxdGlobalScope {};

namespace pxd {

/// Specialize it with `static Known toScript(const T&)` and `static T fromScript(Known)`. A type that passes only one
/// way needs only one of them.
template <class T> struct Convert {};

namespace detail {

template <class T> struct StructTag {};

template <auto... members> struct StructFields {
  std::string_view qualifiedName;
  std::array<std::string_view, sizeof...(members)> names;
};

} // namespace detail
} // namespace pxd

/// `PXD_STRUCT(Item, name, price)`, in the struct's namespace or the global one, with 1 to 64 public fields. Scripts
/// know the struct by its name without any namespace.
#define PXD_STRUCT(Type, ...)                                                                                          \
  [[maybe_unused]] constexpr auto pxdFieldsOf(::pxd::detail::StructTag<Type>, ::PxdGlobalScope) {                      \
    return ::pxd::detail::StructFields<PXD_EACH(PXD_FIELD_POINTER, Type, __VA_ARGS__)>{                                \
        #Type, {PXD_EACH(PXD_FIELD_NAME, Type, __VA_ARGS__)}};                                                         \
  }
