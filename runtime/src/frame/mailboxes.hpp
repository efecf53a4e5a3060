#pragma once

// A script that listens keeps the event's name and its queue in two of its own variables. So a save, a rewind and a
// reload carry them as they do any others. A `Listener` is only an index over those, and is made again from the stack.

#include "frame/event_arguments.hpp"
#include "frame/lifecycle.hpp"

namespace pxd::detail {

struct Listener {
  Strand* strand;
  const Code* code;
  std::uint32_t height; ///< Of its activation.
  std::uint32_t nameCell;
  std::uint32_t queueCell;
  Type queueType;
  bool hearsOnce;
  std::uint64_t hash;           ///< Of the name.
  Listener* outer = nullptr;    ///< The next of its strand.
  Listener* previous = nullptr; ///< Among those with its hash.
  Listener* next = nullptr;
};

/// One event on its way.
struct Delivery {
  bool isNamed(Cell name);

  std::string_view event;
  std::span<const EventArgument> arguments;
  std::size_t reached = 0;
  std::uint64_t toll = 0;
  std::vector<std::pair<std::uint64_t, std::string>> failures =
      {};                                       ///< The instances that had no room, and their faults.
  std::map<std::uint64_t, bool> longNames = {}; ///< Thousands may hold one, and it is compared once.
};

class Mailboxes {
public:
  Mailboxes(Turns& turns, EventFiller& filler, const Stacks& stacks, Lifecycle& lifecycle, Logger& log)
      : turns_(turns), filler_(filler), stacks_(stacks), lifecycle_(lifecycle), log_(log) {}

  /// These two do the work of `listen`, at which the activation stands, and of its `leave`.
  void open(Turn& turn, Strand& strand, const Activation& activation);
  void close(Turn& turn, Strand& strand);
  /// Forgets the strand's listeners, and leaves its variables alone.
  void forget(Strand& strand);
  /// Makes them again, after its stack has been restored or moved.
  void refresh(Strand& strand);
  void clear();

  void deliverToAll(Delivery& delivery);
  void deliverTo(const Strand& strand, Delivery& delivery);

private:
  static Listener describe(Strand& strand, const Code& code, std::uint32_t height, std::uint32_t opener);
  void add(Listener listener);
  void removeInnermost(Strand& strand);
  void deliver(const Listener& listener, Delivery& delivery);
  bool fits(const Listener& listener, const Delivery& delivery);
  Cell makeEntry(Turn& turn, const Listener& listener, const Delivery& delivery);

  Turns& turns_;
  EventFiller& filler_;
  const Stacks& stacks_;
  Lifecycle& lifecycle_;
  Logger& log_;
  NumberMap<Listener*> byHash_;
  std::deque<Listener> pool_;
  Listener* spare_ = nullptr;
  std::vector<Cell> fields_; ///< These two are kept so that they do not allocate.
  std::vector<Activation> activations_;
};

} // namespace pxd::detail
