#include "support/catch.hpp"
#include "support/game.hpp"

#include <pxd/assembler.hpp>

TEST_CASE("an assembly error has its line, column, caret and suggestion") {
  const auto module = pxd::assemble(".program p\r\n\tldc_string \"é\" pirnt\r\n.end_program", "door.asm");
  CHECK(test::messageOf(module) == "door.asm:2:17: error: there is no opcode 'pirnt'; did you mean 'print'?\n"
                                   "\tldc_string \"é\" pirnt\n"
                                   "\t               ^~~~~");
}

TEST_CASE("limits that are left out are worked out, and given ones are kept") {
  const pxd::VerifiedModule module = test::assembled(R"(
    .function f(IS)V iconst_1 dup dup istore 4 pop pop .end_function
    .program p .limit_locals 9 .limit_stack 1 iconst_1 dup pop pop .end_program)");
  CHECK(module.module().routines[0].localLimit == 5);
  CHECK(module.module().routines[0].stackLimit == 3);
  CHECK(module.module().routines[1].localLimit == 9);
  CHECK(module.module().routines[1].stackLimit == 1);
  CHECK(module.proof().routines[1].maxDepth == 2);
}

TEST_CASE("the calls give a classic signature its types, whatever the order of its letters") {
  for (const std::string letters : {"IS", "SI"}) {
    const pxd::VerifiedModule module = test::assembled(
        ".function f(" + letters + ")V .end_function .program p iconst_1 ldc_string \"\" call f .end_program");
    CHECK(module.module().routines[0].parameters[0].type == pxd::Type::integer);
    CHECK(module.module().routines[0].parameters[1].type == pxd::Type::string);
  }
}

TEST_CASE("odd names, strings and constant pools survive disassembly") {
  const std::string bytes = test::bytesOf(test::assembled(R"(
    .constant int 7  .constant string "unused"  .constant int 7
    .function $"two\nlines"()V .end_function
    .program "a b" .trigger_on_pickup $"\"\xe9\\"
      ldc_int #2  ldc_string "; // not a comment
second line" pop pop call $"two\nlines"
    .end_program)"),
                                          pxd::Format::classic);
  const auto module = pxd::loadModule(bytes, "odd.cde");
  REQUIRE_OK(module);
  CHECK(module->module().routines[1].subject == "\"\xe9\\");
  CHECK(test::bytesOf(test::assembled(pxd::disassemble(*module)), pxd::Format::classic) == bytes);
}

TEST_CASE("a constant stays one through a binary and disassembly, and the engine cannot set it") {
  const std::string bytes = test::bytesOf(test::assembled(".const int most = 3 .global int count = 4"));
  const auto module = pxd::loadModule(bytes, "limits.cde");
  REQUIRE_OK(module);
  CHECK(pxd::disassemble(*module) == ".no_lines\n.const int most = 3\n.global int count = 4\n");
  test::Game game;
  game.load(*module);
  CHECK_FAILS(game.scripts.setGlobal("most", 9), "'most' is a constant");
  CHECK(*game.scripts.global<int>("most") == 3);
  REQUIRE_OK(game.scripts.setGlobal("count", 9));
}

TEST_CASE("every NaN keeps its bits through disassembly") {
  const pxd::VerifiedModule module =
      test::assembled(".constant float nan .constant float -nan .constant float nan_0x7ff8000000000001");
  CHECK(pxd::disassemble(module) == ".no_lines\n.constant float nan\n.constant float nan_0xfff8000000000000\n.constant "
                                    "float nan_0x7ff8000000000001\n");
}

TEST_CASE("a line table that starts late survives disassembly") {
  const pxd::VerifiedModule module =
      test::assembled(R"(.no_lines .program p nop .source "a.quest" nop @4 .end_program)");
  CHECK(module.module().lineAt(0) == nullptr);
  CHECK(test::bytesOf(test::assembled(pxd::disassemble(module))) == test::bytesOf(module));
}
