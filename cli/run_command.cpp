#include "console.hpp"
#include "events.hpp"
#include "left_waiting.hpp"
#include "loaded_scripts.hpp"
#include "misspelt_events.hpp"
#include "misspelt_subjects.hpp"
#include "run_files.hpp"
#include "script_files.hpp"
#include "suggested_action.hpp"

#include <pxd/detail/debug_adapter.hpp>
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

class Run {
public:
  Run(const RunOptions& options, pxd::debug::Adapter* adapter)
      : options_(options), adapter_(adapter), lines_(reservesStandardOutput(options) ? stderr : stdout),
        output_(options.trace, lines_), scripts_(engine_.scripts()), files_(options, engine_, output_) {}

  Status play() {
    if (const pxd::Result<> read = readInputs(); !read) return refuse(read.error());
    if (const pxd::Result<> safe = checkOutputsAreApart(options_, files_.files()); !safe) {
      report(safe.error());
      return wrongCall;
    }
    if (const pxd::Result<> connected = connect(); !connected) return refuse(connected.error());
    if (const pxd::Result<> possible = checkLateOutputs(options_); !possible) return refuse(possible.error());
    if (const pxd::Result<> loaded = files_.load(); !loaded) return refuse(loaded.error());
    if (const pxd::Result<> read = options_.restore.empty() ? pxd::Result<>() : readEventsFile(); !read)
      return refuse(read.error());
    for (const std::string& warning : findMisspeltEvents(scripts_)) note(warning);
    for (const std::string& warning : findMisspeltSubjects(events_, options_.events, scripts_)) note(warning);
    if (const pxd::Result<> started = startDebugger(); !started) return refuse(started.error());
    if (const pxd::Result<> opened = output_.openTrace(); !opened) return refuse(opened.error());
    if (options_.profile || !options_.profileTrace.empty())
      profiler_.emplace(scripts_,
                        pxd::ProfilerOptions{options_.profileLines,
                                             options_.profileTrace.empty() ? 0 : pxd::ProfilerOptions().traceSlices});
    runFrames();
    if (adapter_ == nullptr && !isCutShort() && !canGoOn()) warnOfWaiting();
    if (adapter_ != nullptr) adapter_->finish(faulted_ ? scriptError : success);
    const pxd::Result<> saved = options_.save.empty() ? pxd::Result<>() : engine_.saveToFile(options_.save);
    if (!saved) report(saved.error());
    const pxd::Result<> profiled = showProfile();
    if (!profiled) report(profiled.error());
    flush();
    return faulted_ || !saved || !profiled || traceFailed_ || logFailed_ ? scriptError : success;
  }

private:
  Status refuse(const pxd::Error& error) {
    if (adapter_ == nullptr) return report(error);
    adapter_->refuse(error);
    return scriptError;
  }

  void note(const std::string& warning) { adapter_ != nullptr ? adapter_->printNote(warning) : tell(warning); }

  /// Each failure is reported once. The run goes on, so that its save is what it would have been.
  void flush() {
    if (const pxd::Result<> flushed = output_.flush(); !flushed && !std::exchange(traceFailed_, true))
      report(flushed.error());
    if (const pxd::Result<> flushed = scripts_.flushLog(); !flushed && !std::exchange(logFailed_, true))
      report(flushed.error());
  }

  bool isLogOnConsole() const {
    return (options_.logJson || options_.logLevel) && options_.logFile.empty() &&
           options_.logLevel != pxd::LogLevel::off;
  }

  void warnOfWaiting() const {
    if (options_.logLevel > pxd::LogLevel::warning) return;
    const pxd::LogFormat format = options_.logJson ? pxd::LogFormat::json : pxd::LogFormat::text;
    for (const std::string& sentence : describeLeftWaiting(scripts_)) {
      const pxd::LogRecord record{pxd::LogLevel::warning, scripts_.frame(), {}, 0, "unfinished", sentence};
      tell(isLogOnConsole() ? toString(record, format) : "pxd: warning: " + pxd::detail::printable(sentence));
    }
  }

  void catchSignals() const {
    static_cast<void>(std::signal(SIGINT, interrupt));
    static_cast<void>(std::signal(SIGTERM, interrupt));
#ifndef _WIN32
    // A run with files to finish must outlive its terminal, and the reader of its output.
    if (options_.save.empty() && options_.profileTrace.empty() && options_.logFile.empty() &&
        (options_.trace.empty() || options_.trace == "-"))
      return;
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    if (std::signal(SIGHUP, interrupt) == SIG_IGN) static_cast<void>(std::signal(SIGHUP, SIG_IGN));
#endif
  }

  pxd::Result<> showProfile() const {
    if (!profiler_) return {};
    const pxd::Profile profile = profiler_->profile();
    writeLine(options_.trace == "-" ? stderr : lines_, toString(profile));
    if (options_.profileTrace.empty()) return {};
    if (profile.omittedSlices > 0)
      tell(fmt::format("pxd: warning: the trace is full, and lacks the last {} slices", profile.omittedSlices));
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
      flush();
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
    tell(fmt::format("pxd: a debugger can attach at port {} with the token {}", at->port,
                     isKnown ? "in PXD_DEBUG_TOKEN" : at->token));
    return {};
  }

  /// By a signal, by the reader of its output, or by the editor that launched the run.
  bool isCutShort() const {
    return interrupted != 0 || hasReaderGone() || (adapter_ != nullptr && !debugger_->isAttached());
  }

  pxd::Result<> readInputs() {
    const auto warn = [this](const pxd::Diagnostic& warning) { note(toString(warning)); };
    if (pxd::Result<> read = files_.read(warn); !read || !options_.restore.empty()) return read;
    return readEventsFile();
  }

  /// It needs the listeners' types. So with a save, which may bring listeners, it waits until that is restored.
  pxd::Result<> readEventsFile() {
    if (options_.events.empty()) return {};
    pxd::Result<std::vector<Event>> events = readEvents(
        options_.events, files_.modules(), [this](const pxd::Diagnostic& warning) { note(toString(warning)); });
    if (!events) return events.error();
    events_ = std::move(*events);
    return {};
  }

  void runFrames() {
    catchSignals();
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
    flush();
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
    const bool logOnConsole = isLogOnConsole();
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
        adapter_ != nullptr ? adapter_->printError(toString(record)) : tell(toString(record));
      });
    }
    return {};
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
      const pxd::Result<> done = perform(events_[nextEvent_], scripts_);
      if (done) continue;
      faulted_ = true;
      note(pxd::detail::printable(
          fmt::format("{}: in frame {}: {}", options_.events, scripts_.frame(), done.error().message)));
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
      flush();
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
  std::FILE* lines_; ///< Takes what a player would read.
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
  bool traceFailed_ = false;
  bool logFailed_ = false;
  bool rewound_ = false; ///< The debugger has stepped back since the next frame was planned.
  std::optional<pxd::Profiler> profiler_;
  std::optional<pxd::Debugger> debugger_;
};

} // namespace

Status run(const RunOptions& options, pxd::debug::Adapter* adapter) { return Run(options, adapter).play(); }
bool wasInterrupted() { return interrupted != 0; }

} // namespace cli
