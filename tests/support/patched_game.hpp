#pragma once

#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/game.hpp"

namespace test {

inline std::string initProgram(const std::string& body) { return "program p trigger_on_init {\n" + body + "\n}"; }

/// Runs one version of a source, and is then patched. A test that has one runs on each tier, with and without the
/// optimiser, and once with a reload and once with a restore over the newer code.
struct PatchedGame : Game {
  explicit PatchedGame(const pxd::Limits& limits = {})
      : Game(GENERATE(pxd::Tier::fast, pxd::Tier::reference), limits), optimizes(GENERATE(true, false)),
        restores(GENERATE(false, true)) {}
  PatchedGame(std::string_view source, int frames) : PatchedGame() { begin(source, frames); }

  void begin(std::string_view source, int frames) {
    load(compiled(source));
    run(frames);
  }
  pxd::VerifiedModule compiled(std::string_view source) const {
    pxd::CompileOptions options;
    options.optimize = optimizes;
    const auto result = pxd::compile(source, "test.prg", options);
    REQUIRE_OK(result);
    return result->module;
  }
  pxd::ReloadReport patch(std::string_view source) {
    pxd::ReloadReport report = restores ? restoreOver(compiled(source)) : reloadWith(compiled(source));
    // What a patch leaves behind can be saved, old code and all.
    REQUIRE_OK(scripts.restore(*scripts.save()));
    printed.clear();
    return report;
  }
  Lines next(int frames) {
    run(frames);
    return std::exchange(printed, {});
  }

  bool optimizes;
  bool restores;

private:
  pxd::ReloadReport reloadWith(const pxd::VerifiedModule& module) {
    const auto report = scripts.reload(module, "test");
    REQUIRE_OK(report);
    return *report;
  }
  pxd::ReloadReport restoreOver(const pxd::VerifiedModule& module) {
    const auto saved = scripts.save();
    REQUIRE_OK(saved);
    REQUIRE_OK(scripts.unload("test"));
    load(module);
    const auto restored = scripts.restore(*saved);
    REQUIRE_OK(restored);
    REQUIRE(restored->reloads.size() == 1);
    return restored->reloads[0];
  }
};

} // namespace test
