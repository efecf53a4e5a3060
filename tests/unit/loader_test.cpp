#include "support/catch.hpp"
#include "support/game.hpp"

#include <pxd/assembler.hpp>
#include <pxd/detail/arithmetic.hpp>
#include <pxd/detail/text.hpp>

using namespace std::string_literals;

namespace {

// Written out from the format's description, and not by our writer.
std::string classicFile() {
  return "\0twice\0\1\1\2\1\0\0\0\0\0\10\0\0\0"s        // function: 1 input, 1 output, code 0 to 8
         "\1door\0\1\1\0\2gate\0\10\0\0\0\31\0\0\0"s    // program: on click "gate", code 8 to 25
         "\3\3\0\0\0\1ab\0\1twice\0\0\377\377\377\377"s // constants: "ab", "twice", -1
         "\2\31\0\0\0"s                                 // 25 bytes of code:
         "\26\1\0\26\1\0\7\24"s                         //   aload 1, aload 1, aadd, areturn
         "\41\0\0\0\0\44\1\0\0\0\34\32\2\0\0\0\45"s;    //   ldc_string, call, iconst_1, ldc_int, setint_mdl
}

constexpr std::size_t codeStart = 69;

std::string withByte(std::size_t offset, int value) {
  std::string bytes = classicFile();
  bytes.at(offset) = static_cast<char>(value);
  return bytes;
}

} // namespace

TEST_CASE("a classic binary is read, run and written again") {
  const auto module = pxd::loadModule(classicFile(), "door.cde");
  REQUIRE_OK(module);
  const pxd::Routine& twice = module->module().routines.at(module->module().functions.at("twice"));
  CHECK(twice.parameters.at(0).type == pxd::Type::string);
  CHECK(twice.result == pxd::Type::string);
  CHECK(test::bytesOf(*module, pxd::Format::classic) == classicFile());
  CHECK(test::bytesOf(test::assembled(pxd::disassemble(*module)), pxd::Format::classic) == classicFile());

  for (const std::string& bytes : {classicFile(), test::bytesOf(*module)}) {
    test::Game game;
    REQUIRE_OK(game.scripts.loadFromMemory(bytes, "door"));
    game.scripts.trigger(pxd::Trigger::click, "gate");
    game.run();
    CHECK(game.effects == test::Lines{"0 door: setint 0 abab 1 -1", "0 door: end"});
  }
}

TEST_CASE("every truncation of either format names the file and an offset, and changes nothing") {
  test::Game game;
  for (const std::string& bytes : {classicFile(), test::bytesOf(*pxd::loadModule(classicFile(), "door.cde"))}) {
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      const auto loaded = game.scripts.loadFromMemory(std::string_view(bytes).substr(0, size), "cut.cde");
      CHECK_FAILS(loaded, "cut.cde: error: at offset ");
      CHECK_FAILS(loaded, size == 0 ? "empty" : "truncated");
    }
  }
  CHECK(game.scripts.modules().empty());
  CHECK(game.scripts.memoryUsed() == 0);
}

TEST_CASE("damage in a classic binary is explained at its offset") {
  const auto refused = [](std::size_t offset, int value, std::size_t blamed, std::string_view cause) {
    const auto module = pxd::loadModule(withByte(offset, value), "bad.cde");
    CHECK_FAILS(module, cause);
    if (!module) CHECK(module.error().offset == blamed);
  };
  refused(8, 2, 8, "has 2 results");
  refused(20, 9, 20, "no chunk of kind 9");
  refused(29, 5, 29, "unknown trigger 5");
  refused(39, 200, 20, "'door' lies outside the code");
  refused(35, 0, codeStart, "share code");
  refused(48, 2, 48, "unknown tag 2");
  refused(codeStart + 6, 47, codeStart + 6, "no classic opcode 47");
  refused(codeStart + 1, 0, codeStart, "no slot 0");
  refused(codeStart + 1, 2, codeStart, "no slot 2");
  refused(codeStart + 9, 3, codeStart + 8, "no constant 3");
  refused(codeStart + 9, 2, codeStart + 8, "constant 2 is not a string");
  refused(codeStart + 14, 0, codeStart + 13, "no function 'ab'");
  refused(codeStart + 19, 8, codeStart + 19, "leaves its routine");
  refused(codeStart + 24, 26, codeStart + 24, "cut off");
  refused(codeStart + 6, 6, codeStart + 6, "iadd needs an int");
  CHECK_FAILS(pxd::loadModule(classicFile() + "x", "long.cde"), "goes on after its code");

  std::string intoOperand = withByte(codeStart + 19, 8);
  intoOperand.at(codeStart + 20) = 9;
  CHECK_FAILS(pxd::loadModule(intoOperand, "bad.cde"), "lands in the middle of an opcode");
}

TEST_CASE("any one changed byte of a classic binary is refused, or runs alike on both interpreters") {
  for (std::size_t offset = 0; offset < classicFile().size(); ++offset) {
    for (int value = 0; value < 50; ++value) {
      const auto module = pxd::loadModule(withByte(offset, value), "changed.cde");
      if (!module) continue;
      test::Game fast(pxd::Tier::fast);
      test::Game reference(pxd::Tier::reference);
      for (test::Game* game : {&fast, &reference}) {
        game->load(*module);
        game->scripts.trigger(pxd::Trigger::click, "gate");
        game->run(3);
      }
      REQUIRE(fast.effects == reference.effects);
    }
  }
}

TEST_CASE("the native format notices any changed byte, and a newer version") {
  const std::string bytes = test::bytesOf(*pxd::loadModule(classicFile(), "door.cde"));
  for (std::size_t offset = 0; offset < bytes.size(); ++offset) {
    std::string changed = bytes;
    changed[offset] ^= 0x40;
    CHECK_FAILS(pxd::loadModule(changed, "door.cde"), offset < 8    ? "not a script binary"
                                                      : offset < 12 ? "use a newer pxd"
                                                                    : "the file");
  }
}

TEST_CASE("a file of another kind is told from a damaged one") {
  CHECK_FAILS(pxd::loadModule("\x89PNG\r\n\x1a\n....", "a.cde"), "this is a PNG image");
  CHECK_FAILS(pxd::loadModule("program p {}", "a.cde"), "this is text");
  CHECK_FAILS(pxd::loadModuleFile("no/such/file.cde"), "no/such/file.cde: error: cannot open");
  CHECK_FAILS(pxd::assemble(classicFile(), "a.asm"), "this is a binary file");
}

TEST_CASE("the classic format says all that it cannot hold") {
  const auto written = pxd::writeModule(test::assembled(".global int g .program p(int) ldc_float 1 pop .end_program"),
                                        pxd::Format::classic);
  for (const char* part : {"the global 'g'", "program parameters in 'p'", "the opcode ldc_float in 'p'"})
    CHECK_FAILS(written, part);
}

TEST_CASE("text is the same in every encoding and with every line end") {
  const std::string expected = "é€\nb";
  for (const std::string& bytes : {"é€\r\nb"s, "\xEF\xBB\xBFé€\rb"s, "\xE9\x80\nb"s,
                                   "\xFF\xFE\xE9\0\xAC\x20\r\0\n\0b\0"s, "\xFE\xFF\0\xE9\x20\xAC\0\n\0b"s}) {
    const auto text = pxd::detail::decodeText(bytes, "a");
    REQUIRE_OK(text);
    CHECK(*text == expected);
  }
  CHECK_FAILS(pxd::detail::decodeText("\xFF\xFE\0\xD8x\0"s, "a"), "not valid UTF-16");
}

TEST_CASE("a guessed code page gets a warning at its first character") {
  const auto warning = pxd::detail::checkCodePage("\xEF\xBB\xBF\r\n\r\né\xA8\xA6", "a.asm");
  REQUIRE(warning);
  CHECK_CONTAINS(toString(*warning), "a.asm:3:2: warning: this file is not UTF-8");
  CHECK_CONTAINS(warning->message, "'¨'");
  CHECK_FALSE(pxd::detail::checkCodePage("é€", "a.asm"));
  CHECK_FALSE(pxd::detail::checkCodePage("\xFF\xFE\xE9\0"s, "a.asm"));
}

TEST_CASE("trigonometry is within two units in the last place of 1 of the C library's") {
  for (int step = -5000; step <= 5000; ++step) {
    for (const double x : {step * 0.00317, step * 19.7}) {
      REQUIRE(std::fabs(pxd::detail::sine(x) - std::sin(x)) < 4.5e-16);
      REQUIRE(std::fabs(pxd::detail::cosine(x) - std::cos(x)) < 4.5e-16);
      for (const double other : {-3.0, -0.0, 0.0, 0.7})
        REQUIRE(std::fabs(pxd::detail::arcTangent(x, other) - std::atan2(x, other)) < 4.5e-16);
    }
  }
}
