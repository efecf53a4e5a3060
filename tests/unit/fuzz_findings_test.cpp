#include "../../fuzz/targets.hpp"
#include "support/catch.hpp"
#include "support/game.hpp"

TEST_CASE("the fuzzers' seeds and findings break no promise") {
  for (const fuzz::Target& target : fuzz::targets) {
    CAPTURE(target.name);
    for (unsigned number = 0; number < 4; ++number) CHECK_NOTHROW(target.run(target.makeSeed(number)));
    for (const auto& file : std::filesystem::directory_iterator(PXD_SOURCE_DIR "/fuzz/findings")) {
      const std::string name = file.path().filename().string();
      CAPTURE(name);
      if (name.starts_with(target.name)) CHECK_NOTHROW(target.run(test::readAll(file.path())));
    }
  }
}
