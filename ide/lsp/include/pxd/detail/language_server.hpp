#pragma once

#include <string_view>

namespace pxd::lsp {

/// Speaks the Language Server Protocol on standard input and output, until the client says `exit` or goes away.
/// Returns whether it had asked for `shutdown` before. `version` is what the client is told.
bool serveStandardStreams(std::string_view version);

} // namespace pxd::lsp
