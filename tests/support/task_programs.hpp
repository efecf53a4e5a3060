#pragma once

// Random programs of nested blocks, branches, cleanups, jumps, faults and stops. Each is a tree, which the model runs,
// and a source, which pxd runs.

#include <string>
#include <vector>

namespace test {

struct TaskNode {
  enum Kind : unsigned char {
    note, ///< Tells the engine its `number`, and counts up the routine's variable.
    sleep,
    walk, ///< A latent call that takes `number` frames.
    wait,
    emit,
    send, ///< To the owner of the script `number`. These three come from a host function if `byEngine`.
    stop,
    unload,
    fault,
    call,
    leave,
    breakLoop,
    continueLoop,
    // These have children.
    block,
    race,
    sync,
    branch,
    defer,
    atomic,
    ifEven, ///< Of the routine's variable.
    loop,
    on,
    every,
  };

  Kind kind = block;
  int number = 0;
  bool byEngine = false;
  std::vector<TaskNode> children = {};
};

struct TaskPrograms {
  static constexpr int scriptCount = 3;

  /// `withBusyWork` adds loops that outlast a turn, which the model knows nothing of.
  explicit TaskPrograms(unsigned seed, bool withBusyWork = false);

  std::vector<TaskNode> functions; ///< Each calls only those before it.
  std::vector<TaskNode> programs;
  std::string source;
};

} // namespace test
