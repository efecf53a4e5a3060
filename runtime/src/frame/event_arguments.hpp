#pragma once

// An event's values go to programs that it starts, and to listeners. Each takes as many as it has use for, if their
// types fit.

#include "interpret/surroundings.hpp"

namespace pxd::detail {

/// Gives each receiver an event's values as its own module and version know them.
class EventFiller {
public:
  virtual ~EventFiller() = default;

  virtual bool canFill(const EventArgument& given, Type wanted, const Image& listener) = 0;
  /// Writes the receiver's own copy. It fails only at a limit.
  virtual Result<> fill(std::string_view event, const EventArgument& given, Type wanted, const Image& listener,
                        Cell* out) = 0;
  /// Call when the event has reached all its receivers. The script that has fired it, if any, pays for the conversions.
  virtual void finishEvent(Turn* emitter) = 0;
};

/// Whether the receiver can take the value in the shape that it has. A function value means nothing outside the
/// versions of its own module.
bool fitsAsItIs(const Library& library, const EventArgument& given, Type wanted, const Image& listener);
/// Why it cannot, as the end of a sentence about the receiver's value.
std::string explainArgument(const EventArgument& given, Type wanted, const Image& listener);
/// Writes the receiver's own copy of such a value. It fails only at a limit.
Result<> copyAsItIs(Heap& heap, const Limits& limits, const EventArgument& given, Type wanted, const Image& listener,
                    Cell* out);

} // namespace pxd::detail
