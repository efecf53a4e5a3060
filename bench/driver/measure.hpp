#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bench {

/// A runtime in one of its modes.
struct Contender {
  std::string_view name;   ///< On the command line.
  std::string_view title;  ///< In tables.
  std::string_view runner; ///< The end of its executable's name.
  std::string_view mode = {};
};

inline constexpr std::array contenders{
    Contender{"pxd", "pxd", "pxd"},
    Contender{"native", "pxd, native", "pxd", "native"},
    Contender{"classic", "pxd, classic assembly", "classic"},
    Contender{"lua", "Lua 5.4", "lua"},
    Contender{"lua-gen", "Lua 5.4, generational", "lua", "generational"},
    Contender{"luajit-off", "LuaJIT, compiler off", "luajit", "off"},
    Contender{"luajit", "LuaJIT, compiler on", "luajit", "on"},
    Contender{"luajit-ffi", "LuaJIT with FFI", "luajit", "ffi"},
    Contender{"angelscript", "AngelScript", "angelscript"},
    Contender{"cpp", "C++ by hand", "cpp"},
};

const Contender& findContender(std::string_view name);

/// One job for one contender, and the figures of each time that it ran.
struct Probe {
  std::string contender;
  std::string job;
  std::map<std::string, std::string> request;
  std::optional<std::uint64_t> checksum = {}; ///< What every run must give. If empty, the first run fills it in.
  std::map<std::string, std::vector<double>> figures = {};

  /// The lowest over the runs, which is the one that other processes disturbed least.
  double best(const std::string& figure) const;
  /// The runner's command line, without its folder.
  std::vector<std::string> command() const;
};

struct Options {
  std::vector<std::string> sections;
  std::vector<std::string> workloads;
  std::vector<std::string> contenders;
  int runs = 5;
  bool cpuTime = false;
};

/// Runs probes, each time in a new process, and remembers them all.
class Measurer {
public:
  explicit Measurer(const Options& options) : options_(options) {}

  /// Runs all probes in turn, and that `runs` times, so that a slow spell of the machine hits them alike.
  /// Throws if a runner fails or gives another checksum.
  std::vector<Probe> interleave(std::vector<Probe> probes, int runs);
  std::vector<Probe> interleave(std::vector<Probe> probes) { return interleave(std::move(probes), options_.runs); }

  const std::vector<Probe>& history() const { return history_; }

private:
  const Options& options_;
  std::vector<Probe> history_;
};

} // namespace bench
