#pragma once

// A routine's code is a row of instructions for a stack machine. Each is one byte, the opcode, and then an operand of a
// form that the opcode decides. Opcodes take their values from a stack and leave their results on it. They name a
// variable by its slot, a number from 1.
//
// One table gives each opcode's name, operand, effect on the stack and conduct. The assembler, the verifier, the
// optimiser and the translator ask it.
//
// A place is a variable, or a value inside one, that an opcode reads or changes. The way to it is a row of steps. Each
// leads to a field, which the instruction names, or to an item, whose index or key is on the stack, the first deepest.

#include <pxd/type.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace pxd {

/// What follows an opcode's byte. Numbers are little-endian, and a type is its `Type::code()`. A type whose id does
/// not fit that byte has `wideType` there, and its id as a u32 after the rest of the operand.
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
  /// u8 the variable's type, u8 number of steps (plus 128 for a global), u32 slot or global. If any step leads to a
  /// field, the number is 64 more, and a byte for each step ends the instruction: 0 for an item, or the field's number
  /// plus 1.
  place,
  update,        ///< u8 arithmetic opcode, then a place.
  typedFunction, ///< u8 type, u32 constant, the name.
};

// The table is a macro, so that one row makes both an enumerator and its description. A row's position is the opcode's
// byte in files, so new rows go at the end. In `pops` and `pushes`, I is an int or a bool, S a string, F a float and T
// a task; the top of the stack is last. `*` means that the operand or the stack decides, as the sentence says.
// `conduct` names one of the sets of answers in `detail::conduct`.
// clang-format off
#define PXD_OPCODE_TABLE(R, X) \
  /*   identifier      name                  operand         pops   pushes conduct */ \
  R(X, nop,            "nop",                none,           "",    "",    local,   "Does nothing.") \
  R(X, imul,           "imul",               none,           "II",  "I",   pure,    "Multiplies.") \
  R(X, ineg,           "ineg",               none,           "I",   "I",   pure,    "Negates.") \
  R(X, irem,           "irem",               none,           "II",  "I",   checked, "Remainder, with the sign of the first. Faults on zero.") \
  R(X, isub,           "isub",               none,           "II",  "I",   pure,    "Subtracts.") \
  R(X, idiv,           "idiv",               none,           "II",  "I",   checked, "Divides, rounding toward zero. Faults on zero.") \
  R(X, iadd,           "iadd",               none,           "II",  "I",   pure,    "Adds.") \
  R(X, aadd,           "aadd",               none,           "SS",  "S",   checked, "Joins two strings.") \
  R(X, jump,           "goto",               jump,           "",    "",    local,   "Jumps.") \
  R(X, ifeq,           "ifeq",               jump,           "I",   "",    pure,    "Jumps if the value is 0.") \
  R(X, ifne,           "ifne",               jump,           "I",   "",    pure,    "Jumps if the value is not 0.") \
  R(X, ifAcmpeq,       "if_acmpeq",          jump,           "SS",  "",    checked, "Jumps if the strings hold the same text.") \
  R(X, ifAcmpne,       "if_acmpne",          jump,           "SS",  "",    checked, "Jumps if the strings differ.") \
  R(X, ifIcmpeq,       "if_icmpeq",          jump,           "II",  "",    pure,    "Jumps if a == b.") \
  R(X, ifIcmpgt,       "if_icmpgt",          jump,           "II",  "",    pure,    "Jumps if a > b.") \
  R(X, ifIcmplt,       "if_icmplt",          jump,           "II",  "",    pure,    "Jumps if a < b.") \
  R(X, ifIcmple,       "if_icmple",          jump,           "II",  "",    pure,    "Jumps if a <= b.") \
  R(X, ifIcmpge,       "if_icmpge",          jump,           "II",  "",    pure,    "Jumps if a >= b.") \
  R(X, ifIcmpne,       "if_icmpne",          jump,           "II",  "",    pure,    "Jumps if a != b.") \
  R(X, ireturn,        "ireturn",            none,           "I",   "",    local,   "Returns an int.") \
  R(X, areturn,        "areturn",            none,           "S",   "",    local,   "Returns a string.") \
  R(X, returnVoid,     "return",             none,           "",    "",    local,   "Returns nothing, or finishes a program.") \
  R(X, aload,          "aload",              slot,           "",    "S",   local,   "Pushes a slot's string.") \
  R(X, astore,         "astore",             slot,           "S",   "",    local,   "Stores a slot's string.") \
  R(X, iload,          "iload",              slot,           "",    "I",   local,   "Pushes a slot's int.") \
  R(X, istore,         "istore",             slot,           "I",   "",    local,   "Stores a slot's int.") \
  R(X, ldcInt,         "ldc_int",            intConstant,    "",    "I",   local,   "Pushes an int.") \
  R(X, iconst0,        "iconst_0",           none,           "",    "I",   local,   "Pushes 0.") \
  R(X, iconst1,        "iconst_1",           none,           "",    "I",   local,   "Pushes 1.") \
  R(X, iconst2,        "iconst_2",           none,           "",    "I",   local,   "Pushes 2.") \
  R(X, iconst3,        "iconst_3",           none,           "",    "I",   local,   "Pushes 3.") \
  R(X, iconst4,        "iconst_4",           none,           "",    "I",   local,   "Pushes 4.") \
  R(X, iconst5,        "iconst_5",           none,           "",    "I",   local,   "Pushes 5.") \
  R(X, ldcString,      "ldc_string",         stringConstant, "",    "S",   local,   "Pushes a string.") \
  R(X, dup,            "dup",                none,           "*",   "*",   local,   "Copies the top value.") \
  R(X, pop,            "pop",                none,           "*",   "",    seen,    "Drops the top value.") \
  R(X, call,           "call",               function,       "*",   "*",   waits,   "Pops the arguments, first deepest, and pushes the result, if any.") \
  R(X, setintMdl,      "setint_mdl",         none,           "SII", "",    acts,    "Sends name, nr and value to a model.") \
  R(X, setintParticle, "setint_particle",    none,           "SII", "",    acts,    "Sends name, nr and value to a particle system.") \
  R(X, setintPly,      "setint_ply",         none,           "SII", "",    acts,    "Sends name, nr and value to the player.") \
  R(X, setintLight,    "setint_light",       none,           "SII", "",    acts,    "Sends name, nr and value to a light.") \
  R(X, setintCam,      "setint_cam",         none,           "SII", "",    acts,    "Sends name, nr and value to the camera.") \
  R(X, sleep,          "sleep",              none,           "I",   "",    waits,   "Sleeps for that many milliseconds.") \
  R(X, sleepTrig,      "sleep_trig",         none,           "",    "",    waits,   "Parks until the program is triggered again.") \
  R(X, intToString,    "cast_inttostring",   none,           "I",   "S",   checked, "Decimal digits.") \
  R(X, stringToInt,    "cast_stringtoint",   none,           "S",   "I",   checked, "The number that the text starts with, or 0; out of range, the nearest int.") \
  R(X, boolToString,   "cast_booltostring",  none,           "I",   "S",   checked, "`false` for 0, otherwise `true`.") \
  R(X, load,           "load",               typedSlot,      "",    "*",   local,   "Pushes a slot's value of that type.") \
  R(X, store,          "store",              typedSlot,      "*",   "",    seen,    "Stores a slot's value of that type.") \
  R(X, gload,          "gload",              global,         "",    "*",   seen,    "Pushes a global.") \
  R(X, gstore,         "gstore",             global,         "*",   "",    seen,    "Stores a global.") \
  R(X, iinc,           "iinc",               slotAmount,     "",    "",    local,   "Adds the amount to a slot's int.") \
  R(X, ldcFloat,       "ldc_float",          floatConstant,  "",    "F",   local,   "Pushes a float.") \
  R(X, zero,           "zero",               type,           "",    "*",   local,   "Pushes the zero, false or empty value of the type.") \
  R(X, returnValue,    "return_value",       none,           "*",   "",    local,   "Returns a value of the function's result type.") \
  R(X, iand,           "iand",               none,           "II",  "I",   pure,    "Bitwise and.") \
  R(X, ior,            "ior",                none,           "II",  "I",   pure,    "Bitwise or.") \
  R(X, ixor,           "ixor",               none,           "II",  "I",   pure,    "Bitwise exclusive or.") \
  R(X, inot,           "inot",               none,           "I",   "I",   pure,    "Flips every bit.") \
  R(X, ishl,           "ishl",               none,           "II",  "I",   pure,    "Shifts left by the low five bits of b.") \
  R(X, ishr,           "ishr",               none,           "II",  "I",   pure,    "Shifts right by the low five bits of b, keeping the sign.") \
  R(X, iabs,           "iabs",               none,           "I",   "I",   pure,    "Drops the sign.") \
  R(X, imin,           "imin",               none,           "II",  "I",   pure,    "The smaller.") \
  R(X, imax,           "imax",               none,           "II",  "I",   pure,    "The larger.") \
  R(X, fadd,           "fadd",               none,           "FF",  "F",   pure,    "Adds.") \
  R(X, fsub,           "fsub",               none,           "FF",  "F",   pure,    "Subtracts.") \
  R(X, fmul,           "fmul",               none,           "FF",  "F",   pure,    "Multiplies.") \
  R(X, fdiv,           "fdiv",               none,           "FF",  "F",   pure,    "Divides. By zero gives an infinity or NaN.") \
  R(X, frem,           "frem",               none,           "FF",  "F",   pure,    "Remainder, with the sign of the first.") \
  R(X, fneg,           "fneg",               none,           "F",   "F",   pure,    "Negates.") \
  R(X, fabs,           "fabs",               none,           "F",   "F",   pure,    "Drops the sign.") \
  R(X, fmin,           "fmin",               none,           "FF",  "F",   pure,    "b if b < a, otherwise a.") \
  R(X, fmax,           "fmax",               none,           "FF",  "F",   pure,    "b if b > a, otherwise a.") \
  R(X, ffloor,         "ffloor",             none,           "F",   "F",   pure,    "Rounds down.") \
  R(X, fceil,          "fceil",              none,           "F",   "F",   pure,    "Rounds up.") \
  R(X, fround,         "fround",             none,           "F",   "F",   pure,    "Rounds to the nearest whole number, halves away from zero.") \
  R(X, fsqrt,          "fsqrt",              none,           "F",   "F",   pure,    "Square root.") \
  R(X, fsin,           "fsin",               none,           "F",   "F",   pure,    "Sine of radians.") \
  R(X, fcos,           "fcos",               none,           "F",   "F",   pure,    "Cosine of radians.") \
  R(X, fatan2,         "fatan2",             none,           "FF",  "F",   pure,    "The angle of y, x in radians.") \
  R(X, ifFcmpeq,       "if_fcmpeq",          jump,           "FF",  "",    pure,    "Jumps if a == b.") \
  R(X, ifFcmpne,       "if_fcmpne",          jump,           "FF",  "",    pure,    "Jumps unless a == b.") \
  R(X, ifFcmplt,       "if_fcmplt",          jump,           "FF",  "",    pure,    "Jumps if a < b.") \
  R(X, ifFcmple,       "if_fcmple",          jump,           "FF",  "",    pure,    "Jumps if a <= b.") \
  R(X, ifFcmpgt,       "if_fcmpgt",          jump,           "FF",  "",    pure,    "Jumps if a > b.") \
  R(X, ifFcmpge,       "if_fcmpge",          jump,           "FF",  "",    pure,    "Jumps if a >= b.") \
  R(X, ifFcmpnlt,      "if_fcmpnlt",         jump,           "FF",  "",    pure,    "Jumps unless a < b, so also on NaN.") \
  R(X, ifFcmpnle,      "if_fcmpnle",         jump,           "FF",  "",    pure,    "Jumps unless a <= b.") \
  R(X, ifFcmpngt,      "if_fcmpngt",         jump,           "FF",  "",    pure,    "Jumps unless a > b.") \
  R(X, ifFcmpnge,      "if_fcmpnge",         jump,           "FF",  "",    pure,    "Jumps unless a >= b.") \
  R(X, ifEqual,        "if_equal",           jump,           "*",   "",    seen,    "Jumps if two values of one type are equal.") \
  R(X, ifUnequal,      "if_unequal",         jump,           "*",   "",    seen,    "Jumps if two values of one type differ.") \
  R(X, intToFloat,     "cast_inttofloat",    none,           "I",   "F",   pure,    "Widens.") \
  R(X, floatToInt,     "cast_floattoint",    none,           "F",   "I",   pure,    "Truncates; out of range, the nearest int; NaN gives 0.") \
  R(X, stringToFloat,  "cast_stringtofloat", none,           "S",   "F",   checked, "The number that the text starts with, or 0.") \
  R(X, toString,       "cast_tostring",      type,           "*",   "S",   acts,    "A value of the type as text.") \
  R(X, concat,         "concat",             count,          "*",   "S",   acts,    "Joins that many strings, ints and floats as text.") \
  R(X, strLength,      "str_length",         none,           "S",   "I",   seen,    "The number of characters.") \
  R(X, strSubstring,   "str_substring",      none,           "SII", "S",   acts,    "Of a text, start and count: those of the characters that exist.") \
  R(X, strFind,        "str_find",           none,           "SS",  "I",   seen,    "The character at which b first stands in a, or -1.") \
  R(X, listNew,        "list_new",           typeCount,      "*",   "*",   acts,    "Makes a list of that type from that many values.") \
  R(X, listLength,     "list_length",        none,           "*",   "I",   seen,    "The number of items in a list.") \
  R(X, listGet,        "list_get",           none,           "*",   "*",   acts,    "Of a list and an index, the item. Faults out of range.") \
  R(X, listContains,   "list_contains",      none,           "*",   "I",   seen,    "Of a list and a value, 1 if the list holds it, otherwise 0.") \
  R(X, listJoin,       "list_join",          none,           "*",   "*",   acts,    "Joins two lists.") \
  R(X, listPush,       "list_push",          place,          "*",   "",    acts,    "Appends a value to the list at the place.") \
  R(X, listPop,        "list_pop",           place,          "*",   "*",   acts,    "Removes and pushes the last item of the list at the place.") \
  R(X, listInsert,     "list_insert",        place,          "*",   "",    acts,    "Pops an index and a value, and inserts it in the list at the place.") \
  R(X, listRemove,     "list_remove",        place,          "*",   "*",   acts,    "Pops an index, and removes and pushes that item of the list at the place.") \
  R(X, set,            "set",                place,          "*",   "",    acts,    "Stores a value at the place.") \
  R(X, update,         "update",             update,         "*",   "*",   acts,    "Combines the place with a value in one step, and pushes what it held before.") \
  R(X, callHost,       "call_host",          host,           "*",   "*",   waits,   "Calls an extern as `call` does. A latent one waits until it is resumed.") \
  R(X, print,          "print",              none,           "S",   "",    acts,    "Hands the text to the engine.") \
  R(X, irandom,        "irandom",            none,           "II",  "I",   acts,    "A random int from a to b, both included. Faults if a > b.") \
  R(X, frandom,        "frandom",            none,           "",    "F",   seen,    "A random float from 0 up to, but not including, 1.") \
  R(X, time,           "time",               none,           "",    "F",   seen,    "The instance's time in seconds.") \
  R(X, wait,           "wait",               none,           "S",   "",    waits,   "Waits for the event of that name.") \
  R(X, emit,           "emit",               count,          "*",   "",    acts,    "Pops an event's name and that many arguments, and fires it.") \
  R(X, spawn,          "spawn",              program,        "*",   "T",   acts,    "Pops the arguments and starts the program.") \
  R(X, taskStop,       "task_stop",          none,           "T",   "",    acts,    "Stops the task, if it has not ended.") \
  R(X, taskJoin,       "task_join",          none,           "T",   "",    waits,   "Waits until the task has ended.") \
  R(X, taskRunning,    "task_running",       none,           "T",   "I",   seen,    "1 if the task has not ended, otherwise 0.") \
  R(X, take,           "take",               typedSlot,      "",    "*",   local,   "Pushes a slot's value of that type, and leaves zero there.") \
  R(X, get,            "get",                place,          "*",   "*",   acts,    "Pushes the value at the place.") \
  R(X, getField,       "get_field",          count,          "*",   "*",   acts,    "Of a struct or a vector, the field with that number, from 0.") \
  R(X, structNew,      "struct_new",         type,           "*",   "*",   acts,    "Makes a struct of that type from the values of all its fields.") \
  R(X, structFirst,    "struct_first",       type,           "",    "*",   acts,    "Makes a struct of that type whose fields have their first values.") \
  R(X, vecNew,         "vec_new",            type,           "*",   "*",   local,   "Makes a vector of that type from two or three floats.") \
  R(X, vecSplat,       "vec_splat",          type,           "F",   "*",   local,   "Makes a vector of that type with the float in each part.") \
  R(X, vadd,           "vadd",               none,           "*",   "*",   local,   "Adds two vectors of one type, part by part.") \
  R(X, vsub,           "vsub",               none,           "*",   "*",   local,   "Subtracts them, part by part.") \
  R(X, vmul,           "vmul",               none,           "*",   "*",   local,   "Multiplies them, part by part.") \
  R(X, vdiv,           "vdiv",               none,           "*",   "*",   local,   "Divides them, part by part.") \
  R(X, vneg,           "vneg",               none,           "*",   "*",   local,   "Negates a vector.") \
  R(X, vdot,           "vdot",               none,           "*",   "F",   local,   "The dot product.") \
  R(X, vcross,         "vcross",             none,           "*",   "*",   local,   "The cross product: a vector for two `vec3`, and a float for two `vec2`.") \
  R(X, vlength,        "vlength",            none,           "*",   "F",   local,   "The length of a vector.") \
  R(X, vdistance,      "vdistance",          none,           "*",   "F",   local,   "The length of the difference of two vectors.") \
  R(X, vnormalize,     "vnormalize",         none,           "*",   "*",   local,   "The vector divided by its length, or zero if that is 0.") \
  R(X, vlerp,          "vlerp",              none,           "*",   "*",   local,   "Of two vectors a and b and a float t, `flerp` of each part.") \
  R(X, mapNew,         "map_new",            typeCount,      "*",   "*",   acts,    "Makes a map of that type from that many pairs of a key and a value.") \
  R(X, mapLength,      "map_length",         none,           "*",   "I",   seen,    "The number of keys in a map.") \
  R(X, mapGet,         "map_get",            none,           "*",   "*",   acts,    "Of a map and a key, the value. Faults if the key is missing.") \
  R(X, mapGetOr,       "map_get_or",         none,           "*",   "*",   seen,    "Of a map, a key and another value, the key's value or else the other.") \
  R(X, mapContains,    "map_contains",       none,           "*",   "I",   seen,    "Of a map and a key, 1 if the map holds it, otherwise 0.") \
  R(X, mapKeys,        "map_keys",           none,           "*",   "*",   acts,    "A list of a map's keys, in the order in which they were added.") \
  R(X, mapValues,      "map_values",         none,           "*",   "*",   acts,    "A list of a map's values, in the same order.") \
  R(X, mapRemove,      "map_remove",         place,          "*",   "I",   acts,    "Pops a key, and removes it from the map at the place. 1 if it was there, otherwise 0.") \
  R(X, functionNew,    "function_new",       typedFunction,  "*",   "*",   acts,    "Makes a function value of that type. It pops and captures the function's last parameters, which the type lacks.") \
  R(X, callValue,      "call_value",         none,           "*",   "*",   waits,   "Pops a function value, and calls it as `call` does. Faults if it is empty.") \
  R(X, listSlice,      "list_slice",         none,           "*",   "*",   acts,    "Of a list, start and count: those of the items that exist.") \
  R(X, listFind,       "list_find",          none,           "*",   "I",   seen,    "Of a list and a value, the index of the first equal item, or -1.") \
  R(X, listSort,       "list_sort",          place,          "*",   "",    acts,    "Sorts the ints, floats or strings of the list at the place. It is stable, and NaN comes last.") \
  R(X, listSortBy,     "list_sort_by",       place,          "*",   "I",   acts,    "Pops a list of ints, floats or strings. If the list at the place is as long, sorts it by those and gives 1, otherwise 0.") \
  R(X, listReverse,    "list_reverse",       place,          "*",   "",    acts,    "Reverses the list at the place.") \
  R(X, listShuffle,    "list_shuffle",       place,          "*",   "",    acts,    "Puts the list at the place in a random order.") \
  R(X, strCompare,     "str_compare",        none,           "SS",  "I",   seen,    "-1, 0 or 1, as a comes before b by code point, equals it or comes after it.") \
  R(X, strStarts,      "str_starts",         none,           "SS",  "I",   seen,    "1 if a starts with b, otherwise 0.") \
  R(X, strEnds,        "str_ends",           none,           "SS",  "I",   seen,    "1 if a ends with b, otherwise 0.") \
  R(X, strTrim,        "str_trim",           none,           "S",   "S",   acts,    "Drops the white space at both ends.") \
  R(X, strUpper,       "str_upper",          none,           "S",   "S",   acts,    "In capitals.") \
  R(X, strLower,       "str_lower",          none,           "S",   "S",   acts,    "In small letters.") \
  R(X, strReplace,     "str_replace",        none,           "SSS", "S",   acts,    "The text a, with c in the place of each b.") \
  R(X, strSplit,       "str_split",          none,           "SS",  "*",   acts,    "A list of the parts of a between each b.") \
  R(X, strJoin,        "str_join",           none,           "*",   "S",   acts,    "Of a list of strings and a string, the items with that between them.") \
  R(X, format,         "format",             stringConstant, "*",   "S",   acts,    "An int, a float or a string as text, in that format.") \
  R(X, isign,          "isign",              none,           "I",   "I",   pure,    "-1, 0 or 1.") \
  R(X, fsign,          "fsign",              none,           "F",   "F",   pure,    "-1, 0 or 1, and NaN for NaN.") \
  R(X, ftan,           "ftan",               none,           "F",   "F",   pure,    "Tangent of radians.") \
  R(X, fasin,          "fasin",              none,           "F",   "F",   pure,    "Arc sine, in radians.") \
  R(X, facos,          "facos",              none,           "F",   "F",   pure,    "Arc cosine, in radians.") \
  R(X, fatan,          "fatan",              none,           "F",   "F",   pure,    "Arc tangent, in radians.") \
  R(X, fexp,           "fexp",               none,           "F",   "F",   pure,    "e to that power.") \
  R(X, flog,           "flog",               none,           "F",   "F",   pure,    "Natural logarithm.") \
  R(X, fpow,           "fpow",               none,           "FF",  "F",   pure,    "a to the power b.") \
  R(X, flerp,          "flerp",              none,           "FFF", "F",   local,   "Of a, b and t, a * (1 - t) + b * t.") \
  R(X, deltaTime,      "delta_time",         none,           "",    "F",   seen,    "The seconds by which this frame has moved the instance's time on, or 0 between frames.") \
  R(X, block,          "block",              none,           "",    "",    seen,    "Opens a block. A `defer` in it first cancels the branches that were started in it.") \
  R(X, defer,          "defer",              jump,           "",    "",    seen,    "Opens a region whose cleanup, at the label, runs when it is left in any way.") \
  R(X, deferEnd,       "defer_end",          none,           "",    "",    acts,    "Ends a cleanup.") \
  R(X, atomic,         "atomic",             none,           "",    "",    acts,    "Opens a region that runs within one turn.") \
  R(X, leave,          "leave",              none,           "",    "",    acts,    "Closes the innermost region.") \
  R(X, race,           "race",               none,           "",    "",    acts,    "Opens a region whose branches run until one has ended. `fork` and `await` must follow.") \
  R(X, sync,           "sync",               none,           "",    "",    acts,    "The same, until all have ended.") \
  R(X, fork,           "fork",               jump,           "",    "",    acts,    "Names a branch of the `race` or `sync` before it.") \
  R(X, await,          "await",              none,           "",    "",    waits,   "Waits until the `race` or `sync` before it is over.") \
  R(X, branch,         "branch",             jump,           "",    "",    waits,   "Opens a region with one branch, which runs up to its first wait.") \
  R(X, branchEnd,      "branch_end",         none,           "",    "",    acts,    "Ends a branch.") \
  R(X, escape,         "escape",             jump,           "",    "",    acts,    "Ends a branch, and makes its parent leave the branch's region and go on at the label.") \
  R(X, listen,         "listen",             typedSlot,      "S",   "",    waits,   "Opens a region in which the events of that name are queued in the slot's list.") \
  R(X, listenOnce,     "listen_once",        typedSlot,      "S",   "",    waits,   "The same, but an event that finds another in the list is dropped.") \
  R(X, hear,           "hear",               typedSlot,      "",    "",    waits,   "Waits until the slot's list has an event.") \
  R(X, heard,          "heard",              typedSlot,      "",    "*",   acts,    "Removes and pushes the first event of the slot's list.") \
  R(X, clock,          "clock",              none,           "",    "F",   seen,    "The instance's time in microseconds.") \
  R(X, every,          "every",              typedSlot,      "I",   "",    waits,   "Adds so many milliseconds to the `clock` time in the slot, and sleeps until then. Faults below 1.") \
  R(X, owner,          "owner",              none,           "",    "*",   seen,    "The entity to which the instance belongs.") \
  R(X, send,           "send",               count,          "*",   "",    acts,    "Pops an entity, an event's name and that many arguments, and fires it for that entity's instances.") \
  R(X, spawnFor,       "spawn_for",          program,        "*",   "T",   acts,    "Pops the arguments and then an entity above them, and starts the program for that entity.") \
  R(X, callImport,     "call_import",        host,           "*",   "*",   waits,   "Calls another module's function, as `call` does.")
// clang-format on

/// Calls `X(identifier, name, operand, pops, pushes, summary)` for each opcode.
#define PXD_OPCODES(X) PXD_OPCODE_TABLE(PXD_OPCODE_WITHOUT_CONDUCT, X)
#define PXD_OPCODE_WITHOUT_CONDUCT(X, identifier, name, operand, pops, pushes, conduct, summary)                       \
  X(identifier, name, operand, pops, pushes, summary)

enum class Opcode : std::uint8_t {
#define PXD_ENUMERATOR(identifier, ...) identifier,
  PXD_OPCODES(PXD_ENUMERATOR)
#undef PXD_ENUMERATOR
};

/// What an opcode may do besides its work on the stack. Each default is the answer that is safe for any opcode.
struct Conduct {
  bool mayFault = true;
  /// Its time matters, because something outside the instance can tell that it has run, or it reads such a thing, or it
  /// may be charged more than one opcode.
  bool isObservable = true;
  /// It may end the turn. For `call` and `call_host`, the callee decides.
  bool maySuspend = true;
  /// With constant operands, the compiler may work it out in advance, unless that would fault.
  bool isFoldable = false;
};

struct OpcodeInfo {
  std::string_view name;
  Operand operand;
  std::string_view pops;
  std::string_view pushes;
  std::string_view summary;
  Conduct conduct = {};
};

namespace detail::conduct {

// clang-format off
//                                may fault  observable  may suspend  foldable
inline constexpr Conduct pure    {false,     false,      false,       true};
inline constexpr Conduct local   {false,     false,      false,       false};
inline constexpr Conduct checked {true,      true,       false,       true};
inline constexpr Conduct seen    {false,     true,       false,       false};
inline constexpr Conduct acts    {true,      true,       false,       false};
inline constexpr Conduct waits   {true,      true,       true,        false};
// clang-format on

} // namespace detail::conduct

inline constexpr OpcodeInfo opcodeTable[] = {
#define PXD_ROW(unused, identifier, name, operand, pops, pushes, does, summary)                                        \
  {name, Operand::operand, pops, pushes, summary, detail::conduct::does},
    PXD_OPCODE_TABLE(PXD_ROW, )
#undef PXD_ROW
};

inline constexpr std::size_t opcodeCount = sizeof(opcodeTable) / sizeof(OpcodeInfo);

constexpr const OpcodeInfo& info(Opcode opcode) { return opcodeTable[static_cast<std::size_t>(opcode)]; }
/// Whether nothing but the instance itself depends on when the opcode runs.
constexpr bool isPrivate(Opcode opcode) {
  const Conduct& conduct = info(opcode).conduct;
  return !conduct.mayFault && !conduct.isObservable && !conduct.maySuspend;
}
constexpr bool isClassic(Opcode opcode) { return opcode <= Opcode::boolToString; }
constexpr bool isJump(Opcode opcode) { return info(opcode).operand == Operand::jump; }
constexpr bool isCall(Opcode opcode) {
  return opcode == Opcode::call || opcode == Opcode::callValue || opcode == Opcode::callImport;
}
/// Whether it opens, closes or needs a region.
constexpr bool usesRegion(Opcode opcode) { return opcode >= Opcode::block && opcode <= Opcode::heard; }
constexpr bool hasPlace(Opcode opcode) {
  return info(opcode).operand == Operand::place || info(opcode).operand == Operand::update;
}
/// Whether it combines two vectors part by part.
constexpr bool combinesVectors(Opcode opcode) { return opcode >= Opcode::vadd && opcode <= Opcode::vdiv; }
/// Whether it moves the top of the stack into a slot.
constexpr bool isStore(Opcode opcode) {
  return opcode == Opcode::istore || opcode == Opcode::astore || opcode == Opcode::store;
}
constexpr bool isReturn(Opcode opcode) {
  return (opcode >= Opcode::ireturn && opcode <= Opcode::returnVoid) || opcode == Opcode::returnValue;
}
/// The value that one of the `iconst` opcodes pushes. Empty for any other.
constexpr std::optional<std::int32_t> smallConstantOf(Opcode opcode) {
  if (opcode < Opcode::iconst0 || opcode > Opcode::iconst5) return std::nullopt;
  return static_cast<std::int32_t>(opcode) - static_cast<std::int32_t>(Opcode::iconst0);
}
/// Whether it pushes a slot's value.
constexpr bool isLoad(Opcode opcode) {
  return opcode == Opcode::iload || opcode == Opcode::aload || opcode == Opcode::load;
}
/// Whether the next opcode can run straight after this one.
constexpr bool fallsThrough(Opcode opcode) {
  return opcode != Opcode::jump && opcode != Opcode::deferEnd && opcode != Opcode::branchEnd &&
         opcode != Opcode::escape && !isReturn(opcode);
}

/// The type that a letter of `pops` or `pushes` stands for.
constexpr Type typeOfLetter(char letter) {
  for (const KindInfo& row : kindTable) {
    if (row.letter == letter) return Type::of(row.kind);
  }
  return Type::none;
}

PXD_API std::optional<Opcode> findOpcode(std::string_view name);

/// The most steps of a place, and of one that has a field among them.
inline constexpr std::uint32_t maxSteps = 63;
inline constexpr std::uint32_t maxStepsWithFields = 16;

/// An opcode with its operand unpacked.
struct Instruction {
  Opcode opcode = Opcode::nop;
  Type type = {};               ///< The operand's type; for `iload` and its kin, the slot's.
  std::uint8_t indices = 0;     ///< Of a place: its number of steps.
  bool global = false;          ///< Of a place: whether `operand` is a global, and not a slot.
  Opcode combine = Opcode::nop; ///< Of `update`.
  std::uint32_t operand = 0;
  std::int32_t amount = 0; ///< Of `iinc`.
  bool hasFields = false;  ///< Of a place: whether any of `steps` is not 0.
  std::array<std::uint8_t, maxStepsWithFields> steps = {};

  /// The number of the field to which a step of the place leads. Empty if it leads to an item.
  constexpr std::optional<std::uint32_t> fieldAt(std::size_t step) const {
    if (!hasFields || steps[step] == 0) return std::nullopt;
    return steps[step] - 1U;
  }
  /// These two add a step to the place. They give false if it has no room for one.
  constexpr bool addItemStep() {
    if (indices >= (hasFields ? maxStepsWithFields : maxSteps)) return false;
    ++indices;
    return true;
  }
  constexpr bool addFieldStep(std::uint32_t field) {
    if (indices >= maxStepsWithFields) return false;
    steps[indices++] = static_cast<std::uint8_t>(field + 1);
    hasFields = true;
    return true;
  }
};

/// Bytes that the opcode takes in the code segment, with its operand but without the id of a wide type or a place's
/// steps.
constexpr std::uint32_t encodedSize(Opcode opcode) {
  constexpr std::uint8_t sizes[] = {1, 5, 3, 4, 7, 5, 5, 5, 5, 5, 5, 5, 2, 3, 4, 7, 8, 6};
  return sizes[static_cast<std::size_t>(info(opcode).operand)];
}

/// Stands in an operand for a type whose id follows.
inline constexpr std::uint8_t wideType = 255;

/// How many bytes after the opcode its operand's type stands, or 0 if it has none.
constexpr std::uint32_t typeOffset(Opcode opcode) {
  const Operand operand = info(opcode).operand;
  if (operand == Operand::update) return 2;
  return operand == Operand::typedSlot || operand == Operand::type || operand >= Operand::typeCount ? 1 : 0;
}

/// All bytes that the instruction takes in the code segment.
constexpr std::uint32_t encodedSize(const Instruction& instruction) {
  const bool isWide = instruction.type.id() >= wideType && typeOffset(instruction.opcode) != 0;
  return encodedSize(instruction.opcode) + (isWide ? 4 : 0) + (instruction.hasFields ? instruction.indices : 0U);
}

/// Whether the instruction's `operand` and `type` name one of its routine's variables.
constexpr bool usesSlot(const Instruction& instruction) {
  const Operand operand = info(instruction.opcode).operand;
  return operand == Operand::slot || operand == Operand::typedSlot || operand == Operand::slotAmount ||
         (hasPlace(instruction.opcode) && !instruction.global);
}

/// Among a place's number of steps.
inline constexpr std::uint8_t globalPlaceBit = 128;
inline constexpr std::uint8_t fieldStepsBit = 64;

/// `bytes` must start with a known opcode and hold all of its operand.
inline Instruction decode(const std::uint8_t* bytes) {
  const auto read16 = [](const std::uint8_t* at) { return at[0] | std::uint32_t{at[1]} << 8; };
  const auto read32 = [&](const std::uint8_t* at) { return read16(at) | read16(at + 2) << 16; };
  Instruction result{static_cast<Opcode>(*bytes)};
  const auto readType = [&, start = bytes](const std::uint8_t* at) {
    return Type::fromId(*at == wideType ? read32(start + encodedSize(result.opcode)) : *at);
  };
  ++bytes;
  switch (info(result.opcode).operand) {
  case Operand::none: break;
  case Operand::slotAmount: result.amount = static_cast<std::int32_t>(read32(bytes + 2)); [[fallthrough]];
  case Operand::slot:
    result.type = result.opcode == Opcode::aload || result.opcode == Opcode::astore ? Type::string : Type::integer;
    [[fallthrough]];
  case Operand::count: result.operand = read16(bytes); break;
  case Operand::typedSlot:
  case Operand::typeCount: result.operand = read16(bytes + 1); [[fallthrough]];
  case Operand::type: result.type = readType(bytes); break;
  case Operand::update: result.combine = static_cast<Opcode>(*bytes++); [[fallthrough]];
  case Operand::place:
    result.type = readType(bytes);
    result.indices = bytes[1] % fieldStepsBit;
    result.global = bytes[1] >= globalPlaceBit;
    result.operand = read32(bytes + 2);
    result.hasFields = (bytes[1] & fieldStepsBit) != 0;
    for (std::size_t i = 0; result.hasFields && i < result.indices; ++i)
      result.steps[i] = bytes[(*bytes == wideType ? 10 : 6) + i];
    break;
  case Operand::typedFunction:
    result.type = readType(bytes);
    result.operand = read32(bytes + 1);
    break;
  default: result.operand = read32(bytes); break;
  }
  return result;
}

PXD_API void encode(const Instruction& instruction, std::vector<std::uint8_t>& code);

} // namespace pxd
