// Compiling, loading, saving and rewinding.

#include "bridge.hpp"

#include <pxd/assembler.hpp>
#include <pxd/compiler.hpp>

using pxd::ScriptManager;
using pxd::c::attempt;
using pxd::c::given;
using pxd::c::must;
using pxd::c::viewOf;

struct pxd_snapshot { // NOLINT(readability-identifier-naming): the C API's name
  pxd::Snapshot content;
};

namespace {

void give(pxd_bytes** out, std::string content) {
  if (out != nullptr) *out = new pxd_bytes{std::move(content)};
}

template <class List> std::string linesOf(const List& list) {
  std::string text;
  for (const auto& each : list) text += (text.empty() ? "" : "\n") + toString(each);
  return text;
}

std::string deliver(const pxd::Result<pxd::Compiled>& compiled, pxd_bytes** binary) {
  std::string warnings = linesOf(must(compiled)->warnings);
  give(binary, *pxd::writeModule(compiled->module));
  return warnings;
}

pxd::EntityTranslator translatorOf(pxd_entity_function translate, void* user) {
  if (translate == nullptr) return {};
  return [=](pxd::Entity entity) { return pxd::Entity{translate(user, entity.id)}; };
}

} // namespace

pxd_status pxd_compile(pxd_manager* manager, const void* source, size_t size, const char* file,
                       pxd_import_function import, void* user, pxd_bytes** binary) {
  return attempt(manager, [&](ScriptManager& /*scripts*/) {
    pxd::CompileOptions options;
    if (import != nullptr) {
      options.readImport = [&](const std::string& path) -> pxd::Result<std::string> {
        const void* data = nullptr;
        size_t length = 0;
        if (import(user, path.c_str(), &data, &length) != PXD_OK) return pxd::Error{"the engine has no such file"};
        return std::string(viewOf(data, length));
      };
    }
    return deliver(pxd::compile(viewOf(source, size), given(file), options), binary);
  });
}

pxd_status pxd_compile_file(pxd_manager* manager, const char* path, pxd_bytes** binary) {
  return attempt(manager, [&](ScriptManager& /*scripts*/) { return deliver(pxd::compileFile(given(path)), binary); });
}

pxd_status pxd_assemble(pxd_manager* manager, const void* text, size_t size, const char* file, pxd_bytes** binary) {
  return attempt(manager, [&](ScriptManager& /*scripts*/) {
    give(binary, *pxd::writeModule(*must(pxd::assemble(viewOf(text, size), given(file)))));
  });
}

pxd_status pxd_load_file(pxd_manager* manager, const char* path, const char* name) {
  return attempt(manager,
                 [&](ScriptManager& scripts) { must(scripts.load(given(path), name != nullptr ? name : "")); });
}

pxd_status pxd_load(pxd_manager* manager, const void* binary, size_t size, const char* name) {
  return attempt(manager,
                 [&](ScriptManager& scripts) { must(scripts.loadFromMemory(viewOf(binary, size), given(name))); });
}

pxd_status pxd_reload(pxd_manager* manager, const void* binary, size_t size, const char* name) {
  return attempt(manager, [&](ScriptManager& scripts) {
    return toString(*must(scripts.reloadFromMemory(viewOf(binary, size), given(name))));
  });
}

pxd_status pxd_unload(pxd_manager* manager, const char* name) {
  return attempt(manager, [&](ScriptManager& scripts) { must(scripts.unload(given(name))); });
}

pxd_status pxd_save(pxd_manager* manager, const void* data, size_t size, pxd_entity_function translate, void* user,
                    pxd_bytes** save) {
  return attempt(manager, [&](ScriptManager& scripts) {
    give(save, std::move(*must(scripts.save({viewOf(data, size), translatorOf(translate, user)}))));
  });
}

pxd_status pxd_restore(pxd_manager* manager, const void* save, size_t size, pxd_entity_function translate, void* user,
                       pxd_bytes** data) {
  return attempt(manager, [&](ScriptManager& scripts) {
    pxd::Restored restored = *must(scripts.restore(viewOf(save, size), {translatorOf(translate, user)}));
    give(data, std::move(restored.userData));
    const bool hasBoth = !restored.reloads.empty() && !restored.failedUpdates.empty();
    return linesOf(restored.reloads) + (hasBoth ? "\n" : "") + linesOf(restored.failedUpdates);
  });
}

pxd_status pxd_take_snapshot(pxd_manager* manager, pxd_snapshot** snapshot) {
  return attempt(manager, [&](ScriptManager& scripts) {
    if (*given(snapshot) == nullptr) *snapshot = new pxd_snapshot;
    must(scripts.snapshot((*snapshot)->content));
  });
}

pxd_status pxd_rewind(pxd_manager* manager, const pxd_snapshot* snapshot) {
  return attempt(manager, [&](ScriptManager& scripts) { must(scripts.rewind(given(snapshot)->content)); });
}

void pxd_snapshot_free(pxd_snapshot* snapshot) { delete snapshot; }

pxd_status pxd_state_hash(pxd_manager* manager, uint64_t* hash) {
  return attempt(manager, [&](ScriptManager& scripts) { *given(hash) = *must(scripts.stateHash()); });
}
