#pragma once

#include "support/game.hpp"

namespace test {

/// Builds the modules as native code, all in one go, and loads that. It throws if the compiler warns. The code has
/// `name`, so by default no other test's module is taken for a stale one.
void buildNative(const std::vector<pxd::VerifiedModule>& modules, const Lines& flags = {"-O0"},
                 std::string_view name = "?");
/// The same for generated text.
void buildNativeTexts(const Lines& texts, const Lines& flags = {"-O0"});

} // namespace test
