// A script's enum is an int wherever the engine meets it.

#include "parts.hpp"

namespace release {
namespace {

constexpr std::string_view moodSource = R"(
enum Mood { calm, wary = 5, angry }
extern Mood judge(Mood mood, Mood[] earlier);
extern latent Mood ponder();
Mood current = Mood.wary;
Mood[] history = [Mood.angry];
Mood next(Mood mood) { return judge(mood, history); }
program guard(Mood mood) trigger_on("alarm") { Mood later = ponder(); print([mood, later]); }
)";

constexpr pxd::Type integers(pxd::Type::integer, 1);

void checkEnumsInModule(const pxd::Module& module) {
  CHECK(module.globals.at(0).type == pxd::Type::integer && module.globals.at(1).type == integers);
  CHECK(module.globals[0].type.code() == 1 && module.globals[1].type.base() == pxd::Type::integer);
  CHECK_TEXT(toString(module.globals[1].type), "int[]");
  const pxd::Routine& next = module.routines.at(module.functions.at("next"));
  CHECK(next.parameters.at(0).type == pxd::Type::integer && next.result == pxd::Type::integer);
  CHECK(module.routines.at(module.programs.at("guard")).parameters.at(0).type == pxd::Type::integer);
  const pxd::Extern& judge = module.externs.at(0);
  CHECK(judge.parameters.at(0).type == pxd::Type::integer && judge.parameters.at(1).type == integers);
  CHECK(judge.result == pxd::Type::integer && module.externs.at(1).result == pxd::Type::integer);
}

void checkEnumsInValues(const pxd::VerifiedModule& module) {
  Stage stage;
  pxd::Ticket held;
  const auto answer = [&](pxd::Caller&, pxd::Ticket ticket, const std::vector<pxd::Value>& arguments) {
    held = ticket;
    if (arguments.empty()) return pxd::Value();
    CHECK(arguments.at(0).type() == pxd::Type::integer && arguments.at(1).type() == integers);
    return pxd::Value(arguments[0].as<int>() + 1);
  };
  for (const pxd::Extern& declaration : module.module().externs) CHECK_OK(stage.bindDynamic(declaration, answer));
  CHECK_OK(stage.load(module));
  const pxd::Value result = must(stage.call("next", 5));
  CHECK(result.type() == pxd::Type::integer && result.as<int>() == 6);
  CHECK(must(stage.global("current")).type() == pxd::Type::integer && must(stage.global<int>("current")) == 5);
  CHECK(must(stage.global("history")).items().at(0).type() == pxd::Type::integer);
  CHECK_OK(stage.setGlobal("history", std::vector<int>{0, 99}));
  CHECK_TEXT(toString(must(stage.globals("game")).at(1).value), "[0, 99]");

  const pxd::InstanceHandle guard = stage.start("guard", 6);
  stage.play();
  CHECK(must(stage.variables(guard)).at(0).value.type() == pxd::Type::integer);
  CHECK_OK(stage.setVariable(guard, 0, "mood", 0));
  CHECK_OK(stage.resume(held, 5));
  CHECK(stage.emit("alarm", 5) == 1);
  CHECK_TEXT(stage.play(), "[calm, wary];");
}

/// The engine need not know the enum at all, and may have one of its own with another name.
void checkEnumsInBindings(const pxd::VerifiedModule& module) {
  enum class Temper : std::uint8_t { mild = 5, hot };
  Stage stage;
  stage.declareEnum<Temper>("Temper", {{"mild", Temper::mild}, {"hot", Temper::hot}});
  CHECK_OK(stage.bind(
      "judge", [](int mood, const std::vector<Temper>& earlier) { return mood == 0 ? Temper::mild : earlier.at(0); }));
  CHECK_OK(stage.bindLatent<int>("ponder", [](pxd::Ticket) {}));
  CHECK_OK(stage.load(module));
  CHECK(must(stage.call<Temper>("next", Temper::mild)) == Temper::hot && must(stage.call<int>("next", 0)) == 5);
}

} // namespace

void checkEnumsAreInts() {
  const pxd::VerifiedModule fresh = compiled(moodSource);
  const pxd::VerifiedModule read = must(pxd::loadModule(must(pxd::writeModule(fresh)), "game.cde"));
  for (const pxd::VerifiedModule& module : {fresh, read}) {
    checkEnumsInModule(module.module());
    checkEnumsInValues(module);
    checkEnumsInBindings(module);
  }
}

} // namespace release
