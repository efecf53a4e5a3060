#include "../check.hpp"
#include "checks.hpp"

int main(int count, char** arguments) {
  return release::runChecks([&] {
    const std::string_view part = count == 3 ? arguments[1] : "";
    if (part != "replays" && part != "coverage")
      throw std::runtime_error("usage: pxd-release-stored-test replays|coverage FOLDER");
    (part == "replays" ? release::checkReplays : release::checkCoverage)(release::Folder(arguments[2]));
  });
}
