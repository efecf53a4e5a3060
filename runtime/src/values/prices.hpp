#pragma once

// A script's time is counted in opcodes, so that it is the same on every machine. Some opcodes take far longer than
// others, and pay for it in two ways. These numbers decide in which frame things happen, so they are part of the
// language.
//
// A *charge* counts as opcodes of the instance itself. It is only for large strings, lists and windows, and an instance
// that overspends is in debt for its next turns.
//
// A *toll* counts only in the frame's budget, and in that of a call from the engine. It never holds up the instance
// that pays it, so it can follow the real work closely and still move no frame of a game that has no frame budget. One
// opcode of toll stands for some 20 ns of the work at its worst.
//
// Neither may depend on anything that a save, a snapshot, the interpreter or the platform can change: a list's
// capacity, whether a string is freed, a file's name, or what the log shows.

#include <pxd/type.hpp>

#include <cstdint>

namespace pxd::detail {

/// Work on fewer bytes than this is not charged. Beyond it, each `bytesPerOpcode` count as one more opcode.
inline constexpr std::uint64_t freeBytes = 4096;
inline constexpr std::uint64_t bytesPerOpcode = 256;

/// Freeing is paid with tolls, but one opcode whose toll for it is higher than this is also charged a part of the rest.
/// Otherwise one turn could free all that a manager holds.
inline constexpr std::uint64_t freeRelease = 1024;
inline constexpr std::uint64_t releaseTollPerOpcode = 64;

/// The toll for one kind of work: beyond the units that are `free`, so many `opcodes` for each `units`.
struct Rate {
  std::uint64_t free;
  std::uint64_t opcodes;
  std::uint64_t units;

  constexpr std::uint64_t operator()(std::uint64_t amount) const {
    return amount > free ? (amount - free) * opcodes / units : 0;
  }
};

namespace tolls {

// clang-format off
//                                     free  opcodes  units
inline constexpr Rate copying          {256,  1,      32};  ///< Bytes of a new list or string. Fresh memory is slow.
inline constexpr Rate copyingInCall    {256,  1,      128}; ///< The same in the longer budget of a call from the engine.
inline constexpr Rate scanning         {512,  1,      64};  ///< Bytes that are moved, compared or passed on in bulk.
inline constexpr Rate counting         {128,  1,      32};  ///< Bytes in which characters are counted.
inline constexpr Rate searching        {32,   1,      2};   ///< Bytes of a text, and twice those of the wanted part.
inline constexpr Rate naming           {32,   1,      32};  ///< Bytes of the name of an event that is fired.
inline constexpr Rate parsingInt       {32,   1,      8};   ///< Bytes.
inline constexpr Rate parsingFloat     {19,   4,      1};   ///< Bytes. With more digits, rounding needs long numbers.
inline constexpr Rate showingList      {16,   1,      4};   ///< Bytes of the text.
inline constexpr Rate comparing        {128,  1,      16};  ///< Bytes of lists that are compared item by item.
inline constexpr Rate sharing          {8,    1,      1};   ///< Strings in a list that is copied.
inline constexpr Rate freeing          {8,    4,      1};   ///< Strings in a list that is freed.
inline constexpr Rate measuring        {8,    1,      1};   ///< Values that are looked at when a container's deepest one has gone.
inline constexpr Rate hashing          {64,   1,      16};  ///< Bytes of a key.
inline constexpr Rate sorting          {4,    2,      1};   ///< Items.
inline constexpr Rate sortingText      {256,  1,      32};  ///< Bytes of a list of strings, times the bits of its length.
inline constexpr Rate shuffling        {2,    1,      1};   ///< Items.
inline constexpr Rate reading          {16,   1,      4};   ///< Bytes that are looked at or written one character at a time.
inline constexpr Rate cutting          {8,    1,      1};   ///< Bytes of a text that is split, or has parts replaced.
inline constexpr Rate structKey        {32,   1,      8};   ///< Bytes of a key that is a struct.
inline constexpr Rate waking           {8,    1,      1};   ///< Instances that an event reaches.
inline constexpr Rate visiting         {4,    1,      1};   ///< Branches of a script that gets a turn, or instances of an entity.
inline constexpr Rate walking          {16,   1,      2};   ///< Cells of a stack.
inline constexpr Rate auditing         {256,  1,      2};   ///< Cells of a stack whose memory is summed up.
inline constexpr Rate converting       {32,   1,      2};   ///< Bytes of lists that cross to or from the engine.
// clang-format on

/// For each string that is made, besides `copying`.
constexpr std::uint64_t string(std::uint64_t bytes) { return 1 + (bytes < copying.free ? bytes : copying.free) / 64; }
inline constexpr std::uint64_t floatAsText = 4;
inline constexpr std::uint64_t textAsFloat = 4;
inline constexpr std::uint64_t format = 6;
/// For a float that is shown with so many digits. `exponent` is how far it lies from 1, in powers of two.
constexpr std::uint64_t roundedFloat(std::uint64_t digits, std::uint64_t exponent) {
  return (floatAsText + digits) * (1 + exponent / 128);
}
/// For each string that `split` makes.
inline constexpr std::uint64_t piece = 1;
/// For each container inside one that is copied or freed.
inline constexpr std::uint64_t innerList = 2;
/// The same for each string in a struct, a map or a function value.
inline constexpr std::uint64_t innerString = 2;
/// For each part of a first value that is made.
inline constexpr std::uint64_t firstValuePart = 1;
/// For each key of a map that is made, copied, listed or compared.
inline constexpr std::uint64_t mapKey = 1;
inline constexpr std::uint64_t start = 2;
inline constexpr std::uint64_t stop = 4;
/// For each branch that is started, and for each that ends.
inline constexpr std::uint64_t branch = 6;
/// For opening or closing any other region, and for each run of a branch.
inline constexpr std::uint64_t region = 2;
/// For each event that is queued, besides one for each of its values.
inline constexpr std::uint64_t queuing = 6;
/// For each program that an event is for, besides one for each of its parameters.
inline constexpr std::uint64_t listener = 2;
/// For a fault, and for each level of its call stack that is described.
inline constexpr std::uint64_t fault = 2;
inline constexpr std::uint64_t faultLevel = 16;
/// The same for its line in the log. A frame has a few of those free.
inline constexpr std::uint64_t faultLine = 400;
inline constexpr std::uint64_t faultLineLevel = 200;
inline constexpr std::uint32_t freeFaultLines = 20;
/// For an exception that a host function or a handler throws.
inline constexpr std::uint64_t exception = 300;
/// For a value that is converted for old code, and for each note about it.
inline constexpr std::uint64_t conversion = 8;
inline constexpr std::uint64_t conversionNote = 100;

/// So much of each turn's tolls is waived, so that ordinary turns pay none.
inline constexpr std::uint64_t waived = 16;

/// Whether a list of this type and size can be copied, with one more item, and freed without toll or charge. Only then
/// does it not matter who else holds it.
constexpr bool isFreeToCopy(Type list, std::uint64_t size) {
  const std::uint64_t forStrings = list.element().isCounted() ? sharing(size) + freeing(size) : 0;
  return !list.element().isContainer() && (size + 1) * 8 * list.element().width() <= copying.free && forStrings == 0;
}

} // namespace tolls
} // namespace pxd::detail
