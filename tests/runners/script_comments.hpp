#pragma once

// What the comments of a test script ask for. docs/testing.md describes them.

#include <pxd/module.hpp>
#include <pxd/value.hpp>

namespace test {

/// Something that a script does, or is expected to do.
struct Happening {
  std::string kind; ///< `print`, `fault`, `error`, `warning`, `log`, or one of the engine's effects.
  std::string text;
  std::uint32_t line = 0; ///< 0 if it has none in the script's own file.
  std::optional<std::uint64_t> frame = {};

  bool operator==(const Happening&) const = default;
};

struct Firing {
  std::uint64_t frame = 0;
  pxd::Trigger trigger = pxd::Trigger::never;
  std::string subject;
  std::vector<pxd::Value> arguments;
};

struct ScriptComments {
  std::vector<Happening> expected;
  std::vector<Firing> firings;
  std::optional<std::uint32_t> budget;
  std::optional<std::uint64_t> frames;
};

/// Throws if a comment is malformed.
ScriptComments readScriptComments(const std::string& path);

} // namespace test
