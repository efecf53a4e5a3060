#pragma once

// Besides its host functions, a script can do two things to the engine: `setint` and `print`. Each goes to a handler.

#include "host/logger.hpp"

#include <pxd/script_manager.hpp>

namespace pxd::detail {

class Effects {
public:
  explicit Effects(Logger& log) : log_(log) {}

  void onSetInt(Target target, std::function<void(std::string_view, int, int)> handler) {
    setIntHandlers_.at(static_cast<std::size_t>(target)).set(std::move(handler));
  }
  void onPrint(std::function<void(std::string_view)> handler) { printHandler_.set(std::move(handler)); }

  /// `operands` are the name, nr and value. These two release their string.
  void setInt(Turn& turn, Target target, const Cell* operands);
  void print(Turn& turn, Cell text);

private:
  Logger& log_;
  std::array<Callback<std::string_view, int, int>, 5> setIntHandlers_;
  Callback<std::string_view> printHandler_;
};

} // namespace pxd::detail
