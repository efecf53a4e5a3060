#pragma once

// A `Value` does not say which enum a number is of, nor what an empty map would hold. The debugger keeps each with its
// declared type, and so can name it, and each of its parts, as the script does.

#include <pxd/detail/value_text.hpp>
#include <pxd/verifier.hpp>

namespace pxd::debug {

struct Typing {
  std::optional<observe::Enumeration> enumeration = {}; ///< Of the value, or of a list's items.
  std::optional<VerifiedModule> module = {}; ///< If its table has the value's type, which is then `declared`.
  Type declared = {};

  static Typing of(const VerifiedModule& module, Type type);
  /// These take a value that has this typing, and give that of its part or of a map's keys.
  Typing ofPart(const Value& whole, std::size_t index) const;
  Typing ofKeys() const;
  /// As scripts spell the value, but cut short after about `longest` bytes.
  std::string textOf(const Value& value, std::size_t longest) const;
};

/// A value, with what is needed to show it.
struct Shown : Typing {
  Value value;

  /// As scripts spell it.
  std::string type() const;
  std::string text(std::size_t longest) const { return textOf(value, longest); }
};

} // namespace pxd::debug
