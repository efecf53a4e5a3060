#pragma once

// An editor asks for a breakpoint by file and line, often before any code of that file is loaded. So each is kept as it
// was asked for, and its *sites*, the opcodes at which that line begins, are looked up again whenever a module comes or
// goes. When a script reaches one, the breakpoint's condition and hit count decide whether it acts. It then stops the
// game or, if it has a message, only logs that.

#include "connection.hpp"
#include "watch.hpp"

#include <pxd/detail/code_map.hpp>

namespace pxd::debug {

using observe::CodeMap;

class Breakpoints {
public:
  /// How often each breakpoint was reached with its condition true, by its id.
  using Hits = std::map<int, std::uint64_t>;

  Breakpoints(ScriptManager& scripts, Sources& sources, Connection& connection, const Client& client)
      : scripts_(scripts), sources_(sources), connection_(connection), client_(client) {}

  /// Answers `setBreakpoints`.
  Json set(const Json& arguments);
  /// If modules have come or gone: finds their sites again, and tells the client of those that have moved.
  void refresh();

  const CodeMap& mapOf(const VerifiedModule& module) {
    if (last_ == nullptr || &last_->map.module() != &module.module()) last_ = &codeOf(module);
    return last_->map;
  }
  /// At an opcode that is marked as a breakpoint: counts, logs, and gives the ids of those that want to stop.
  std::vector<int> reach(const OpcodeEvent& event);

  Hits hits;

private:
  /// A hit count as the user types it, such as `>= 3` or `% 10`.
  struct HitRule {
    std::string relation;
    std::uint64_t count = 0;

    static std::optional<HitRule> parse(const std::string& text);
    bool passes(std::uint64_t hit) const;
  };
  struct Breakpoint {
    int id = 0;
    std::uint32_t wantedLine = 0;
    std::string condition;
    std::string hitCondition;
    std::string logMessage;
    std::optional<HitRule> rule = {}; ///< Empty if `hitCondition` is wrong.
    std::uint32_t line = 0;           ///< 0 while it lies in no code.
  };
  /// What is known of one version of a module.
  struct ModuleCode {
    CodeMap map;
    std::multimap<std::uint32_t, const Breakpoint*> breakpoints = {}; ///< By offset.
    std::map<std::tuple<std::uint32_t, Watch::Purpose, std::string>, Result<Watch>> watches = {};
  };

  ModuleCode& codeOf(const VerifiedModule& module);
  void markSites(ModuleCode& code);
  void markAllSites();
  Json describe(const Breakpoint& breakpoint) const;
  Result<Shown> evaluate(ModuleCode& code, const OpcodeEvent& event, const std::string& text, Watch::Purpose purpose);
  std::string fillIn(ModuleCode& code, const OpcodeEvent& event, const std::string& message);

  ScriptManager& scripts_;
  Sources& sources_;
  Connection& connection_;
  const Client& client_;
  std::map<std::string, std::vector<Breakpoint>> byPath_;
  std::map<const Module*, ModuleCode> code_;
  ModuleCode* last_ = nullptr;
  int lastId_ = 0;
};

} // namespace pxd::debug
