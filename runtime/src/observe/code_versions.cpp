#include <pxd/detail/code_versions.hpp>

#include <pxd/module_io.hpp>

namespace pxd::observe {

bool isSameCode(const VerifiedModule& first, const VerifiedModule& second) {
  return &first.module() == &second.module() || *writeModule(first) == *writeModule(second);
}

Result<std::optional<ReloadReport>> loadOrReload(ScriptManager& scripts, const VerifiedModule& module,
                                                 std::string_view name) {
  std::optional<ReloadReport> report;
  if (const std::optional<VerifiedModule> present = scripts.module(name); !present) {
    if (const Result<std::string> loaded = scripts.load(module, name); !loaded) return loaded.error();
  } else if (!isSameCode(*present, module)) {
    Result<ReloadReport> reloaded = scripts.reload(module, name);
    if (!reloaded) return reloaded.error();
    report = std::move(*reloaded);
  }
  return report;
}

} // namespace pxd::observe
