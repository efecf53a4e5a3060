// The compiler, its options and its messages.

#include "parts.hpp"

namespace release {
namespace {

void checkMessages() {
  const pxd::Compiled warned = must(pxd::compile("program p {\n  int unused;\n}", "a.prg"));
  const pxd::Diagnostic& warning = warned.warnings.at(0);
  CHECK(warning.severity == pxd::Severity::warning && warning.file == "a.prg");
  CHECK(warning.line == 2 && warning.column == 7 && warning.length == 6);
  CHECK_CONTAINS(warning.message, "unused");
  CHECK_CONTAINS(warning.excerpt, "int unused;");
  const pxd::Result<pxd::Compiled> failed = pxd::compile("int a = b;", "a.prg");
  CHECK(!failed && failed.error().diagnostics.at(0).severity == pxd::Severity::error);
  CHECK_FAILS(failed, "a.prg:1:9: error");
}

void checkImports() {
  const std::string source = R"(import "../rules.prg"; import "RULES.prg"; int lives() { return LIVES; })";
  CHECK(!pxd::compile(source, "mods/a.prg"));
  std::string asked;
  pxd::CompileOptions options;
  options.readImport = [&](const std::string& path) -> pxd::Result<std::string> {
    asked += path + ";";
    return std::string("const int LIVES = 3;");
  };
  options.identifyImport = [](const std::string& path) { return path == "mods/RULES.prg" ? "rules.prg" : path; };
  Stage stage;
  CHECK_OK(stage.load(must(pxd::compile(source, "mods/a.prg", options)).module));
  CHECK(must(stage.call<int>("lives")) == 3);
  CHECK_TEXT(asked, "rules.prg;");

  writeFile("rules.prg", "const int LIVES = 9;");
  writeFile("outer.prg", "import \"rules.prg\";");
  CHECK(must(pxd::compileFile("outer.prg")).module.module().globals.at(0).name == "LIVES");
  CHECK_OK(pxd::compile("import \"outer.prg\";", "a.prg", pxd::withDiskImports()));
  pxd::CompileOptions shallow;
  shallow.importDepth = 1;
  CHECK_FAILS(pxd::compile("import \"outer.prg\";", "a.prg", pxd::withDiskImports(shallow)), "import");
}

void checkOptions() {
  const std::string source = "int f() { if (((1 > 2))) return 2 + 3; return 4; }";
  const pxd::CompileOptions plain{{}, {}, false, pxd::Format::classic, 200, 64, 1000};
  const pxd::VerifiedModule slow = must(pxd::compile(source, "a.prg", plain)).module;
  CHECK(!plain.optimize && slow.module().code.size() >= compiled(source).module().code.size());
  Stage stage;
  CHECK(stage.load(slow) && must(stage.call<int>("f")) == 4);
  CHECK(plain.target == pxd::Format::classic && pxd::writeModule(slow, pxd::Format::classic));
  pxd::CompileOptions flat;
  flat.nesting = 2;
  CHECK_FAILS(pxd::compile(source, "a.prg", flat), "nest");
  pxd::CompileOptions small;
  small.sourceSize = 10;
  CHECK_FAILS(pxd::compile(source, "a.prg", small), "10 bytes");
}

} // namespace

void checkCompiler() {
  checkMessages();
  checkImports();
  checkOptions();
}

} // namespace release
