// Saves, snapshots and reloads.

#include "parts.hpp"

#include <pxd/state.hpp>

namespace release {
namespace {

pxd::VerifiedModule counter(const std::string& word, const std::string& more = "") {
  return compiled("entity hero; program count trigger_on_init { for (int n = 1;; n++) { print(\"" + word +
                  "\" + n); sleep(0); } }" + more);
}

void checkSaves() {
  Stage stage;
  CHECK_OK(stage.load(counter("a")));
  CHECK_OK(stage.setGlobal("hero", pxd::Entity{7}));
  stage.play(2);
  const std::uint64_t hash = must(stage.stateHash());
  const std::string plain = must(stage.save());
  CHECK_CONTAINS(must(pxd::inspectSave(plain, "plain.save")), R"("kind":"save","frame":2,"time":20000)");
  const pxd::EntityTranslator toLasting = [](pxd::Entity live) { return pxd::Entity{live.id + 100}; };
  const pxd::SaveOptions out{"world", toLasting};
  CHECK(out.userData == "world" && out.translate);
  CHECK_OK(stage.saveToFile("slot.save", out));
  CHECK_TEXT(stage.play(), "a3;");
  CHECK(must(stage.stateHash()) != hash && must(stage.restore(plain)).userData.empty());
  CHECK(must(stage.stateHash()) == hash && stage.frame() == 2);
  CHECK_FAILS(stage.restore(plain.substr(0, 40)), "truncated");

  Stage patched;
  CHECK_OK(patched.load(counter("b")));
  CHECK_OK(patched.load(compiled(""), "extra"));
  pxd::RestoreOptions in;
  in.accept = [](std::string_view data) -> pxd::Result<> { return pxd::Error{"no " + std::string(data)}; };
  CHECK_FAILS(patched.restoreFromFile("slot.save", in), "no world");
  in.accept = {};
  in.translate = [](pxd::Entity saved) { return pxd::Entity{saved.id * 2}; };
  const pxd::Restored restored = must(patched.restoreFromFile("slot.save", in));
  CHECK(restored.userData == "world" && restored.reloads.size() == 1 && restored.unloaded.at(0) == "extra");
  CHECK(must(patched.global<pxd::Entity>("hero")).id == 214);
  CHECK_TEXT(patched.play(), "b3;");
  in.keepLoadedCode = false;
  CHECK(must(patched.restore(plain, in)).reloads.empty());
  CHECK_TEXT(patched.play(), "a3;");
}

void checkSnapshots() {
  Stage stage;
  CHECK_OK(stage.load(counter("a")));
  pxd::Snapshot taken;
  CHECK(!taken.frame() && !stage.rewind(taken));
  stage.play();
  CHECK_OK(stage.snapshot(taken));
  pxd::Snapshot moved(std::move(taken));
  taken = std::move(moved);
  CHECK_TEXT(stage.play(2), "a2;a3;");
  CHECK(taken.frame() == 1U && stage.rewind(taken));
  CHECK_TEXT(stage.play(), "a2;");
}

void checkReloads() {
  Stage stage;
  CHECK_OK(stage.load(counter("a", "int old; program gone trigger_on_init { wait(\"end\"); }")));
  stage.play();
  const pxd::ReloadReport report = must(stage.reload(counter("b", "int added; program fresh trigger_on_init {}")));
  CHECK(report.module == "game" && report.started.at(0) == "fresh");
  CHECK(report.newGlobals.at(0) == "added" && report.droppedGlobals.at(0) == "old");
  const pxd::ReloadedPlace& moved = report.moved.at(0);
  CHECK(moved.from.routine == "count" && moved.to && moved.to->routine == "count" && moved.instances.at(0).id == 1);
  const pxd::ReloadedPlace& stayed = report.stayed.at(0);
  CHECK(stayed.from.routine == "gone" && !stayed.to && !stayed.reason.empty());
  CHECK_CONTAINS(toString(report), "1 moved, 1 stayed");
  CHECK_TEXT(stage.play(), "b2;");

  CHECK_OK(stage.reloadFromMemory(must(pxd::writeModule(counter("c"))), "game"));
  CHECK_TEXT(stage.play(), "c3;");
  writeFile("game.cde", must(pxd::writeModule(counter("d"))));
  CHECK_OK(stage.reload("game.cde"));
  CHECK_FAILS(stage.reload("game.cde", "absent"), "absent");
  CHECK_TEXT(stage.play(), "d4;");
}

} // namespace

void checkState() {
  checkSaves();
  checkSnapshots();
  checkReloads();
}

} // namespace release
