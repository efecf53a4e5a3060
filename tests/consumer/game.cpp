#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>
#include <pxd/script_manager.hpp>

#include <cstdio>

static_assert(__cplusplus == 201703L, "pxd must not raise its user's language standard");

int main() {
  pxd::ScriptManager scripts;
  scripts.bind("show", [](const std::string& text, const std::vector<int>& numbers) {
    std::printf("%s %zu\n", text.c_str(), numbers.size());
  });
  if (auto loaded = scripts.load("scripts/hello.cde"); !loaded) return std::puts(loaded.error().message.c_str()), 1;
#ifdef IS_NATIVE
  if (!scripts.isNative("hello")) return std::puts("it is interpreted"), 1;
#endif
  if (!scripts.load(pxd::compile("int six = 6;", "a.prg")->module) || !scripts.load(*pxd::assemble("", "b.asm")))
    return 1;
  while (scripts.hasRunningPrograms()) scripts.handleScripts(std::chrono::milliseconds(16));
  return scripts.restore(*scripts.save()) && *scripts.global<int>("six") == 6 ? 0 : 1;
}
