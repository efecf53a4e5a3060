// Makes each file under tests/scripts a test, named by its path from there.

#include "runners/script_runner.hpp"
#include "support/catch.hpp"
#include "support/game.hpp"

#include <pxd/assembler.hpp>

#include <set>

namespace {

constexpr const char* scriptFolder = PXD_SOURCE_DIR "/tests/scripts/";

std::set<std::string> findScripts() {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(scriptFolder)) {
    const std::string name = entry.path().lexically_relative(scriptFolder).generic_string();
    const bool imported = ("/" + name).find("/lib/") != std::string::npos;
    if (!imported && (name.ends_with(".asm") || name.ends_with(".prg"))) names.insert(name);
  }
  return names;
}

void testScript() {
  const std::string report = test::checkScript(scriptFolder + Catch::getResultCapture().getCurrentTestName());
  INFO(report);
  CHECK(report.empty());
}

// The tag hides them from CTest's list, which is made at link time and would miss a new file.
[[maybe_unused]] const bool scriptsRegistered = [] {
  for (const std::string& name : findScripts()) {
    REGISTER_TEST_CASE(testScript, name, "[.][scripts]");
  }
  return true;
}();

} // namespace

TEST_CASE("every script test passes as native code") {
  std::vector<std::string> paths;
  for (const std::string& name : findScripts()) paths.push_back(scriptFolder + name);
  const std::string report = test::checkScriptsAsNativeCode(paths);
  INFO(report);
  CHECK(report.empty());
}

TEST_CASE("every opcode stands in an assembly script") {
  std::set<std::string_view> used;
  for (const std::string& name : findScripts()) {
    if (!name.starts_with("assembly/opcodes/")) continue;
    const auto module = pxd::assembleFile(scriptFolder + name);
    REQUIRE_OK(module);
    const std::vector<std::uint8_t>& code = module->module().code;
    for (std::size_t at = 0; at < code.size(); at += pxd::encodedSize(pxd::decode(&code[at])))
      used.insert(pxd::opcodeTable[code[at]].name);
  }
  for (const pxd::OpcodeInfo& row : pxd::opcodeTable) {
    CAPTURE(row.name);
    CHECK(used.contains(row.name));
  }
}

TEST_CASE("the script runner reports whatever differs from the comments") {
  const test::TemporaryFolder folder;
  const auto report = [&](const std::string& body) {
    return test::checkScript(folder.write("t.asm", ".program p .trigger_on_init\n" + body + "\n.end_program"));
  };
  const std::string hello = "ldc_string \"hello\" print ";
  CHECK(report(hello + hello + "; expect: hello // expect in frame 0: hello").empty());
  CHECK_CONTAINS(report(hello), "t.asm:1: the script expects nothing");
  CHECK_CONTAINS(report(hello + "; expect: hell"), "t.asm:2: expected print 'hell', but got print 'hello'");
  CHECK_CONTAINS(report(hello + "; expect in frame 1: hello"), "but got print 'hello' in frame 0");
  CHECK_CONTAINS(report(hello + hello + "; expect: hello"), "unexpected print 'hello'");
  CHECK_CONTAINS(report("nop ; expect: hello"), "t.asm:2: missing print 'hello'");
  CHECK_CONTAINS(report("iconst_1 iconst_0 idiv\n; expect fault: zero"), "t.asm:2: unexpected fault");
  CHECK_CONTAINS(report("iadd ; expect warning: iadd"), "t.asm:2: unexpected error");
  CHECK_CONTAINS(report("iadd ; expect error: isub"), "t.asm:2: missing error");
  CHECK_CONTAINS(report(hello + "ldc_string \"\" iconst_0 dup setint_cam ; expect: hello"), "unexpected setint");
  CHECK_CONTAINS(report(hello + "again: goto again ; expect: hello ; set budget: 1"), "does not end");
  CHECK_CONTAINS(test::checkScript(folder.write("t.prg", "program p trigger_on_init {\nprint(1); // expect: 2\n}")),
                 "t.prg:2: expected print '2', but got print '1'");
  CHECK_THROWS(report(hello + "; expect: hello ; fire in frame 1: clik door"));
}
