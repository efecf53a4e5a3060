#pragma once

// While the game is stopped, an editor explores it one request at a time: a call stack, the groups of variables at one
// level of that, the items of one list. Each answer hands out numbers by which the next request names what it wants
// opened. The inspector gives these answers, and remembers what each number stands for until the game goes on.

#include "connection.hpp"
#include "watch.hpp"

namespace pxd::debug {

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

  /// The scope that the request's `frameId` names. Without one, the globals of the first module.
  Scope scopeOf(const Json& arguments) const;

  /// When the game goes on: the ids of levels and of variables lapse, and are not given out again.
  void forget();

private:
  /// What a client can expand. A variable is read anew each time, since it may have been set meanwhile.
  struct Container {
    enum Kind : std::uint8_t { locals, globals, operands, result };

    Kind kind;
    Scope scope;
    std::vector<std::size_t> path = {};               ///< The variable's position, and then those of its parts.
    std::shared_ptr<const ScopedVariable> value = {}; ///< For `result`: what the expression gave.
    bool isIndexed = false;                           ///< It is a list or a map, which a client may page through.
  };

  Container containerOf(const Json& arguments) const;
  static std::vector<ScopedVariable> rootsOf(const Container& container);
  /// At most `count` of its children, from `start`.
  static std::vector<ScopedVariable> childrenOf(const Container& container, std::size_t start, std::size_t count);
  std::uint64_t remember(Container container);
  /// A value in the protocol's form, with its text under `key`. If it has items, the client can open it as `self`.
  Json describe(const Shown& shown, const char* key, Container self);
  Json describeResult(Shown shown, const char* key, const Scope& scope);
  /// For a part that no expression reaches, such as a capture.
  void setPart(const Container& container, std::size_t index, const std::string& type, const std::string& text);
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
