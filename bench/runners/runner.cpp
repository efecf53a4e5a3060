#include "runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <ctime>
#include <fstream>
#include <future>
#include <sstream>
#include <vector>

#include <malloc.h>
#include <sched.h>
#include <sys/prctl.h>

namespace bench {
namespace {

using Clock = std::chrono::steady_clock;

double millisecondsSince(Clock::time_point start) {
  return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

void playFrame(Runtime& runtime, const Workload& workload, int frame) {
  if (frame < workload.waves) runtime.start(workload.instances);
  if (workload.signalled) runtime.emit(signals[static_cast<std::size_t>(frame) * 3 % signals.size()]);
  constexpr int alarmPeriod = 23;
  for (int id = frame % alarmPeriod; workload.owned && id < workload.instances; id += alarmPeriod) runtime.alarm(id);
  runtime.frame();
  // This makes the checksum depend on the frame in which each waiter wakes.
  if (workload.signalled || workload.owned) hostChecksum() *= 31;
}

/// Runs frames until all instances have ended. Gives the real time of each, with the starts before it.
std::vector<double> play(Runtime& runtime, const Workload& workload) {
  std::vector<double> frames;
  for (int frame = 0; frame < workload.waves || runtime.running(); ++frame) {
    const auto start = Clock::now();
    playFrame(runtime, workload, frame);
    frames.push_back(millisecondsSince(start));
  }
  return frames;
}

void measureTime(const MakeRuntime& make, const Request& request) {
  const Workload workload = request.workload();
  resetHost(workload.instances);
  const auto runtime = make(workload, request);

  const Stopwatch watch(request);
  std::vector<double> frames = play(*runtime, workload);
  printFigure("ms", watch.milliseconds());

  std::sort(frames.begin(), frames.end());
  printFigure("frames", static_cast<double>(frames.size()));
  printFigure("medianFrameMs", frames[frames.size() / 2]);
  printFigure("slowestFrameMs", frames.back());
  printChecksum(hostChecksum());
}

/// What the process has in memory, apart from files. Every allocator's overhead is in it.
double residentBytes() {
  trimMemory();
  std::ifstream file("/proc/self/smaps");
  double kilobytes = 0;
  for (std::string line; std::getline(file, line);) {
    if (constexpr std::string_view key = "Anonymous:"; line.starts_with(key)) {
      kilobytes += std::stod(line.substr(key.size()));
    }
  }
  if (kilobytes == 0) throw std::runtime_error("cannot read the resident memory from /proc/self/smaps");
  return kilobytes * 1024;
}

void measureMemory(const MakeRuntime& make, const Request& request) {
  prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0); // Huge pages would round the figure to 2 MiB.
  const Workload workload = request.workload();
  resetHost(workload.instances);
  const auto runtime = make(workload, request);
  const auto held = [&] {
    runtime->collectGarbage();
    return residentBytes();
  };

  const double before = held();
  double most = before;
  for (int frame = 0; frame < workload.steadyFrames; ++frame) {
    playFrame(*runtime, workload, frame);
    if (frame % 50 == 0 || frame == workload.steadyFrames - 1) most = std::max(most, held());
  }
  printFigure("bytes", most - before);
}

/// Moves this thread to one of the cores that it may use. In a short run, the system may leave two threads on one.
void pinToCore(std::size_t index) {
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) return;
  std::vector<std::size_t> allowed;
  for (std::size_t core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &cores)) allowed.push_back(core);
  }
  CPU_ZERO(&cores);
  CPU_SET(allowed[index % allowed.size()], &cores);
  sched_setaffinity(0, sizeof cores, &cores);
}

/// Each thread makes its own runtime and does the whole workload.
void measureThreads(const MakeRuntime& make, const Request& request) {
  const Workload workload = request.workload();
  make(workload, request); // Compiles what the threads share.

  std::vector<std::future<std::uint64_t>> threads(static_cast<std::size_t>(request.number("threads", 2)));
  const auto start = Clock::now();
  for (std::size_t i = 0; i < threads.size(); ++i) {
    threads[i] = std::async(std::launch::async, [&, i] {
      pinToCore(i);
      resetHost(workload.instances);
      play(*make(workload, request), workload);
      return hostChecksum();
    });
  }
  const std::uint64_t checksum = threads.front().get();
  for (std::size_t i = 1; i < threads.size(); ++i) {
    if (threads[i].get() != checksum) throw std::runtime_error("the threads' checksums differ");
  }
  printFigure("ms", millisecondsSince(start));
  printChecksum(checksum);
}

Request parseRequest(const std::vector<std::string>& arguments) {
  std::map<std::string, std::string> words;
  for (const std::string& argument : arguments) {
    const std::size_t equals = argument.find('=');
    if (equals == std::string::npos) throw std::runtime_error("expected name=value, but found '" + argument + "'");
    words[argument.substr(0, equals)] = argument.substr(equals + 1);
  }
  return Request(std::move(words));
}

} // namespace

std::string Request::text(const std::string& name, const std::string& otherwise) const {
  const auto found = words_.find(name);
  return found == words_.end() ? otherwise : found->second;
}

int Request::number(const std::string& name, int otherwise) const {
  const std::string digits = text(name, std::to_string(otherwise));
  int value = 0;
  const char* end = digits.data() + digits.size();
  if (std::from_chars(digits.data(), end, value).ptr != end || value < 1) {
    throw std::runtime_error(fmt::format("{} must be a whole number from 1, not '{}'", name, digits));
  }
  return value;
}

Workload Request::workload() const {
  Workload workload = findWorkload(text("workload", "actors"));
  workload.instances = number("instances", workload.instances);
  return workload;
}

double Stopwatch::now() const {
  timespec time{};
  clock_gettime(cpu_ ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC, &time);
  return static_cast<double>(time.tv_sec) * 1e3 + static_cast<double>(time.tv_nsec) / 1e6;
}

void printFigure(std::string_view name, double value) { fmt::print("{} {:.6f}\n", name, value); }
void printChecksum(std::uint64_t checksum) { fmt::print("checksum {}\n", checksum); }

std::string readScript(std::string_view stem, std::string_view extension) {
  const std::string path = fmt::format("{}/{}.{}", PXD_BENCH_SCRIPTS, stem, extension);
  const std::ifstream file(path);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

void trimMemory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

int serve(int argc, char** argv, const MakeRuntime& make, Jobs jobs) {
  jobs["time"] = [&](const Request& request) { measureTime(make, request); };
  jobs["memory"] = [&](const Request& request) { measureMemory(make, request); };
  jobs["threads"] = [&](const Request& request) { measureThreads(make, request); };

  const auto job = argc > 1 ? jobs.find(argv[1]) : jobs.end();
  if (job == jobs.end()) {
    fmt::print(stderr, "usage: {} JOB [workload=NAME] [instances=N] [repeat=N] [clock=cpu] ...\njobs:", argv[0]);
    for (const auto& known : jobs) fmt::print(stderr, " {}", known.first);
    fmt::print(stderr, "\n");
    return 2;
  }
  try {
    const Request request = parseRequest({argv + 2, argv + argc});
    for (int left = request.number("repeat", 1); left > 0; --left) job->second(request);
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}: error: {}\n", argv[0], error.what());
    return 1;
  }
}

} // namespace bench
