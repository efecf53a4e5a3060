#include "support/catch.hpp"
#include "support/game.hpp"

#include <thread>

using pxd::InstanceState;
using pxd::Tier;
using pxd::Trigger;
using test::assembled;
using test::Lines;

namespace {

std::string repeat(std::string_view text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += text;
  return all;
}

constexpr std::string_view door = R"(
  .program door .trigger_on_click "door"
    ldc_string "first" print sleep_trig ldc_string "second" print
  .end_program)";

} // namespace

TEST_CASE("an instance runs 128 opcodes in a frame, never 129") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.load(assembled(".program fits .trigger_on_init " + repeat("nop ", 126) +
                      "ldc_string \"128th\" print .end_program" + " .program over .trigger_on_init " +
                      repeat("nop ", 127) + "ldc_string \"129th\" print .end_program" +
                      " .program far .trigger_on_init " + repeat("nop ", 1280) + " .end_program"));
  game.finish();
  CHECK(game.effects == Lines{"0 fits: 128th", "0 fits: end", "1 over: 129th", "1 over: end", "9 far: end"});
}

TEST_CASE("a sleep lasts until the first later frame that is late enough") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.load(assembled(".program p(int ms) iload ms sleep iload ms cast_inttostring print .end_program"));
  for (const int ms : {33, 32, 1, 0, -5}) game.scripts.start("p", ms);
  game.finish();
  std::erase_if(game.effects, [](const std::string& effect) { return effect.ends_with("end"); });
  CHECK(game.effects == Lines{"1 p: 1", "1 p: 0", "1 p: -5", "2 p: 32", "3 p: 33"});
}

TEST_CASE("a paused game pauses its sleepers, and a real clock moves by itself") {
  test::Game game;
  game.load(assembled(".program p .trigger_on_init iconst_1 sleep nop .end_program"));
  for (int i = 0; i < 5; ++i) game.scripts.handleScripts(std::chrono::seconds(0));
  CHECK(game.scripts.nextWakeTime() == std::chrono::milliseconds(1));
  game.scripts.handleScripts();
  std::this_thread::sleep_for(std::chrono::milliseconds(2));
  game.scripts.handleScripts();
  CHECK_FALSE(game.scripts.hasRunningPrograms());
}

TEST_CASE("an instance ends on reaching its end, even after a sleep, and even out of a function") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.load(assembled(R"(
    .function nap()V ldc_int 100 sleep .end_function
    .program a .trigger_on_init ldc_int 100 sleep .end_program
    .program b .trigger_on_init sleep_trig .end_program
    .program c .trigger_on_init call nap .end_program
    .program d .trigger_on_init call nap nop .end_program
    .program e .trigger_on_init .end_program)"));
  game.finish();
  CHECK(game.effects == Lines{"0 a: end", "0 b: end", "0 c: end", "0 e: end", "7 d: end"});
}

TEST_CASE("a trigger wakes parked instances, and otherwise starts one") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.load(assembled(door));
  CHECK(game.scripts.trigger(Trigger::collide, "door") == 0);
  CHECK(game.scripts.trigger(Trigger::click, "gate") == 0);
  CHECK(game.scripts.trigger(Trigger::click, "door") == 1);
  CHECK(game.scripts.trigger(Trigger::click, "door") == 1);
  game.run(2);
  CHECK(game.scripts.hasRunningPrograms());
  CHECK_FALSE(game.scripts.nextWakeTime());
  CHECK(game.scripts.trigger(Trigger::click, "door") == 2);
  game.run();
  CHECK(game.printed == Lines{"first", "first", "second", "second"});
}

TEST_CASE("what is started or woken in a frame waits for the next, and what is stopped runs no more") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.load(assembled(R"(
    .program boss iconst_0 sleep ldc_string "" iconst_0 iconst_0 setint_cam ldc_string "never" print .end_program
    .program say(string text) iconst_0 sleep aload text print .end_program
    .program parked sleep_trig ldc_string "woken" print .end_program)"));
  const auto boss = game.scripts.start("boss");
  const auto victim = game.scripts.start("say", "victim");
  const auto parked = game.scripts.start("parked");
  game.scripts.onSetInt(pxd::Target::camera, [&](std::string_view /*name*/, int /*nr*/, int /*value*/) {
    CHECK(game.scripts.state(boss) == InstanceState::running);
    CHECK(game.scripts.stop(victim));
    CHECK(game.scripts.wake(parked));
    game.scripts.start("say", "new");
    CHECK(game.scripts.stop(boss));
    CHECK_FALSE(game.scripts.stop(boss));
  });
  game.finish();
  CHECK(game.effects == Lines{"2 parked: woken", "2 parked: end", "3 say: new", "3 say: end"});
  CHECK(game.scripts.state(boss) == InstanceState::ended);
  CHECK_FALSE(game.scripts.wake(boss));
}

TEST_CASE("a fault ends one instance, and is logged with its call stack") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.scripts.onSetInt(pxd::Target::light, [](std::string_view /*name*/, int /*nr*/, int /*value*/) {
    throw std::runtime_error("no bulb");
  });
  game.load(assembled(".function f()I iconst_1 iconst_0\n idiv\n ireturn .end_function\n"
                      ".program a .trigger_on_init call f\n pop .end_program\n"
                      ".program b .trigger_on_init ldc_string \"x\" iconst_0 dup setint_light .end_program\n"
                      ".program c .trigger_on_init ldc_string \"fine\" print .end_program"));
  game.finish();
  CHECK(game.printed ==
        Lines{"fault: division by zero", "fault: the setint handler threw an exception: no bulb", "fine"});
  CHECK(game.log.at(0) == "[error] frame 0 a#1 fault: division by zero; in f (test.asm:2), called from a (test.asm:4)");
}

TEST_CASE("a stack grows for a recursion 100,000 deep") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.load(assembled(R"(
    .function int depth(int n)
      iload n ifne more iconst_0 ireturn
      more: iload n iconst_1 isub call depth iconst_1 iadd ireturn
    .end_function
    .program p .trigger_on_init ldc_int 100000 call depth cast_inttostring print .end_program)"));
  game.finish();
  CHECK(game.printed == Lines{"100000"});
}

TEST_CASE("several modules hear every trigger, and module:program settles a clash") {
  test::Game game;
  game.load(assembled(door), "one");
  game.load(assembled(door), "two");
  CHECK_FAILS(game.scripts.load(assembled(door), "two"), "already loaded");
  CHECK_FAILS(game.scripts.start("door"), "write 'one:door' or 'two:door'");
  CHECK_FAILS(game.scripts.start("doro"), "did you mean 'door'?");
  CHECK_FAILS(game.scripts.start("one:door", 1), "takes 0 arguments");
  CHECK(game.scripts.trigger(Trigger::click, "door") == 2);
  const auto first = game.scripts.findProgram("one:door");
  REQUIRE_OK(game.scripts.unload("one"));
  CHECK(game.scripts.instances().at(0).module == "two");
  CHECK_FAILS(game.scripts.start(first), "no longer loaded");
  CHECK_FAILS(game.scripts.unload("one"), "no module 'one'");

  game.scripts.reset();
  CHECK_FALSE(game.scripts.hasRunningPrograms());
  REQUIRE_OK(game.scripts.start("door"));
}

TEST_CASE("the engine can list its instances") {
  test::Game game(GENERATE(Tier::fast, Tier::reference));
  game.load(assembled(".function nap()V ldc_int 250\n sleep\n return .end_function\n"
                      ".program p .trigger_on_init call nap nop .end_program"));
  game.run(2);
  CHECK(
      game.scripts.instancesJson() ==
      R"([{"id":1,"module":"test","program":"p","state":"sleeping","wakeTime":250000,"event":null,"opcodes":3,"callStack":[)"
      R"({"routine":"nap","offset":5,"file":"test.asm","line":2},{"routine":"p","offset":7,"file":"test.asm","line":4}]}])");
}

TEST_CASE("the singleton is one manager") { CHECK(pxd::ScriptManager::instance() == pxd::ScriptManager::instance()); }
