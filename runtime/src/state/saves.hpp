#pragma once

// A save is a manager's state as bytes; docs/formats.md gives the layout. It speaks only of routines, offsets and
// variables, so the bytes depend neither on the tier nor on the platform. The state hash is the hash of the same walk
// through the state.

#include "interpret/interpreter.hpp"
#include "modules/linker.hpp"
#include "state/capture.hpp"

#include <pxd/state.hpp>

namespace pxd::detail {

/// How a counted value begins. From `firstReference` on, the number names one that the file has given before.
enum ValueTag : std::uint8_t { emptyValue, newValue, firstReference };

/// The text of a constant whose sharing a save keeps, or else nothing.
inline std::string_view longTextOf(const Constant& constant) {
  const auto* text = std::get_if<std::string>(&constant);
  return text != nullptr && text->size() > longestMergedString ? *text : std::string_view();
}

/// A ready instance whose last turn ended on its budget, among the numbers of `InstanceState`.
inline constexpr std::uint8_t preemptedState = 0;

/// It is added to the state of a branch.
inline constexpr std::uint8_t branchState = 16;

enum SaveSection : std::uint8_t { timeRemainderSection = 1, overLimitSection, continuedGlobalsSection, tasksSection };

/// The most bytes of a save. An instance or a value takes at most twice as many there as on the heap.
inline std::uint64_t saveLimitOf(const Limits& limits) {
  if (limits.saveSize != 0) return limits.saveSize;
  constexpr std::uint64_t most = UINT64_MAX / 4;
  return std::clamp(limits.fileSize, defaultFileLimit, most) + 2 * std::min(limits.managerMemory, most);
}

std::string writeSave(const LiveState& live, Interpreter& interpreter, const SaveOptions& options);
std::uint64_t hashState(const LiveState& live, Interpreter& interpreter);

struct SaveContent {
  explicit SaveContent(std::shared_ptr<Heap> heap) : capture(std::move(heap)) {}

  Capture capture;
  std::string userData;
  bool wasOverLimit = false;        ///< A patch had left the scripts with more than `managerMemory`.
  std::uint64_t droppedEntries = 0; ///< Of maps, whose keys are equal to earlier ones.
};

/// Checks all of a save, and links its code. The live state does not change. Externs that the engine
/// lacks are linked to a function that faults.
Result<> readSave(const LiveState& live, Linker& linker, std::string_view bytes, std::string_view origin,
                  const EntityTranslator& translate, SaveContent& content);

} // namespace pxd::detail
