#pragma once

// Who fires an event and who hears it need not agree on its types. One may stand in old code, or in a module that was
// compiled against another version of an enum. So each receiver gets the values converted to its own types: members and
// fields by their names, and numbers to its width.
//
// To opcodes, an enum or a bool is an int, so an event does not say that it carries one. Where the receiver takes an
// enum, the number counts as a member of the sender's enum of that name.

#include "reload/bridge.hpp"

namespace pxd::detail {

class EventBridge final : public EventFiller {
public:
  /// `mover` is not used before the first event.
  EventBridge(Heap& heap, const Limits& limits, const Library& library, const Bindings& bindings, Mover& mover,
              Logger& log)
      : heap_(heap), limits_(limits), library_(library), bindings_(bindings), mover_(mover), log_(log) {}

  bool canFill(const EventArgument& given, Type wanted, const Image& listener) override;
  Result<> fill(std::string_view event, const EventArgument& given, Type wanted, const Image& listener,
                Cell* out) override;
  void finishEvent(Turn* emitter) override;

private:
  /// What is known of the types of the loaded code.
  struct Known {
    Conversions conversions;
    std::map<std::pair<const Image*, const TypeEntry*>, const TypeEntry*> sendersEnums;
  };

  Known& known(const EventArgument& given, const Image& listener);
  /// The enum whose member the number is, or null if it is only a number.
  const TypeEntry* enumOfSender(const EventArgument& given, const TypeEntry& wanted, const Image& listener);
  /// For a value in cells.
  std::optional<Conversion> conversionOf(const EventArgument& given, Type wanted, const Image& listener);
  /// For a struct or a map of the engine's that only the newest version of an old listener can take: that version's
  /// argument, which has no cells yet.
  std::optional<EventArgument> asNewest(const Value& value, Type wanted, const Image& listener);
  Result<Cell> make(std::string_view event, const EventArgument& given, Type wanted, const Image& listener);
  Result<Cell> makeForOldCode(std::string_view event, const EventArgument& given, Type wanted, const Image& listener);
  Result<Cell> convert(std::string_view event, Cell value, const Conversion& conversion, const Image& listener);

  Heap& heap_;
  const Limits& limits_;
  const Library& library_;
  const Bindings& bindings_;
  Mover& mover_;
  Logger& log_;
  std::optional<Known> known_;
  std::uint64_t knownRevision_ = 0;
  bool knowsUnloadedCode_ = false; ///< That may be freed with no new revision.
  /// These three are of the event on its way. A value is made once for all receivers of one type.
  std::map<std::tuple<const EventArgument*, const Image*, std::uint32_t>, Result<Cell>> made_;
  std::uint64_t charge_ = 0;
  std::uint64_t toll_ = 0;
};

} // namespace pxd::detail
