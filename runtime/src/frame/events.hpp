#pragma once

// A trigger reaches the programs that name it: it wakes a program's parked instances or, if there are none, starts one.
// An event is a trigger with a name of the script's choice and with arguments. It also wakes every instance that waits
// for that name, and goes into the queue of each listener. Those that are reached are ready at once, and run in the
// next frame.

#include "frame/mailboxes.hpp"

namespace pxd::detail {

class Events final : public EventSink {
public:
  Events(Heap& heap, const Limits& limits, const Library& library, Scheduler& scheduler, Strands& strands,
         Lifecycle& lifecycle, Mailboxes& mailboxes, EventFiller& filler, Stopping& stopping, Logger& log)
      : heap_(heap), limits_(limits), library_(library), scheduler_(scheduler), strands_(strands),
        lifecycle_(lifecycle), mailboxes_(mailboxes), filler_(filler), stopping_(stopping), log_(log) {}

  /// These two are for the engine, and give how many instances were reached.
  std::size_t trigger(Trigger trigger, std::string_view subject);
  std::size_t emit(std::optional<std::uint64_t> entity, std::string_view event, Arguments arguments);

  /// If an instance cannot be started, the turn faults.
  void emit(Turn& turn, std::optional<std::uint64_t> entity, std::string_view event,
            std::span<const EventArgument> arguments) override;
  void beginFrame() { firedInFrame_ = 0; }

private:
  struct Firing {
    std::optional<std::uint64_t> entity;
    std::string_view subject;
    std::span<const EventArgument> arguments;
    Turn* emitter;
  };

  std::size_t fireTrigger(Trigger trigger, const Firing& firing);
  std::size_t fireEvent(const Firing& firing, Delivery& delivery);
  std::size_t fireForAll(const Firing& firing, Delivery& delivery);
  std::size_t fireForEntity(const Firing& firing, Delivery& delivery);
  void failListeners(Delivery& delivery);
  bool startTriggered(std::uint32_t program, const Firing& firing);
  void refuse(std::string_view event, std::string_view outcome, const Error& error);

  Heap& heap_;
  const Limits& limits_;
  const Library& library_;
  Scheduler& scheduler_;
  Strands& strands_;
  Lifecycle& lifecycle_;
  Mailboxes& mailboxes_;
  EventFiller& filler_;
  Stopping& stopping_;
  Logger& log_;
  std::uint32_t firedInFrame_ = 0;               ///< By scripts.
  std::multimap<std::uint32_t, Strand*> parked_; ///< By program, those of the entity for which an event is being fired.
  std::vector<EventArgument> arguments_; ///< These two are of the engine's event, kept so that it does not allocate.
  std::vector<Cells> cells_;
};

} // namespace pxd::detail
