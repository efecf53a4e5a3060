#pragma once

// Native code is C++ that pxd has generated from a module, and that the game's own compiler has built. It does what
// the module's ops do, one unit of them in each function. So an instance stands at an op on both tiers, and can pass
// between them at any segment.
//
// Generated files register themselves as the program starts. When a module is loaded, it is compared with them, and its
// image gets the tables that bind the code to this manager.

#include "code/image.hpp"

#include <map>

namespace pxd::detail {

namespace native {
struct Part;
} // namespace native
class NativeImages;

class NativeImage {
public:
  NativeImage(const Image& image, const std::vector<native::Part>& parts, std::shared_ptr<NativeImages> all);
  ~NativeImage();
  NativeImage(const NativeImage&) = delete;
  NativeImage& operator=(const NativeImage&) = delete;

  bool holds(const Op* op) const {
    return reinterpret_cast<std::uintptr_t>(op) - reinterpret_cast<std::uintptr_t>(tables_.ops) < opBytes_;
  }
  const NativeTables& tables() const { return tables_; }
  NativeUnit unitOf(std::uint32_t op) const { return unitOfOp_[op]; }

private:
  NativeTables tables_{};
  std::size_t opBytes_;
  std::vector<NativeUnit> unitOfOp_;
  std::vector<NativeUnit> units_;
  std::vector<Cell*> globals_;
  std::vector<const HostEntry*> hosts_;
  std::shared_ptr<NativeImages> all_; ///< A snapshot may keep an image beyond its manager's life.
};

/// Those of one manager.
class NativeImages : public std::enable_shared_from_this<NativeImages> {
public:
  /// Gives the image the native code that was made from its module, if the program has that.
  void link(const std::shared_ptr<Image>& image);
  /// A sentence for each image that has been linked since the last time and is still in use, if the program has only
  /// other native code of its name.
  std::vector<std::string> takeWarnings();
  /// The op must be a native one.
  const NativeImage& find(const Op* op) {
    if (last_ == nullptr || !last_->holds(op)) [[unlikely]]
      lookUp(op);
    return *last_;
  }

private:
  friend class NativeImage;

  void lookUp(const Op* op);

  std::map<const Op*, const NativeImage*> byFirstOp_;
  const NativeImage* last_ = nullptr;
  std::vector<std::pair<std::weak_ptr<const Image>, std::string>> stale_;
};

/// What generated code depends on, besides this version of pxd: the module, and the ops that were made of it.
std::uint64_t nativeKeyOf(const Image& image, std::string_view content);

/// Of an op that was fused with the next, the kind that it had before.
constexpr OpKind singleKind(OpKind kind) { return kind > OpKind::delegate ? shapeOf(kind).first : kind; }

} // namespace pxd::detail
