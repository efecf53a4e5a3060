#pragma once

// A compiled module names its source files, but keeps neither their text nor, in version 1, their enums. The debugger
// needs these *facts* to show values and to compile expressions, so it reads each module's source once, when it first
// sees the module. It also decides whether a file that the editor names is the one that a module names, since the two
// may spell its path differently.

#include <pxd/detail/locations.hpp>
#include <pxd/detail/value_text.hpp>
#include <pxd/script_manager.hpp>

#include <filesystem>
#include <map>
#include <set>

namespace pxd::debug {

using observe::Enumeration;

/// What a module's source says and its binary does not. All of it is empty if the source cannot be read.
struct SourceFacts {
  struct Function {
    std::string text;
    std::set<std::string> variables; ///< The globals that it names.
    std::set<std::string> callees;
  };

  /// The enum that is the variable's type, or null. If the routine declares the name more than once, the last
  /// declaration up to `line` counts. For a global, `routine` is empty.
  const Enumeration* enumerationOf(const std::string& routine, const std::string& variable, std::uint32_t line) const;

  std::map<std::string, Enumeration> enumerations;
  std::map<std::string, Function> functions;
  std::set<std::string> externs;
  /// By routine and variable, then by line: the enum's name, or nothing.
  std::map<std::pair<std::string, std::string>, std::map<std::uint32_t, std::string>> variables;
};

class Sources {
public:
  /// Names that are not absolute start from `root`, or else from the working folder.
  explicit Sources(const std::string& root);

  /// Whether a name in a line table means the client's file. If no file has that name, as when the module
  /// was compiled elsewhere, it is enough that the client's path ends with it.
  bool matches(const std::string& name, const std::string& clientPath);
  /// The full path for a name in a line table, in the client's own spelling if `matches` has seen that.
  std::string pathOf(const std::string& name) const;

  /// Reads the sources of the modules that are new, before anyone can edit them.
  void follow(const ScriptManager& scripts);
  /// Whether `follow` has seen a module come or go since the last such question.
  bool takeChange() { return std::exchange(changed_, false); }
  std::shared_ptr<const SourceFacts> factsOf(const std::string& module) const;

private:
  struct Known {
    VerifiedModule module;
    std::shared_ptr<const SourceFacts> facts;
  };

  std::filesystem::path root_;
  std::map<std::string, std::string> spellings_;
  std::map<std::string, Known> known_;
  bool changed_ = false;
};

} // namespace pxd::debug
