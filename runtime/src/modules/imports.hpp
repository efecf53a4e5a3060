#pragma once

// A module calls another's exported functions by name, and its newest code always gets the newest version. A load or a
// reload is refused if an import would then not fit its function, so the newest code of two modules can pass values as
// they lie.

#include "modules/library.hpp"

#include <functional>

namespace pxd::detail {

/// Gives the newest code of a module, or null.
using ModuleFinder = std::function<const Image*(std::string_view name)>;

/// The error has a sentence for each import that is missing or does not fit. `only` may name one module to look at.
Result<> checkImports(const Image& importer, const ModuleFinder& find, std::string_view only = {});

/// Fails if the module imports itself by way of others, since none of them could then be unloaded.
Result<> checkNoCycle(const Image& importer, const ModuleFinder& find);

/// The newest version of the function that fits the import, or null. For old code, its types may only be alike, and it
/// may be old code itself.
const Code* findFitting(const LoadedModule& exporter, const Image& importer, const Extern& import);
/// The same among the loaded modules, remembered until those change.
Result<const Code*> findImport(const Library& library, const Image& importer, std::uint32_t import);

/// The other modules, some version of which imports from this one.
std::vector<std::string> usersOf(const Library& library, std::string_view module);

} // namespace pxd::detail
