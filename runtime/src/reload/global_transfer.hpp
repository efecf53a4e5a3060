#pragma once

// What becomes of a module's globals in a reload. They go by name. One whose bits mean the same in the new version
// keeps its slot, which both versions then share. One whose type has widened, or whose enum has other numbers, gets a
// new slot with the converted value. Any other, and every constant, starts again from its first value.

#include "reload/converter.hpp"
#include "reload/version_map.hpp"

#include <pxd/state.hpp>

namespace pxd::detail {

class GlobalTransfer {
public:
  GlobalTransfer(const Image& earlier, const Module& edited, Conversions& conversions);

  /// By global of the edited module: the slot that it takes over, or null.
  std::vector<std::shared_ptr<GlobalSlot>> keptSlots() const;
  /// By global of the edited module: whether it gets its value from the earlier one.
  std::vector<bool> carried() const;
  /// The bytes of the earlier values that first values replace, and that live beside those for a while.
  std::uint64_t replacedBytes() const;

  /// Moves the converted values into the edited image's slots, and fills in what the report says of globals.
  Result<> apply(const VersionMap& versions, Converter& converter, ReloadReport& report) const;
  /// Still older versions have reached the earlier one's globals through the bridge. Where that ends, because a value
  /// is not carried over, this puts it back into their own slots. False if there is no memory.
  bool giveBack(std::span<const std::shared_ptr<Image>> older, Conversions& conversions, Converter& converter) const;

private:
  struct Origin {
    std::size_t index;                    ///< Among the earlier globals.
    std::optional<Conversion> conversion; ///< Empty if the value is not carried over.
  };

  const Image& earlier_;
  std::vector<std::optional<Origin>> origins_; ///< By edited global.
};

} // namespace pxd::detail
