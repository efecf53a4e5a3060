#pragma once

// A capture is a manager's whole state, held apart from the manager: its counters, modules, globals and instances. It
// is mostly a plain copy, and shares code and strings with the original, so it is quick enough to take in every frame.
//
// A snapshot is a capture. A save is read into one, so that nothing changes until all of the file has passed its
// checks.

#include "state/task_state.hpp"

namespace pxd::detail {

/// The parts of a manager that hold its state.
struct LiveState {
  std::shared_ptr<Heap> heap;
  const Limits& limits;
  Counters& counters;
  Library& library;
  InstanceStore& store;
  Scheduler& scheduler;
  const Stacks& stacks;
  Strands& strands;
  Mailboxes& mailboxes;
  Timing& timing;
};

class Capture {
public:
  explicit Capture(std::shared_ptr<Heap> owner) : heap(std::move(owner)) {}
  ~Capture() { clear(); }
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;

  /// Replaces the content with the live state. If memory runs out, it is left empty.
  Result<> take(const LiveState& live);
  /// Makes this the live state, or leaves that as it was. With `keep`, it can be given again.
  Result<> apply(const LiveState& live, bool keep);
  void clear();
  /// Of the first record whose id is not below this one.
  Position positionOf(std::uint64_t id) const;

  /// An instance's stack, in `cells` from `first`. Only instances that have spilled theirs have one.
  struct Stack {
    std::size_t first;
    std::size_t size;
    std::size_t capacity;
  };
  /// A counted value, with its reference, and where it belongs.
  struct Held {
    static constexpr std::uint32_t inGlobal = UINT32_MAX;
    static constexpr std::uint64_t inKey = UINT64_MAX;

    Cell value;
    std::uint64_t cell; ///< From the base of the instance's stack, or among `globals`.
    std::uint32_t instance;
    Type type;
  };
  /// An instance whose `window` is given apart, so that the record can lie anywhere.
  struct Record {
    Record(const Instance& source, std::size_t offset) : instance(source), window(offset) {}

    Instance instance;
    std::size_t window;
  };

  std::shared_ptr<Heap> heap;
  bool filled = false;
  Counters counters;
  std::int64_t time = 0;
  std::vector<LoadedModule> modules;
  std::vector<std::pair<GlobalSlot*, Cells>> globals;
  std::vector<Record> records;
  std::vector<Stack> stacks;
  std::vector<Cell> cells;
  std::vector<Held> held;
  std::vector<std::uint64_t> backlog;
  TaskState tasks;

private:
  void takeInstance(const LiveState& live, Instance& instance);
  void install(const LiveState& live, std::span<Cell* const> newStacks, std::span<const Cell> values);

  std::vector<Cell*> newStacks_;
  std::vector<Cell> values_;
};

} // namespace pxd::detail
