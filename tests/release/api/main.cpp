#include "parts.hpp"

int main() {
  return release::runChecks([] {
    release::checkTypesAndValues();
    release::checkModules();
    release::checkCompiler();
    release::checkInstances();
    release::checkHostFunctions();
    release::checkEnumsAreInts();
    release::checkState();
    release::checkWatching();
    release::checkDebugger();
  });
}
