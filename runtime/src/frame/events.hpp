#pragma once

// A trigger reaches the programs that name it: it wakes a program's parked instances or, if there are none, starts one.
// An event is a trigger with a name of the script's choice and with arguments, and it also wakes every instance that
// waits for that name. Nothing is queued. Those that are reached are ready at once, and run in the next frame.

#include "frame/lifecycle.hpp"

namespace pxd::detail {

class Events final : public EventSink {
public:
  Events(Heap& heap, const Limits& limits, const Library& library, Scheduler& scheduler, Lifecycle& lifecycle,
         Logger& log)
      : heap_(heap), limits_(limits), library_(library), scheduler_(scheduler), lifecycle_(lifecycle), log_(log) {}

  /// These two are for the engine, and give how many instances were reached.
  std::size_t trigger(Trigger trigger, std::string_view subject);
  std::size_t emit(std::string_view event, Arguments arguments);

  /// If an instance cannot be started, the turn faults.
  void emit(Turn& turn, std::string_view event, std::span<const EventArgument> arguments) override;
  void beginFrame() { firedInFrame_ = 0; }

private:
  std::size_t fireTrigger(Trigger trigger, std::string_view subject, std::span<const EventArgument> arguments,
                          Turn* emitter);
  std::size_t fireEvent(std::string_view event, std::span<const EventArgument> arguments, Turn* emitter);
  bool startTriggered(std::uint32_t program, std::span<const EventArgument> arguments, Turn* emitter);
  void refuse(std::string_view event, std::string_view outcome, const Error& error);

  Heap& heap_;
  const Limits& limits_;
  const Library& library_;
  Scheduler& scheduler_;
  Lifecycle& lifecycle_;
  Logger& log_;
  std::uint32_t firedInFrame_ = 0;       ///< By scripts.
  std::vector<EventArgument> arguments_; ///< These two are of the engine's event, kept so that it does not allocate.
  std::vector<Cells> cells_;
};

} // namespace pxd::detail
