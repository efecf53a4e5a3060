#pragma once

#include "large_program.hpp"
#include "managed.hpp"

#include <native_builder.hpp>
#include <pxd/compiler.hpp>
#include <pxd/detail/native_source.hpp>

#include <sys/resource.h>
#include <unistd.h>

namespace bench {

/// Builds a generated program as native code with -O2, and runs it. The time is that of all processors together.
inline void measureNativeBuild(const Request& request) {
  namespace fs = std::filesystem;
  const LargeProgram large = generateLargeProgram(request.number("lines", 10'000));
  const pxd::VerifiedModule module = must(pxd::compile(large.pxd, "large.prg"))->module;
  const Stopwatch watch(request);
  pxd::detail::NativeBuild build{*must(pxd::detail::writeNativeSource(module, "large", 8))};
  const double writingMs = watch.milliseconds();
  build.cache = fs::temp_directory_path() / ("pxd-bench-" + std::to_string(getpid()));
  const pxd::Result<> built = pxd::detail::buildAndLoadNative(build);
  std::uintmax_t bytes = 0;
  for (std::error_code missing; const fs::directory_entry& file : fs::directory_iterator(build.cache, missing))
    bytes += file.file_size();
  fs::remove_all(build.cache);
  must(built);

  rusage used{};
  getrusage(RUSAGE_CHILDREN, &used);
  const auto secondsOf = [](timeval time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  };
  printFigure("seconds", writingMs / 1000 + secondsOf(used.ru_utime) + secondsOf(used.ru_stime));
  printFigure("bytes", static_cast<double>(bytes));

  std::uint64_t checksum = 0;
  for (const pxd::Tier tier : {pxd::Tier::fast, pxd::Tier::native}) {
    pxd::ScriptManager scripts;
    scripts.setTier(tier);
    bindHost(scripts);
    must(scripts.load(module));
    resetHost(static_cast<int>(large.programs.size()));
    for (std::size_t id = 0; id < large.programs.size(); ++id)
      must(scripts.start(large.programs[id], static_cast<int>(id)));
    while (scripts.hasRunningPrograms()) runFrame(scripts);
    if (tier == pxd::Tier::native && (!scripts.isNative("large") || hostChecksum() != checksum))
      throw std::runtime_error("the native code has not run, or has given another checksum");
    checksum = hostChecksum();
  }
  printChecksum(checksum);
}

} // namespace bench
