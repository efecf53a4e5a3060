// The table of types, the sections of format 2, and the opcode table's columns.

#include "support/catch.hpp"
#include "support/compiled.hpp"
#include "support/game.hpp"

#include <pxd/assembler.hpp>
#include <pxd/detail/envelope.hpp>

#include <fmt/core.h>

namespace {

using pxd::Module;
using pxd::Type;
using pxd::TypeKind;

constexpr std::string_view withEnums = R"(
  enum Item { sword, rope = 5, cord = 5, bomb }
  enum task { open }
  extern Item pick(Item[] from);
  Item[][] chests;
  task[] quests;
  program p(Item held) { Item other = pick([held]); print(other); })";

void checkEnums(const Module& module) {
  const pxd::TypeTable& types = module.types;
  REQUIRE(types.entries.size() == 2);
  CHECK(types.entries[0].findMember(5)->name == "rope");
  CHECK(types.entries[0].findMember(6)->name == "bomb");
  CHECK(types.entries[0].findMember(1) == nullptr);
  CHECK(types.toString(module.globals[0].type) == "Item[][]");
  CHECK(types.entryOf(module.globals[1].type) == &types.entries[1]);
  CHECK(types.describe(module.externs[0].result) == "an Item");
  const pxd::Routine& program = module.routines[module.programs.at("p")];
  CHECK(program.parameters[0].type.kind() == TypeKind::enumeration);
  CHECK(program.locals[0].type.id() == types.typeAt(0).id());
}

std::string resealed(const pxd::detail::Envelope& envelope, const std::string& file, const std::string& more) {
  return envelope.seal(file.substr(envelope.open(file).position()) + more);
}

} // namespace

TEST_CASE("an enum keeps its name and members in a binary and in a listing") {
  const pxd::VerifiedModule compiled = test::compiledSource(withEnums);
  checkEnums(compiled.module());
  const std::string bytes = test::bytesOf(compiled);
  CHECK(pxd::detail::moduleEnvelope.open(bytes).version == 2);
  checkEnums(pxd::loadModule(bytes, "a.cde")->module());
  const std::string listing = pxd::disassemble(compiled);
  CHECK_CONTAINS(listing, ".enum Item(sword, rope = 5, cord = 5, bomb)\n");
  CHECK_CONTAINS(listing, ".global \"task\"[] quests\n");
  CHECK(test::bytesOf(test::assembled(listing)) == bytes);
}

TEST_CASE("an enum equals int, and only its id tells them apart") {
  constexpr Type item = Type::of(TypeKind::enumeration, 3);
  static_assert(item == Type::integer && item.list(2) == Type(Type::integer, 2));
  static_assert(item.id() > UINT8_MAX && item.list().entry() == 3 && item.list().element().id() == item.id());
  static_assert(item.list().erased().id() == Type(Type::integer, 1).id());
  CHECK(toString(item.list()) == "int[]");
}

TEST_CASE("the verifier refuses a damaged table of types") {
  const auto refused = [](void (*damage)(Module&), std::string_view cause) {
    Module module = test::compiledSource(withEnums).module();
    damage(module);
    CHECK_FAILS(pxd::verify(module), cause);
  };
  static constexpr Type absent = Type::of(TypeKind::enumeration, 2);
  refused([](Module& m) { m.types.entries[1].name = "Item"; }, "'Item' is declared twice");
  refused([](Module& m) { m.types.entries[1].name.clear(); }, "has a type with no name");
  refused([](Module& m) { m.types.entries[0].kind = TypeKind::real; }, "is not of a kind that a module can declare");
  refused([](Module& m) { m.types.entries[0].kind = TypeKind{200}; }, "is not of a kind that a module can declare");
  refused([](Module& m) { m.types.entries[0].members[1].name = "bomb"; }, "has two members of one name");
  refused([](Module& m) { m.types.entries[0].members[1].name.clear(); }, "has a member with no name");
  refused([](Module& m) { m.globals[0].type = absent; }, "'chests' has an unknown type");
  refused([](Module& m) { m.externs[0].result = absent; }, "has an unknown result type");
  refused([](Module& m) { m.externs[0].parameters[0].type = absent; }, "is not of a value's type");
  refused([](Module& m) { m.routines[0].locals[0].type = absent; }, "type or range that does not exist");
  // An enum whose base is string, an int with an entry, and a kind that does not exist.
  for (const std::uint32_t id : {0x103U, 0x1001U, 0xF01U}) {
    Module module = test::compiledSource(withEnums).module();
    module.globals[0].type = Type::fromId(id);
    CHECK_FAILS(pxd::verify(module), "'chests' has an unknown type");
  }
}

TEST_CASE("an operand's wide type is checked like any other") {
  const auto verified = [](const std::vector<std::uint8_t>& code) {
    Module module = test::assembled(".enum E(a) .program p .end_program").module();
    module.code = code;
    module.routines[0].end = static_cast<std::uint32_t>(code.size());
    return pxd::verify(module);
  };
  constexpr auto zero = static_cast<std::uint8_t>(pxd::Opcode::zero);
  REQUIRE_OK(verified({zero, pxd::wideType, 1, 1, 0, 0}));
  CHECK_FAILS(verified({zero, pxd::wideType, 1, 1, 0}), "the operand of zero is cut off");
  CHECK_FAILS(verified({zero, pxd::wideType, 1, 0x11, 0, 0}), "zero needs the type of a value");
  CHECK_FAILS(verified({zero, pxd::wideType, 1, 0, 0, 0}), "zero needs the type of a value");
}

TEST_CASE("a section that this build does not know is refused, in a binary and in a save") {
  using pxd::detail::moduleEnvelope;
  const std::string plain = test::bytesOf(test::assembled(".program p .end_program"));
  CHECK_FAILS(pxd::loadModule(resealed(moduleEnvelope, plain, "\x7f\x01x"), "a.cde"), "section of kind 127");
  CHECK_FAILS(pxd::loadModule(resealed(moduleEnvelope, plain, {"\x01\x02\x00\x00", 4}), "a.cde"), "another size");
  CHECK_FAILS(pxd::loadModule(resealed(moduleEnvelope, plain, {"\x01\x01\x00\x01\x01\x00", 6}), "a.cde"),
              "out of order");
  test::Game game;
  const std::string save = *game.scripts.save();
  CHECK(pxd::detail::saveEnvelope.open(save).version == 2);
  CHECK_FAILS(game.scripts.restore(resealed(pxd::detail::saveEnvelope, save, "\x7f\x01x")), "use a newer pxd");
}

TEST_CASE("an opcode that says nothing of itself gets the safe answers, and one that folds cannot suspend") {
  constexpr pxd::Conduct unsaid;
  static_assert(unsaid.mayFault && unsaid.isObservable && unsaid.maySuspend && !unsaid.isFoldable);
  std::string suspending;
  for (const pxd::OpcodeInfo& row : pxd::opcodeTable) {
    CAPTURE(row.name);
    if (row.conduct.maySuspend) suspending += fmt::format("{} ", row.name);
    if (row.conduct.mayFault || row.conduct.maySuspend) CHECK(row.conduct.isObservable);
    if (row.conduct.isFoldable) CHECK((row.pops != "*" && !row.pops.empty() && !row.conduct.maySuspend));
  }
  CHECK(suspending == "call sleep sleep_trig call_host wait task_join call_value await branch listen listen_once hear "
                      "every call_import ");
}
