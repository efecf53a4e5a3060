#pragma once

// A verified module never changes, and threads and managers can share it. An image is one such module, made ready to
// run in one manager. It holds all that cannot be shared: the constant strings, whose references are counted, and the
// ops, which point straight at this manager's globals and host functions.
//
// A reload makes a new image. The old one is then retired, and lives on until no instance stands in it and no function
// value points into it.

#include "code/fast_ops.hpp"
#include "code/place_site.hpp"
#include "schedule/program_table.hpp"
#include "values/records.hpp"

#include <pxd/detail/large_vector.hpp>

#include <algorithm>
#include <deque>

namespace pxd::detail {

struct Image;
class NativeImage;

/// Whether an activation can cross into reloaded code just after this opcode: a sleep, a wait, a join, a call of
/// a function or an extern, a `setint` or a `print`.
constexpr bool isCrossing(Opcode opcode) {
  const bool isSetInt = opcode >= Opcode::setintMdl && opcode <= Opcode::setintCam;
  return info(opcode).conduct.maySuspend || isSetInt || opcode == Opcode::print;
}

/// A routine, ready to run.
struct Code : Callee {
  const Op* entry = nullptr;
  std::uint32_t windowCells = 0; ///< With the deepest operand stack.
  std::uint32_t parameterCount = 0;
  std::uint32_t parameterCells = 0; ///< In a function, also the cell of the link.
  std::uint32_t stackBase = 0;      ///< The cell of the first operand.
  bool isProgram = false;
  bool startsPlainly = false;    ///< It asks for no budget, and its window fits into an instance.
  bool hasReferences = false;    ///< Among its parameters.
  bool countedCells = false;     ///< A variable or an operand can be counted.
  bool countedVariables = false; ///< A variable is counted.
  std::uint32_t index = 0;
  std::uint32_t firstEntry = 0; ///< Its range among the image's entries.
  std::uint32_t lastEntry = 0;
  std::uint64_t packedTypes = 0; ///< Of a program's parameters, if they are few enough.
  const Image* image = nullptr;
  const RoutineProof* proof = nullptr;

  /// The cell of `proof->variables[variable]`.
  std::uint32_t cellOf(std::size_t variable) const {
    return proof->variables[variable].cell + (variable >= parameterCount && !isProgram ? 1 : 0);
  }
  /// The cell of a slot's variable of that type, if reachable code uses it.
  std::optional<std::uint32_t> findCell(std::uint32_t slot, Type type) const;
  std::uint32_t cellOf(const Instruction& instruction) const {
    return *findCell(instruction.operand, instruction.type);
  }

  StackId stackAt(std::uint32_t pc) const;
  const Region& regionAt(std::uint32_t pc) const;
  Instruction instructionAt(std::uint32_t pc) const;
  /// The offset of the reachable opcode just before `pc`, or `pc` if there is none.
  std::uint32_t opcodeBefore(std::uint32_t pc) const;
  /// The op that begins a segment at `pc`, or null if none does.
  const Op* segmentAt(std::uint32_t pc) const;
  /// The site of the call that stands just before `pc`.
  const CallSite& callBefore(std::uint32_t pc) const { return *segmentAt(pc)[-1].k.as<const CallSite>(); }
  /// The same for any reachable `pc`: null if no call stands before it.
  const CallSite* findCallBefore(std::uint32_t pc) const;
  /// The named parameters, and the variables in scope at the opcode at `offset`, in the order of their declarations.
  std::vector<LocalName> namesAt(std::uint32_t offset) const;
};

/// The code of a function value that is not empty.
inline const Code& codeOf(Cell function) { return static_cast<const Code&>(calleeOf(function)); }

/// An offset in a routine.
struct CodePoint {
  const Code* code = nullptr;
  std::uint32_t pc = 0;
};

/// The start of a segment, as the index of its first op and as the offset of its first opcode.
struct Entry {
  std::uint32_t op;
  std::uint32_t pc;
};

/// A program that a `spawn` names.
struct SpawnTarget {
  std::uint32_t program = 0; ///< Its number in the manager.
  std::uint32_t routine = 0;
};

/// The function that an import stood for in one revision of the library.
struct FoundImport {
  const Code* code = nullptr;
  std::uint64_t revision = 0;
};

/// A global lives as long as any version of its module uses it.
struct GlobalSlot {
  GlobalSlot(std::shared_ptr<Heap> owner, const Global& global)
      : heap(std::move(owner)), type(global.type.unnamed()), constant(global.constant) {}
  ~GlobalSlot() { release(*heap, cells[0], type); }
  GlobalSlot(const GlobalSlot&) = delete;
  GlobalSlot& operator=(const GlobalSlot&) = delete;

  /// Takes over the reference that `value` holds.
  void assign(const Cells& value) { release(*heap, std::exchange(cells, value)[0], type); }

  /// Whether a patch has converted the other slot's value into this one, so that its users must come here.
  bool continues(const GlobalSlot& other) const {
    return std::any_of(predecessors.begin(), predecessors.end(),
                       [&](const std::weak_ptr<GlobalSlot>& each) { return each.lock().get() == &other; });
  }

  std::shared_ptr<Heap> heap;
  Type type; ///< Its entry is that of the version which made the slot.
  bool constant;
  Cells cells = {};
  std::vector<std::weak_ptr<GlobalSlot>> predecessors; ///< Set once, with the slot's first value.
};

struct Image {
  /// Its routines have their windows from the start, so that function values can point to them.
  Image(VerifiedModule source, std::shared_ptr<Heap> owner);
  ~Image();
  Image(const Image&) = delete;
  Image& operator=(const Image&) = delete;

  /// Makes the constants and the code, once `globals` and `hosts` are filled. False if there is no memory.
  /// `strings` is empty, or has for each constant a string to share or else null.
  bool prepare(std::span<const Cell> strings, ProgramTable& programs);

  const Module& module() const { return verified.module(); }
  /// The routine and offset of an op that begins a segment.
  CodePoint locate(const Op* op) const;

  VerifiedModule verified;
  std::string moduleName;
  bool retired = false;   ///< A reload has replaced it.
  bool isClosing = false; ///< Its module is being unloaded, or has been, so its programs do not start.
  bool hasBudgets = false;
  std::shared_ptr<Heap> heap;
  ModuleTypes types{*heap, verified};
  std::vector<std::shared_ptr<GlobalSlot>> globals;
  std::vector<std::shared_ptr<const Binding>> hosts; ///< By extern. Null for an import.
  mutable std::vector<FoundImport> imports;          ///< By extern, or empty if the module imports nothing.
  std::vector<SpawnTarget> spawns;                   ///< By constant, for those that name a program.
  std::vector<Cell> constants;
  LargeVector<Code> routines;

  mutable std::optional<std::uint64_t> fingerprint; ///< Made when the state is first hashed.

  LargeVector<Op> ops;
  LargeVector<Entry> entries; ///< In the order of the ops, and within a routine also of the offsets.
  std::deque<CallSite> callSites;
  std::deque<HostSite> hostSites;
  std::deque<ConcatSite> concatSites;
  std::deque<ItemSite> itemSites;
  std::deque<PlaceSite> placeSites;
  std::shared_ptr<const NativeImage> native; ///< Null if it is interpreted.
};

inline StackId Code::stackAt(std::uint32_t pc) const { return image->verified.stackAt(index, pc); }
inline const Region& Code::regionAt(std::uint32_t pc) const { return image->verified.regionAt(index, pc); }
inline Instruction Code::instructionAt(std::uint32_t pc) const { return decode(&image->module().code[pc]); }

} // namespace pxd::detail
