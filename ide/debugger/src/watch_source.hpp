#pragma once

// The source in which an expression is compiled. It declares the variables, functions and types that the expression
// needs from the script, and none of the engine's functions.

#include "scope.hpp"

namespace pxd::debug {

inline constexpr const char* watchFunction = "pxd_expression";
/// The host function that every stand-in calls.
inline constexpr const char* refusingFunction = "pxd_refuse";

/// The name of the function whose values stand in for those of a function type, which is spelled so.
std::string standInName(std::string_view type);

class WatchSource {
public:
  /// `extra` is more source for the head. With `takesFunctions`, a function's name counts also where no `(` follows it.
  WatchSource(const std::string& text, const Scope& scope, std::string extra, bool takesFunctions);

  std::string source(const std::string& result, const std::string& body) const;

  std::vector<std::string> locals;
  std::set<std::string> globals;
  /// For the functions that are first values of fields: the script's names, by those that they have here.
  std::map<std::string, std::string> firstFunctions;
  std::string obstacle; ///< Why it cannot compile, where the compiler would not know.

private:
  void addGlobal(const std::string& name);
  bool addConstant(const std::string& name);
  void addCallee(const std::string& name, std::vector<std::string>& callees);
  void addStandIns(const TypeTable& types, Type type);
  /// Declares the types that the text names, and those that they name.
  void addTypes(const std::string& text);
  std::string declareType(const std::string& name);

  const Scope& scope_;
  std::set<std::string> declared_; ///< Callees, constants and stand-ins.
  std::string types_;
  std::string head_;
  std::string functions_;
  std::string parameters_;
};

} // namespace pxd::debug
