#pragma once

#include "machine.hpp"

namespace pxd::detail {

/// A machine's state, apart from any machine's store. A snapshot is one, and a save is read into one.
class Capture {
public:
  explicit Capture(std::shared_ptr<Heap> owner) : heap(std::move(owner)) {}
  ~Capture() { clear(); }
  Capture(const Capture&) = delete;
  Capture& operator=(const Capture&) = delete;

  /// Replaces the content with the machine's state. If memory runs out, it is left empty.
  Result<> take(Machine& machine);
  /// Gives the machine this state, or leaves it as it was. With `keep`, it can be given again.
  Result<> apply(Machine& machine, bool keep);
  void clear();

  /// An instance's stack, in `cells` from `first`. Only instances that have spilled theirs have one.
  struct Stack {
    std::size_t first;
    std::size_t size;
    std::size_t capacity;
  };
  /// A string or a list, with its reference, and where it belongs.
  struct Held {
    static constexpr std::uint32_t inGlobal = UINT32_MAX;
    static constexpr std::uint64_t inKey = UINT64_MAX;

    Cell value;
    std::uint64_t cell; ///< From the base of the instance's stack, or among `globals`.
    std::uint32_t instance;
    Type type;
  };
  /// An instance whose `frame` is given apart, so that the record can lie anywhere.
  struct Record {
    Record(const Instance& source, std::size_t offset) : instance(source), frame(offset) {}

    Instance instance;
    std::size_t frame;
  };

  std::shared_ptr<Heap> heap;
  bool filled = false;
  Counters counters;
  std::int64_t time = 0;
  std::vector<LoadedModule> modules;
  std::vector<std::pair<GlobalSlot*, Cell>> globals;
  std::vector<Record> records;
  std::vector<Stack> stacks;
  std::vector<Cell> cells;
  std::vector<Held> held;
  std::vector<std::uint64_t> backlog;

private:
  void takeInstance(const Machine& machine, Instance& instance);
  void install(Machine& machine, std::span<Cell* const> newStacks, std::span<const Cell> values);

  std::vector<Cell*> newStacks_;
  std::vector<Cell> values_;
};

} // namespace pxd::detail
