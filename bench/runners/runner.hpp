#pragma once

// A runner is a process that holds one runtime, does one job, and prints its figures as lines of `name value`.

#include "host.hpp"
#include "workloads.hpp"

#include <functional>
#include <map>
#include <memory>

namespace bench {

inline constexpr int frameMs = 16;

/// A runtime that has loaded one workload, and is ready to start it.
class Runtime {
public:
  virtual ~Runtime() = default;

  /// Starts an instance for each id below `count`.
  virtual void start(int count) = 0;
  virtual void emit(std::string_view event) = 0;
  /// Fires `alarm` for the instance of that id alone.
  virtual void alarm(int /*id*/) { throw std::runtime_error("this runtime has no owners"); }
  virtual void frame() = 0;
  virtual bool running() const = 0;
  /// Frees what no script can reach, before memory is read.
  virtual void collectGarbage() {}
};

/// The `name=value` words of the command line.
class Request {
public:
  explicit Request(std::map<std::string, std::string> words) : words_(std::move(words)) {}

  std::string text(const std::string& name, const std::string& otherwise = {}) const;
  /// A whole number, from 1.
  int number(const std::string& name, int otherwise) const;
  /// The workload, with the number of instances that was asked for.
  Workload workload() const;

private:
  std::map<std::string, std::string> words_;
};

/// Reads real time or, for a request with `clock=cpu`, the time that the thread spent on a processor.
class Stopwatch {
public:
  explicit Stopwatch(const Request& request) : cpu_(request.text("clock") == "cpu"), start_(now()) {}

  double milliseconds() const { return now() - start_; }

private:
  double now() const;

  bool cpu_;
  double start_;
};

void printFigure(std::string_view name, double value);
void printChecksum(std::uint64_t checksum);

std::string readScript(std::string_view stem, std::string_view extension);
/// Hands free memory back to the system, so that what is measured next inherits none of it.
void trimMemory();

using MakeRuntime = std::function<std::unique_ptr<Runtime>(const Workload& workload, const Request& request)>;
using Jobs = std::map<std::string, std::function<void(const Request& request)>>;

/// A runner's `main`. All have the jobs `time`, `memory` and `threads`; `jobs` are this one's others.
int serve(int argc, char** argv, const MakeRuntime& make, Jobs jobs = {});

} // namespace bench
