#pragma once

// Linking makes an image of a verified module: each extern is joined to the engine's function of that name, each global
// gets a slot, and the code is translated. It runs no script and changes nothing that is loaded, so a module that does
// not link leaves no trace.

#include "code/stacks.hpp"
#include "host/bindings.hpp"
#include "native/native_images.hpp"

namespace pxd::detail {

class Linker {
public:
  Linker(std::shared_ptr<Heap> heap, const Limits& limits, const Bindings& bindings, ProgramTable& programs,
         Stacks& stacks, NativeImages& natives)
      : heap_(std::move(heap)), limits_(limits), bindings_(bindings), programs_(programs), stacks_(stacks),
        natives_(natives) {}

  /// `kept` has, by global, a slot to take over or else null. The other globals do not have their first values yet.
  Result<std::shared_ptr<Image>> link(const VerifiedModule& module, std::string_view name,
                                      std::vector<std::shared_ptr<GlobalSlot>> kept = {});
  /// The same in two steps, between which the image gets its globals from a save. `strings` is for `Image::prepare`. An
  /// extern that the engine lacks is linked to a function that faults.
  std::shared_ptr<Image> begin(const VerifiedModule& module, std::string_view name) const;
  Result<> complete(const std::shared_ptr<Image>& image, std::span<const Cell> strings);
  /// Lists every extern that is missing or has other types, and every enum or struct that is not as the engine's.
  /// Give the module's `name` if the file holds several.
  Result<> checkExterns(const Module& module, std::string_view file, std::string_view name = {}) const;

private:
  std::shared_ptr<Heap> heap_;
  const Limits& limits_;
  const Bindings& bindings_;
  ProgramTable& programs_;
  Stacks& stacks_;
  NativeImages& natives_;
};

/// `name`, or else the stem of the module's file.
std::string moduleNameFor(const VerifiedModule& module, std::string_view name);

} // namespace pxd::detail
