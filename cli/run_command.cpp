#include "events.hpp"
#include "loaded_scripts.hpp"
#include "misspelt_subjects.hpp"
#include "script_files.hpp"
#include "suggested_action.hpp"

#include <pxd/detail/debug_adapter.hpp>
#include <pxd/detail/files.hpp>
#include <pxd/detail/firing.hpp>
#include <pxd/profiler.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstdlib>
#include <thread>

namespace cli {
namespace {

using Clock = std::chrono::steady_clock;
using std::chrono::microseconds;

/// The longest that the process rests without looking up.
constexpr microseconds longestRest = std::chrono::milliseconds(100);
constexpr microseconds debuggerRest = std::chrono::milliseconds(10);
/// While events are waiting for their frames, frames go on even if every script sleeps.
constexpr microseconds idleFrame = std::chrono::milliseconds(16);

volatile std::sig_atomic_t interrupted = 0; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// The first signal ends the run after this frame, with its files whole. A second ends it at once.
extern "C" void interrupt(int signal) {
  interrupted = 1;
  static_cast<void>(std::signal(signal, SIG_DFL));
}

/// How often `--watch` looks at the files.
constexpr microseconds watchInterval = std::chrono::milliseconds(50);

/// Whether two writers would overwrite each other. The file need not exist yet; a device or a pipe can be shared.
bool clash(const std::string& first, const std::string& second) {
  namespace fs = std::filesystem;
  if (first.empty() || second.empty() || first == "-" || second == "-") return false;
  std::error_code failure;
  const auto resolve = [&](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(pxd::detail::toPath(path), failure), failure);
  };
  const fs::path path = resolve(first);
  if (!fs::exists(path, failure)) return !path.empty() && path == resolve(second);
  return fs::is_regular_file(path, failure) && fs::equivalent(path, resolve(second), failure);
}

pxd::Result<> checkOutputs(const RunOptions& options, std::vector<std::string> inputs) {
  inputs.push_back(options.events);
  // Only the save may take the place of the save that the run goes on from.
  const std::vector<std::string> outputs{options.save, options.trace, options.logFile, options.profileTrace};
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    if (pxd::Result<> safe = checkNotAnInput(*output, inputs); !safe) return safe;
    if (std::any_of(outputs.begin(), output, [&](const std::string& other) { return clash(*output, other); }))
      return pxd::detail::fileError(*output, "two options would write to this file; give each a file of its own");
    inputs.push_back(options.restore);
  }
  return {};
}

class Run {
public:
  Run(const RunOptions& options, pxd::debug::Adapter* adapter)
      : options_(options), adapter_(adapter), scripts_(engine_.scripts()), files_(options, engine_, output_) {}

  Status play() {
    if (const pxd::Result<> read = readInputs(); !read) return refuse(read.error());
    if (const pxd::Result<> safe = checkOutputs(options_, files_.files()); !safe) {
      report(safe.error());
      return wrongCall;
    }
    if (const pxd::Result<> connected = connect(); !connected) return refuse(connected.error());
    if (const pxd::Result<> loaded = files_.load(); !loaded) return refuse(loaded.error());
    for (const std::string& warning : findMisspeltSubjects(events_, options_.events, scripts_))
      adapter_ != nullptr ? adapter_->printNote(warning) : fmt::print(stderr, "{}\n", warning);
    if (const pxd::Result<> started = startDebugger(); !started) return refuse(started.error());
    if (options_.profile || !options_.profileTrace.empty())
      profiler_.emplace(scripts_,
                        pxd::ProfilerOptions{options_.profileLines,
                                             options_.profileTrace.empty() ? 0 : pxd::ProfilerOptions().traceSlices});
    runFrames();
    if (adapter_ != nullptr) adapter_->finish(faulted_ ? scriptError : success);
    const pxd::Result<> saved = options_.save.empty() ? pxd::Result<>() : engine_.saveToFile(options_.save);
    if (!saved) report(saved.error());
    const pxd::Result<> profiled = showProfile();
    if (!profiled) report(profiled.error());
    if (const pxd::Result<> flushed = output_.flush(); !flushed) return report(flushed.error());
    return faulted_ || !saved || !profiled ? scriptError : success;
  }

private:
  Status refuse(const pxd::Error& error) {
    if (adapter_ == nullptr) return report(error);
    adapter_->refuse(error);
    return scriptError;
  }

  pxd::Result<> showProfile() const {
    if (!profiler_) return {};
    const pxd::Profile profile = profiler_->profile();
    fmt::print(options_.trace == "-" ? stderr : stdout, "{}\n", toString(profile));
    if (options_.profileTrace.empty()) return {};
    if (profile.omittedSlices > 0)
      fmt::print(stderr, "pxd: warning: the trace is full, and lacks the last {} slices\n", profile.omittedSlices);
    return profiler_->writeTrace(options_.profileTrace);
  }

  pxd::Result<> startDebugger() {
    if (adapter_ == nullptr && !options_.debugPort) return {};
    debugger_.emplace(scripts_);
    debugger_->allowStepBack([this] {
      return [this, world = engine_.world(), nextEvent = nextEvent_, done = done_, faulted = faulted_] {
        engine_.setWorld(world);
        nextEvent_ = nextEvent;
        done_ = done;
        faulted_ = faulted;
        started_ += realTime() - scripts_.time();
        rewound_ = true;
      };
    });
    debugger_->whileStopped([this] {
      output_.flush(); // A failure stays, and is reported at the end.
      if (interrupted != 0) debugger_->close();
    });
    if (adapter_ != nullptr) {
      adapter_->accept(*debugger_);
      return {};
    }
    const char* token = std::getenv("PXD_DEBUG_TOKEN"); // NOLINT(concurrency-mt-unsafe): there is one thread
    const pxd::Result<pxd::DebugEndpoint> at = debugger_->listen({*options_.debugPort, token != nullptr ? token : ""});
    if (!at) return pxd::Error{"pxd: error: " + at.error().message};
    const bool isKnown = token != nullptr && *token != '\0';
    fmt::print(stderr, "pxd: a debugger can attach at port {} with the token {}\n", at->port,
               isKnown ? "in PXD_DEBUG_TOKEN" : at->token);
    return {};
  }

  /// By a signal, or by the editor that launched the run.
  bool isCutShort() const { return interrupted != 0 || (adapter_ != nullptr && !debugger_->isAttached()); }

  pxd::Result<> readInputs() {
    const auto warn = [this](const pxd::Diagnostic& warning) {
      adapter_ != nullptr ? adapter_->printNote(toString(warning)) : warnOnStandardError(warning);
    };
    if (pxd::Result<> read = files_.read(warn); !read || options_.events.empty()) return read;
    pxd::Result<std::vector<Event>> events = readEvents(options_.events, warn);
    if (!events) return events.error();
    events_ = std::move(*events);
    return {};
  }

  void runFrames() {
    static_cast<void>(std::signal(SIGINT, interrupt));
    static_cast<void>(std::signal(SIGTERM, interrupt));
    started_ = Clock::now();
    startTime_ = scripts_.time();
    // A save has had the events of its earlier frames, and may have been made with another length of frame.
    while (nextEvent_ < events_.size() && events_[nextEvent_].frame < scripts_.frame()) ++nextEvent_;
    const microseconds shift =
        options_.frameMs && scripts_.frame() > 0 ? startTime_ - simulatedTime(scripts_.frame() - 1) : microseconds(0);
    if (adapter_ != nullptr || options_.debugWait) {
      while (!isCutShort() && !debugger_->waitForClient(std::chrono::milliseconds(100))) {
      }
      started_ += realTime() - startTime_;
    }
    while (done_ != options_.frames && !isCutShort() && (canGoOn() || awaitConsole())) {
      rewound_ = false;
      if (options_.watch) watch();
      fireEvents();
      const microseconds time = options_.frameMs ? simulatedTime(scripts_.frame()) + shift : waitForFrame();
      if (isCutShort() || rewound_) continue;
      engine_.runFrame(time - scripts_.time());
      ++done_;
      if (debugger_) debugger_->update();
    }
  }

  void watch() {
    if (options_.frameMs && !engine_.nextActivity() && nextEvent_ == events_.size())
      std::this_thread::sleep_for(idleFrame);
    if (Clock::now() - lastWatch_ < watchInterval) return;
    lastWatch_ = Clock::now();
    output_.flush(); // A failure stays, and is reported at the end.
    files_.reloadChanged();
  }

  pxd::Result<> connect() {
    scripts_.setOpcodeBudget(options_.budget);
    scripts_.setFrameBudget(options_.frameBudget);
    scripts_.setTier(options_.tier);
    if (options_.seed) scripts_.setSeed(*options_.seed);
    engine_.onEffect([this](const demo::Effect& effect) {
      if (adapter_ == nullptr) {
        output_.write(effect);
      } else if (effect.line) {
        adapter_->print(*effect.line);
      }
    });
    // A fault reaches standard error once: as a record if the log was asked for there, otherwise in its longer form.
    const bool logOnConsole =
        (options_.logJson || options_.logLevel) && options_.logFile.empty() && options_.logLevel != pxd::LogLevel::off;
    engine_.onFault([this, logOnConsole](const pxd::Fault& fault) {
      faulted_ = true;
      if (logOnConsole || fault.isRepeat) return;
      adapter_ != nullptr ? adapter_->printError(toString(fault)) : output_.writeFault(fault);
    });

    scripts_.setLogLevel(options_.logLevel.value_or(pxd::LogLevel::warning));
    scripts_.setLogFormat(options_.logJson ? pxd::LogFormat::json : pxd::LogFormat::text);
    if (!options_.logFile.empty()) {
      if (pxd::Result<> opened = scripts_.logToFile(options_.logFile); !opened) return opened;
    } else if (!logOnConsole) {
      scripts_.onLog([this](const pxd::LogRecord& record) {
        if (record.event == "fault") return;
        adapter_ != nullptr ? adapter_->printError(toString(record)) : fmt::print(stderr, "{}\n", toString(record));
      });
    }
    return output_.openTrace(options_.trace);
  }

  bool canGoOn() const { return options_.watch || nextEvent_ < events_.size() || engine_.nextActivity().has_value(); }

  /// When no script can run by itself. Says whether the editor's console has roused one.
  bool awaitConsole() {
    if (adapter_ == nullptr) return false;
    const std::optional<std::string> example = suggestAction(scripts_);
    if (options_.interactive && example) {
      adapter_->printNote(
          fmt::format("No script can run now. Stop debugging, or type a line such as:\n  {}", *example));
      for (; !isCutShort() && !canGoOn(); debugger_->update()) std::this_thread::sleep_for(debuggerRest);
      return !isCutShort();
    }
    if (scripts_.frame() == 0) {
      adapter_->printNote("Nothing ran, since no program has trigger_on_init. To fire other triggers, launch with "
                          "\"events\" or with \"interactive\": true.");
    }
    return false;
  }

  void fireEvents() {
    for (; nextEvent_ < events_.size() && events_[nextEvent_].frame <= scripts_.frame(); ++nextEvent_) {
      const Event& event = events_[nextEvent_];
      pxd::observe::fire(scripts_, event.trigger, event.subject, pxd::Arguments(event.arguments));
    }
  }

  microseconds simulatedTime(std::uint64_t frame) const {
    return microseconds(std::llround(std::min(static_cast<double>(frame) * *options_.frameMs * 1000, 4e18)));
  }

  microseconds realTime() const {
    const microseconds stopped = debugger_ ? debugger_->stoppedTime() : microseconds(0);
    return startTime_ + std::chrono::duration_cast<microseconds>(Clock::now() - started_) - stopped;
  }

  microseconds nextFrameDue() const {
    if (options_.fps) return startTime_ + microseconds(std::llround(static_cast<double>(done_) * 1e6 / *options_.fps));
    microseconds due = engine_.nextActivity().value_or(scripts_.time() + idleFrame);
    if (options_.watch) due = std::min(due, scripts_.time() + watchInterval);
    if (nextEvent_ < events_.size()) due = std::min(due, scripts_.time() + idleFrame);
    return due;
  }

  /// Rests until the next frame is due, and gives its game time.
  microseconds waitForFrame() {
    microseconds due = nextFrameDue();
    microseconds now = realTime();
    if (now < due || now - lastFlush_ > longestRest) {
      output_.flush(); // A failure stays, and is reported at the end.
      lastFlush_ = now;
    }
    for (; now < due && !isCutShort() && !rewound_; now = realTime()) {
      std::this_thread::sleep_for(std::min(due - now, debugger_ ? debuggerRest : longestRest));
      if (!debugger_) continue;
      debugger_->update();
      due = nextFrameDue(); // Its console can start a script.
    }
    return now;
  }

  const RunOptions& options_;
  pxd::debug::Adapter* adapter_;
  Output output_;
  demo::Engine engine_;
  pxd::ScriptManager& scripts_;
  LoadedScripts files_;
  std::vector<Event> events_;
  std::size_t nextEvent_ = 0;
  Clock::time_point started_;
  Clock::time_point lastWatch_;
  microseconds startTime_{};
  microseconds lastFlush_{};
  std::uint64_t done_ = 0; ///< Frames of this run.
  bool faulted_ = false;
  bool rewound_ = false; ///< The debugger has stepped back since the next frame was planned.
  std::optional<pxd::Profiler> profiler_;
  std::optional<pxd::Debugger> debugger_;
};

} // namespace

Status run(const RunOptions& options, pxd::debug::Adapter* adapter) { return Run(options, adapter).play(); }
bool wasInterrupted() { return interrupted != 0; }

} // namespace cli
