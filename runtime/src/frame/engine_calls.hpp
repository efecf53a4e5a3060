#pragma once

// The engine hands values to scripts in three ways: it starts a program, calls a function, or gives the result that a
// latent call waits for. Its values may be of any type, so each is checked here, and scripts then trust them.

#include "frame/endings.hpp"
#include "host/host_types.hpp"

namespace pxd::detail {

class EngineCalls {
public:
  EngineCalls(Heap& heap, const Limits& limits, Turns& turns, const Library& library, const InstanceStore& store,
              const Stacks& stacks, Lifecycle& lifecycle, Interpreter& interpreter, Unwinder& unwinder,
              Endings& endings, const Observers& observers, Logger& log)
      : heap_(heap), limits_(limits), turns_(turns), library_(library), store_(store), stacks_(stacks),
        lifecycle_(lifecycle), interpreter_(interpreter), unwinder_(unwinder), endings_(endings), observers_(observers),
        log_(log) {}

  /// A failure is also logged.
  Checked<InstanceHandle> start(const Result<std::uint32_t>& program, Arguments arguments, Entity owner = {});
  /// The quick way, for arguments of just the right types. Null leaves the start to the general way.
  InstanceHandle startPlain(std::uint32_t program, std::uint64_t types, const Cell* arguments) {
    const Code* code = library_.codeOf(program);
    if (code == nullptr || code->packedTypes != types || log_.wants(LogLevel::info)) return {};
    Instance* instance = lifecycle_.start(program, *code);
    if (instance == nullptr) return {};
    // Written so that compilers make no call to memcpy of it.
    volatile Cell* cell = instance->window;
    for (std::uint32_t i = 0; i < code->parameterCount; ++i) cell[i].bits = arguments[i].bits;
    return {instance->id};
  }

  /// With `expected`, a function that returns another type is refused.
  Result<Value> call(std::string_view function, Arguments arguments, const std::optional<HostType>& expected);
  /// The result holds a reference. `spent` counts against `Limits::callOpcodes`, and grows by what the call takes.
  Result<Cells> call(const Code& function, Arguments arguments, std::int64_t& spent);

  Result<> resume(Ticket ticket, const Value& result);
  Result<> fail(Ticket ticket, std::string_view message);

private:
  /// Where the instance that waits for the ticket is.
  Result<Position> findWaiting(Ticket ticket) const;
  Checked<InstanceHandle> tryStart(std::uint32_t program, Arguments arguments);
  Result<> passArguments(const Code& code, Arguments arguments, Cell* window);
  Result<> checkCallable(const Code& function, Arguments arguments) const;
  Exit runInSlices(Turn& turn);
  Exit runCall(Turn& turn, const Code& function);
  Error explainAbort(Turn& turn, Exit exit);

  Heap& heap_;
  const Limits& limits_;
  Turns& turns_;
  const Library& library_;
  const InstanceStore& store_;
  const Stacks& stacks_;
  Lifecycle& lifecycle_;
  Interpreter& interpreter_;
  Unwinder& unwinder_;
  Endings& endings_;
  const Observers& observers_;
  Logger& log_;
};

/// For a value that a script gave, and that the C++ type which the engine asked for cannot hold.
Error explainOutOfRange(std::string_view name, const Value& value);

} // namespace pxd::detail
