// Opcodes, modules, the verifier's proof, binaries and the assembler.

#include "parts.hpp"

#include <pxd/assembler.hpp>
#include <pxd/module.hpp>
#include <pxd/module_io.hpp>
#include <pxd/opcodes.hpp>
#include <pxd/verifier.hpp>

namespace release {
namespace {

using pxd::Opcode;
using pxd::Operand;
using pxd::Type;

void checkOpcodeNumbers() {
  constexpr Opcode released[] = {
      Opcode::nop,         Opcode::imul,         Opcode::ineg,       Opcode::irem,           Opcode::isub,
      Opcode::idiv,        Opcode::iadd,         Opcode::aadd,       Opcode::jump,           Opcode::ifeq,
      Opcode::ifne,        Opcode::ifAcmpeq,     Opcode::ifAcmpne,   Opcode::ifIcmpeq,       Opcode::ifIcmpgt,
      Opcode::ifIcmplt,    Opcode::ifIcmple,     Opcode::ifIcmpge,   Opcode::ifIcmpne,       Opcode::ireturn,
      Opcode::areturn,     Opcode::returnVoid,   Opcode::aload,      Opcode::astore,         Opcode::iload,
      Opcode::istore,      Opcode::ldcInt,       Opcode::iconst0,    Opcode::iconst1,        Opcode::iconst2,
      Opcode::iconst3,     Opcode::iconst4,      Opcode::iconst5,    Opcode::ldcString,      Opcode::dup,
      Opcode::pop,         Opcode::call,         Opcode::setintMdl,  Opcode::setintParticle, Opcode::setintPly,
      Opcode::setintLight, Opcode::setintCam,    Opcode::sleep,      Opcode::sleepTrig,      Opcode::intToString,
      Opcode::stringToInt, Opcode::boolToString, Opcode::load,       Opcode::store,          Opcode::gload,
      Opcode::gstore,      Opcode::iinc,         Opcode::ldcFloat,   Opcode::zero,           Opcode::returnValue,
      Opcode::iand,        Opcode::ior,          Opcode::ixor,       Opcode::inot,           Opcode::ishl,
      Opcode::ishr,        Opcode::iabs,         Opcode::imin,       Opcode::imax,           Opcode::fadd,
      Opcode::fsub,        Opcode::fmul,         Opcode::fdiv,       Opcode::frem,           Opcode::fneg,
      Opcode::fabs,        Opcode::fmin,         Opcode::fmax,       Opcode::ffloor,         Opcode::fceil,
      Opcode::fround,      Opcode::fsqrt,        Opcode::fsin,       Opcode::fcos,           Opcode::fatan2,
      Opcode::ifFcmpeq,    Opcode::ifFcmpne,     Opcode::ifFcmplt,   Opcode::ifFcmple,       Opcode::ifFcmpgt,
      Opcode::ifFcmpge,    Opcode::ifFcmpnlt,    Opcode::ifFcmpnle,  Opcode::ifFcmpngt,      Opcode::ifFcmpnge,
      Opcode::ifEqual,     Opcode::ifUnequal,    Opcode::intToFloat, Opcode::floatToInt,     Opcode::stringToFloat,
      Opcode::toString,    Opcode::concat,       Opcode::strLength,  Opcode::strSubstring,   Opcode::strFind,
      Opcode::listNew,     Opcode::listLength,   Opcode::listGet,    Opcode::listContains,   Opcode::listJoin,
      Opcode::listPush,    Opcode::listPop,      Opcode::listInsert, Opcode::listRemove,     Opcode::set,
      Opcode::update,      Opcode::callHost,     Opcode::print,      Opcode::irandom,        Opcode::frandom,
      Opcode::time,        Opcode::wait,         Opcode::emit,       Opcode::spawn,          Opcode::taskStop,
      Opcode::taskJoin,    Opcode::taskRunning};
  static_assert(std::size(released) == 122 && pxd::opcodeCount >= std::size(released));
#define NAME_OF(identifier, name, operand, pops, pushes, summary) name,
  const std::string_view names[] = {PXD_OPCODES(NAME_OF)};
#undef NAME_OF
  for (std::size_t number = 0; number < std::size(released); ++number) {
    const Opcode opcode = released[number];
    CHECK(static_cast<std::size_t>(opcode) == number && pxd::findOpcode(names[number]) == opcode);
    CHECK(pxd::opcodeTable[number].name == names[number] && pxd::isClassic(opcode) == (number <= 46));
  }
  CHECK(!pxd::findOpcode("no such opcode"));

  constexpr const pxd::OpcodeInfo& row = pxd::info(Opcode::strFind);
  CHECK(row.name == "str_find" && row.pops == "SS" && row.pushes == "I" && !row.summary.empty());
  static_assert(pxd::isJump(Opcode::ifeq) && !pxd::isJump(Opcode::call));
  static_assert(pxd::isStore(Opcode::astore) && !pxd::isStore(Opcode::gstore));
  static_assert(pxd::isReturn(Opcode::returnValue) && !pxd::isReturn(Opcode::jump));
  static_assert(pxd::fallsThrough(Opcode::ifeq) && !pxd::fallsThrough(Opcode::jump));
  static_assert(pxd::typeOfLetter('I') == Type::integer && pxd::typeOfLetter('S') == Type::string);
  static_assert(pxd::typeOfLetter('F') == Type::real && pxd::typeOfLetter('T') == Type::task);
}

void checkEncoding() {
  struct Layout {
    Opcode opcode;
    Operand operand;
    std::uint32_t size;
  };
  const Layout layouts[] = {{Opcode::nop, Operand::none, 1},
                            {Opcode::jump, Operand::jump, 5},
                            {Opcode::iload, Operand::slot, 3},
                            {Opcode::load, Operand::typedSlot, 4},
                            {Opcode::iinc, Operand::slotAmount, 7},
                            {Opcode::ldcInt, Operand::intConstant, 5},
                            {Opcode::ldcFloat, Operand::floatConstant, 5},
                            {Opcode::ldcString, Operand::stringConstant, 5},
                            {Opcode::call, Operand::function, 5},
                            {Opcode::spawn, Operand::program, 5},
                            {Opcode::callHost, Operand::host, 5},
                            {Opcode::gload, Operand::global, 5},
                            {Opcode::zero, Operand::type, 2},
                            {Opcode::concat, Operand::count, 3},
                            {Opcode::listNew, Operand::typeCount, 4},
                            {Opcode::set, Operand::place, 7},
                            {Opcode::update, Operand::update, 8}};
  for (const Layout& layout : layouts)
    CHECK(pxd::info(layout.opcode).operand == layout.operand && pxd::encodedSize(layout.opcode) == layout.size);

  std::vector<std::uint8_t> code;
  pxd::encode({Opcode::update, Type(Type::real, 1), 1, true, Opcode::fadd, 7, 0}, code);
  pxd::encode({Opcode::iinc, {}, 0, false, Opcode::nop, 2, -5}, code);
  CHECK(code.size() == 15 && code[3] == pxd::globalPlaceBit + 1);
  const pxd::Instruction update = pxd::decode(code.data());
  CHECK(update.opcode == Opcode::update && update.type == Type(Type::real, 1) && update.indices == 1);
  CHECK(update.global && update.combine == Opcode::fadd && update.operand == 7 && !pxd::usesSlot(update));
  const pxd::Instruction step = pxd::decode(code.data() + 8);
  CHECK(step.type == Type::integer && step.operand == 2 && step.amount == -5 && pxd::usesSlot(step));
}

/// `int triple(int n)`, as another compiler would make it.
pxd::Module handMadeModule() {
  pxd::Module module;
  module.constants = {pxd::Constant(3), pxd::Constant("text"), pxd::Constant(0.5)};
  pxd::encode({Opcode::iload, {}, 0, false, Opcode::nop, 1}, module.code);
  pxd::encode({Opcode::ldcInt}, module.code);
  pxd::encode({Opcode::imul}, module.code);
  pxd::encode({Opcode::ireturn}, module.code);
  pxd::Routine routine;
  routine.name = "triple";
  routine.parameters = {pxd::Parameter{Type::integer, "n"}};
  routine.result = Type::integer;
  routine.localLimit = 2;
  routine.stackLimit = pxd::Routine::automatic;
  routine.start = 0;
  routine.end = static_cast<std::uint32_t>(module.code.size());
  routine.locals = {pxd::LocalName{"n", 1, Type::integer, 0, routine.end}};
  module.routines = {routine};
  module.globals = {pxd::Global{"half", Type::real, pxd::Constant(0.5), "", true}};
  module.sources = {"mine.txt"};
  module.lines = {pxd::LineEntry{0, 0, 7}, pxd::LineEntry{8, 0, 9}};
  module.origin = "mine";
  return module;
}

void checkHandMadeModule() {
  static_assert(pxd::maxOperands == 4096 && pxd::maxSlot == 65535);
  const pxd::VerifiedModule verified = must(pxd::verify(handMadeModule()));
  const pxd::Module& module = verified.module();
  CHECK(module.functions.at("triple") == 0 && module.programs.empty() && module.routines[0].stackLimit == 2);
  CHECK(module.lineAt(3)->line == 7 && module.lineAt(9)->offset == 8 && module.lineAt(9)->file == 0);
  CHECK(pxd::typeOf(module.constants[0]) == Type::integer && std::get<0>(module.constants[0]) == 3);
  CHECK(pxd::typeOf(module.constants[1]) == Type::string && std::get<1>(module.constants[1]) == "text");
  CHECK(pxd::typeOf(module.constants[2]) == Type::real && std::get<double>(module.constants[2]) == 0.5);
  Stage stage;
  CHECK_TEXT(must(stage.load(verified)), "mine");
  CHECK(must(stage.call<int>("triple", 14)) == 42 && must(stage.global<double>("half")) == 0.5);

  pxd::Module broken = handMadeModule();
  broken.code[8] = static_cast<std::uint8_t>(Opcode::aadd);
  std::vector<pxd::Problem> problems;
  CHECK_FAILS(pxd::verify(broken, &problems), "aadd");
  CHECK(problems.size() == 1 && problems[0].routine == 0U && problems[0].offset == 8U && !problems[0].message.empty());
}

constexpr std::string_view doorAssembly = R"(.extern latent bool walk(entity who, float x)
.global int first = call one
.function int one()
  iconst_1 ireturn
.end_function
.program door
  .trigger_on_click "gate"
  .local 1 string word
  ldc_string "open" call one sleep astore word goto end
  nop
end:
.end_program)";

void checkAssembledModule(const pxd::Module& module) {
  const pxd::Extern& walk = module.externs.at(0);
  CHECK(walk.name == "walk" && walk.latent && walk.result == Type::boolean && walk.parameters.at(1).name == "x");
  CHECK_TEXT(pxd::toString(walk), "latent bool walk(entity who, float x)");
  const pxd::Global& first = module.globals.at(0);
  CHECK(first.name == "first" && first.type == Type::integer && !first.value && !first.constant);
  CHECK_TEXT(first.initializer, "one");
  const pxd::Routine& door = module.routines.at(1);
  CHECK(door.isProgram && door.trigger == pxd::Trigger::click && door.subject == "gate" && !door.inferParameters);
  const pxd::LocalName& word = door.locals.at(0);
  CHECK(word.name == "word" && word.slot == 1 && word.type == Type::string);
  CHECK(word.start == door.start && word.end == door.end && module.sources.at(0) == "door.asm");
}

void checkProof(const pxd::VerifiedModule& verified) {
  const pxd::Proof& proof = verified.proof();
  const pxd::Routine& door = verified.module().routines.at(verified.module().programs.at("door"));
  const pxd::RoutineProof& proved = proof.routines.at(1);
  CHECK(proved.maxDepth == 2 && proved.canSuspend && proved.endIsTarget && !proof.routines[0].canSuspend);
  CHECK(proved.stackAtEnd == pxd::StackId::empty && verified.stackAt(1, door.end) == pxd::StackId::empty);
  const pxd::Variable variable = proved.variables.at(0);
  CHECK(variable.slot == 1 && variable.type == Type::string);

  const std::uint32_t call = door.start + 5;
  const pxd::StackId atSleep = verified.stackAt(1, call + 5);
  const pxd::StackShape& top = verified.shape(atSleep);
  CHECK(top.depth == 2 && top.top == Type::integer && verified.shape(top.below).top == Type::string);
  CHECK(proof.stacks[call + 5] == atSleep && proof.shapes.at(static_cast<std::size_t>(atSleep)).depth == 2);
  CHECK(verified.stackAt(1, door.end - 1) == pxd::StackId::unreachable && !proof.targets.at(call));
  CHECK(proof.callees.at(pxd::decode(&verified.module().code[call]).operand) == 0);

  pxd::StackTable table;
  table.reset(3);
  table.set(0, pxd::StackId::empty);
  table.set(1, pxd::StackId{1000});
  CHECK(table[0] == pxd::StackId::empty && table[1] == pxd::StackId{1000} && table[2] == pxd::StackId::unreachable);
}

void checkBinaries(const pxd::VerifiedModule& verified) {
  const std::string bytes = must(pxd::writeModule(verified));
  CHECK(must(pxd::writeModule(verified, pxd::Format::native)) == bytes);
  const pxd::Module read = must(pxd::readModule(bytes, "door.cde"));
  checkAssembledModule(read);
  CHECK(read.origin == "door.cde" && read.routines[1].headerPosition > read.routines[0].headerPosition);
  CHECK(read.codePosition && bytes.at(*read.codePosition) == static_cast<char>(read.code.at(0)));
  writeFile("door.cde", bytes);
  CHECK(must(pxd::loadModuleFile("door.cde")).module().code == read.code);
  CHECK_OK(pxd::loadModule(bytes, "door.cde", pxd::defaultFileLimit));
  CHECK_FAILS(pxd::loadModuleFile("door.cde", 10), "limit");
  const pxd::Result<pxd::VerifiedModule> cut = pxd::loadModule(bytes.substr(0, 40), "cut.cde");
  CHECK(!cut && cut.error().file == "cut.cde" && cut.error().offset);

  CHECK_FAILS(pxd::writeModule(verified, pxd::Format::classic), "walk");
  const pxd::VerifiedModule old = must(pxd::assemble(".function f(I)I iload 1 ireturn .end_function", "old.asm"));
  const std::string classic = must(pxd::writeModule(old, pxd::Format::classic));
  CHECK(must(pxd::readModule(classic, "old.cde")).routines.at(0).inferParameters);
}

} // namespace

void checkModules() {
  checkOpcodeNumbers();
  checkEncoding();
  checkHandMadeModule();

  writeFile("door.asm", std::string(doorAssembly));
  const pxd::VerifiedModule door = must(pxd::assembleFile("door.asm"));
  checkAssembledModule(door.module());
  checkProof(door);
  checkBinaries(door);
  checkAssembledModule(must(pxd::assemble(pxd::disassemble(door), "again.asm")).module());
  const pxd::SourceLookup lookup = [](const std::string& file, std::uint32_t line) {
    return "line " + std::to_string(line) + " of " + file;
  };
  CHECK_CONTAINS(pxd::disassemble(door, lookup), "line 4 of door.asm");
  CHECK_FAILS(pxd::assemble("\niadd", "bad.asm"), "bad.asm:2:1: error");

  std::string triggers;
  for (const pxd::Trigger trigger : {pxd::Trigger::never, pxd::Trigger::init, pxd::Trigger::click,
                                     pxd::Trigger::collide, pxd::Trigger::pickup, pxd::Trigger::event})
    triggers += std::to_string(static_cast<int>(trigger)) + std::string(pxd::toString(trigger));
  CHECK_TEXT(triggers, "0never1init2click3collide4pickup5event");
}

} // namespace release
