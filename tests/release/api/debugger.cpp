// The debugger, as a game holds it. No editor attaches here; ide/tests has those that do.

#include "parts.hpp"

#include <pxd/debugger.hpp>

namespace release {

void checkDebugger() {
  Stage stage;
  CHECK_OK(stage.load(compiled("program p trigger_on_init { print(1); }")));
  pxd::Debugger debugger(stage);
  int callbacks = 0;
  debugger.allowStepBack([&]() -> std::function<void()> {
    ++callbacks;
    return [] {};
  });
  debugger.whileStopped([&] { ++callbacks; });

  const pxd::DebugEndpoint endpoint = must(debugger.listen());
  CHECK(endpoint.port != 0 && endpoint.token.size() == 32);
  CHECK_FAILS(debugger.listen(), "already");
  CHECK(!debugger.waitForClient(std::chrono::milliseconds(1)) && !debugger.isAttached());
  CHECK_TEXT(stage.play(), "1;");
  debugger.update();
  CHECK(callbacks == 0 && debugger.stoppedTime() == std::chrono::microseconds(0));
  debugger.close();
  CHECK_TEXT(must(debugger.listen({0, "chosen"})).token, "chosen");
}

} // namespace release
