#pragma once

// Code that moves into an edited routine has not run that routine's declarations. A variable that is new there still
// needs its first value, and a constant needs its new one. Where the declaration computes that value from constants
// alone, it is worked out here, by running just that code.

#include "interpret/interpreter.hpp"
#include "reload/scopes.hpp"

#include <unordered_map>

namespace pxd::detail {

class FirstValues {
public:
  FirstValues(const Code& code, const Scopes& scopes, Turns& turns, Interpreter& interpreter)
      : code_(code), scopes_(scopes), turns_(turns), interpreter_(interpreter) {}

  /// Null if the value depends on anything that can change, or if working it out faults. Ask in the order of the
  /// declarations, since a value may use only those constants that have been asked for.
  const Value* of(const LocalName& variable);

private:
  /// The offsets between which a declaration's code pushes its value.
  struct Expression {
    std::uint32_t start;
    std::uint32_t end;
  };

  std::optional<Expression> findExpression(const LocalName& variable);
  bool isConstant(const Instruction& instruction, std::uint32_t pc) const;
  std::optional<Value> evaluate(Expression expression, Type type);

  const Code& code_;
  const Scopes& scopes_;
  Turns& turns_;
  Interpreter& interpreter_;
  std::optional<std::unordered_map<std::uint32_t, std::uint32_t>> firstJumps_; ///< By target: the first jump to it.
  std::unordered_map<const LocalName*, std::optional<Value>> values_;
};

} // namespace pxd::detail
