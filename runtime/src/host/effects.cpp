#include "host/effects.hpp"

#include <fmt/core.h>

namespace pxd::detail {

void Effects::setInt(Turn& turn, Target target, const Cell* operands) {
  const std::string_view name = textOf(operands[0]);
  const auto index = static_cast<std::size_t>(target);
  turn.chargeBytes(name.size());
  if (log_.wants(LogLevel::debug)) {
    constexpr std::array<std::string_view, 5> targets{"model", "particle", "player", "light", "camera"};
    log_.note(LogLevel::debug, turn, "setint",
              fmt::format("{} '{}' {} = {}", targets.at(index), name, operands[1].asInt(), operands[2].asInt()));
  }
  try {
    setIntHandlers_[index](name, operands[1].asInt(), operands[2].asInt());
  } catch (...) {
    turn.failWithException("the setint handler");
  }
  releaseString(turn.heap, operands[0]);
}

void Effects::print(Turn& turn, Cell text) {
  turn.chargeBytes(sizeOf(text));
  const LogLevel level = printHandler_ ? LogLevel::debug : LogLevel::info;
  if (log_.wants(level)) log_.write(log_.headingOf(level, "print", turn), [&] { return std::string(textOf(text)); });
  try {
    printHandler_(textOf(text));
  } catch (...) {
    turn.failWithException("the print handler");
  }
  releaseString(turn.heap, text);
}

} // namespace pxd::detail
