// What the verifier refuses and no assembly text can express. The rest is in tests/scripts/assembly/errors.

#include "support/catch.hpp"
#include "support/game.hpp"

namespace {

pxd::Module soundModule() {
  return test::assembled(R"(.global int g = 1  .extern void e()
    .function void f() nop .end_function
    .program p ldc_string "x" pop .end_program)")
      .module();
}

} // namespace

TEST_CASE("the verifier refuses damaged tables") {
  const auto refused = [](void (*damage)(pxd::Module&), std::string_view cause) {
    pxd::Module module = soundModule();
    damage(module);
    CHECK_FAILS(pxd::verify(module), cause);
  };
  using pxd::Module;
  REQUIRE_OK(pxd::verify(soundModule()));
  refused([](Module& m) { m.externs[0].parameters.resize(4097, {pxd::Type::integer}); }, "'e' has too many parameters");
  refused([](Module& m) { m.externs[0].parameters.resize(1); }, "'e' has a parameter that is not of a value's type");
  refused([](Module& m) { m.externs.push_back(m.externs[0]); }, "'e' is declared twice");
  refused([](Module& m) { m.routines[0].result = pxd::Type::fromCode(7); }, "'f' has an unknown result type");
  refused([](Module& m) { m.routines.push_back(m.routines[0]); }, "'f' is defined twice");
  refused([](Module& m) { m.routines[0].localLimit = 65537; }, "'f' has more than 65535 slots");
  refused([](Module& m) { m.routines[0].trigger = pxd::Trigger::init; }, "only programs have triggers");
  refused([](Module& m) { m.routines[1].trigger = pxd::Trigger{6}; }, "'p' has an unknown trigger");
  refused([](Module& m) { m.routines[1].result = pxd::Type::integer; }, "is a program with a function's signature");
  refused([](Module& m) { m.globals[0].type = pxd::Type::none; }, "'g' has an unknown type");
  refused([](Module& m) { m.globals.push_back(m.globals[0]); }, "'g' is declared twice");
  refused([](Module& m) { m.globals[0].value = 0.5; }, "'g' has a first value of another type");
  refused([](Module& m) { m.globals[0] = {"g", pxd::Type::integer, {}, "h"}; }, "a function that does not exist");
  refused([](Module& m) { m.lines[0].file = 1; }, "has a damaged line table");
  refused([](Module& m) { m.lines[1].offset = 0; }, "has a damaged line table");
  refused([](Module& m) { m.code[0] = 255; }, "there is no opcode 255");
}

TEST_CASE("the verifier refuses damaged operands") {
  const auto refused = [](const pxd::Instruction& instruction, std::string_view cause) {
    pxd::Module module = soundModule();
    pxd::encode(instruction, module.code);
    module.routines[1].end = static_cast<std::uint32_t>(module.code.size());
    CHECK_FAILS(pxd::verify(module), cause);
  };
  using pxd::Opcode;
  using pxd::Type;
  refused({.opcode = Opcode::zero}, "zero needs the type of a value");
  refused({.opcode = Opcode::concat, .operand = 4097}, "at most 4096 values");
  refused({.opcode = Opcode::gload, .operand = 1}, "there is no global 1; the module has 1");
  refused({.opcode = Opcode::callHost, .operand = 1}, "there is no extern 1");
  refused({.opcode = Opcode::spawn}, "there is no program 'x'");
  refused({.opcode = Opcode::set, .type = Type::integer, .global = true, .operand = 1}, "there is no global 1");
  refused({.opcode = Opcode::set, .type = Type::string, .global = true}, "the global 'g' is an int, not a string");
  refused({.opcode = Opcode::update, .type = Type::integer, .global = true, .combine = Opcode{255}},
          "update names an unknown opcode");
  refused({.opcode = Opcode::zero, .type = Type::of(pxd::TypeKind::structure, 0)}, "zero needs the type of a value");
  refused({.opcode = Opcode::format, .operand = 9}, "there is no constant 9");
  pxd::Instruction place{.opcode = Opcode::get, .type = Type::integer, .indices = 1, .global = true, .hasFields = true};
  refused(place, "the place has no field among its steps");
  place.steps[0] = 1;
  refused(place, "an int has no field 0");
}

TEST_CASE("the verifier refuses damaged types") {
  const pxd::Module sound = test::assembled(R"(.struct Item(int price = 1, vec2 size, function(int) effect = one)
    .type map(string, Item)
    .function int one() iconst_1 ireturn .end_function)")
                                .module();
  using Entries = std::vector<pxd::TypeEntry>;
  const auto refused = [&](void (*damage)(Entries&), std::string_view cause) {
    pxd::Module module = sound;
    damage(module.types.entries);
    CHECK_FAILS(pxd::verify(module), cause);
  };
  REQUIRE_OK(pxd::verify(sound));
  refused([](Entries& e) { e[0].kind = pxd::TypeKind::vector2; }, "is not of a kind that a module can declare");
  refused([](Entries& e) { e.push_back(e[0]); }, "'Item' is declared twice");
  refused([](Entries& e) { e[0].members[1].name = "price"; }, "has two members of one name");
  refused([](Entries& e) { e[0].members[1].name = ""; }, "has a member with no name");
  refused([](Entries& e) { e[0].members[1].type = pxd::Type::of(pxd::TypeKind::structure, 1); }, "of an unknown type");
  refused([](Entries& e) { e[0].members[0].first.value = 0.5; }, "whose first value is of another type");
  refused([](Entries& e) { e[0].members[1].first.parts.resize(3); }, "whose first value is of another type");
  refused([](Entries& e) { e[0].members[2].first.value = std::string("two"); }, "whose first value is of another type");
  refused([](Entries& e) { e[1].members.pop_back(); }, "has the wrong number of members");
  refused([](Entries& e) { e[1].members[0].type = pxd::Type::integer; }, "is not named as it is spelled");
}
