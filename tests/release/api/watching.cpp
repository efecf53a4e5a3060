// Inspection, faults, the log, observers and the profiler.

#include "parts.hpp"

#include <pxd/assembler.hpp>
#include <pxd/inspection.hpp>
#include <pxd/log.hpp>
#include <pxd/observer.hpp>
#include <pxd/profiler.hpp>

#include <cstdio>

namespace release {
namespace {

void checkInspection() {
  Stage stage;
  CHECK_OK(stage.load(compiled("int gold = 4;\n"
                               "int nap(int ms) { sleep(ms); return ms; }\n"
                               "program sleeper { print(gold + nap(20)); }\n"
                               "program waiter { wait(\"bell\"); print(1); }\n"
                               "program joiner(task other) { join(other); print(2); }")));
  const pxd::InstanceHandle sleeper = stage.start("sleeper");
  const pxd::InstanceHandle waiter = stage.start("waiter");
  const pxd::InstanceHandle joiner = stage.start("joiner", waiter);
  stage.play();
  const pxd::InstanceInfo info = *stage.inspect(sleeper);
  CHECK(info.handle == sleeper && info.module == "game" && info.program == "sleeper" && info.opcodes > 0);
  CHECK(info.state == pxd::InstanceState::sleeping && info.wakeTime == std::chrono::milliseconds(30));
  const pxd::StackFrame& frame = info.callStack.at(0);
  CHECK(frame.routine == "nap" && frame.file == "game.prg" && frame.line == 2);
  CHECK(stage.module("game")->module().code.at(frame.offset) == static_cast<std::uint8_t>(pxd::Opcode::sleep));
  CHECK_TEXT(toString(info.callStack.at(1)), "sleeper (game.prg:3)");
  CHECK(stage.inspect(sleeper, 1)->callStack.size() == 1 && !stage.inspect({99}));
  CHECK(stage.inspect(waiter)->event == "bell" && stage.state(joiner) == pxd::InstanceState::joining);
  CHECK_TEXT(toString(pxd::InstanceState::joining), "joining");
  CHECK_CONTAINS(stage.instancesJson(), R"("program":"waiter","state":"waiting")");

  CHECK(stage.instances().size() == 3 && stage.instances({{}, "joiner", 5, 0}).at(0).callStack.empty());
  pxd::InstanceQuery query;
  query.from = waiter;
  query.program = {};
  query.count = 1;
  query.levels = 1;
  CHECK(stage.instances(query).size() == 1 && stage.instances(query)[0].handle == waiter);

  const pxd::NamedValue variable = must(stage.variables(sleeper)).at(0);
  CHECK(variable.name == "ms" && variable.value.as<int>() == 20 && must(stage.variables(sleeper, 1)).empty());
  CHECK(must(stage.operands(sleeper)).empty() && must(stage.operands(sleeper, 1)).at(0).as<int>() == 4);
  CHECK(must(stage.globals("game")).at(0).name == "gold");
  CHECK_OK(stage.setVariable(sleeper, 0, "ms", 100));
  CHECK_TEXT(stage.play(2), "104;");
}

void checkEndsAndFaults() {
  Stage stage;
  stage.setOpcodeBudget(pxd::unlimited);
  std::string ended;
  pxd::Fault fault;
  stage.onEnd([&](pxd::InstanceHandle instance, std::string_view program) {
    ended += std::string(program) + std::to_string(instance.id);
  });
  stage.onFault([&](const pxd::Fault& each) { fault = each; });
  CHECK_OK(stage.load(compiled("int down(int n) { return 1 / n + down(n - 1); }\n"
                               "program fine trigger_on_init {} program bad trigger_on_init { down(30); }")));
  stage.play();
  CHECK(ended == "fine1" && fault.instance.id == 2 && fault.program == "bad" && !fault.isRepeat);
  CHECK(fault.omittedFrames > 0 && fault.callStack.size() + fault.omittedFrames == 32);
  CHECK_CONTAINS(toString(fault), "division by zero; in down (game.prg:1)");
}

void checkLog() {
  std::string levels;
  for (const pxd::LogLevel level : {pxd::LogLevel::trace, pxd::LogLevel::debug, pxd::LogLevel::info,
                                    pxd::LogLevel::warning, pxd::LogLevel::error, pxd::LogLevel::off})
    levels += std::string(toString(level)) + ";";
  CHECK_TEXT(levels, "trace;debug;info;warning;error;off;");
  const pxd::LogRecord made{pxd::LogLevel::info, 3, "p", 2, "print", "hi"};
  CHECK_TEXT(toString(made), "[info] frame 3 p#2 print: hi");
  CHECK_CONTAINS(toString(made, pxd::LogFormat::json), R"({"level":"info","frame":3,"program":"p","instance":2)");

  int records = 0;
  {
    Stage stage;
    CHECK_OK(stage.load(compiled("program p(int n) { print(1 / n); }")));
    stage.setLogLevel(pxd::LogLevel::error);
    stage.onLog([&](const pxd::LogRecord& record) {
      ++records;
      CHECK(record.level == pxd::LogLevel::error && record.frame == 0 && record.program == "p");
      CHECK(record.instance == 1 && record.event == "fault" && !record.message.empty());
    });
    CHECK_OK(stage.start("p", 0));
    stage.play();
    static_cast<void>(std::remove("game.log"));
    CHECK_OK(stage.logToFile("game.log"));
    stage.setLogFormat(pxd::LogFormat::json);
    CHECK_OK(stage.start("p", 0));
    stage.play();
    stage.setLogger(nullptr);
    stage.setLogFormat(pxd::LogFormat::text);
    CHECK_OK(stage.start("p", 0));
    stage.play();
  }
  CHECK(records == 1 && readText("game.log").find("#3") == std::string::npos);
  CHECK_CONTAINS(readText("game.log"), R"("instance":2,"event":"fault")");
}

class Diary final : public pxd::Observer {
public:
  void beginTurn(pxd::InstanceHandle instance, std::string_view module, std::string_view program) noexcept override {
    text.append(module).append(":").append(program).append(std::to_string(instance.id)).append("(");
  }
  void endTurn(pxd::InstanceHandle /*instance*/, std::uint64_t opcodes, bool preempted) noexcept override {
    text += std::to_string(opcodes) + (preempted ? " cut)" : ")");
  }
  void beginCall(std::string_view module, std::string_view function) noexcept override {
    text.append(module).append(":").append(function).append("[");
  }
  void endCall(std::uint64_t opcodes) noexcept override { text += std::to_string(opcodes) + "]"; }
  void onFault(const pxd::Fault& fault) noexcept override { text += fault.program + " fails "; }
  bool wantsOpcodes() const noexcept override { return true; }
  void beforeOpcode(const pxd::OpcodeEvent& event) noexcept override {
    const pxd::Module& module = event.module.module();
    text.append(pxd::opcodeTable[module.code[event.offset]].name).append(event.instance ? " " : "* ");
    heights.resize(module.routines.size());
    heights[event.routine] = event.height;
  }
  void onCharge(std::uint64_t opcodes) noexcept override { text += "+" + std::to_string(opcodes) + " "; }

  std::string text;
  std::vector<std::size_t> heights; ///< By routine.
};

void checkObserver() {
  Stage stage;
  stage.setOpcodeBudget(7);
  CHECK_OK(stage.bind("work", [](pxd::Caller& caller) { caller.charge(3); }));
  CHECK_OK(stage.load(must(pxd::assemble(R"(.extern void work()
      .function int one() iconst_1 ireturn .end_function
      .program p .trigger_on_init call_host work call one iconst_0 idiv .end_program)",
                                         "m.asm"))));
  Diary diary;
  pxd::Observer indifferent;
  stage.addObserver(diary);
  stage.addObserver(indifferent);
  stage.play(2);
  CHECK(diary.heights.at(0) > diary.heights.at(1) && !indifferent.wantsOpcodes());
  CHECK_OK(stage.call("one"));
  stage.removeObserver(diary);
  stage.removeObserver(indifferent);
  CHECK_OK(stage.call("one"));
  CHECK_TEXT(diary.text, "m:p1(call_host +3 call iconst_1 ireturn 7 cut)m:p1(iconst_0 idiv p fails 2)"
                         "m:one[iconst_1* ireturn* 2]");
}

void checkProfiler() {
  Stage stage;
  CHECK_OK(stage.load(compiled("program busy trigger_on_init {\n  while (true) {}\n}")));
  const pxd::Profiler profiler(stage);
  pxd::ProfilerOptions options;
  options.lines = false;
  options.traceSlices = 1;
  const pxd::Profiler coarse(stage, options);
  stage.play(12);

  const pxd::Profile profile = profiler.profile();
  const pxd::Cost total = profile.total;
  CHECK(profile.frames == 12 && total.opcodes == 12 * 128 && total.time.count() >= 0 && profile.omittedSlices == 0);
  const pxd::ProgramProfile& program = profile.programs.at(0);
  CHECK(program.module == "game" && program.name == "busy" && program.cost.opcodes == total.opcodes);
  CHECK(program.turns == 12 && program.fullTurns == 12 && program.streakInstance.id == 1);
  CHECK(program.longestStreak == 12 && pxd::Profile::longStreak == 10);
  const pxd::FunctionProfile& function = profile.functions.at(0);
  CHECK(function.name == "busy" && function.file == "game.prg" && function.calls <= 1);
  CHECK(function.cost.opcodes == total.opcodes);
  const pxd::LineProfile& line = profile.lines.at(0);
  CHECK(line.function == "busy" && line.file == "game.prg" && line.line == 2 && line.cost.opcodes == total.opcodes);
  CHECK_CONTAINS(toString(profile), "busy");
  CHECK_CONTAINS(toString(profile, 1), "game.prg:2");
  CHECK(coarse.profile().lines.empty() && coarse.profile().omittedSlices > 0);
  CHECK_CONTAINS(profiler.trace(), "traceEvents");
  CHECK_OK(profiler.writeTrace("trace.json"));
  CHECK_TEXT(readText("trace.json"), profiler.trace());
}

} // namespace

void checkWatching() {
  checkInspection();
  checkEndsAndFaults();
  checkLog();
  checkObserver();
  checkProfiler();
}

} // namespace release
