// What the debugger, the studio and the command line share.

#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/game.hpp"

#include <pxd/detail/locations.hpp>

namespace observe = pxd::observe;

TEST_CASE("a location is a line of the source, or else the binary") {
  pxd::Module module = test::compiledSource("program p {\n  print(1);\n}", "door.prg").module();
  CHECK(observe::locationOf(module, 0).file == "door.prg");
  CHECK(observe::locationOf(module, 0).line == 2);
  module.lines.clear();
  module.origin = "door.cde";
  CHECK(observe::locationOf(module, 0).file == "door.cde");
  CHECK(observe::locationOf(module, 0).line == 0);
}

TEST_CASE("a call stack says where levels are left out") {
  const pxd::Fault fault{{}, "p", "too deep", {{"f", 0, "a.prg", 2}, {"p", 9, "a.cde", 0}}, 7};
  CHECK(observe::describeCallStack(fault) ==
        test::Lines{"in f (a.prg:2)", "... 7 more calls", "called from p (a.cde, code offset 9)"});
}
