#include "support/catch.hpp"
#include "support/game.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/ostream_sink.h>

#include <sstream>

namespace {

pxd::VerifiedModule forger() {
  return test::assembled(R"(.program p .trigger_on_init ldc_string $"a\n[error] \x1b[2J\xe9{}" print .end_program)");
}

} // namespace

TEST_CASE("the log follows one script's life") {
  test::Game game;
  game.scripts.setLogLevel(pxd::LogLevel::debug);
  game.load(test::assembled(".program p .trigger_on_init ldc_int 20 sleep nop .end_program"));
  game.finish();
  CHECK(game.log == test::Lines{"[info] frame 0 - load: 'test' from test.asm", "[info] frame 0 p#1 start",
                                "[debug] frame 0 p#1 sleep: for 20 ms", "[debug] frame 2 p#1 wake: its time has come",
                                "[info] frame 2 p#1 end: after 3 opcodes"});
}

TEST_CASE("at trace, each opcode is logged with the stack after it") {
  test::Game game;
  game.load(test::assembled(".program p .trigger_on_init ldc_string \"a\" iconst_2 pop .end_program"));
  game.scripts.setLogLevel(pxd::LogLevel::trace);
  game.finish();
  CHECK(game.log.at(1) == R"([trace] frame 0 p#1 opcode: p+5: iconst_2 -> ["a", 2])");
}

TEST_CASE("the opcode log counts a jump's target from the routine's start, as it does the position") {
  test::Game game;
  game.load(test::assembled(".function f()V nop .end_function .program p .trigger_on_init goto end end: .end_program"));
  game.scripts.setLogLevel(pxd::LogLevel::trace);
  game.finish();
  CHECK(game.log ==
        test::Lines{"[trace] frame 0 p#1 opcode: p+0: goto p+5 -> []", "[info] frame 0 p#1 end: after 1 opcode"});
}

TEST_CASE("a script's text cannot forge a line in the engine's logger") {
  std::ostringstream stream;
  auto logger = std::make_shared<spdlog::logger>("game", std::make_shared<spdlog::sinks::ostream_sink_st>(stream));
  logger->set_pattern("%n %l %v");
  pxd::ScriptManager scripts;
  REQUIRE_OK(scripts.load(forger()));
  scripts.setLogger(logger);
  scripts.handleScripts();
  CHECK(stream.str() == "game info [info] frame 0 p#1 print: a\\n[error] \\x1b[2J\\xe9{}\n"
                        "game info [info] frame 0 p#1 end: after 2 opcodes\n");
}

TEST_CASE("JSON lines go to a file, and stay valid whatever a script prints") {
  const test::TemporaryFolder folder;
  pxd::ScriptManager scripts;
  REQUIRE_OK(scripts.load(forger()));
  CHECK_FAILS(scripts.logToFile(folder.path()), "cannot open the log");
  REQUIRE_OK(scripts.logToFile(folder.path("log")));
  scripts.setLogLevel(pxd::LogLevel::info);
  scripts.setLogFormat(pxd::LogFormat::json);
  scripts.handleScripts();
  CHECK_CONTAINS(
      test::readAll(folder.path("log")),
      R"({"level":"info","frame":0,"program":"p","instance":1,"event":"print","message":"a\n[error] \u001b[2J\u00e9{}"})"
      "\n");
}
