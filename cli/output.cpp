#include "output.hpp"

#include <pxd/detail/files.hpp>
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

pxd::Result<> Output::openTrace(const std::string& path) {
  tracePath_ = path;
  if (path.empty() || path == "-") return {};
  traceFile_.open(pxd::detail::toPath(path), std::ios::binary);
  return flush();
}

void Output::write(const demo::Effect& effect) {
  if (tracePath_ == "-") {
    fmt::print("{}\n", traceLine(effect));
    return;
  }
  if (traceFile_.is_open()) traceFile_ << traceLine(effect) << '\n';
  if (effect.line) fmt::print("{}\n", printable(toValidUtf8(*effect.line), "\n\t"));
}

pxd::Result<> Output::flush() {
  static_cast<void>(std::fflush(stdout)); // `main` reports a failure of this one.
  if (tracePath_.empty() || tracePath_ == "-" || (traceFile_.is_open() && traceFile_.flush())) return {};
  return pxd::detail::fileError(tracePath_, "cannot write the trace: " + std::generic_category().message(errno));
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
  static_cast<void>(std::fflush(stdout));
  const pxd::StackFrame& top = fault.callStack.front();
  const pxd::detail::SourceText* text = source(top.file);
  const std::string_view line = text != nullptr ? text->line(top.line) : "";
  if (const std::size_t indent = line.find_first_not_of(" \t"); indent != std::string_view::npos) {
    const auto offset = static_cast<std::size_t>(line.data() - text->text().data()) + indent;
    fmt::print(stderr, "{}\n",
               toString(text->diagnose(pxd::Severity::error, offset, line.size() - indent, fault.message)));
  } else {
    fmt::print(
        stderr, "{}\n",
        pxd::detail::fileError(top.line == 0 ? top.file : fmt::format("{}:{}", top.file, top.line), fault.message)
            .message);
  }
  for (const std::string& phrase : pxd::observe::describeCallStack(fault))
    fmt::print(stderr, "  {}\n", printable(phrase));
}

} // namespace cli
