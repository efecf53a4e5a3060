#include "support/catch.hpp"
#include "support/command.hpp"

#include <pxd/compiler.hpp>
#include <pxd/detail/analysis.hpp>

#include <fmt/core.h>

#include <map>

using test::Lines;

namespace {

std::string inProgram(const std::string& body) { return "program p trigger_on_init {\n" + body + "\n}\n"; }

/// `{0}` in the pattern counts from 0.
std::string repeated(int count, std::string_view pattern) {
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i);
  return text;
}

Lines printedBy(const std::string& source, const pxd::CompileOptions& options = {}) {
  const pxd::Result<pxd::Compiled> compiled = pxd::compile(source, "main.prg", options);
  if (!compiled) return {compiled.error().message.substr(0, 500)};
  test::Game game;
  game.scripts.setOpcodeBudget(pxd::unlimited);
  game.load(compiled->module);
  game.finish();
  return game.printed;
}

/// Files in memory, as in an engine's archive.
struct Archive {
  pxd::CompileOptions options() {
    return {[this](const std::string& path) -> pxd::Result<std::string> {
      reads.push_back(path);
      if (!files.contains(path)) return pxd::Error{"it is not in the archive"};
      return files.at(path);
    }};
  }

  std::map<std::string, std::string> files;
  Lines reads = {};
};

} // namespace

TEST_CASE("imports come through the callback, relative to the importer, and once each") {
  Archive archive{{{"lib/a.prg", R"(import "deep\b.prg"; import "../main.prg"; int a = b + 1;)"},
                   {"lib/deep/b.prg", R"(import "../a.prg"; int b = 41;)"}}};
  const std::string source = R"(import "lib/a.prg"; import "./lib/deep/b.prg";)" + inProgram("print(a);");
  CHECK(printedBy(source, archive.options()) == Lines{"42"});
  CHECK(archive.reads == Lines{"lib/a.prg", "lib/deep/b.prg"});
}

TEST_CASE("identifyImport makes two paths one file") {
  Archive archive{{{"a.prg", "int a = 1;"}, {"A.prg", "int a = 1;"}}};
  const std::string source = R"(import "a.prg"; import "A.prg";)" + inProgram("print(a);");
  pxd::CompileOptions options = archive.options();
  CHECK_FAILS(pxd::compile(source, "main.prg", options), "'a' is already defined, on line 1 of a.prg");
  options.identifyImport = [](const std::string& path) { return path == "A.prg" ? "a.prg" : path; };
  CHECK(printedBy(source, options) == Lines{"1"});
}

TEST_CASE("an import that cannot be read gets one message") {
  Archive archive;
  const std::string source = "import \"a.prg\";" + inProgram("fromA(alsoFromA);");
  const auto missing = pxd::compile(source, "main.prg", archive.options());
  CHECK_FAILS(missing, "main.prg:1:8: error: cannot import 'a.prg': it is not in the archive");
  CHECK(missing.error().diagnostics.size() == 1);
  CHECK_FAILS(pxd::compile(source, "main.prg"), "no way to read other files");
}

TEST_CASE("the compiler's limits are named when they are passed") {
  Archive archive{{{"a.prg", "import \"b.prg\";"}, {"b.prg", std::string(100, ' ')}}};
  const auto compileWith = [&](std::uint32_t importDepth, std::uint64_t sourceSize, std::uint32_t nesting) {
    pxd::CompileOptions options = archive.options();
    options.importDepth = importDepth;
    options.sourceSize = sourceSize;
    options.nesting = nesting;
    return pxd::compile("import \"a.prg\"; int x = ((1));", "main.prg", options);
  };
  REQUIRE_OK(compileWith(2, 145, 3));
  CHECK_FAILS(compileWith(1, 145, 3), "a.prg:1:8: error: cannot import 'b.prg': the imports go deeper than the "
                                      "importDepth limit of 1");
  CHECK_FAILS(compileWith(2, 144, 3), "the files together pass the sourceSize limit of 144 bytes");
  CHECK_FAILS(compileWith(2, 10, 3), "larger than the sourceSize limit of 10 bytes");
  CHECK_FAILS(compileWith(2, 145, 2), "nesting limit of 2");
}

TEST_CASE("what a module cannot hold is refused with a place") {
  const auto refusal = [](const std::string& source) {
    const pxd::Result<pxd::Compiled> compiled = pxd::compile(source, "main.prg");
    return compiled || compiled.error().diagnostics.empty() ? "" : compiled.error().message;
  };
  CHECK_CONTAINS(refusal(inProgram(repeated(65'536, "int _{0};"))), "more than 65535 variables at once");
  CHECK_CONTAINS(refusal("void f(" + repeated(4096, "int a{0}, ") + "int z) {}"), "more than 4096 parameters");
  CHECK_CONTAINS(
      refusal("int[] a = " + repeated(20, "[" + repeated(250, "1, ") + "length(") + "[1]" + repeated(20, ")]") + ";"),
      "values at once");
  CHECK_CONTAINS(refusal("string a = " + repeated(80, repeated(60, "\"a\" + ") + "(") + "1" + repeated(80, ")") + ";"),
                 "values at once");
  CHECK_CONTAINS(refusal("string " + repeated(2000, "a{0}, ") + "z = \"" + std::string(100'000, 'x') + "\";"),
                 "makes too much code");
}

TEST_CASE("a classic string may hold a line break, with a warning") {
  const std::string source = inProgram("print(\"two\nlines\");");
  CHECK(printedBy(source) == Lines{"two\nlines"});
  CHECK_CONTAINS(pxd::compile(source, "main.prg")->warnings.at(0).message, "this text goes on in the next line");
}

TEST_CASE("only the first 200 errors are kept") {
  const auto compiled = pxd::compile(inProgram(repeated(1000, "f{0}();\n")), "main.prg");
  REQUIRE(!compiled);
  CHECK(compiled.error().diagnostics.size() == 200);
  CHECK_CONTAINS(compiled.error().diagnostics.back().message, "any more are not shown");
}

TEST_CASE("line markers keep messages and faults pointing at the original files") {
  const std::string head = "# 1 \"level.prg\"\n#pragma once\n# 20 \"dir\\\\math.h\" 1\nint f(int n) {\n  return 1 / ";
  const std::string tail = ";\n}\n#line 7 \"level.prg\"\n" + inProgram("#line 30\nf(0);");
  CHECK_FAILS(pxd::compile(head + "m" + tail, "out.i"), "dir\\math.h:21:14: error: there is no variable 'm'");

  const auto compiled = pxd::compile(head + "n" + tail, "out.i");
  REQUIRE_OK(compiled);
  test::Game game;
  game.load(compiled->module);
  game.finish();
  CHECK_CONTAINS(game.effects.at(0), "f (dir\\math.h:21)");
  CHECK_CONTAINS(game.effects.at(0), "p (level.prg:30)");
}

TEST_CASE("the syntax tree keeps ranges and comments, and what follows a mistake") {
  const auto analysis = pxd::syntax::analyze(
      "/// Doubles.\nint twice(int n) {\n  int = ;\n  return (n + n) * 1; /* é */\n}\nfloat after;", "main.prg", {});
  const pxd::syntax::SourceFile& file = analysis->files.front();
  REQUIRE(file.comments.size() == 2);
  CHECK(file.textOf(file.comments[0]) == "/// Doubles.");
  CHECK(file.textOf(file.comments[1]) == "/* é */");
  CHECK(analysis->messages.size() == 1);

  REQUIRE(file.declarations.size() == 2);
  const pxd::syntax::Symbol& twice = file.declarations[0];
  CHECK(analysis->signatureOf(twice) == "int twice(int n)");
  CHECK(file.textOf(twice.members[0].range) == "int n");
  CHECK(file.textOf(file.declarations[1].name.range) == "after");
  REQUIRE(twice.body->children.size() == 2);
  CHECK(twice.body->children[0].damaged);
  const pxd::syntax::Statement& leave = twice.body->children[1];
  CHECK(file.textOf(leave.range) == "return (n + n) * 1;");
  const pxd::syntax::Expression& sum = leave.value->operands[0];
  CHECK(file.textOf(sum.range) == "(n + n)");
  CHECK(sum.operands[1].symbol == twice.members.first);
}

TEST_CASE("an extern needs no binding if it is imported and not used") {
  Archive archive{{{"engine.prg", "extern void used(); extern void unused();"}}};
  const auto compiled =
      pxd::compile("import \"engine.prg\"; extern void own();" + inProgram("used();"), "main.prg", archive.options());
  REQUIRE_OK(compiled);
  Lines names;
  for (const auto& entry : compiled->module.module().externs) names.push_back(entry.name);
  CHECK(names == Lines{"used", "own"});
}

TEST_CASE("the optimiser folds constants, drops dead code and shortens counting") {
  const auto codeOf = [](const std::string& body, bool optimize) {
    pxd::CompileOptions options;
    options.optimize = optimize;
    const auto compiled = pxd::compile("const int SIX = 6;" + inProgram(body), "main.prg", options);
    REQUIRE_OK(compiled);
    return compiled->module.module().code;
  };
  CHECK(codeOf("print(SIX * 7 + \"!\");", true) == codeOf("print(\"42!\");", false));
  CHECK(codeOf("print(-2147483648 / -1);", true) == codeOf("print(\"-2147483648\");", false));
  CHECK(codeOf("if (SIX > 7 || false) print(1); while (false) print(2);", true).empty());
  CHECK(codeOf("int i; i = i + 1;", true).size() < codeOf("int i; i = i + 1;", false).size());
}

TEST_CASE("long flat code compiles and runs") {
  pxd::CompileOptions options;
  options.optimize = GENERATE(false, true);
  const auto printed = [&](const std::string& body) { return printedBy(inProgram("int x = 1;\n" + body), options); };
  CHECK(printed("print(0" + repeated(70'000, " + (x ^ {0})") + ");") == Lines{"-1845002296"}); // Wraps.
  CHECK(printed("x = 9999;" + repeated(10'000, "if (x == {0}) print({0}); else ") + "print(-1);") == Lines{"9999"});
  CHECK(printed("x = 4999; print(" + repeated(5000, "x == {0} ? -{0} : ") + "0);") == Lines{"-4999"});
  CHECK(printed("print(" + repeated(5000, "x == 0 || ") + "x == 1);") == Lines{"true"});
  CHECK(printed("int n; while (n < 3) {" + repeated(20'000, "x += n;") + "n++; } print(x);") == Lines{"60001"});
  CHECK(printed(repeated(5000, "int _{0} = x + {0};") + "print(_0 + _4999);") == Lines{"5001"});
  CHECK(printed("int[] all = [" + repeated(5000, "{0}, ") + "]; print(all[4999] + length(all));") == Lines{"9999"});
  CHECK(printed("print(length(\"\"" + repeated(5000, " + x + \"ab\"") + "));") == Lines{"15000"});
}

TEST_CASE("deep nesting is refused, and the deepest that is allowed needs under 1 MiB of stack") {
  using Shape = std::tuple<const char*, const char*, int>;
  const auto [open, close, allowed] =
      GENERATE(Shape("1 + (", ")", 195), Shape("- ", "", 195), Shape("x = ", "", 195), Shape("1 + abs(", ")", 195),
               Shape("true ? ", " : 0", 195), Shape("l[", "]", 195), Shape("1 | 1 ^ 1 & 1 << 1 + 1 * 1 % (", ")", 55),
               Shape("(", ") % 1 * 1 + 1 << 1 & 1 ^ 1 | 1", 55));
  CAPTURE(open, close);
  const test::TemporaryFolder folder;
  const auto check = [&](const std::string& body) {
    folder.write("deep.prg", inProgram("int x; int[] l = [0]; " + body + " print(x + l[0]);"));
    return test::shell(folder, "ulimit -s " PXD_STACK_KIB " && pxd check deep.prg");
  };
  const auto nested = [&, open = open, close = close](int depth) {
    return "x = " + repeated(depth, open) + "x" + repeated(depth, close) + ";";
  };
  CHECK(check(nested(allowed)).status == 0);
  for (const int depth : {allowed + 10, 20'000}) CHECK_CONTAINS(check(nested(depth)).err, "nesting limit of 200");
}

TEST_CASE("deeply nested statements are refused") {
  for (const char* open : {"{{", "if (true) ", "while (true) ", "for (;;) ", "print($\"{{"}) {
    CAPTURE(open);
    const std::string source = inProgram(repeated(20'000, open) + (open[0] == 'p' ? repeated(20'000, "}}\")") : ";"));
    CHECK_FAILS(pxd::compile(source, "main.prg"), "nesting limit of 200");
  }
}

TEST_CASE("pxd compile writes a binary in either format, with or without the optimiser") {
  const test::TemporaryFolder folder;
  folder.write("my dör.prg", "const int HP = 6 * 7;" + inProgram("setint(TYPE_PLY, \"a\" + HP, 2, 0);"));
  const std::string flags = GENERATE("", "-O0", "--classic", "--classic -O0");
  const test::Outcome outcome = test::shell(folder, "pxd compile 'my dör.prg' -o a.cde " + flags + " && pxd run a.cde");
  CHECK(outcome.err.empty());
  CHECK(outcome.out == "a42\n");
  CHECK((test::readAll(folder.path("a.cde"))[0] == 1) == flags.starts_with("--classic"));
}

TEST_CASE("pxd compile -S shows assembly beside its source, and it assembles") {
  const test::TemporaryFolder folder;
  folder.write("a.prg", inProgram("print(6 * 7);"));
  const std::string optimized = test::shell(folder, "pxd compile -S a.prg").out;
  CHECK_CONTAINS(optimized, "print(6 * 7);");
  CHECK_CONTAINS(optimized, "ldc_string \"42\"");
  CHECK_CONTAINS(test::shell(folder, "pxd compile -S -O0 a.prg").out, "imul");
  CHECK(test::shell(folder, "pxd compile -S a.prg -o a.asm && pxd run a.asm").out == "42\n");
}

TEST_CASE("a compilation that fails leaves the output and the inputs whole") {
  const test::TemporaryFolder folder;
  folder.write("wrong.prg", inProgram("prnt(1);"));
  folder.write("new.prg", "import \"lib.prg\";" + inProgram("print(1);"));
  folder.write("lib.prg", "// kept");
  folder.write("out.cde", "old");

  const test::Outcome wrong = test::shell(folder, "pxd compile wrong.prg -o out.cde");
  CHECK(wrong.status == 1);
  CHECK(wrong.err == "wrong.prg:2:1: error: there is no function 'prnt'; did you mean 'print'?\nprnt(1);\n^~~~\n");
  const test::Outcome tooNew = test::shell(folder, "pxd compile new.prg --classic -o out.cde");
  CHECK(tooNew.status == 1);
  CHECK_CONTAINS(tooNew.err, "print");
  CHECK(test::readAll(folder.path("out.cde")) == "old");

  CHECK(test::shell(folder, "pxd compile wrong.prg -o none.cde").status == 1);
  CHECK(!std::filesystem::exists(folder.path("none.cde")));
  CHECK(test::shell(folder, "pxd compile new.prg -o lib.prg").status == 2);
  CHECK(test::readAll(folder.path("lib.prg")) == "// kept");
  CHECK(test::shell(folder, "pxd compile new.prg").status == 2);
}

TEST_CASE("a warning goes to standard error, and the run goes on") {
  const test::TemporaryFolder folder;
  folder.write("a.prg", inProgram("int unused; print(1);"));
  const test::Outcome outcome = test::shell(folder, "pxd run a.prg");
  CHECK(outcome.status == 0);
  CHECK(outcome.out == "1\n");
  CHECK_CONTAINS(outcome.err, "a.prg:2:5: warning: the variable 'unused' is never used");
}
