#pragma once

// A call leaves its result on the caller's stack, and after it the last value of each ref parameter. Across a reload,
// the function that returns may not be the one that the caller's code named. It will do if it hands back the like.

#include "code/image.hpp"

namespace pxd::detail {

struct HandedBack {
  explicit HandedBack(const Code& function);
  /// What the caller expects.
  explicit HandedBack(const CallSite& site);

  /// Whether they differ in nothing but what a conversion sees to.
  bool isLike(const HandedBack& other) const;
  /// Whether they need none.
  bool isSame(const HandedBack& other) const;

  struct Part {
    Type type;
    std::string_view name; ///< Of a ref parameter.
  };

  const Image* image;
  std::vector<Part> parts;

private:
  void add(Type result, const std::vector<Parameter>& parameters);
};

/// Null unless the call is a `call_import`.
const Extern* importCalledAt(const CallSite& site);
/// The type of the function value that a `call_value` before `pc` calls.
Type calledTypeBefore(const Code& code, std::uint32_t pc);

} // namespace pxd::detail
