#include "stored_job.hpp"

#include "managed.hpp"

#include <pxd/compiler.hpp>

#include <fmt/core.h>

#include <array>
#include <filesystem>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bench {
namespace {

pxd::VerifiedModule compile(const std::string& source) { return must(pxd::compile(source, "stored.prg"))->module; }

/// `pattern` once for each number below `count`.
std::string repeated(int count, std::string_view pattern) {
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(pattern), i);
  return text;
}

/// Reloads one source with another. The checksum is the number of instances that moved.
void timeReload(const Request& request, const std::string& before, const std::string& after) {
  pxd::ScriptManager scripts;
  scripts.setOpcodeBudget(pxd::unlimited);
  must(scripts.load(compile(before), "game"));
  runFrame(scripts);
  const pxd::VerifiedModule edited = compile(after);
  const Stopwatch watch(request);
  const pxd::ReloadReport report = *must(scripts.reload(edited, "game"));
  printFigure("ms", watch.milliseconds());
  std::size_t moved = 0;
  for (const pxd::ReloadedPlace& place : report.moved) moved += place.instances.size();
  printChecksum(moved);
}

void timeRestore(const Request& request, int modules) {
  const auto version = [](int step) {
    return compile(fmt::format("int n; program work {{ for (;;) {{ n += {}; sleep(0); }} }}"
                               "program begin trigger_on_init {{ for (int i = 0; i < 10; i++) spawn work(); }}",
                               step));
  };
  pxd::ScriptManager before;
  pxd::ScriptManager after;
  for (int i = 0; i < modules; ++i) {
    must(before.load(version(1), fmt::format("mod{}", i)));
    must(after.load(version(2), fmt::format("mod{}", i)));
  }
  for (int frame = 0; frame < 3; ++frame) runFrame(before);
  const std::string save = *must(before.save());
  const Stopwatch watch(request);
  const std::size_t reloads = must(after.restore(save))->reloads.size();
  printFigure("ms", watch.milliseconds());
  printChecksum(reloads);
}

/// Runs the `pxd` that lies beside this executable on a save of the source. The checksum is the number of instances.
void timeInspect(const Request& request, const std::string& source) {
  pxd::ScriptManager scripts;
  scripts.setOpcodeBudget(pxd::unlimited);
  must(scripts.load(compile(source), "game"));
  for (int frame = 0; frame < 2; ++frame) runFrame(scripts);
  std::string file = std::filesystem::temp_directory_path() / fmt::format("pxd-bench-{}.save", getpid());
  must(scripts.saveToFile(file));

  std::string command = std::filesystem::read_symlink("/proc/self/exe").replace_filename("pxd");
  std::string word = "inspect";
  const std::array<char*, 4> argv{command.data(), word.data(), file.data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  const Stopwatch watch(request);
  pid_t child = 0;
  int status = posix_spawn(&child, argv[0], &actions, nullptr, argv.data(), environ);
  if (status == 0) waitpid(child, &status, 0);
  const double milliseconds = watch.milliseconds();
  posix_spawn_file_actions_destroy(&actions);
  std::filesystem::remove(file);
  if (status != 0) throw std::runtime_error("pxd inspect has failed");
  printFigure("ms", milliseconds);
  printChecksum(scripts.instanceCount());
}

} // namespace

void measureStoredState(const Request& request) {
  const int size = request.number("size", 1000);
  const std::string name = request.text("case");
  if (name == "globals") {
    const std::string source =
        repeated(size, "int g{0} = {0};\n") + "program p trigger_on_init { sleep(1000); print(g0); }";
    timeReload(request, source, "int added;" + source);
  } else if (name == "locals") {
    const std::string start = "program p trigger_on_init {" + repeated(size, "int v{0} = {0};\n") + "sleep(1000);";
    timeReload(request, start + "print(0); }", start + "print(v0); }");
  } else if (name == "programs") {
    timeReload(request, repeated(size, "program p{0} trigger_on_init {{ sleep(1000); print({0}); }}\n"),
               repeated(size, "program p{0} trigger_on_init {{ sleep(1000); print({0} + 1); }}\n"));
  } else if (name == "modules") {
    timeRestore(request, size);
  } else if (name == "instances") {
    timeInspect(request, fmt::format("program idle(int n) {{ sleep(1000); print(n); }} program p trigger_on_init {{"
                                     "for (int i = 0; i < {}; i++) spawn idle(i); }}",
                                     size));
  } else if (name == "stack") {
    timeInspect(request, fmt::format("void down(int n) {{ if (n > 0) down(n - 1); else sleep(1000); }}"
                                     "program p trigger_on_init {{ down({}); print(0); }}",
                                     size));
  } else {
    throw std::invalid_argument("there is no case '" + name + "'");
  }
}

} // namespace bench
