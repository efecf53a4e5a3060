#pragma once

// A script may be wrong or hostile, so all that it can use up has a bound. The engine chooses them for each manager.

#include <pxd/module_io.hpp>

#include <cstddef>
#include <cstdint>

namespace pxd {

/// As an opcode budget: none.
inline constexpr std::uint32_t unlimited = 0;

/// What scripts may take. The one that oversteps ends with a fault that names the limit.
struct Limits {
  std::uint64_t instanceMemory = std::uint64_t{64} << 20; ///< Bytes of one instance's stack, strings and lists.
  std::uint64_t managerMemory = std::uint64_t{512} << 20; ///< Bytes of all instances, stacks, strings and lists.
  std::uint32_t stringLength = 16U << 20;                 ///< Bytes.
  std::uint32_t listLength = 4U << 20;                    ///< Items.
  std::uint32_t instances = 2'000'000;
  std::uint32_t events = 1'000'000;      ///< That scripts fire in one frame, and that are pending until the next.
  std::uint32_t callOpcodes = 1'000'000; ///< For one `call` from the engine, or all first values of a module's globals.
  std::uint32_t callNesting = 32; ///< Of `call` inside a host function inside `call`, or of `stop` inside `defer`.
  std::uint64_t fileSize = defaultFileLimit; ///< Bytes of a binary.
  /// Warnings or faults of one program in close succession, and 50 times as many prints. A module has ten times as
  /// many as one program. The log only counts further ones.
  std::uint32_t logRepeats = 20;
  /// Bytes of a save. With 0 it has room for all that scripts can hold, which is twice `managerMemory`, and for code
  /// and the engine's data the greater of `fileSize` and 256 MiB.
  std::uint64_t saveSize = 0;
  /// The most that a script can get in one frame by `budget`, `atomic`, `defer` and its branches, or `pxd::unlimited`.
  std::uint32_t turnOpcodes = 100'000;
  std::uint32_t queuedEvents = 4096; ///< That one `on` has not yet heard.
};

/// Where a manager gets the memory for instances, stacks, strings and lists. It must outlive the manager.
class Allocator {
public:
  virtual ~Allocator() = default;

  /// Null if there is no memory, which faults the script that asked. `alignment` is a power of two, up to 16 KiB.
  virtual void* allocate(std::size_t size, std::size_t alignment) noexcept = 0;
  virtual void deallocate(void* memory, std::size_t size, std::size_t alignment) noexcept = 0;
};

} // namespace pxd
