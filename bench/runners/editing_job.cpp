#include "editing_job.hpp"

#include "large_program.hpp"

#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>
#include <pxd/detail/framing.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>
#include <system_error>

#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bench {
namespace {

using nlohmann::json;

class LanguageServer {
public:
  LanguageServer() {
    std::string command = std::filesystem::read_symlink("/proc/self/exe").replace_filename("pxd");
    std::string word = "lsp";
    const std::array<char*, 3> argv{command.data(), word.data(), nullptr};
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    const int error = posix_spawn(&child_, argv[0], &actions, nullptr, argv.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    stream_ = ends[0];
    if (error != 0) throw std::system_error(error, std::generic_category(), "cannot start " + command);
  }
  ~LanguageServer() {
    close(stream_);
    waitpid(child_, nullptr, 0);
  }
  LanguageServer(const LanguageServer&) = delete;
  LanguageServer& operator=(const LanguageServer&) = delete;

  /// Sends one message, and gives the next that comes back.
  json exchange(const char* method, json params, bool isRequest) {
    json message{{"jsonrpc", "2.0"}, {"method", method}, {"params", std::move(params)}};
    if (isRequest) message["id"] = ++requests_;
    const std::string bytes = pxd::protocol::withHeader(message.dump());
    if (send(stream_, bytes.data(), bytes.size(), MSG_NOSIGNAL) != static_cast<ssize_t>(bytes.size()))
      throw std::runtime_error("the language server does not listen");
    for (std::array<char, 65536> buffer{};;) {
      const auto body = reader_.next();
      if (!body) throw std::runtime_error(body.error().message);
      if (*body) return json::parse(**body).at(isRequest ? "result" : "params");
      const ssize_t size = read(stream_, buffer.data(), buffer.size());
      if (size <= 0) throw std::runtime_error("the language server has ended");
      reader_.feed({buffer.data(), static_cast<std::size_t>(size)});
    }
  }

private:
  pid_t child_ = 0;
  int stream_ = -1;
  int requests_ = 0;
  pxd::protocol::MessageReader reader_{SIZE_MAX};
};

std::ptrdiff_t countLines(std::string_view text) { return std::count(text.begin(), text.end(), '\n'); }

/// The shortest generated program whose disassembly has at least so many lines.
std::string generateAssembly(int lines) {
  for (int sourceLines = 100;; sourceLines += 100) {
    const auto compiled = pxd::compile(generateLargeProgram(sourceLines).pxd, "large.prg");
    if (!compiled) throw std::runtime_error(compiled.error().message);
    if (std::string text = pxd::disassemble(compiled->module); countLines(text) >= lines) return text;
  }
}

} // namespace

void measureEditing(const Request& request) {
  const bool isAssembly = request.text("language") == "assembly";
  const int lines = request.number("lines", 5000);
  const std::string text = isAssembly ? generateAssembly(lines) : generateLargeProgram(lines).pxd;
  const std::string_view typed =
      isAssembly ? "\n  iconst_0 call_host sense pop" : "\n  value = step7(id, sense(id) + 1);";
  // The new line goes into the middle of the file, after the one that has this.
  const std::size_t place =
      text.find('\n', text.find(isAssembly ? "call_host put" : "put(id, value + ", text.size() / 2));
  const auto line = countLines(std::string_view(text).substr(0, place));

  LanguageServer server;
  const std::string uri = isAssembly ? "untitled:large.asm" : "untitled:large.prg";
  server.exchange("initialize", {{"capabilities", json::object()}}, true);
  int version = 0;
  json report = server.exchange("textDocument/didOpen",
                                {{"textDocument", {{"uri", uri}, {"version", version}, {"text", text}}}}, false);
  if (!report.at("diagnostics").empty()) throw std::runtime_error("the file has mistakes: " + report.dump());

  std::vector<double> checked;
  std::vector<double> completed;
  std::uint64_t checksum = 0;
  json cursor{{"line", line}, {"character", place - text.rfind('\n', place - 1) - 1}};
  for (std::size_t i = 0; i < typed.size(); ++i) {
    const auto start = std::chrono::steady_clock::now();
    const auto elapsed = [&] {
      return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    };
    const json change{{"range", {{"start", cursor}, {"end", cursor}}}, {"text", typed.substr(i, 1)}};
    report = server.exchange(
        "textDocument/didChange",
        {{"textDocument", {{"uri", uri}, {"version", ++version}}}, {"contentChanges", json::array({change})}}, false);
    checked.push_back(elapsed());
    cursor = {{"line", line + 1}, {"character", i}};
    const json items =
        server.exchange("textDocument/completion", {{"textDocument", {{"uri", uri}}}, {"position", cursor}}, true);
    completed.push_back(elapsed());
    if (report.at("version") != version) throw std::runtime_error("the diagnostics are of an older version");
    checksum += report.at("diagnostics").size();
    if (i == 0 && items.empty()) throw std::runtime_error("nothing was completed");
  }
  if (checksum == 0 || !report.at("diagnostics").empty())
    throw std::runtime_error("the line must have mistakes while it is half typed, and none when it is whole");

  std::sort(checked.begin(), checked.end());
  std::sort(completed.begin(), completed.end());
  printFigure("medianMs", checked[checked.size() / 2]);
  printFigure("slowestMs", checked.back());
  printFigure("slowestCompletedMs", completed.back());
  printChecksum(checksum);
}

} // namespace bench
