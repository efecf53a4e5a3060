#pragma once

#include "connection.hpp"
#include "watch.hpp"

namespace pxd::debug {

/// Answers the requests about call stacks and values.
class Inspector {
public:
  Inspector(ScriptManager& scripts, const Sources& sources, Connection& connection, const Client& client)
      : scripts_(scripts), sources_(sources), connection_(connection), client_(client) {}

  Json stackTrace(InstanceHandle instance, const Json& arguments);
  Json scopes(const Json& arguments);
  Json variables(const Json& arguments);
  Json setVariable(const Json& arguments);
  Json evaluate(const Json& arguments);
  Json setExpression(const Json& arguments);

  /// Without a `frameId`, the globals of the first module.
  Scope scopeOf(const Json& arguments) const;

  /// When the game goes on: the ids of levels and of variables lapse, and are not given out again.
  void forget();

private:
  /// What a client can expand. A variable is read anew each time, since it may have been set meanwhile.
  struct Container {
    enum Kind : std::uint8_t { locals, globals, operands, result };

    Kind kind;
    Scope scope;
    std::vector<std::size_t> path = {};               ///< The variable's position, and then list indices.
    std::shared_ptr<const ScopedVariable> value = {}; ///< Of a result.
  };

  Container containerOf(const Json& arguments) const;
  static std::vector<ScopedVariable> rootsOf(const Container& container);
  /// At most `count` of its children, from `start`.
  static std::vector<ScopedVariable> childrenOf(const Container& container, std::size_t start, std::size_t count);
  std::uint64_t remember(Container container);
  /// Its text goes under `key`. `self` names it as a container.
  Json describe(const Shown& shown, const char* key, Container self);
  Json describeResult(Shown shown, const char* key, const Scope& scope);
  Shown run(const std::string& text, const Scope& scope, Watch::Purpose purpose);

  ScriptManager& scripts_;
  const Sources& sources_;
  Connection& connection_;
  const Client& client_;
  std::map<std::uint64_t, std::pair<InstanceHandle, std::size_t>> levels_; ///< By the protocol's `frameId`.
  std::map<std::uint64_t, Container> containers_;
  std::uint64_t lastId_ = 0;
};

} // namespace pxd::debug
