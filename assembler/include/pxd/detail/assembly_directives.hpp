#pragma once

#include <array>
#include <string_view>

namespace pxd::assembly {

/// By `Trigger`.
inline constexpr std::array<std::string_view, 6> triggerDirectives{".trigger_never",     ".trigger_on_init",
                                                                   ".trigger_on_click",  ".trigger_on_collide",
                                                                   ".trigger_on_pickup", ".trigger_on"};

inline constexpr std::array<std::string_view, 19> otherDirectives{
    ".function", ".end_function", ".program", ".end_program", ".limit_locals", ".limit_stack", ".extern",
    ".global",   ".const",        ".local",   ".end_local",   ".constant",     ".source",      ".no_lines",
    ".enum",     ".struct",       ".type",    ".budget",      ".export"};

} // namespace pxd::assembly
