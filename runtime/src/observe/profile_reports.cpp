// A profile as tables, and as a trace.

#include "observe/timeline.hpp"

#include <pxd/detail/text.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace pxd {
namespace {

using detail::plural;
using detail::printable;

double inMilliseconds(std::chrono::nanoseconds time) { return std::chrono::duration<double, std::milli>(time).count(); }

/// `tail` gives the columns of a row that follow its cost.
template <class Row, class Tail>
std::string costTable(const Profile& profile, const std::vector<Row>& rows, std::size_t most, std::string_view heads,
                      Tail tail) {
  if (rows.empty()) return {};
  const auto percent = [](auto part, auto whole) {
    return whole > 0 ? 100 * static_cast<double>(part) / static_cast<double>(whole) : 0;
  };
  std::string text = fmt::format("\n\n{:>12} {:>6} {:>10} {:>6}  {}", "opcodes", "%", "ms", "%", heads);
  for (std::size_t i = 0; i < std::min(rows.size(), most); ++i) {
    const Cost& cost = rows[i].cost;
    text += fmt::format("\n{:>12} {:>6.1f} {:>10.3f} {:>6.1f}  {}", cost.opcodes,
                        percent(cost.opcodes, profile.total.opcodes), inMilliseconds(cost.time),
                        percent(cost.time.count(), profile.total.time.count()), printable(tail(rows[i])));
  }
  if (rows.size() > most) text += fmt::format("\n{:>12} and {} more", "...", rows.size() - most);
  return text;
}

std::string listCuts(const Profile& profile, std::size_t most) {
  std::vector<const LineProfile*> lines;
  for (const LineProfile& line : profile.lines) {
    if (line.cuts > 0) lines.push_back(&line);
  }
  std::stable_sort(lines.begin(), lines.end(),
                   [](const LineProfile* a, const LineProfile* b) { return a->cuts > b->cuts; });
  std::string text = lines.empty() ? "" : "\n\nThe budget cut turns short at these lines:";
  for (std::size_t i = 0; i < std::min(lines.size(), most); ++i)
    text += fmt::format("\n  {}:{} ({}): {}", printable(lines[i]->file), lines[i]->line, printable(lines[i]->function),
                        plural(lines[i]->cuts, "turn"));
  return lines.size() > most ? text + fmt::format("\n  ... and {} more", lines.size() - most) : text;
}

std::string listStreaks(const Profile& profile, std::size_t most) {
  std::string text;
  std::size_t count = 0;
  for (const ProgramProfile& program : profile.programs) {
    const bool always = program.longestStreak > 1 && program.longestStreak == profile.frames;
    if ((program.longestStreak < Profile::longStreak && !always) || ++count > most) continue;
    text += fmt::format("\n  {}:{}: instance {} for {} frames in a row; {} of the program's {} turns",
                        printable(program.module), printable(program.name), program.streakInstance.id,
                        program.longestStreak, program.fullTurns, program.turns);
  }
  if (count > most) text += fmt::format("\n  ... and {} more", count - most);
  return count == 0 ? "\n\nNo script uses up its budget in every frame."
                    : "\n\nThese use up their budget in every frame:" + text;
}

} // namespace

std::string toString(const Profile& profile, std::size_t rows) {
  std::string text = fmt::format("{} and {:.3f} ms in {}", plural(profile.total.opcodes, "opcode"),
                                 inMilliseconds(profile.total.time), plural(profile.frames, "frame"));
  text += costTable(profile, profile.programs, rows, "     turns       full  program", [](const ProgramProfile& row) {
    return fmt::format("{:>10} {:>10}  {}:{}", row.turns, row.fullTurns, row.module, row.name);
  });
  text += costTable(profile, profile.functions, rows, "     calls  function", [](const FunctionProfile& row) {
    return fmt::format("{:>10}  {} ({})", row.calls, row.name, row.file);
  });
  text += costTable(profile, profile.lines, rows, "line", [](const LineProfile& row) {
    return fmt::format("{}{} ({})", row.file, row.line == 0 ? "" : fmt::format(":{}", row.line), row.function);
  });
  return text + listCuts(profile, rows) + listStreaks(profile, rows);
}

/// A trace has too many events to build as one JSON value, so the library only quotes the names.
std::string detail::toTraceEvents(const std::vector<Slice>& slices, const Profile& names) {
  const auto quoted = [](const std::string& text) { return nlohmann::json(toValidUtf8(text)).dump(-1, ' ', true); };
  std::vector<std::string> programs;
  std::vector<std::string> functions;
  programs.reserve(names.programs.size());
  functions.reserve(names.functions.size());
  for (const ProgramProfile& program : names.programs) programs.push_back(quoted(program.module + ":" + program.name));
  for (const FunctionProfile& function : names.functions) functions.push_back(quoted(function.name));

  std::string json = R"({"displayTimeUnit":"ns","traceEvents":[
{"ph":"M","pid":1,"tid":1,"name":"process_name","args":{"name":"pxd"}},
{"ph":"M","pid":1,"tid":1,"name":"thread_name","args":{"name":"scripts"}})";
  for (const Slice& slice : slices) {
    const auto begin = slice.begin.count();
    const auto length = (slice.end - slice.begin).count();
    json += fmt::format(",\n{{\"ph\":\"X\",\"pid\":1,\"tid\":1,\"ts\":{}.{:03},\"dur\":{}.{:03},", begin / 1000,
                        begin % 1000, length / 1000, length % 1000);
    switch (slice.kind) {
    case Slice::frame:
      json += fmt::format(R"("cat":"frame","name":"frame","args":{{"frame":{},"opcodes":{}}}}})", slice.subject,
                          slice.opcodes);
      break;
    case Slice::turn:
    case Slice::fullTurn:
      json += fmt::format(R"("cat":"turn","name":{},"args":{{"instance":{},"opcodes":{},"full":{}}}}})",
                          programs[slice.row], slice.subject, slice.opcodes, slice.kind == Slice::fullTurn);
      break;
    case Slice::engineCall:
      json += fmt::format(R"("cat":"call","name":{},"args":{{"opcodes":{}}}}})", programs[slice.row], slice.opcodes);
      break;
    case Slice::function: json += fmt::format(R"("cat":"function","name":{}}})", functions[slice.row]); break;
    }
  }
  return json + fmt::format("\n],\"otherData\":{{\"omittedSlices\":{}}}}}\n", names.omittedSlices);
}

} // namespace pxd
