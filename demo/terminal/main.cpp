#include "terminal/scenes.hpp"

#include <cstdio>
#include <cstdlib>

#ifdef _WIN32
#include <io.h>
#else
#include <sys/ioctl.h>
#include <unistd.h>
#endif

namespace {

/// Whether standard output is a terminal that the whole picture fits on.
bool canAnimate() {
  const char* terminal = std::getenv("TERM"); // NOLINT(concurrency-mt-unsafe): there is one thread
  if (isatty(1) == 0 || terminal == nullptr || std::string_view(terminal) == "dumb") return false;
#ifndef _WIN32
  winsize size{};
  if (ioctl(1, TIOCGWINSZ, &size) == 0 && size.ws_row != 0) return size.ws_row > demo::Stage::height;
#endif
  return true;
}

} // namespace

int main(int argc, char** argv) {
  const std::string argument = argc == 2 ? argv[1] : "";
  if (argument == "--declarations") {
    const std::string text = demo::Engine().scripts().declarations();
    return std::fputs(text.c_str(), stdout) >= 0 && std::fflush(stdout) == 0 ? 0 : 1;
  }
  if (argument.empty() || argument.starts_with('-')) {
    const bool asked = argument == "--help" || argument == "-h";
    static_cast<void>(std::fputs("usage: pxd-demo SCRIPTS_FOLDER    play the dungeon and the duel\n"
                                 "       pxd-demo --declarations    print what the engine offers to scripts\n",
                                 asked ? stdout : stderr));
    return asked ? 0 : 2;
  }
  for (const auto makeScene : {demo::makeDungeon, demo::makeDuel}) {
    demo::Engine engine;
    if (!demo::Stage(canAnimate()).play(engine, *makeScene(engine), argument)) return 1;
  }
  return 0;
}
