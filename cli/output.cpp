#include "output.hpp"

#include "console.hpp"

#include <pxd/detail/locations.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace cli {
namespace {

using pxd::detail::printable;
using pxd::detail::toValidUtf8;

std::string traceLine(const demo::Effect& effect) {
  nlohmann::ordered_json json{
      {"frame", effect.frame}, {"program", toValidUtf8(effect.program)}, {"event", effect.event}};
  for (const auto& [name, value] : effect.details) {
    auto& member = json[std::string(name)];
    if (value.type() == pxd::Type::string) {
      member = toValidUtf8(value.as<std::string_view>());
    } else {
      member = value.as<int>();
    }
  }
  json["instance"] = effect.instance;
  return json.dump(-1, ' ', true);
}

} // namespace

Output::Output(std::string tracePath, std::FILE* lines)
    : tracePath_(std::move(tracePath)), lines_(lines),
      traceIsOnConsole_(tracePath_ == "-" || pxd::detail::descriptorOf(tracePath_) == 1) {}

pxd::Result<> Output::openTrace() {
  if (tracePath_.empty() || traceIsOnConsole_) return {};
  traceFile_ = pxd::detail::openOutput(tracePath_, false);
  if (traceFile_) {
    writeTrace(std::exchange(earlyTrace_, {}));
  } else {
    traceFailure_ = pxd::detail::lastFileError();
  }
  return flush();
}

void Output::writeTrace(std::string_view text) {
  if (traceIsOnConsole_) {
    writeText(stdout, text);
  } else if (!traceFile_) {
    earlyTrace_ += text;
  } else if (!traceFailure_ && std::fwrite(text.data(), 1, text.size(), traceFile_.get()) != text.size()) {
    traceFailure_ = pxd::detail::lastFileError();
  }
}

void Output::write(const demo::Effect& effect) {
  if (!tracePath_.empty()) writeTrace(traceLine(effect) + '\n');
  if (effect.line && tracePath_ != "-") writeLine(lines_, printable(toValidUtf8(*effect.line), "\n\t"));
}

pxd::Result<> Output::flush() {
  flushConsole();
  if (traceFile_ && !traceFailure_ && std::fflush(traceFile_.get()) != 0) traceFailure_ = pxd::detail::lastFileError();
  if (!traceFailure_) return {};
  return pxd::detail::fileError(tracePath_, "cannot write the trace: " + traceFailure_.message());
}

const pxd::detail::SourceText* Output::source(const std::string& path) {
  const auto found = sources_.find(path);
  if (found == sources_.end()) return nullptr;
  if (!found->second) {
    pxd::Result<std::string> text = pxd::detail::readFile(path);
    if (text) text = pxd::detail::decodeText(*text, path);
    found->second.emplace(path, text ? *text : "");
  }
  return &*found->second;
}

void Output::writeFault(const pxd::Fault& fault) {
  const pxd::StackFrame& top = fault.callStack.front();
  const pxd::detail::SourceText* text = source(top.file);
  const std::string_view line = text != nullptr ? text->line(top.line) : "";
  if (const std::size_t indent = line.find_first_not_of(" \t"); indent != std::string_view::npos) {
    const auto offset = static_cast<std::size_t>(line.data() - text->text().data()) + indent;
    tell(toString(text->diagnose(pxd::Severity::error, offset, line.size() - indent, fault.message)));
  } else {
    tell(pxd::detail::fileError(top.line == 0 ? top.file : fmt::format("{}:{}", top.file, top.line), fault.message)
             .message);
  }
  for (const std::string& phrase : pxd::observe::describeCallStack(fault)) tell("  " + printable(phrase));
}

} // namespace cli
