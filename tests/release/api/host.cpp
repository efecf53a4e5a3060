// What scripts ask of the engine, and the engine of scripts.

#include "parts.hpp"

#include <pxd/host.hpp>

namespace release {
namespace {

enum class Spell : std::uint8_t { fire, ice = 4 };

int negated(int number) { return -number; }

void checkSetInt() {
  Stage stage;
  std::string sent;
  for (const pxd::Target target :
       {pxd::Target::model, pxd::Target::particle, pxd::Target::player, pxd::Target::light, pxd::Target::camera}) {
    stage.onSetInt(target, [&sent, target](std::string_view name, int nr, int value) {
      sent += std::to_string(static_cast<int>(target)) + std::string(name) + std::to_string(nr + value) + ";";
    });
  }
  CHECK_OK(stage.load(compiled(R"(program p trigger_on_init {
      setint(TYPE_MDL, "m", 1, 1); setint(TYPE_PARTICLE, "p", 1, 2); setint(TYPE_PLY, "y", 1, 3);
      setint(TYPE_LIGHT, "l", 1, 4); setint(TYPE_CAMERA, "c", 1, 5); })")));
  stage.play();
  CHECK_TEXT(sent, "0m2;1p3;2y4;3l5;4c6;");
}

void checkBinding() {
  Stage stage;
  stage.declareEnum<Spell>("Spell", {{"fire", Spell::fire}, {"ice", Spell::ice}}, "What a wizard casts.");
  CHECK_OK(stage.bind("negated", &negated, {{"number"}, "Flips the sign.", 0}));
  CHECK_OK(stage.bind("other", [](Spell spell) { return spell == Spell::ice ? Spell::fire : Spell::ice; }));
  CHECK_OK(stage.bind("glue",
                      [](const char* a, std::string_view b, const std::string& c) { return a + std::string(b) + c; }));
  CHECK_OK(stage.bind("scale", [](float x, std::uint8_t by, bool twice) {
    return std::vector<double>(twice ? 2 : 1, x * static_cast<float>(by));
  }));
  CHECK_OK(stage.bind("count", [](const std::vector<std::vector<std::string>>& rows) { return rows.at(0).size(); }));
  CHECK_OK(stage.bind("find", [](pxd::InstanceHandle task) { return pxd::Entity{task.id + 10}; }));
  CHECK_OK(stage.bind("self", [&](pxd::Caller& caller) {
    CHECK(caller.program() == "p" && stage.currentProgram() == "p" && stage.currentInstance() == caller.instance());
    CHECK(stage.state(caller.instance()) == pxd::InstanceState::running);
    return caller.instance();
  }));
  const std::string declarations = stage.declarations();
  CHECK_CONTAINS(declarations, "/// Flips the sign.\nextern int negated(int number);");
  CHECK_CONTAINS(declarations, "extern Spell other(Spell arg1);");
  CHECK_CONTAINS(declarations, "/// What a wizard casts.\nenum Spell");
  CHECK_OK(stage.writeDeclarations("engine.prg"));
  CHECK_TEXT(readText("engine.prg"), declarations);

  CHECK_OK(stage.load(compiled(declarations + R"(program p trigger_on_init {
      print($"{negated(2)} {other(Spell.fire)} {scale(0.5, 3, true)} {find(self())}");
      print(glue("a", "b", "c") + count([["x", "y"]])); })")));
  CHECK_TEXT(stage.play(), "-2 ice [1.5, 1.5] entity 11;abc2;");
  CHECK_FAILS(stage.bind("negated", [](double x) { return -x; }), "negated");
  CHECK_FAILS(stage.load(compiled("extern void unbound(); program q { unbound(); }"), "other"), "unbound");
}

/// An engine's function keeps its name when the language gains one of that name.
void checkNamesOfBindings() {
  for (const std::string name :
       {"log", "send", "owner", "distance", "deltaTime", "assert", "switch", "every", "vec3"}) {
    Stage stage;
    CHECK_OK(stage.bind(name, &negated));
    std::string source = stage.declarations();
    source.append("int f() { ").append(name).append("(1); return ").append(name).append("(2); }");
    CHECK_OK(stage.load(compiled(source)));
    CHECK(must(stage.call<int>("f")) == -2);
  }
}

void checkCostsAndFailures() {
  Stage stage;
  pxd::BindOptions options;
  options.parameters = {"extra"};
  options.documentation = "Slow.";
  options.cost = 128;
  CHECK_OK(stage.bind(
      "work", [](pxd::Caller& caller, std::uint32_t extra) { caller.charge(extra); }, options));
  CHECK_OK(stage.bind("refuse", [](pxd::Caller& caller) { caller.fail("not today"); }));
  std::string fault;
  stage.onFault([&](const pxd::Fault& each) { fault = each.message; });
  CHECK_OK(stage.load(compiled(stage.declarations() + "program p trigger_on_init { work(128); print(1); refuse(); }")));
  CHECK_TEXT(stage.play(2), "");
  CHECK_TEXT(stage.play(), "1;");
  CHECK_CONTAINS(fault, "not today");
}

void checkLatentAndDynamic() {
  Stage stage;
  pxd::Ticket held;
  CHECK_OK(stage.bindLatent<std::string>("ask", [&](pxd::Ticket ticket, int /*who*/) { held = ticket; }));
  CHECK_OK(stage.bindLatent("skip", [&](pxd::Ticket ticket) { CHECK_OK(stage.resume(ticket)); }));
  const pxd::Extern twice{"twice", {{pxd::Type::real, "x"}}, pxd::Type::real, false};
  CHECK_OK(stage.bindDynamic(twice, [](pxd::Caller&, pxd::Ticket, const std::vector<pxd::Value>& arguments) {
    return pxd::Value(arguments.at(0).as<double>() * 2);
  }));
  const pxd::Extern later{"later", {}, pxd::Type::integer, true};
  const auto keepTicket = [&](pxd::Caller&, pxd::Ticket ticket, const std::vector<pxd::Value>&) {
    held = ticket;
    return pxd::Value();
  };
  CHECK_OK(stage.bindDynamic(later, keepTicket, {{}, "Answers later."}));
  CHECK_OK(stage.load(compiled(stage.declarations() + R"(
      program p trigger_on_init { print(twice(1.25)); print(ask(1)); skip(); print(later()); })")));
  CHECK_TEXT(stage.play(2), "2.5;");
  CHECK(stage.state({held.instance}) == pxd::InstanceState::latent && !stage.resume(held, pxd::Entity{1}));
  CHECK_OK(stage.resume(held, "yes"));
  CHECK(!stage.resume(held, "again"));
  CHECK_TEXT(stage.play(3), "yes;");
  CHECK_OK(stage.resume(held, 8));
  CHECK_TEXT(stage.play(), "8;");
}

void checkCallsAndGlobals() {
  Stage stage;
  CHECK_OK(stage.load(compiled(R"(string[] names = ["a"]; const int MOST = 300;
      int add(int a, int b) { return a + b; } void name(string one) { push(names, one); } void nap() { sleep(1); })")));
  const std::vector<pxd::Value> values{2, 3};
  const pxd::Arguments arguments(values);
  CHECK(must(stage.call<int>("add", 1, 2)) == 3 && must(stage.call("add", 1, 1)).as<int>() == 2);
  CHECK(must(stage.call<int>("add", arguments)) == 5 && must(stage.call("add", arguments)).as<int>() == 5);
  CHECK_FAILS(stage.call("add", arguments, std::optional<pxd::Type>(pxd::Type::string)), "add");
  CHECK_FAILS(stage.call<void>("nap"), "sleep");
  CHECK_OK(stage.call<void>("name", "b"));
  CHECK(must(stage.global<std::vector<std::string>>("names")) == std::vector<std::string>{"a", "b"});
  CHECK_OK(stage.setGlobal("names", std::vector<std::string>{"c"}));
  CHECK_TEXT(toString(must(stage.global("names"))), R"(["c"])");
  CHECK_FAILS(stage.setGlobal("MOST", 1), "MOST");
  CHECK_FAILS(stage.global<std::uint8_t>("MOST"), "300");
}

} // namespace

void checkHostFunctions() {
  checkSetInt();
  checkBinding();
  checkNamesOfBindings();
  checkCostsAndFailures();
  checkLatentAndDynamic();
  checkCallsAndGlobals();
}

} // namespace release
