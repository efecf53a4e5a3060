#pragma once

// People come to this language from C#, C++, Lua, GDScript and others, and type the words that they know. These tables
// say what to write here instead. Each gives the end of a message, or nothing for a word that it does not know. They
// are asked only about names that the script has not declared, and they ignore case and `_`.

#include <string_view>

namespace pxd::syntax {

std::string_view adviceOnForeignType(std::string_view name);
std::string_view adviceOnForeignValue(std::string_view name);
/// For a function whose job no single built-in function does.
std::string_view adviceOnForeignCall(std::string_view name);
/// The built-in function that does the job of a function, a method or a property of this name.
std::string_view builtinForForeign(std::string_view name);
/// Such as `public`.
bool isForeignModifier(std::string_view name);

/// Whether two names differ at most in case and `_`.
bool areAlike(std::string_view one, std::string_view other);
/// Whether `typed` is more likely a slip of the fingers for `known` than another word, as `cost` is beside `cos`.
bool isSlipFor(std::string_view typed, std::string_view known);

} // namespace pxd::syntax
