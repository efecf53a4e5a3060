#pragma once

// A C++17 program that uses the whole API of release 0.1.0. It must keep compiling and passing as it is.

#include "../check.hpp"

#include <pxd/compiler.hpp>
#include <pxd/script_manager.hpp>

#include <fstream>
#include <utility>

namespace release {

void checkTypesAndValues();
void checkModules();
void checkCompiler();
void checkInstances();
void checkHostFunctions();
void checkEnumsAreInts();
void checkState();
void checkWatching();
void checkDebugger();

inline pxd::VerifiedModule compiled(std::string_view source) { return must(pxd::compile(source, "game.prg")).module; }

/// Files go into the present folder, for which CTest gives a scratch one.
inline void writeFile(const std::string& path, const std::string& bytes) {
  std::ofstream(path, std::ios::binary) << bytes;
}

inline std::string readText(const std::string& path) {
  std::string bytes;
  std::ifstream stream(path, std::ios::binary);
  std::getline(stream, bytes, '\0');
  return bytes;
}

/// A quiet manager that keeps what its scripts print.
class Stage : public pxd::ScriptManager {
public:
  explicit Stage(const pxd::Limits& limits = {}, pxd::Allocator* allocator = nullptr)
      : ScriptManager(limits, allocator) {
    setLogLevel(pxd::LogLevel::off);
    onPrint([this](std::string_view text) { printed_.append(text).append(";"); });
  }

  /// Runs frames of 10 ms, and gives what was printed since the last call.
  std::string play(int frames = 1) {
    for (int i = 0; i < frames; ++i) handleScripts(std::chrono::milliseconds(10));
    return std::exchange(printed_, {});
  }

private:
  std::string printed_;
};

} // namespace release
