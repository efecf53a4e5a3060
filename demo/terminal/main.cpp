#include "terminal/scenes.hpp"

#include <cstdio>
#include <cstdlib>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

int main(int argc, char** argv) {
  if (argc != 2) {
    static_cast<void>(std::fputs("usage: pxd-demo SCRIPTS_FOLDER\n", stderr));
    return 2;
  }
  const char* terminal = std::getenv("TERM"); // NOLINT(concurrency-mt-unsafe): there is one thread
  const bool animated = isatty(1) != 0 && terminal != nullptr && std::string_view(terminal) != "dumb";
  for (const auto makeScene : {demo::makeDungeon}) {
    demo::Engine engine;
    if (!demo::Stage(animated).play(engine, *makeScene(engine), argv[1])) return 1;
  }
  return 0;
}
