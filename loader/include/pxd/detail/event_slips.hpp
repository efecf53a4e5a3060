#pragma once

// An event is only a name, so a misspelt one is no error: it is fired and nobody hears it. The engine fires and hears
// events too, so a name with no partner proves nothing. One that also lies a slip of the hand from another is suspect.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pxd::detail {

struct EventUse {
  enum Kind : unsigned char { trigger, wait, emit };

  std::string_view name;
  Kind kind = trigger;
};

/// Both are indices among the uses, of the first use of a name.
struct EventSlip {
  std::size_t typed = 0;
  std::size_t meant = 0;
};

/// Whether two names are so close that one may be the other, mistyped. Those of a series, such as `wave2`, are not.
bool areOneSlipApart(std::string_view a, std::string_view b);

/// Looks at the first thousand names.
std::vector<EventSlip> findEventSlips(const std::vector<EventUse>& uses);
std::string explainEventSlip(const EventUse& typed, const EventUse& meant);

} // namespace pxd::detail
