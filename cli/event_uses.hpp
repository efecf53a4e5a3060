#pragma once

#include <pxd/detail/event_slips.hpp>
#include <pxd/verifier.hpp>

#include <functional>

namespace cli {

/// Calls `note(use, offset)` for the routine's trigger, and for each opcode that fires or awaits an event whose name is
/// a literal.
void forEachEventUse(const pxd::VerifiedModule& verified, const pxd::Routine& routine,
                     const std::function<void(pxd::detail::EventUse use, std::uint32_t offset)>& note);

} // namespace cli
