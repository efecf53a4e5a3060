#include <pxd/debugger.hpp>

#include <cstdio>

int main() {
  pxd::ScriptManager scripts;
  pxd::Debugger debugger(scripts);
  const auto listening = debugger.listen();
  std::puts(listening ? "listening" : listening.error().message.c_str());
}
