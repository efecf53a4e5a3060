#pragma once

#include <pxd/type.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace pxd {

/// What follows an opcode's byte. Numbers are little-endian, and a type is its `Type::code()`.
enum class Operand : std::uint8_t {
  none,
  jump,           ///< u32 offset into the code segment.
  slot,           ///< u16 slot.
  typedSlot,      ///< u8 type, u16 slot.
  slotAmount,     ///< u16 slot, i32 amount.
  intConstant,    ///< u32 constant.
  floatConstant,  ///< u32 constant.
  stringConstant, ///< u32 constant.
  function,       ///< u32 constant, the name.
  program,        ///< u32 constant, the name.
  host,           ///< u32 index among the externs.
  global,         ///< u32 index among the globals.
  type,           ///< u8 type.
  count,          ///< u16 count.
  typeCount,      ///< u8 type, u16 count.
  place,          ///< u8 the variable's type, u8 number of indices (plus 128 for a global), u32 slot or global.
  update,         ///< u8 arithmetic opcode, then a place.
};

// The one table of opcodes. A row's position is its number in files, so new rows go at the end.
// In `pops` and `pushes`, I is an int or a bool, S a string, F a float and T a task; the top of the stack is last.
// `*` means that the operand or the stack decides, as the sentence says.
// clang-format off
#define PXD_OPCODES(X) \
  /* identifier      name                 operand         pops   pushes */ \
  X(nop,             "nop",               none,           "",    "",  "Does nothing.") \
  X(imul,            "imul",              none,           "II",  "I", "Multiplies.") \
  X(ineg,            "ineg",              none,           "I",   "I", "Negates.") \
  X(irem,            "irem",              none,           "II",  "I", "Remainder, with the sign of the first. Faults on zero.") \
  X(isub,            "isub",              none,           "II",  "I", "Subtracts.") \
  X(idiv,            "idiv",              none,           "II",  "I", "Divides, rounding toward zero. Faults on zero.") \
  X(iadd,            "iadd",              none,           "II",  "I", "Adds.") \
  X(aadd,            "aadd",              none,           "SS",  "S", "Joins two strings.") \
  X(jump,            "goto",              jump,           "",    "",  "Jumps.") \
  X(ifeq,            "ifeq",              jump,           "I",   "",  "Jumps if the value is 0.") \
  X(ifne,            "ifne",              jump,           "I",   "",  "Jumps if the value is not 0.") \
  X(ifAcmpeq,        "if_acmpeq",         jump,           "SS",  "",  "Jumps if the strings hold the same text.") \
  X(ifAcmpne,        "if_acmpne",         jump,           "SS",  "",  "Jumps if the strings differ.") \
  X(ifIcmpeq,        "if_icmpeq",         jump,           "II",  "",  "Jumps if a == b.") \
  X(ifIcmpgt,        "if_icmpgt",         jump,           "II",  "",  "Jumps if a > b.") \
  X(ifIcmplt,        "if_icmplt",         jump,           "II",  "",  "Jumps if a < b.") \
  X(ifIcmple,        "if_icmple",         jump,           "II",  "",  "Jumps if a <= b.") \
  X(ifIcmpge,        "if_icmpge",         jump,           "II",  "",  "Jumps if a >= b.") \
  X(ifIcmpne,        "if_icmpne",         jump,           "II",  "",  "Jumps if a != b.") \
  X(ireturn,         "ireturn",           none,           "I",   "",  "Returns an int.") \
  X(areturn,         "areturn",           none,           "S",   "",  "Returns a string.") \
  X(returnVoid,      "return",            none,           "",    "",  "Returns nothing, or finishes a program.") \
  X(aload,           "aload",             slot,           "",    "S", "Pushes a slot's string.") \
  X(astore,          "astore",            slot,           "S",   "",  "Stores a slot's string.") \
  X(iload,           "iload",             slot,           "",    "I", "Pushes a slot's int.") \
  X(istore,          "istore",            slot,           "I",   "",  "Stores a slot's int.") \
  X(ldcInt,          "ldc_int",           intConstant,    "",    "I", "Pushes an int.") \
  X(iconst0,         "iconst_0",          none,           "",    "I", "Pushes 0.") \
  X(iconst1,         "iconst_1",          none,           "",    "I", "Pushes 1.") \
  X(iconst2,         "iconst_2",          none,           "",    "I", "Pushes 2.") \
  X(iconst3,         "iconst_3",          none,           "",    "I", "Pushes 3.") \
  X(iconst4,         "iconst_4",          none,           "",    "I", "Pushes 4.") \
  X(iconst5,         "iconst_5",          none,           "",    "I", "Pushes 5.") \
  X(ldcString,       "ldc_string",        stringConstant, "",    "S", "Pushes a string.") \
  X(dup,             "dup",               none,           "*",   "*", "Copies the top value.") \
  X(pop,             "pop",               none,           "*",   "",  "Drops the top value.") \
  X(call,            "call",              function,       "*",   "*", "Pops the arguments, first deepest, and pushes the result, if any.") \
  X(setintMdl,       "setint_mdl",        none,           "SII", "",  "Sends name, nr and value to a model.") \
  X(setintParticle,  "setint_particle",   none,           "SII", "",  "Sends name, nr and value to a particle system.") \
  X(setintPly,       "setint_ply",        none,           "SII", "",  "Sends name, nr and value to the player.") \
  X(setintLight,     "setint_light",      none,           "SII", "",  "Sends name, nr and value to a light.") \
  X(setintCam,       "setint_cam",        none,           "SII", "",  "Sends name, nr and value to the camera.") \
  X(sleep,           "sleep",             none,           "I",   "",  "Sleeps for that many milliseconds.") \
  X(sleepTrig,       "sleep_trig",        none,           "",    "",  "Parks until the program is triggered again.") \
  X(intToString,     "cast_inttostring",  none,           "I",   "S", "Decimal digits.") \
  X(stringToInt,     "cast_stringtoint",  none,           "S",   "I", "The number that the text starts with, or 0; out of range, the nearest int.") \
  X(boolToString,    "cast_booltostring", none,           "I",   "S", "`false` for 0, otherwise `true`.") \
  X(load,            "load",              typedSlot,      "",    "*", "Pushes a slot's value of that type.") \
  X(store,           "store",             typedSlot,      "*",   "",  "Stores a slot's value of that type.") \
  X(gload,           "gload",             global,         "",    "*", "Pushes a global.") \
  X(gstore,          "gstore",            global,         "*",   "",  "Stores a global.") \
  X(iinc,            "iinc",              slotAmount,     "",    "",  "Adds the amount to a slot's int.") \
  X(ldcFloat,        "ldc_float",         floatConstant,  "",    "F", "Pushes a float.") \
  X(zero,            "zero",              type,           "",    "*", "Pushes the zero, false or empty value of the type.") \
  X(returnValue,     "return_value",      none,           "*",   "",  "Returns a value of the function's result type.") \
  X(iand,            "iand",              none,           "II",  "I", "Bitwise and.") \
  X(ior,             "ior",               none,           "II",  "I", "Bitwise or.") \
  X(ixor,            "ixor",              none,           "II",  "I", "Bitwise exclusive or.") \
  X(inot,            "inot",              none,           "I",   "I", "Flips every bit.") \
  X(ishl,            "ishl",              none,           "II",  "I", "Shifts left by the low five bits of b.") \
  X(ishr,            "ishr",              none,           "II",  "I", "Shifts right by the low five bits of b, keeping the sign.") \
  X(iabs,            "iabs",              none,           "I",   "I", "Drops the sign.") \
  X(imin,            "imin",              none,           "II",  "I", "The smaller.") \
  X(imax,            "imax",              none,           "II",  "I", "The larger.") \
  X(fadd,            "fadd",              none,           "FF",  "F", "Adds.") \
  X(fsub,            "fsub",              none,           "FF",  "F", "Subtracts.") \
  X(fmul,            "fmul",              none,           "FF",  "F", "Multiplies.") \
  X(fdiv,            "fdiv",              none,           "FF",  "F", "Divides. By zero gives an infinity or NaN.") \
  X(frem,            "frem",              none,           "FF",  "F", "Remainder, with the sign of the first.") \
  X(fneg,            "fneg",              none,           "F",   "F", "Negates.") \
  X(fabs,            "fabs",              none,           "F",   "F", "Drops the sign.") \
  X(fmin,            "fmin",              none,           "FF",  "F", "b if b < a, otherwise a.") \
  X(fmax,            "fmax",              none,           "FF",  "F", "b if b > a, otherwise a.") \
  X(ffloor,          "ffloor",            none,           "F",   "F", "Rounds down.") \
  X(fceil,           "fceil",             none,           "F",   "F", "Rounds up.") \
  X(fround,          "fround",            none,           "F",   "F", "Rounds to the nearest whole number, halves away from zero.") \
  X(fsqrt,           "fsqrt",             none,           "F",   "F", "Square root.") \
  X(fsin,            "fsin",              none,           "F",   "F", "Sine of radians.") \
  X(fcos,            "fcos",              none,           "F",   "F", "Cosine of radians.") \
  X(fatan2,          "fatan2",            none,           "FF",  "F", "The angle of y, x in radians.") \
  X(ifFcmpeq,        "if_fcmpeq",         jump,           "FF",  "",  "Jumps if a == b.") \
  X(ifFcmpne,        "if_fcmpne",         jump,           "FF",  "",  "Jumps unless a == b.") \
  X(ifFcmplt,        "if_fcmplt",         jump,           "FF",  "",  "Jumps if a < b.") \
  X(ifFcmple,        "if_fcmple",         jump,           "FF",  "",  "Jumps if a <= b.") \
  X(ifFcmpgt,        "if_fcmpgt",         jump,           "FF",  "",  "Jumps if a > b.") \
  X(ifFcmpge,        "if_fcmpge",         jump,           "FF",  "",  "Jumps if a >= b.") \
  X(ifFcmpnlt,       "if_fcmpnlt",        jump,           "FF",  "",  "Jumps unless a < b, so also on NaN.") \
  X(ifFcmpnle,       "if_fcmpnle",        jump,           "FF",  "",  "Jumps unless a <= b.") \
  X(ifFcmpngt,       "if_fcmpngt",        jump,           "FF",  "",  "Jumps unless a > b.") \
  X(ifFcmpnge,       "if_fcmpnge",        jump,           "FF",  "",  "Jumps unless a >= b.") \
  X(ifEqual,         "if_equal",          jump,           "*",   "",  "Jumps if two values of one type are equal.") \
  X(ifUnequal,       "if_unequal",        jump,           "*",   "",  "Jumps if two values of one type differ.") \
  X(intToFloat,      "cast_inttofloat",   none,           "I",   "F", "Widens.") \
  X(floatToInt,      "cast_floattoint",   none,           "F",   "I", "Truncates; out of range, the nearest int; NaN gives 0.") \
  X(stringToFloat,   "cast_stringtofloat", none,          "S",   "F", "The number that the text starts with, or 0.") \
  X(toString,        "cast_tostring",     type,           "*",   "S", "A value of the type as text.") \
  X(concat,          "concat",            count,          "*",   "S", "Joins that many strings, ints and floats as text.") \
  X(strLength,       "str_length",        none,           "S",   "I", "The number of characters.") \
  X(strSubstring,    "str_substring",     none,           "SII", "S", "Of a text, start and count: those of the characters that exist.") \
  X(strFind,         "str_find",          none,           "SS",  "I", "The character at which b first stands in a, or -1.") \
  X(listNew,         "list_new",          typeCount,      "*",   "*", "Makes a list of that type from that many values.") \
  X(listLength,      "list_length",       none,           "*",   "I", "The number of items in a list.") \
  X(listGet,         "list_get",          none,           "*",   "*", "Of a list and an index, the item. Faults out of range.") \
  X(listContains,    "list_contains",     none,           "*",   "I", "Of a list and a value, 1 if the list holds it, otherwise 0.") \
  X(listJoin,        "list_join",         none,           "*",   "*", "Joins two lists.") \
  X(listPush,        "list_push",         place,          "*",   "",  "Appends a value to the list at the place.") \
  X(listPop,         "list_pop",          place,          "*",   "*", "Removes and pushes the last item of the list at the place.") \
  X(listInsert,      "list_insert",       place,          "*",   "",  "Pops an index and a value, and inserts it in the list at the place.") \
  X(listRemove,      "list_remove",       place,          "*",   "*", "Pops an index, and removes and pushes that item of the list at the place.") \
  X(set,             "set",               place,          "*",   "",  "Stores a value at the place.") \
  X(update,          "update",            update,         "*",   "*", "Combines the place with a value in one step, and pushes what it held before.") \
  X(callHost,        "call_host",         host,           "*",   "*", "Calls an extern as `call` does. A latent one waits until it is resumed.") \
  X(print,           "print",             none,           "S",   "",  "Hands the text to the engine.") \
  X(irandom,         "irandom",           none,           "II",  "I", "A random int from a to b, both included. Faults if a > b.") \
  X(frandom,         "frandom",           none,           "",    "F", "A random float from 0 up to, but not including, 1.") \
  X(time,            "time",              none,           "",    "F", "Game time in seconds.") \
  X(wait,            "wait",              none,           "S",   "",  "Waits for the event of that name.") \
  X(emit,            "emit",              count,          "*",   "",  "Pops an event's name and that many arguments, and fires it.") \
  X(spawn,           "spawn",             program,        "*",   "T", "Pops the arguments and starts the program.") \
  X(taskStop,        "task_stop",         none,           "T",   "",  "Stops the task, if it has not ended.") \
  X(taskJoin,        "task_join",         none,           "T",   "",  "Waits until the task has ended.") \
  X(taskRunning,     "task_running",      none,           "T",   "I", "1 if the task has not ended, otherwise 0.")
// clang-format on

enum class Opcode : std::uint8_t {
#define PXD_ENUMERATOR(identifier, ...) identifier,
  PXD_OPCODES(PXD_ENUMERATOR)
#undef PXD_ENUMERATOR
};

struct OpcodeInfo {
  std::string_view name;
  Operand operand;
  std::string_view pops;
  std::string_view pushes;
  std::string_view summary;
};

inline constexpr OpcodeInfo opcodeTable[] = {
#define PXD_ROW(identifier, name, operand, pops, pushes, summary) {name, Operand::operand, pops, pushes, summary},
    PXD_OPCODES(PXD_ROW)
#undef PXD_ROW
};

inline constexpr std::size_t opcodeCount = sizeof(opcodeTable) / sizeof(OpcodeInfo);

constexpr const OpcodeInfo& info(Opcode opcode) { return opcodeTable[static_cast<std::size_t>(opcode)]; }
constexpr bool isClassic(Opcode opcode) { return opcode <= Opcode::boolToString; }
constexpr bool isJump(Opcode opcode) { return info(opcode).operand == Operand::jump; }
/// Whether it moves the top of the stack into a slot.
constexpr bool isStore(Opcode opcode) {
  return opcode == Opcode::istore || opcode == Opcode::astore || opcode == Opcode::store;
}
constexpr bool isReturn(Opcode opcode) {
  return (opcode >= Opcode::ireturn && opcode <= Opcode::returnVoid) || opcode == Opcode::returnValue;
}
/// Whether the next opcode can run straight after this one.
constexpr bool fallsThrough(Opcode opcode) { return opcode != Opcode::jump && !isReturn(opcode); }

/// The type that a letter of `pops` or `pushes` stands for.
constexpr Type typeOfLetter(char letter) {
  return letter == 'I' ? Type::integer : letter == 'S' ? Type::string : letter == 'F' ? Type::real : Type::task;
}

PXD_API std::optional<Opcode> findOpcode(std::string_view name);

/// An opcode with its operand unpacked.
struct Instruction {
  Opcode opcode = Opcode::nop;
  Type type = {};               ///< The operand's type; for `iload` and its kin, the slot's.
  std::uint8_t indices = 0;     ///< Of a place: how many list indices it takes from the stack.
  bool global = false;          ///< Of a place: whether `operand` is a global, and not a slot.
  Opcode combine = Opcode::nop; ///< Of `update`.
  std::uint32_t operand = 0;
  std::int32_t amount = 0; ///< Of `iinc`.
};

/// Bytes that the opcode takes in the code segment, operand included.
constexpr std::uint32_t encodedSize(Opcode opcode) {
  constexpr std::uint8_t sizes[] = {1, 5, 3, 4, 7, 5, 5, 5, 5, 5, 5, 5, 2, 3, 4, 7, 8};
  return sizes[static_cast<std::size_t>(info(opcode).operand)];
}

/// Whether the instruction's `operand` and `type` name one of its routine's variables.
constexpr bool usesSlot(const Instruction& instruction) {
  const Operand operand = info(instruction.opcode).operand;
  return operand == Operand::slot || operand == Operand::typedSlot || operand == Operand::slotAmount ||
         (operand >= Operand::place && !instruction.global);
}

/// Among a place's number of indices.
inline constexpr std::uint8_t globalPlaceBit = 128;

/// `bytes` must start with a known opcode and hold all of its operand.
inline Instruction decode(const std::uint8_t* bytes) {
  const auto read16 = [](const std::uint8_t* at) { return at[0] | std::uint32_t{at[1]} << 8; };
  const auto read32 = [&](const std::uint8_t* at) { return read16(at) | read16(at + 2) << 16; };
  Instruction result{static_cast<Opcode>(*bytes++)};
  switch (info(result.opcode).operand) {
  case Operand::none: break;
  case Operand::slotAmount: result.amount = static_cast<std::int32_t>(read32(bytes + 2)); [[fallthrough]];
  case Operand::slot:
    result.type = result.opcode == Opcode::aload || result.opcode == Opcode::astore ? Type::string : Type::integer;
    [[fallthrough]];
  case Operand::count: result.operand = read16(bytes); break;
  case Operand::typedSlot:
  case Operand::typeCount: result.operand = read16(bytes + 1); [[fallthrough]];
  case Operand::type: result.type = Type::fromCode(bytes[0]); break;
  case Operand::update: result.combine = static_cast<Opcode>(*bytes++); [[fallthrough]];
  case Operand::place:
    result.type = Type::fromCode(bytes[0]);
    result.indices = bytes[1] % globalPlaceBit;
    result.global = bytes[1] >= globalPlaceBit;
    result.operand = read32(bytes + 2);
    break;
  default: result.operand = read32(bytes); break;
  }
  return result;
}

PXD_API void encode(const Instruction& instruction, std::vector<std::uint8_t>& code);

} // namespace pxd
