#pragma once

// The ops that only compute or compare, as C++ expressions. Each must give what `arithmetic.hpp` does.

#include "native/locals.hpp"

namespace pxd::detail::native {

/// For an opcode that takes one or two numbers to a number. Nothing if native code leaves it to the runtime.
std::optional<Term> calculation(Opcode opcode, const Term& left, const Term& right);

/// For an op that `onlyComputes`, or that divides ints by a cell which is not zero.
Term valueOf(Locals& locals, OpKind kind, const Op& op);
/// For an op that has vectors.
std::vector<Term> vectorValueOf(Locals& locals, OpKind kind, const Op& op);
/// Whether an op that only branches is taken.
std::string conditionOf(Locals& locals, OpKind kind, const Op& op);

} // namespace pxd::detail::native
