#include "measure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <system_error>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bench {
namespace {

std::string describe(const Probe& probe) { return fmt::format("{}", fmt::join(probe.command(), " ")); }

/// Runs the probe's runner, which lies beside this executable, and gives its standard output.
std::string capture(const Probe& probe) {
  std::vector<std::string> words = probe.command();
  words.front() = std::filesystem::read_symlink("/proc/self/exe").replace_filename(words.front());
  std::vector<char*> argv(words.size() + 1);
  std::transform(words.begin(), words.end(), argv.begin(), [](std::string& word) { return word.data(); });

  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  pid_t child = 0;
  const int error = posix_spawn(&child, argv.front(), &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);

  std::string output;
  std::array<char, 4096> buffer{};
  for (ssize_t size = 0; (size = read(ends[0], buffer.data(), buffer.size())) > 0;) {
    output.append(buffer.data(), static_cast<std::size_t>(size));
  }
  close(ends[0]);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start " + words.front());

  int status = 0;
  if (waitpid(child, &status, 0) != child || status != 0) {
    throw std::runtime_error(
        fmt::format("'{}' {}", describe(probe),
                    WIFSIGNALED(status) ? fmt::format("ended with signal {}", WTERMSIG(status)) : "failed"));
  }
  return output;
}

void runOnce(Probe& probe) {
  std::optional<std::uint64_t> checksum;
  std::istringstream lines(capture(probe));
  for (std::string name, value; lines >> name >> value;) {
    if (name == "checksum") {
      checksum = std::stoull(value);
    } else {
      probe.figures[name].push_back(std::stod(value));
    }
  }
  if (probe.checksum && checksum != probe.checksum) {
    throw std::runtime_error(fmt::format("'{}' gave the checksum {}, and not {}", describe(probe),
                                         checksum ? std::to_string(*checksum) : "nothing", *probe.checksum));
  }
  probe.checksum = checksum;
}

/// A terminal gets one line that is written over. A log gets a dot for each process.
class Progress {
public:
  explicit Progress(std::size_t total) : total_(total) {}
  ~Progress() { (void)std::fputs(terminal_ ? "\r\x1b[K" : done_ > 0 ? "\n" : "", stderr); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(const Probe& probe) {
    ++done_;
    fmt::print(stderr, "{}", terminal_ ? fmt::format("\r\x1b[K[{}/{}] {:.66}", done_, total_, describe(probe)) : ".");
  }

private:
  bool terminal_ = isatty(STDERR_FILENO) != 0;
  std::size_t total_;
  std::size_t done_ = 0;
};

} // namespace

const Contender& findContender(std::string_view name) {
  static constexpr std::array games{Contender{"game", "pxd", "game"},
                                    Contender{"game-native", "pxd, native", "game", "native"}};
  for (const Contender& contender : games) {
    if (contender.name == name) return contender;
  }
  for (const Contender& contender : contenders) {
    if (contender.name == name) return contender;
  }
  throw std::runtime_error(fmt::format("there is no runtime '{}'", name));
}

double Probe::best(const std::string& figure) const {
  const auto found = figures.find(figure);
  if (found == figures.end()) throw std::runtime_error(fmt::format("'{}' gave no {}", describe(*this), figure));
  return *std::min_element(found->second.begin(), found->second.end());
}

std::vector<std::string> Probe::command() const {
  const Contender& known = findContender(contender);
  std::vector<std::string> words{fmt::format("pxd-bench-{}", known.runner), job};
  if (!known.mode.empty()) words.push_back(fmt::format("mode={}", known.mode));
  for (const auto& [name, value] : request) words.push_back(fmt::format("{}={}", name, value));
  return words;
}

std::vector<Probe> Measurer::interleave(std::vector<Probe> probes, int runs) {
  Progress progress(probes.size() * static_cast<std::size_t>(runs));
  for (int run = 0; run < runs; ++run) {
    for (Probe& probe : probes) {
      if (options_.cpuTime) probe.request["clock"] = "cpu";
      progress.show(probe);
      runOnce(probe);
    }
  }
  history_.insert(history_.end(), probes.begin(), probes.end());
  return probes;
}

} // namespace bench
