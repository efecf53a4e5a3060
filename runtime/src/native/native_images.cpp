#include "native/native_images.hpp"

#include "host/bindings.hpp"

#include <pxd/detail/files.hpp>
#include <pxd/detail/fingerprint.hpp>
#include <pxd/native.hpp>

#include <mutex>

namespace pxd::detail {
namespace {

struct Registry {
  std::mutex mutex;
  std::vector<const native::Part*> parts;
};

Registry& registry() {
  static Registry all;
  return all;
}

std::string_view bytesIn(const native::Part& part) {
  return {reinterpret_cast<const char*>(part.content), part.contentSize};
}

/// In the order of their units. Empty unless they cover all the ops.
std::vector<native::Part> findParts(const Image& image, std::string_view content) {
  const std::uint64_t key = nativeKeyOf(image, content);
  const std::vector<const native::Part*>& known = registry().parts;
  std::vector<native::Part> parts;
  std::uint32_t nextUnit = 0;
  do {
    const auto found = std::find_if(known.begin(), known.end(), [&](const native::Part* part) {
      return part->version == PXD_NATIVE_VERSION && part->key == key && part->firstUnit == nextUnit;
    });
    if (found == known.end()) return {};
    nextUnit += parts.emplace_back(**found).unitCount;
  } while (parts.back().firstOps[parts.back().unitCount] < image.ops.size());
  if (content != bytesIn(parts[0])) return {};
  return parts;
}

/// Empty if the program has no native code of the module's name, or of its file's.
std::string explainNoParts(const Image& image, std::string_view content) {
  const std::string stem = fromPath(toPath(image.module().origin).stem());
  const std::uint64_t key = nativeKeyOf(image, content);
  std::string reason;
  for (const native::Part* part : registry().parts) {
    if (part->name != image.moduleName && part->name != stem) continue;
    if (part->version != PXD_NATIVE_VERSION) return "its native code was made by another version of pxd";
    if (part->key == key || bytesIn(*part) == content)
      return "a file of its native code is missing, or was made by another version of pxd";
    reason = "it differs from the module that its native code was made from";
  }
  return reason;
}

} // namespace

void native::addPart(const Part& part) {
  const std::lock_guard lock(registry().mutex);
  registry().parts.push_back(&part);
}

void native::removePart(const Part& part) {
  const std::lock_guard lock(registry().mutex);
  std::erase(registry().parts, &part);
}

std::uint64_t nativeKeyOf(const Image& image, std::string_view content) {
  std::uint64_t key = hashBytes(content, hashBytes(PXD_VERSION));
  for (const Op& op : image.ops) {
    const OpKind kind = singleKind(op.kind);
    // A program's number belongs to the manager.
    for (const std::uint32_t number :
         {static_cast<std::uint32_t>(kind), std::uint32_t{op.cost}, op.a, kind == OpKind::spawn ? 0 : op.b, op.c})
      key = (key ^ number) * 0x100000001B3;
  }
  return key;
}

NativeImage::NativeImage(const Image& image, const std::vector<native::Part>& parts, std::shared_ptr<NativeImages> all)
    : opBytes_(image.ops.size() * sizeof(Op)), all_(std::move(all)) {
  for (const native::Part& part : parts) {
    for (std::uint32_t unit = 0; unit < part.unitCount; ++unit)
      unitOfOp_.resize(part.firstOps[unit + 1], units_.emplace_back(part.units[unit]));
  }
  for (const auto& global : image.globals) globals_.push_back(global->cells.data());
  for (const auto& binding : image.hosts) hosts_.push_back(binding != nullptr ? &binding->entry : nullptr);
  tables_ = {image.ops.data(), globals_.data(), hosts_.data(), units_.data()};
  all_->byFirstOp_[tables_.ops] = this;
}

NativeImage::~NativeImage() {
  all_->byFirstOp_.erase(tables_.ops);
  all_->last_ = nullptr;
}

void NativeImages::link(const std::shared_ptr<Image>& image) {
  const std::lock_guard lock(registry().mutex);
  if (registry().parts.empty() || image->ops.empty()) return;
  const std::string content = contentOf(image->module());
  const std::vector<native::Part> parts = findParts(*image, content);
  if (parts.empty()) {
    if (std::string reason = explainNoParts(*image, content); !reason.empty())
      stale_.emplace_back(image, std::move(reason));
    return;
  }
  image->native = std::make_shared<const NativeImage>(*image, parts, shared_from_this());
  for (const Entry entry : image->entries) image->ops[entry.op].isNative = true;
}

std::vector<std::string> NativeImages::takeWarnings() {
  std::vector<std::string> warnings;
  for (const auto& [weak, reason] : std::exchange(stale_, {})) {
    if (const auto image = weak.lock(); image != nullptr && !image->retired)
      warnings.push_back("the module '" + image->moduleName + "' is interpreted: " + reason);
  }
  return warnings;
}

void NativeImages::lookUp(const Op* op) { last_ = std::prev(byFirstOp_.upper_bound(op))->second; }

} // namespace pxd::detail
