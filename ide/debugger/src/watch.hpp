#pragma once

#include "scope.hpp"

namespace pxd::debug {

/// An expression that someone has typed, compiled as a function of the variables that it names. It runs in a manager of
/// its own, on copies of them, so it has the language's meaning and cannot change the game.
class Watch {
public:
  enum Purpose : std::uint8_t {
    show,
    test,    ///< It must give a `bool`.
    command, ///< If it is an assignment or changes a list, the variable is written back, and is the result.
  };

  static Result<Watch> compile(const std::string& text, const Scope& scope, Purpose purpose);
  Watch(Watch&& other) noexcept;
  Watch& operator=(Watch&& other) noexcept;
  ~Watch();

  /// `scope` must be of the location for which it was compiled. What the expression prints is appended to `printed`.
  Result<Shown> run(const Scope& scope, std::vector<std::string>* printed = nullptr);
  bool changesVariable() const;

private:
  struct Sandbox;
  explicit Watch(std::unique_ptr<Sandbox> sandbox);

  std::unique_ptr<Sandbox> sandbox_;
};

} // namespace pxd::debug
