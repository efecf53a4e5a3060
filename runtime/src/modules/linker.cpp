#include "modules/linker.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// Stands in for an extern that the code of a save has, and that the engine no longer gives.
std::shared_ptr<const Binding> makeFailingBinding(const Extern& wanted, std::string mismatch) {
  auto binding = std::make_shared<Binding>();
  binding->name = wanted.name;
  binding->function.callable = std::make_shared<std::string>(std::move(mismatch));
  binding->function.thunk = [](void* message, Turn& turn, const Cell* /*window*/, const std::uint32_t* /*cells*/) {
    turn.fail(*static_cast<std::string*>(message));
    return Cell{};
  };
  for (const Parameter& parameter : wanted.parameters) binding->function.parameters.push_back({parameter.type});
  binding->refreshEntry();
  return binding;
}

/// A variable could otherwise come to hold a string that no restore takes.
Result<> checkLiterals(const Limits& limits, const Module& module) {
  std::size_t longest = 0;
  const auto measure = [&](const Constant& constant) {
    if (const auto* text = std::get_if<std::string>(&constant)) longest = std::max(longest, text->size());
  };
  for (const Constant& constant : module.constants) measure(constant);
  for (const Global& global : module.globals) {
    if (global.value) measure(*global.value);
  }
  if (longest <= limits.stringLength) return {};
  return fileError(module.origin, fmt::format("it has a string of {} bytes, and the stringLength limit is {}", longest,
                                              limits.stringLength));
}

} // namespace

Result<> Linker::checkExterns(const Module& module, std::string_view file, std::string_view name) const {
  Error error{{}, std::string(file)};
  std::set<std::string> said; // Several externs may have one struct, and a property is two externs.
  const auto add = [&](const std::string& mismatch) {
    if (!said.insert(mismatch).second) return;
    const std::string sentence = name.empty() ? mismatch : fmt::format("in the module '{}', {}", name, mismatch);
    error.message += (error.message.empty() ? "" : "\n") + fileError(file, sentence).message;
  };
  for (const Extern& wanted : module.externs) {
    if (wanted.isImport()) continue;
    if (const std::optional<std::string> mismatch = bindings_.explainMismatch(wanted, module.types)) add(*mismatch);
  }
  for (const std::string& mismatch : bindings_.explainTypeMismatches(module)) add(mismatch);
  if (!error.message.empty()) return error;
  return {};
}

std::string moduleNameFor(const VerifiedModule& module, std::string_view name) {
  const std::string chosen = name.empty() ? fromPath(toPath(module.module().origin).stem()) : std::string(name);
  return chosen.empty() ? "module" : chosen;
}

Result<std::shared_ptr<Image>> Linker::link(const VerifiedModule& module, std::string_view name,
                                            std::vector<std::shared_ptr<GlobalSlot>> kept) {
  const Module& content = module.module();
  if (const Result<> bound = checkExterns(content, content.origin); !bound) return bound.error();
  kept.resize(content.globals.size());
  for (std::size_t i = 0; i < kept.size(); ++i) {
    if (kept[i] == nullptr) kept[i] = std::make_shared<GlobalSlot>(heap_, content.globals[i]);
  }
  std::shared_ptr<Image> image = begin(module, name);
  image->globals = std::move(kept);
  if (const Result<> completed = complete(image, {}); !completed) return completed.error();
  return image;
}

std::shared_ptr<Image> Linker::begin(const VerifiedModule& module, std::string_view name) const {
  auto image = std::make_shared<Image>(module, heap_);
  image->moduleName = name;
  return image;
}

Result<> Linker::complete(const std::shared_ptr<Image>& image, std::span<const Cell> strings) {
  const Module& content = image->module();
  if (const Result<> fit = checkLiterals(limits_, content); !fit) return fit.error();
  for (const Extern& wanted : content.externs) {
    if (wanted.isImport()) {
      image->hosts.emplace_back();
      continue;
    }
    std::optional<std::string> mismatch = bindings_.explainMismatch(wanted, content.types);
    image->hosts.push_back(mismatch ? makeFailingBinding(wanted, std::move(*mismatch)) : bindings_.find(wanted.name));
  }
  if (!image->prepare(strings, programs_)) return fileError(content.origin, heap_->explainFailure());
  stacks_.remember(image);
  natives_.link(image);
  return {};
}

} // namespace pxd::detail
