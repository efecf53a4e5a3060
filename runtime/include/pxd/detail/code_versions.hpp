#pragma once

// A restore or a rewind brings back the code of its own time, while a tool wants the code that its user has now. To
// reload is not free of effects, since it gives constants their first values again. So the tool compares the two
// versions, and reloads only a module that differs.

#include <pxd/script_manager.hpp>

namespace pxd::observe {

/// Whether both would be written as the same file, line tables included.
PXD_API bool isSameCode(const VerifiedModule& first, const VerifiedModule& second);

/// Makes `module` the code that is loaded as `name`: it loads it, reloads it over another version, or finds it there
/// already. Only a reload gives a report. A failure leaves the manager as it was.
PXD_API Result<std::optional<ReloadReport>> loadOrReload(ScriptManager& scripts, const VerifiedModule& module,
                                                         std::string_view name);

} // namespace pxd::observe
