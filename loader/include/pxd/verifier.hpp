#pragma once

// The interpreters check no type, no jump and no index into a table. They can do without, because the verifier has
// followed every path through the code beforehand and found the types on the stack at each opcode.
//
// What it found is kept as a proof, beside the module. The runtime reads the proof to learn what each cell of a running
// script holds, and so can free, save and move a script wherever it stands. Only `verify` makes a `VerifiedModule`, and
// the runtime takes nothing else.

#include <pxd/detail/large_vector.hpp>
#include <pxd/module.hpp>
#include <pxd/result.hpp>

#include <memory>

namespace pxd {

/// Names the types on the operand stack. Two stacks hold the same types exactly if their ids are equal.
enum class StackId : std::uint32_t { empty = 0, unreachable = UINT32_MAX };

/// A stack is its top type on another stack.
struct StackShape {
  StackId below = StackId::empty;
  std::uint32_t depth = 0; ///< In cells.
  Type top;
};

/// A slot holds one variable for each type that it is used with.
struct Variable {
  std::uint32_t slot = 0;
  Type type;              ///< Erased.
  std::uint32_t cell = 0; ///< How many cells the variables before it take.
};

/// A stretch of a routine's code between an opcode that opens it and a `leave`. Regions nest, and each offset lies in
/// the same ones on every path. So where an instance stands says which cleanups it still has to run.
struct Region {
  enum Kind : std::uint8_t {
    none,
    block,
    deferred, ///< A cleanup is pending.
    cleanup,  ///< The code of one. It lies in the region around its `defer`.
    atomic,
    race,
    sync,
    branch,
    body, ///< The code of a branch. It lies in the region of its `race`, `sync` or `branch`.
    listener,
  };

  bool hasBranches() const { return kind == race || kind == sync || kind == branch; }

  Kind kind = none;
  bool isAtomic = false;    ///< These two are also true inside such a region.
  bool isShared = false;    ///< Branches share the variables.
  std::uint32_t opener = 0; ///< The offset of the opcode.
  std::uint32_t depth = 0;
  /// These are numbers of regions, where 0 is none: the one around it, and the nearest of each kind, which may be this
  /// one. The last two are not looked for beyond a body.
  std::uint32_t parent = 0;
  std::uint32_t nearestBody = 0;
  std::uint32_t nearestBlock = 0;
  std::uint32_t nearestListener = 0;
};

inline constexpr std::uint32_t maxRegionDepth = 1024;

/// What the verifier proved about one routine.
struct RoutineProof {
  std::vector<Variable> variables; ///< The parameters, then the others by slot and type.
  std::uint32_t maxDepth = 0;      ///< In cells, with room for all that a return hands back.
  StackId stackAtEnd = StackId::unreachable;
  bool endIsTarget = false;
  bool hasRegions = false;
  bool canSuspend = false; ///< It, or a function that it calls, can sleep or wait. Function values do not count.
};

/// What the verifier proved about one entry of the table of types.
struct TypeProof {
  /// Its values can be of any depth, since it holds a type that holds itself, or a function value.
  bool isUnbounded = false;
  bool holdsFunction = false;
  std::uint32_t firstValueParts = 0; ///< Of a struct.
};

/// A stack for each offset of the code. Most modules have few different ones, and then each takes one byte.
class StackTable {
public:
  /// Makes every offset unreachable.
  void reset(std::size_t size) { narrow_.assign(size, 0); }

  StackId operator[](std::size_t offset) const {
    return narrow_[offset] == isWide ? wide_[offset] : static_cast<StackId>(narrow_[offset] - 1U);
  }
  void set(std::size_t offset, StackId stack) {
    const std::uint32_t code = static_cast<std::uint32_t>(stack) + 1;
    narrow_[offset] = code < isWide ? static_cast<std::uint8_t>(code) : isWide;
    if (code < isWide) return;
    wide_.resize(narrow_.size());
    wide_[offset] = stack;
  }

private:
  static constexpr std::uint8_t isWide = UINT8_MAX;

  detail::LargeVector<std::uint8_t> narrow_;
  detail::LargeVector<StackId> wide_;
};

struct Proof {
  std::vector<RoutineProof> routines;
  std::vector<TypeProof> types;   ///< By entry.
  std::vector<StackShape> shapes; ///< By `StackId`.
  StackTable stacks;              ///< By offset: the stack before the opcode that starts there.
  std::vector<bool> targets;      ///< By offset: whether a jump can land there.
  std::vector<std::uint32_t>
      callees; ///< By constant: the function of that name, for those that are called or made a value.
  std::vector<Region> regions = {Region()};
  std::vector<std::uint32_t> regionAt; ///< By offset. Empty if the module has no region.
};

/// Why the verifier refused a module, for a tool that knows which text each part came from.
struct Problem {
  std::optional<std::uint32_t> routine;
  std::optional<std::uint32_t> offset; ///< Into the code segment.
  std::string message;
};

/// A module that is safe to run. It never changes, copies are cheap, and threads may share it.
class VerifiedModule {
public:
  const Module& module() const { return data_->module; }
  const Proof& proof() const { return data_->proof; }

  const StackShape& shape(StackId stack) const { return data_->proof.shapes[static_cast<std::size_t>(stack)]; }
  /// `offset` must lie in the routine or at its end. One that is no reachable opcode gives `unreachable`.
  StackId stackAt(std::uint32_t routine, std::uint32_t offset) const {
    return offset == module().routines[routine].end ? proof().routines[routine].stackAtEnd : proof().stacks[offset];
  }
  const Region& region(std::uint32_t number) const { return proof().regions[number]; }
  /// The innermost around a reachable offset.
  const Region& regionAt(std::uint32_t routine, std::uint32_t offset) const {
    const bool isInside = proof().routines[routine].hasRegions && offset != module().routines[routine].end;
    return region(isInside ? proof().regionAt[offset] : 0);
  }

private:
  struct Data {
    Module module;
    Proof proof;
  };
  explicit VerifiedModule(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  friend PXD_API Result<VerifiedModule> verify(Module module, std::vector<Problem>* problems);

  std::shared_ptr<const Data> data_;
};

/// Proves that every jump lands on an opcode of its own routine, that everything named exists, and that the
/// stack has the right depth and types on every path. `problems` receives the first one of each routine.
PXD_API Result<VerifiedModule> verify(Module module, std::vector<Problem>* problems = nullptr);

} // namespace pxd
