#pragma once

#include "runner.hpp"

#include <pxd/script_manager.hpp>

namespace bench {

/// Gives back a result or a handle of pxd's, and throws its error if it has one.
template <class Outcome> Outcome must(Outcome outcome) {
  if (!outcome) throw std::runtime_error(outcome.error().message);
  return outcome;
}

inline void bindHost(pxd::ScriptManager& scripts) {
  must(scripts.bind("sense", [](int id) { return hostSense(id); }));
  must(scripts.bind("put", [](int id, int value) { hostPut(id, value); }));
  must(scripts.bind("say", [](std::string_view line) { hostSay(line.data(), line.size()); }));
  must(scripts.bind("place", [](int id, double x, double y) { hostPlace(id, x, y); }));
}

inline void runFrame(pxd::ScriptManager& scripts) { scripts.handleScripts(std::chrono::milliseconds(frameMs)); }

inline pxd::Tier tierOf(const Request& request) {
  const std::string mode = request.text("mode");
  return mode == "native" ? pxd::Tier::native : mode == "reference" ? pxd::Tier::reference : pxd::Tier::fast;
}

inline void checkTier(const pxd::ScriptManager& scripts, const Request& request, std::string_view module) {
  if (tierOf(request) == pxd::Tier::native && !scripts.isNative(module))
    throw std::runtime_error("the script is not the one that was compiled into this runner; build it again");
}

inline pxd::Entity ownerOf(int id) { return {static_cast<std::uint64_t>(id) + 1}; }

/// A manager with the default limits. It has the fast interpreter, unless `mode` is `reference` or `native`.
class Managed : public Runtime {
public:
  Managed(const Workload& workload, const Request& request) {
    if (!workload.budgeted) scripts_.setOpcodeBudget(pxd::unlimited);
    scripts_.setTier(tierOf(request));
  }

  void emit(std::string_view event) override { scripts_.emit(event); }
  void alarm(int id) override { scripts_.send(ownerOf(id), "alarm"); }
  void frame() override { runFrame(scripts_); }
  bool running() const override { return scripts_.hasRunningPrograms(); }
  pxd::ScriptManager& scripts() { return scripts_; }

private:
  pxd::ScriptManager scripts_;
};

} // namespace bench
