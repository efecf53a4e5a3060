#include "support/task_programs.hpp"

#include "support/dice.hpp"

#include <fmt/core.h>

namespace test {
namespace {

/// What may stand at a place.
struct TaskPlace {
  int depth = 0;
  int functions = 0;
  bool mayWait = true;
  bool mayReturn = true;
  bool mayFire = true; ///< Not in an `on`, which would then feed itself.
  bool inLoop = false;
};

class TaskMaker {
public:
  explicit TaskMaker(unsigned seed) : dice_(seed) {}

  TaskNode block(TaskPlace place, int least = 1) {
    TaskNode made;
    ++place.depth;
    for (int left = least + dice_.roll(3); left > 0; --left) {
      const int choice = dice_.roll(9);
      made.children.push_back(choice < 2                     ? defer(place)
                              : choice == 2 && place.mayWait ? around(TaskNode::branch, place)
                                                             : statement(place));
    }
    return made;
  }

private:
  TaskNode around(TaskNode::Kind kind, TaskPlace place, int number = 0) {
    return {kind, number, false, {block(place)}};
  }

  TaskNode defer(TaskPlace place) {
    place.mayWait = place.mayReturn = place.inLoop = false;
    return around(TaskNode::defer, place, ++notes_);
  }

  TaskNode statement(TaskPlace place) {
    if (place.depth > 4 || dice_.roll(4) < place.depth) return simple(place);
    const int choice = dice_.roll(place.mayWait ? 10 : 4);
    if (choice == 0) return block(place);
    if (choice == 1) return around(TaskNode::ifEven, place);
    if (choice == 2) {
      place.mayWait = false;
      return around(TaskNode::atomic, place);
    }
    if (choice >= 6) {
      TaskNode group{choice < 8 ? TaskNode::race : TaskNode::sync};
      for (int left = 2 + dice_.roll(2); left > 0; --left) group.children.push_back(block(place));
      return group;
    }
    place.inLoop = true;
    place.mayFire = place.mayFire && choice != 4;
    return choice == 3   ? around(TaskNode::loop, place)
           : choice == 4 ? around(TaskNode::on, place)
                         : around(TaskNode::every, place, 12 + 12 * dice_.roll(4));
  }

  TaskNode simple(TaskPlace place) {
    const int choice = dice_.roll(200);
    const int script = dice_.roll(TaskPrograms::scriptCount);
    if (choice < 50 && place.mayWait) return {TaskNode::sleep, 8 * dice_.roll(7)};
    if (choice < 62 && place.mayWait) return {TaskNode::walk, 1 + dice_.roll(3)};
    if (choice < 68 && place.mayWait) return {TaskNode::wait, dice_.roll(2)};
    if (choice < 84 && place.mayWait && place.functions > 0) return {TaskNode::call, dice_.roll(place.functions)};
    if (choice >= 84 && choice < 96 && place.mayFire)
      return {dice_.oneIn(2) ? TaskNode::emit : TaskNode::send, script, dice_.oneIn(2)};
    if (choice >= 96 && choice < 116 && place.inLoop)
      return {dice_.oneIn(2) ? TaskNode::breakLoop : TaskNode::continueLoop};
    if (choice >= 116 && choice < 120 && place.mayReturn) return {TaskNode::leave};
    if (choice >= 120 && choice < 123) return {TaskNode::stop, script, dice_.oneIn(2)};
    if (choice == 123) return {dice_.oneIn(4) ? TaskNode::unload : TaskNode::fault};
    return {TaskNode::note, ++notes_};
  }

  Dice dice_;
  int notes_ = 0;
};

class TaskWriter {
public:
  explicit TaskWriter(bool withBusyWork) : withBusyWork_(withBusyWork) {}

  std::string routine(const std::string& head, const TaskNode& body) {
    return fmt::format("{} {{\nint n = 0;\nstring[] trail;\n{}return;\n}}\n", head, write(body));
  }

private:
  std::string write(const TaskNode& node) {
    std::string inner;
    for (const TaskNode& child : node.children) inner += write(child);
    const std::string busy =
        withBusyWork_ ? fmt::format("for (int b = 0; b < {}; b++) n += 2; ", node.number % 5 * 9) : "";
    switch (node.kind) {
    case TaskNode::note:
      return fmt::format("{{ {}push(trail, $\"a note that is too long to be short {{n}}\"); note({}, n++); }}\n", busy,
                         node.number);
    case TaskNode::sleep: return fmt::format("sleep({});\n", node.number);
    case TaskNode::walk: return fmt::format("trail = [\"kept on the stack\" + n, walk({})];\n", node.number);
    case TaskNode::wait: return node.number == 0 ? "wait(\"e\");\n" : "wait(\"e\", heard);\n";
    case TaskNode::emit: return "emit(\"e\", [\"all\"]);\n";
    case TaskNode::send:
      return fmt::format(fmt::runtime(node.byEngine ? "sendTo({});\n" : "send(entityOf({}), \"e\", [\"one\"]);\n"),
                         node.number);
    case TaskNode::stop:
      return fmt::format(fmt::runtime(node.byEngine ? "stopAllOf({});\n" : "stop(taskOf({}));\n"), node.number);
    case TaskNode::unload: return "unload();\n";
    case TaskNode::fault: return "trail = [\"lost\" + n, trail[n + 9999]];\n";
    case TaskNode::call: return fmt::format("f{}(trail);\n", node.number);
    case TaskNode::leave: return "return;\n";
    case TaskNode::breakLoop: return "break;\n";
    case TaskNode::continueLoop: return "continue;\n";
    case TaskNode::block: return "{\n" + inner + "}\n";
    case TaskNode::race: return "race {\n" + inner + "}\n";
    case TaskNode::sync: return "sync {\n" + inner + "}\n";
    case TaskNode::branch: return "branch " + inner;
    case TaskNode::defer:
      return fmt::format("int d{0} = 0; defer {{ closed(d{0});\n{1}}}\natomic {{ d{0} = opened(); }}\n", node.number,
                         inner);
    case TaskNode::atomic: return "atomic " + inner;
    case TaskNode::ifEven: return "if (n % 2 == 0) " + inner;
    case TaskNode::loop: return fmt::format("{{ for (int i{0} = 0; i{0} < 2; i{0}++) {1}}}\n", ++names_, inner);
    case TaskNode::on: return fmt::format("on (\"e\", string[] from{}) {}", ++names_, inner);
    case TaskNode::every: return fmt::format("every ({}) {}", node.number, inner);
    }
    return {};
  }

  bool withBusyWork_;
  int names_ = 0;
};

} // namespace

TaskPrograms::TaskPrograms(unsigned seed, bool withBusyWork)
    : source(
          "extern void note(int number, int n); extern int opened(); extern void closed(int number);\n"
          "extern latent string walk(int frames); extern entity entityOf(int script); extern task taskOf(int script);\n"
          "extern void sendTo(int script); extern void stopAllOf(int script); extern void unload();\n"
          "string[] heard;\n") {
  TaskMaker maker(seed);
  TaskWriter writer(withBusyWork);
  for (int i = 0; i < 2; ++i)
    source += writer.routine(fmt::format("void f{}(string[] given)", i),
                             functions.emplace_back(maker.block({.depth = 1, .functions = i, .mayFire = false})));
  for (int i = 0; i < scriptCount; ++i)
    source += writer.routine(fmt::format("program p{}", i), programs.emplace_back(maker.block({.functions = 2}, 3)));
}

} // namespace test
