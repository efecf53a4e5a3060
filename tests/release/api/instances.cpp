// Loading, frames, instances, triggers, budgets and limits.

#include "parts.hpp"

#include <pxd/limits.hpp>

#include <new>
#include <thread>

namespace release {
namespace {

using pxd::InstanceState;
using std::chrono::milliseconds;

void checkLoading() {
  CHECK(pxd::ScriptManager::instance() == pxd::ScriptManager::instance());
  CHECK(pxd::ScriptManager::instance()->modules().empty() && !pxd::ScriptManager().hasRunningPrograms());
  const pxd::VerifiedModule module = compiled("int n = 1; program p trigger_on_init { print(n); }");
  const std::string bytes = must(pxd::writeModule(module));
  writeFile("level.cde", bytes);
  Stage stage;
  CHECK_TEXT(must(stage.load("level.cde")), "level");
  CHECK_TEXT(must(stage.load("level.cde", "second")), "second");
  CHECK_TEXT(must(stage.loadFromMemory(bytes, "third")), "third");
  CHECK_TEXT(must(stage.load(module, "fourth")), "fourth");
  CHECK_OK(stage.unload("second"));
  CHECK_FAILS(stage.unload("second"), "second");
  CHECK(stage.modules() == std::vector<std::string>{"level", "third", "fourth"});
  CHECK(stage.module("third")->module().code == module.module().code && !stage.module("second"));
  CHECK_OK(stage.setGlobal("third:n", 3));
  CHECK_TEXT(stage.play(), "1;3;1;");
}

void checkTime() {
  Stage stage;
  CHECK_OK(stage.load(compiled("program p trigger_on_init { sleep(50); print(time()); }")));
  stage.handleScripts(std::chrono::duration<float>(0.25F));
  CHECK(stage.frame() == 1 && stage.time() == milliseconds(250) && stage.nextWakeTime() == milliseconds(300));
  CHECK_TEXT(stage.play(4), "");
  CHECK_TEXT(stage.play(), "0.3;");
  CHECK(!stage.nextWakeTime() && !stage.hasRunningPrograms());
}

void checkRealTime() {
  Stage stage;
  stage.handleScripts();
  std::this_thread::sleep_for(milliseconds(20));
  const auto began = std::chrono::steady_clock::now();
  stage.handleScripts();
  const std::chrono::microseconds before = stage.time();
  CHECK(stage.frame() == 2 && before >= milliseconds(19));
  std::this_thread::sleep_for(milliseconds(20));
  stage.skipRealTime(milliseconds(20));
  stage.handleScripts();
  CHECK(stage.time() - before <= std::chrono::steady_clock::now() - began - milliseconds(19));
}

void checkStarting() {
  Stage stage;
  CHECK_OK(stage.load(compiled(R"(
      program plain(int n, float x, bool flag, entity who) { print($"{n} {x} {flag} {who}"); }
      program greet(string name, int[] list) { print(name + list); sleep(1000); print("woken"); wait("never"); })")));
  const pxd::Checked<pxd::ProgramHandle> plain = stage.findProgram("plain");
  const std::vector<pxd::Value> arguments{2, 1, false, pxd::Entity{}};
  CHECK(stage.start(plain, 1, 0.5, true, pxd::Entity{7}).id == 1);
  CHECK_OK(stage.start(plain, pxd::Arguments(arguments)));
  CHECK_OK(stage.start("plain", pxd::Arguments(arguments)));
  const pxd::InstanceHandle greeter = stage.start("greet", "Ann", std::vector<int>{1, 2});
  CHECK_FAILS(stage.findProgram("missing"), "missing");
  CHECK_FAILS(stage.start(plain, "text"), "plain");
  CHECK(stage.instanceCount() == 4 && stage.state(greeter) == InstanceState::ready && !stage.wake(greeter));
  CHECK_TEXT(stage.play(), "1 0.5 true entity 7;2 1 false entity 0;2 1 false entity 0;Ann[1, 2];");
  CHECK(stage.state(greeter) == InstanceState::sleeping && stage.wake(greeter));
  CHECK_TEXT(stage.play(), "woken;");
  CHECK(stage.state(greeter) == InstanceState::waiting && stage.hasRunningPrograms());
  CHECK(stage.stop(greeter) && !stage.stop(greeter) && stage.state(greeter) == InstanceState::ended);
  CHECK_OK(stage.start("greet", "Bob", std::vector<int>{}));
  stage.reset();
  CHECK(stage.instanceCount() == 0 && stage.modules().size() == 1);
}

void checkTriggers() {
  Stage stage;
  CHECK_OK(stage.load(compiled(R"(
      program door trigger_on_click("door") { print("open"); sleep(); print("shut"); }
      program wall trigger_on_collide("wall") { print("ouch"); }
      program key trigger_on_pickup("key") { print("key"); }
      program bell(int strokes) trigger_on("bell") { print(strokes); })")));
  CHECK(stage.trigger(pxd::Trigger::click, "door") == 1 && stage.trigger(pxd::Trigger::click, "roof") == 0);
  CHECK(stage.trigger(pxd::Trigger::collide, "wall") == 1 && stage.trigger(pxd::Trigger::pickup, "key") == 1);
  const pxd::Value strokes = 4;
  CHECK(stage.emit("bell", 3, "extra") == 1 && stage.emit("bell", pxd::Arguments(&strokes, 1)) == 1);
  CHECK(stage.emit("bell", "no number") == 0 && stage.trigger(pxd::Trigger::init) == 0);
  CHECK_TEXT(stage.play(), "open;ouch;key;3;4;");
  CHECK(stage.state({1}) == InstanceState::parked && stage.trigger(pxd::Trigger::click, "door") == 1);
  CHECK_TEXT(stage.play(), "shut;");
}

void checkBudgets(pxd::Tier tier) {
  Stage stage;
  stage.setTier(tier);
  CHECK(stage.opcodeBudget() == 128 && stage.frameBudget() == pxd::unlimited);
  CHECK_OK(stage.load(compiled("program busy { while (true) {} } int roll() { return random(0, 1000000); }")));
  const pxd::InstanceHandle first = stage.start("busy");
  const pxd::InstanceHandle second = stage.start("busy");
  stage.setOpcodeBudget(10);
  stage.setFrameBudget(10);
  stage.play(3);
  CHECK(stage.opcodeBudget() == 10 && stage.frameBudget() == 10);
  CHECK(stage.inspect(first)->opcodes == 20 && stage.inspect(second)->opcodes == 10);
  stage.setSeed(5);
  CHECK(must(stage.call<int>("roll")) == 333068);
}

class CountingAllocator final : public pxd::Allocator {
public:
  void* allocate(std::size_t size, std::size_t alignment) noexcept override {
    held += size;
    return ::operator new(size, std::align_val_t(alignment), std::nothrow);
  }
  void deallocate(void* memory, std::size_t size, std::size_t alignment) noexcept override {
    held -= size;
    ::operator delete(memory, std::align_val_t(alignment));
  }

  std::size_t held = 0;
};

void checkLimits() {
  pxd::Limits limits{1 << 20, 8 << 20, 100, 3, 1, 10, 1000, 4, 4096, 5};
  CHECK(limits.instanceMemory == 1 << 20 && limits.managerMemory == 8 << 20 && limits.stringLength == 100);
  CHECK(limits.listLength == 3 && limits.instances == 1 && limits.events == 10 && limits.callOpcodes == 1000);
  CHECK(limits.callNesting == 4 && limits.fileSize == 4096 && limits.logRepeats == 5);
  CountingAllocator allocator;
  {
    Stage stage(limits, &allocator);
    CHECK_OK(stage.load(compiled(R"(program p { wait("never"); } void spin() { while (true) {} }
                                    int[] twice(int[] list) { return list + list; })")));
    CHECK_OK(stage.start("p"));
    CHECK_FAILS(stage.start("p"), "instances");
    CHECK_FAILS(stage.call("spin"), "callOpcodes");
    CHECK_FAILS(stage.call("twice", std::vector<int>{1, 2}), "listLength");
    limits.listLength = 4;
    stage.setLimits(limits);
    CHECK(stage.limits().listLength == 4 && stage.call("twice", std::vector<int>{1, 2}));
    CHECK(allocator.held > 0 && stage.memoryUsed() == allocator.held);
  }
  CHECK(allocator.held == 0);
}

} // namespace

void checkInstances() {
  checkLoading();
  checkTime();
  checkRealTime();
  checkStarting();
  checkTriggers();
  checkBudgets(pxd::Tier::fast);
  checkBudgets(pxd::Tier::reference);
  checkLimits();
}

} // namespace release
