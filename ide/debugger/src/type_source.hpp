#pragma once

// An expression is compiled apart from its script, so it needs the script's types as source. This writes them from the
// tables of the compiled modules, which works without the script's own source too.

#include <pxd/type_table.hpp>

#include <functional>

namespace pxd::debug {

/// Gives the name that stands in the source for a function which is a field's first value.
using FunctionNamer = std::function<std::string(const std::string& function, Type type)>;

/// The declaration of an enum or a struct, with the first values of its fields.
std::string declarationSource(const TypeTable& types, const TypeEntry& entry, const FunctionNamer& nameFunction);

/// An expression whose value is the literal's.
std::string literalSource(const TypeTable& types, const Literal& literal, Type type, const FunctionNamer& nameFunction);

/// A function that can be a value of that function type, and that runs `statement`. It may capture `int pxd_number`.
std::string functionSource(const TypeTable& types, Type type, const std::string& name, bool captures,
                           std::string_view statement);

} // namespace pxd::debug
