#include "native_builder.hpp"

#ifdef _WIN32

pxd::Result<> pxd::detail::buildAndLoadNative(const NativeBuild& /*build*/) {
  return Error{"on Windows, pxd does not build native code by itself; use pxd_add_scripts(... NATIVE ...)"};
}

#else

#include <pxd/detail/bytes.hpp>
#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>
#include <pxd/native.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <fstream>
#include <sstream>
#include <thread>

#include <dlfcn.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

extern char** environ; // NOLINT(readability-redundant-declaration): not every system's header has it

namespace pxd::detail {
namespace {

namespace fs = std::filesystem;
using Command = std::vector<std::string>;

/// What generated code includes, so that the command needs no installed headers.
constexpr std::pair<const char*, const char*> headers[] = {
#include "native_headers.inc"
};

constexpr std::size_t mostCached = 64;

/// Stands in for the runtime's list of parts, which a library cannot reach in an executable.
std::string collectorOf(std::size_t parts) {
  return fmt::format(R"(namespace pxd::detail::native {{
struct Part;
static const Part* all[{}];
static unsigned count;
void addPart(const Part& part) {{ all[count++] = &part; }}
void removePart(const Part&) {{}}
extern "C" __attribute__((visibility("default"))) const Part** pxd_native_parts() {{ return all; }}
}}
)",
                     parts + 1);
}

std::string environmentValue(const char* name) {
  const char* value = std::getenv(name); // NOLINT(concurrency-mt-unsafe): nothing sets one
  return value != nullptr ? value : "";
}

fs::path userCache() {
  if (const fs::path given = environmentValue("XDG_CACHE_HOME"); given.is_absolute()) return given / "pxd";
  if (const fs::path home = environmentValue("HOME"); home.is_absolute()) return home / ".cache" / "pxd";
  std::error_code none;
  return fs::temp_directory_path(none) / fmt::format("pxd-cache-{}", geteuid());
}

/// What is in the cache gets run, so nobody else may be able to change it, or to put another folder in its place.
Result<fs::path> openCache(const fs::path& wanted) {
  const auto refuse = [&](std::string_view cause) {
    return fileError(wanted.string(),
                     fmt::format("native code cannot be kept here: {}; XDG_CACHE_HOME chooses another folder", cause));
  };
  std::error_code problem;
  fs::create_directories(wanted.parent_path(), problem);
  if (mkdir(wanted.c_str(), 0700) != 0 && errno != EEXIST) return refuse(std::generic_category().message(errno));
  const fs::path folder = fs::canonical(wanted, problem);
  struct stat status {};
  if (problem || stat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode)) return refuse("it is no folder");
  if (status.st_uid != geteuid()) return refuse("it belongs to another user");
  if ((status.st_mode & 077) != 0) return refuse("other users have access to it");
  for (fs::path above = folder; above != above.root_path();) {
    above = above.parent_path();
    const bool isSafe = stat(above.c_str(), &status) == 0 && (status.st_uid == geteuid() || status.st_uid == 0) &&
                        ((status.st_mode & S_IWOTH) == 0 || (status.st_mode & S_ISVTX) != 0);
    if (!isSafe) return refuse("another user can change " + printable(above.string()));
  }
  return folder;
}

/// The words of CXX. No shell reads them.
Command findCompiler() {
  std::istringstream words(environmentValue("CXX"));
  Command command{std::istream_iterator<std::string>(words), {}};
  return command.empty() ? Command{"c++"} : command;
}

/// Runs the commands, as many at once as there are processors. What they print goes to the log.
Result<> runAll(const std::vector<Command>& commands, const fs::path& log) {
  std::deque<pid_t> running;
  bool hasFailed = false;
  const auto waitForOne = [&] {
    int status = 0;
    while (waitpid(running.front(), &status, 0) < 0 && errno == EINTR) {
    }
    hasFailed = hasFailed || status != 0;
    running.pop_front();
  };
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_APPEND, 0600);
  posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
  int refusal = 0;
  for (auto next = commands.begin(); next != commands.end() && refusal == 0 && !hasFailed; ++next) {
    if (running.size() >= std::max(std::thread::hardware_concurrency(), 1U)) waitForOne();
    Command words = *next;
    std::vector<char*> arguments(words.size() + 1);
    std::transform(words.begin(), words.end(), arguments.begin(), [](std::string& word) { return word.data(); });
    pid_t child = 0;
    refusal = posix_spawnp(&child, arguments[0], &files, nullptr, arguments.data(), environ);
    if (refusal == 0) running.push_back(child);
  }
  while (!running.empty()) waitForOne();
  posix_spawn_file_actions_destroy(&files);

  const std::string& compiler = commands[0][0];
  if (refusal != 0) {
    return Error{fmt::format("pxd: error: native code needs a C++17 compiler, and '{}' cannot be run: {}. Install g++ "
                             "or clang++, or name one in CXX",
                             printable(compiler), std::generic_category().message(refusal))};
  }
  if (!hasFailed) return {};
  std::string message = fmt::format("pxd: error: '{}' could not build the native code", printable(compiler));
  std::ifstream lines(log);
  for (std::string line; message.size() < 2000 && std::getline(lines, line);) {
    line = '\n' + printable(line.substr(0, 300));
    if (message.find(line) == std::string::npos) message += line;
  }
  return Error{message};
}

Result<> compileIn(const fs::path& folder, const Command& compiler, const NativeBuild& build) {
  for (const auto& [name, text] : headers) {
    std::error_code problem;
    fs::create_directories((folder / name).parent_path(), problem);
    if (!(std::ofstream(folder / name) << text << std::flush))
      return fileError((folder / name).string(), "it cannot be written");
  }
  std::vector<std::string> sources;
  std::size_t parts = 0;
  for (const std::string& source : build.sources) {
    const std::size_t before = parts;
    for (std::size_t at = source.find("#include"); at != std::string::npos; at = source.find("#include", at + 1))
      ++parts;
    if (parts > before) sources.push_back(source);
  }
  sources.push_back(collectorOf(parts));

  std::vector<Command> commands;
  Command link = compiler;
  link.insert(link.end(), {"-shared", "-o", folder / "all.so"});
  for (const std::string& source : sources) {
    const fs::path path = folder / fmt::format("{}.cpp", commands.size());
    if (!(std::ofstream(path) << source << std::flush)) return fileError(path.string(), "it cannot be written");
    Command& command = commands.emplace_back(compiler);
    command.insert(command.end(), {"-I", folder, "-c", path, "-o", link.emplace_back(path.string() + ".o")});
  }
  const Result<> compiled = runAll(commands, folder / "log");
  return compiled ? runAll({link}, folder / "log") : compiled;
}

Result<> compileTo(const fs::path& library, const Command& compiler, const NativeBuild& build) {
  std::string folder = library.parent_path() / "build-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) return fileError(folder, std::generic_category().message(errno));
  Result<> built = compileIn(folder, compiler, build);
  std::error_code problem;
  if (built) fs::rename(fs::path(folder) / "all.so", library, problem);
  if (problem) built = plainError(fmt::format("'{}' has made no library", printable(compiler[0])));
  fs::remove_all(folder, problem);
  return built;
}

void dropOldest(const fs::path& cache) {
  std::vector<std::pair<fs::file_time_type, fs::path>> entries;
  std::error_code problem;
  for (fs::directory_iterator entry(cache, problem); !problem && entry != end(entry); entry.increment(problem)) {
    const std::string name = entry->path().filename();
    if (name.starts_with("native-") || name.starts_with("build-"))
      entries.emplace_back(entry->last_write_time(problem), *entry);
  }
  std::sort(entries.begin(), entries.end());
  for (std::size_t i = 0; i + mostCached < entries.size(); ++i) fs::remove_all(entries[i].second, problem);
}

/// A file beside the library has its hash, since loading a damaged one could crash.
std::string sealOf(const fs::path& library) {
  const Result<std::string> bytes = readFile(library.string());
  return bytes ? fmt::format("{:016x}", hashBytes(*bytes)) : "";
}

} // namespace

Result<> buildAndLoadNative(const NativeBuild& build) {
  const Result<fs::path> cache = openCache(build.cache.empty() ? userCache() : build.cache);
  if (!cache) return cache.error();
  Command compiler = findCompiler();
  compiler.insert(compiler.end(), {"-std=c++17", "-fPIC", "-fvisibility=hidden"});
  compiler.insert(compiler.end(), build.flags.begin(), build.flags.end());
  compiler.insert(compiler.end(), {"-fno-fast-math", "-fno-unsafe-math-optimizations", "-fno-math-errno"});

  std::uint64_t key = 0;
  for (const std::string& text : compiler) key = hashBytes(text, key);
  for (const std::string& text : build.sources) key = hashBytes(text, key);
  for (const auto& header : headers) key = hashBytes(header.second, key);
  const fs::path library = *cache / fmt::format("native-{:016x}.so", key);
  const std::string sealPath = library.string() + ".hash";
  if (const Result<std::string> seal = readFile(sealPath); !seal || seal->empty() || *seal != sealOf(library)) {
    if (Result<> built = compileTo(library, compiler, build); !built) return built;
    if (Result<> sealed = replaceFile(sealPath, sealOf(library)); !sealed) return sealed;
    dropOldest(*cache);
  }

  void* handle = dlopen(library.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* list = handle != nullptr ? dlsym(handle, "pxd_native_parts") : nullptr;
  // NOLINTNEXTLINE(concurrency-mt-unsafe): each thread has its own message
  if (list == nullptr) return plainError("the native code cannot be loaded: " + printable(dlerror()));
  for (const native::Part** part = reinterpret_cast<const native::Part** (*)()>(list)(); *part != nullptr; ++part)
    native::addPart(**part);
  return {};
}

} // namespace pxd::detail

#endif
