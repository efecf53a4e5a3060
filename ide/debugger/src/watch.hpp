#pragma once

// A *watch* is an expression that the user has typed: in the watch list, in the console, or as a breakpoint's
// condition. The debugger has no evaluator of its own. The real compiler makes the expression into a function of the
// variables that it names, and that runs in a separate manager, on copies of them. So it means just what it would in a
// script, and changes the game only where the debugger writes a result back.

#include "scope.hpp"

namespace pxd::debug {

class Watch {
public:
  enum Purpose : std::uint8_t {
    show,    ///< It may give any value, and must change nothing.
    test,    ///< It must give a `bool`.
    command, ///< If it is an assignment or changes a variable in another way, the variable is written back, and is the
             ///< result.
  };

  static Result<Watch> compile(const std::string& text, const Scope& scope, Purpose purpose);
  /// For a new value of a variable's part: it is converted to the type, as an assignment would.
  static Result<Watch> compileAs(const std::string& type, const std::string& text, const Scope& scope);
  Watch(Watch&& other) noexcept;
  Watch& operator=(Watch&& other) noexcept;
  ~Watch();

  /// `scope` must be of the location for which it was compiled. What the expression prints is appended to `printed`.
  Result<Shown> run(const Scope& scope, std::vector<std::string>* printed = nullptr);
  bool changesVariable() const;

private:
  struct Sandbox;
  /// `extra` is more source, which the expression can name.
  static Result<Watch> compile(const std::string& text, const Scope& scope, Purpose purpose, const std::string& extra);
  explicit Watch(std::unique_ptr<Sandbox> sandbox);

  std::unique_ptr<Sandbox> sandbox_;
};

} // namespace pxd::debug
