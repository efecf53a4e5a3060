#include "events.hpp"
#include "output.hpp"
#include "script_files.hpp"

#include <pxd/detail/files.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <thread>

namespace cli {
namespace {

using Clock = std::chrono::steady_clock;
using std::chrono::microseconds;

/// The longest that the process rests without looking up.
constexpr microseconds longestRest = std::chrono::milliseconds(100);
/// While events are waiting for their frames, frames go on even if every script sleeps.
constexpr microseconds idleFrame = std::chrono::milliseconds(16);

volatile std::sig_atomic_t interrupted = 0; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

/// The first signal ends the run after this frame, with its files whole. A second ends it at once.
extern "C" void interrupt(int signal) {
  interrupted = 1;
  static_cast<void>(std::signal(signal, SIG_DFL));
}

class Run {
public:
  explicit Run(const RunOptions& options) : options_(options), scripts_(engine_.scripts()) {}

  Status play() {
    if (const pxd::Result<> ready = prepare(); !ready) return report(ready.error());
    static_cast<void>(std::signal(SIGINT, interrupt));
    static_cast<void>(std::signal(SIGTERM, interrupt));
    started_ = Clock::now();
    startTime_ = scripts_.time();
    for (std::uint64_t done = 0; done != options_.frames && interrupted == 0 && canGoOn(); ++done) {
      fireEvents();
      const microseconds time = options_.frameMs ? simulatedTime() : waitForFrame(done);
      if (interrupted == 0) engine_.runFrame(time - scripts_.time());
    }
    if (const pxd::Result<> flushed = output_.flush(); !flushed) return report(flushed.error());
    return faulted_ ? scriptError : success;
  }

private:
  pxd::Result<> prepare() {
    std::vector<pxd::VerifiedModule> modules;
    for (const std::string& file : options_.files) {
      const pxd::Result<pxd::VerifiedModule> module = readScript(file, {.optimize = options_.optimize});
      if (!module) return module.error();
      modules.push_back(*module);
    }
    if (!options_.events.empty()) {
      pxd::Result<std::vector<Event>> events = readEvents(options_.events);
      if (!events) return events.error();
      events_ = std::move(*events);
    }
    if (pxd::Result<> connected = connect(); !connected) return connected;
    for (const pxd::VerifiedModule& module : modules) {
      if (pxd::Result<> loaded = load(module); !loaded) return loaded;
    }
    return {};
  }

  pxd::Result<> connect() {
    scripts_.setOpcodeBudget(options_.budget);
    scripts_.setTier(options_.tier);
    if (options_.seed) scripts_.setSeed(*options_.seed);
    engine_.onEffect([this](const demo::Effect& effect) { output_.write(effect); });
    // A fault reaches standard error once: as a record if the log was asked for there, otherwise in its longer form.
    const bool logOnConsole =
        (options_.logJson || options_.logLevel) && options_.logFile.empty() && options_.logLevel != pxd::LogLevel::off;
    engine_.onFault([this, logOnConsole](const pxd::Fault& fault) {
      faulted_ = true;
      if (!logOnConsole) output_.writeFault(fault);
    });

    scripts_.setLogLevel(options_.logLevel.value_or(pxd::LogLevel::warning));
    scripts_.setLogFormat(options_.logJson ? pxd::LogFormat::json : pxd::LogFormat::text);
    if (!options_.logFile.empty()) {
      if (pxd::Result<> opened = scripts_.logToFile(options_.logFile); !opened) return opened;
    } else if (!logOnConsole) {
      scripts_.onLog([](const pxd::LogRecord& record) {
        if (record.event != "fault") fmt::print(stderr, "{}\n", toString(record));
      });
    }
    return output_.openTrace(options_.trace);
  }

  /// Files with the same stem get the names `door`, `door-2`, and so on.
  pxd::Result<> load(const pxd::VerifiedModule& module) {
    const std::string stem = pxd::detail::fromPath(pxd::detail::toPath(module.module().origin).stem());
    const int count = ++stems_[stem];
    if (!module.module().codePosition) {
      for (const std::string& source : module.module().sources) output_.addSource(source);
    }
    const pxd::Result<std::string> loaded =
        scripts_.load(module, count == 1 ? stem : fmt::format("{}-{}", stem, count));
    if (!loaded) return loaded.error();
    return {};
  }

  bool canGoOn() const { return nextEvent_ < events_.size() || engine_.nextActivity().has_value(); }

  void fireEvents() {
    for (; nextEvent_ < events_.size() && events_[nextEvent_].frame <= scripts_.frame(); ++nextEvent_) {
      const Event& event = events_[nextEvent_];
      if (event.trigger == pxd::Trigger::event) {
        scripts_.emit(event.subject, pxd::Arguments(event.arguments));
      } else {
        scripts_.trigger(event.trigger, event.subject);
      }
    }
  }

  microseconds simulatedTime() const {
    return microseconds(std::llround(std::min(static_cast<double>(scripts_.frame()) * *options_.frameMs * 1000, 4e18)));
  }

  microseconds realTime() const {
    return startTime_ + std::chrono::duration_cast<microseconds>(Clock::now() - started_);
  }

  /// Rests until the next frame is due, and gives its game time.
  microseconds waitForFrame(std::uint64_t done) {
    microseconds due = engine_.nextActivity().value_or(scripts_.time());
    if (nextEvent_ < events_.size()) due = std::min(due, scripts_.time() + idleFrame);
    if (options_.fps) due = startTime_ + microseconds(std::llround(static_cast<double>(done) * 1e6 / *options_.fps));
    microseconds now = realTime();
    if (now < due || now - lastFlush_ > longestRest) {
      output_.flush(); // A failure stays, and is reported at the end.
      lastFlush_ = now;
    }
    for (; now < due && interrupted == 0; now = realTime())
      std::this_thread::sleep_for(std::min(due - now, longestRest));
    return now;
  }

  const RunOptions& options_;
  Output output_;
  demo::Engine engine_;
  pxd::ScriptManager& scripts_;
  std::map<std::string, int> stems_;
  std::vector<Event> events_;
  std::size_t nextEvent_ = 0;
  Clock::time_point started_;
  microseconds startTime_{};
  microseconds lastFlush_{};
  bool faulted_ = false;
};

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

} // namespace

Status run(const RunOptions& options) {
  std::vector<std::string> inputs = options.files;
  inputs.push_back(options.events);
  const std::vector<std::string> outputs{options.trace, options.logFile};
  for (auto output = outputs.begin(); output != outputs.end(); ++output) {
    pxd::Result<> safe = checkNotAnInput(*output, inputs);
    if (std::any_of(outputs.begin(), output, [&](const std::string& other) { return clash(*output, other); }))
      safe = pxd::detail::fileError(*output, "two options would write to this file; give each a file of its own");
    if (!safe) {
      report(safe.error());
      return wrongCall;
    }
  }
  return Run(options).play();
}

} // namespace cli
