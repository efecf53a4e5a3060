#include "runners/script_runner.hpp"

#include "engine/engine.hpp"
#include "runners/script_comments.hpp"
#include "support/native.hpp"

#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace test {
namespace {

using Happenings = std::vector<Happening>;

constexpr std::uint64_t mostScriptFrames = 100'000;

struct BuiltScript {
  std::optional<pxd::VerifiedModule> module;
  Happenings messages;
};

bool isSameFile(const std::string& a, const std::string& b) {
  return std::filesystem::path(a).lexically_normal() == std::filesystem::path(b).lexically_normal();
}

Happenings messagesOf(const std::vector<pxd::Diagnostic>& diagnostics, const std::string& path) {
  Happenings messages;
  for (const pxd::Diagnostic& diagnostic : diagnostics) {
    const bool own = isSameFile(diagnostic.file, path);
    messages.push_back({diagnostic.severity == pxd::Severity::error ? "error" : "warning",
                        own ? diagnostic.message : toString(diagnostic), own ? diagnostic.line : 0});
  }
  return messages;
}

BuiltScript failedBuild(const pxd::Error& error, const std::string& path) {
  return {{}, error.diagnostics.empty() ? Happenings{{"error", error.message}} : messagesOf(error.diagnostics, path)};
}

BuiltScript buildScript(const std::string& path, bool optimize) {
  if (path.ends_with(".prg")) {
    pxd::CompileOptions options;
    options.optimize = optimize;
    const pxd::Result<pxd::Compiled> compiled = pxd::compileFile(path, options);
    if (!compiled) return failedBuild(compiled.error(), path);
    return {compiled->module, messagesOf(compiled->warnings, path)};
  }
  const pxd::Result<pxd::VerifiedModule> module = pxd::assembleFile(path);
  return module ? BuiltScript{*module, {}} : failedBuild(module.error(), path);
}

/// One run of a script in the demo engine.
class Performance {
public:
  Performance(const std::string& path, const ScriptComments& comments, pxd::Tier tier) : comments_(comments) {
    scripts_.setTier(tier);
    wantsNativeCode_ = tier == pxd::Tier::native;
    if (comments.budget) scripts_.setOpcodeBudget(*comments.budget);
    engine_.onEffect([this](const demo::Effect& effect) { noteEffect(effect); });
    engine_.onFault([this, path](const pxd::Fault& fault) {
      const auto own = std::find_if(fault.callStack.begin(), fault.callStack.end(),
                                    [&](const pxd::StackFrame& frame) { return isSameFile(frame.file, path); });
      seen_.push_back({"fault", fault.message, own == fault.callStack.end() ? 0 : own->line, scripts_.frame()});
    });
    scripts_.onLog([this](const pxd::LogRecord& record) {
      if (record.event != "fault") seen_.push_back({"log", record.message, 0, record.frame});
    });
  }

  Happenings play(const pxd::VerifiedModule& module) {
    const auto loaded = scripts_.load(module);
    if (!loaded) seen_.push_back({"error", loaded.error().message});
    if (loaded && wantsNativeCode_ && !module.module().routines.empty() && !scripts_.isNative(*loaded))
      seen_.push_back({"error", "it is interpreted"});
    while (canGoOn() && scripts_.frame() < comments_.frames.value_or(mostScriptFrames)) {
      fire();
      engine_.runFrame(std::chrono::milliseconds(scripts_.frame() == 0 ? 0 : 16));
    }
    if (canGoOn() && !comments_.frames)
      seen_.push_back({"log", "the script does not end; if that is meant, add 'set frames: N'"});
    return seen_;
  }

private:
  bool canGoOn() const {
    return engine_.nextActivity() || std::any_of(comments_.firings.begin(), comments_.firings.end(),
                                                 [&](const Firing& due) { return due.frame >= scripts_.frame(); });
  }

  void fire() {
    for (const Firing& firing : comments_.firings) {
      if (firing.frame != scripts_.frame()) continue;
      if (firing.trigger == pxd::Trigger::event) {
        scripts_.emit(firing.subject, pxd::Arguments(firing.arguments));
      } else {
        scripts_.trigger(firing.trigger, firing.subject);
      }
    }
  }

  void noteEffect(const demo::Effect& effect) {
    if (effect.line) {
      for (const std::string& line : splitLines(*effect.line))
        seen_.push_back({"print", std::string(withoutTrailingSpace(line)), 0, effect.frame});
    } else if (effect.event != "end" && effect.event != "fault") {
      std::string text;
      for (const auto& [name, value] : effect.details) text += (text.empty() ? "" : " ") + toString(value);
      seen_.push_back({std::string(effect.event), text, 0, effect.frame});
    }
  }

  const ScriptComments& comments_;
  bool wantsNativeCode_;
  Happenings seen_;
  demo::Engine engine_;
  pxd::ScriptManager& scripts_ = engine_.scripts();
};

/// A message is found by its line and a part of its text. Everything else comes in order, with its whole text.
bool isMessage(const Happening& happening) {
  return happening.kind == "error" || happening.kind == "warning" || happening.kind == "fault" ||
         happening.kind == "log";
}

bool fulfils(const Happening& seen, const Happening& expected) {
  if (seen.kind != expected.kind || (expected.frame && expected.frame != seen.frame)) return false;
  if (!isMessage(seen)) return seen.text == expected.text;
  return (seen.line == 0 || seen.line == expected.line) && seen.text.find(expected.text) != std::string::npos;
}

std::string showHappening(const Happening& happening) {
  return fmt::format("{} '{}'{}", happening.kind, happening.text,
                     happening.frame ? fmt::format(" in frame {}", *happening.frame) : "");
}

std::string compareHappenings(const std::string& path, const Happenings& expected, Happenings seen) {
  std::string report;
  const auto complain = [&](std::uint32_t line, const std::string& complaint) {
    report += fmt::format("{}:{}: {}\n", path, std::max(line, 1U), complaint);
  };
  for (const Happening& wanted : expected) {
    const auto found = std::find_if(seen.begin(), seen.end(), [&](const Happening& candidate) {
      return isMessage(wanted) ? fulfils(candidate, wanted) : !isMessage(candidate);
    });
    if (found == seen.end()) {
      complain(wanted.line, "missing " + showHappening(wanted));
      continue;
    }
    if (!fulfils(*found, wanted))
      complain(wanted.line, fmt::format("expected {}, but got {}", showHappening(wanted), showHappening(*found)));
    seen.erase(found);
  }
  seen.resize(std::min<std::size_t>(seen.size(), 20));
  for (const Happening& extra : seen) complain(extra.line, "unexpected " + showHappening(extra));
  return report;
}

std::string checkBuild(const std::string& path, const ScriptComments& comments, const BuiltScript& built,
                       pxd::Tier quickTier = pxd::Tier::fast) {
  if (!built.module) return compareHappenings(path, comments.expected, built.messages);
  std::vector<Happenings> runs;
  for (const pxd::Tier tier : {pxd::Tier::reference, quickTier}) {
    Happenings& seen = runs.emplace_back(Performance(path, comments, tier).play(*built.module));
    seen.insert(seen.end(), built.messages.begin(), built.messages.end());
    if (const std::string report = compareHappenings(path, comments.expected, seen); !report.empty())
      return report + (tier == quickTier ? "(not on the reference interpreter)\n" : "");
  }
  if (runs[0] != runs[1]) return path + ":1: the tiers differ in a frame number or a message\n";
  if (bytesOf(assembled(pxd::disassemble(*built.module))) != bytesOf(*built.module))
    return path + ":1: the disassembly does not assemble to the same bytes\n";
  return {};
}

} // namespace

std::string checkScript(const std::string& path) {
  const ScriptComments comments = readScriptComments(path);
  if (comments.expected.empty()) return path + ":1: the script expects nothing\n";
  std::string report = checkBuild(path, comments, buildScript(path, false));
  if (!report.empty() || !path.ends_with(".prg")) return report;
  report = checkBuild(path, comments, buildScript(path, true));
  return report.empty() ? report : report + "(with the optimiser only)\n";
}

std::string checkScriptsAsNativeCode(const std::vector<std::string>& paths) {
  std::vector<BuiltScript> builds;
  std::vector<pxd::VerifiedModule> modules;
  for (const std::string& path : paths) {
    if (builds.emplace_back(buildScript(path, true)).module) modules.push_back(*builds.back().module);
  }
  buildNative(modules);
  std::string report;
  for (std::size_t i = 0; i < paths.size(); ++i)
    report += checkBuild(paths[i], readScriptComments(paths[i]), builds[i], pxd::Tier::native);
  return report;
}

} // namespace test
