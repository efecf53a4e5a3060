#pragma once

// Code as assembly text, for the disassembler and the opcode log.

#include <pxd/module.hpp>

namespace pxd::detail {

/// Stands before the 64 bits of a NaN that is not the usual one.
inline constexpr std::string_view nanPrefix = "nan_";

/// Whether a name is made of letters, digits and `_`, and so needs no quotes.
bool isPlainName(std::string_view name);
std::string nameText(const std::string& name);
/// A declared type's name is in quotes where it would read as another word.
std::string typeText(const TypeTable& types, Type type);
std::string literalText(const Constant& constant);
/// A jump shows its target's offset.
std::string instructionText(const Module& module, const Instruction& instruction);

} // namespace pxd::detail
