#include "reload/global_transfer.hpp"

#include <pxd/detail/files.hpp>

namespace pxd::detail {

GlobalTransfer::GlobalTransfer(const Image& earlier, const Module& edited, Conversions& conversions)
    : earlier_(earlier) {
  const Module& old = earlier.module();
  const GlobalIndex indexes(old);
  origins_.reserve(edited.globals.size());
  std::size_t next = 0; // An edit leaves most globals in their order, so the one after the last match is tried first.
  for (const Global& global : edited.globals) {
    std::optional<Origin>& origin = origins_.emplace_back();
    const bool isNext = next < old.globals.size() && old.globals[next].name == global.name;
    const std::optional<std::size_t> found =
        isNext ? std::optional(next) : std::optional<std::size_t>(indexes.find(global.name));
    if (!found) continue;
    next = *found + 1;
    const Global& before = old.globals[*found];
    origin = {*found, global.constant || before.constant
                          ? std::nullopt
                          : conversions.widening({old.types, before.type}, {edited.types, global.type})};
  }
}

std::vector<std::shared_ptr<GlobalSlot>> GlobalTransfer::keptSlots() const {
  std::vector<std::shared_ptr<GlobalSlot>> slots;
  slots.reserve(origins_.size());
  for (const std::optional<Origin>& origin : origins_)
    slots.push_back(origin && origin->conversion && origin->conversion->keepsBits() ? earlier_.globals[origin->index]
                                                                                    : nullptr);
  return slots;
}

std::vector<bool> GlobalTransfer::carried() const {
  std::vector<bool> flags;
  flags.reserve(origins_.size());
  for (const std::optional<Origin>& origin : origins_) flags.push_back(origin && origin->conversion);
  return flags;
}

std::uint64_t GlobalTransfer::replacedBytes() const {
  std::uint64_t bytes = 0;
  for (const std::optional<Origin>& origin : origins_) {
    if (!origin || origin->conversion) continue;
    const GlobalSlot& slot = *earlier_.globals[origin->index];
    bytes += 2 * weightOf(slot.cells[0], slot.type); // A list that grows has its room twice for a moment.
  }
  return bytes;
}

bool GlobalTransfer::giveBack(std::span<const std::shared_ptr<Image>> older, Conversions& conversions,
                              Converter& converter) const {
  if (older.size() < 2) return true;
  const Module& earlier = earlier_.module();
  std::unordered_map<std::string_view, std::size_t> left;
  for (std::size_t i = 0; i < earlier.globals.size(); ++i) {
    if (!earlier.globals[i].constant) left.emplace(earlier.globals[i].name, i);
  }
  for (const std::optional<Origin>& origin : origins_) {
    if (origin && origin->conversion) left.erase(earlier.globals[origin->index].name);
  }
  for (const std::shared_ptr<Image>& image : older) {
    for (std::size_t i = 0; i < image->globals.size(); ++i) {
      const Global& global = image->module().globals[i];
      const auto found = left.find(global.name);
      if (found == left.end() || !earlier_.globals[found->second]->continues(*image->globals[i])) continue;
      const DeclaredType own(image->module().types, global.type);
      const DeclaredType newer(earlier.types, earlier.globals[found->second].type);
      Cells value{};
      if (!conversions.widening(own, newer)) continue;
      if (!converter.convert(earlier_.globals[found->second]->cells.data(), conversions.backward(newer, own),
                             image->types, global.name, value.data()))
        return false;
      image->globals[i]->assign(value);
    }
  }
  return true;
}

Result<> GlobalTransfer::apply(const VersionMap& versions, Converter& converter, ReloadReport& report) const {
  const Module& old = earlier_.module();
  const Image& edited = versions.newest();
  std::vector<bool> continues(old.globals.size());
  for (std::size_t i = 0; i < origins_.size(); ++i) {
    const Global& global = edited.module().globals[i];
    const std::optional<Origin>& origin = origins_[i];
    // Constants are made anew by every reload, and go by their names.
    if (!origin || !(origin->conversion || (global.constant && old.globals[origin->index].constant))) {
      report.newGlobals.push_back(global.name);
      continue;
    }
    continues[origin->index] = true;
    if (!origin->conversion) continue;
    const std::string doubt = versions.doubtAbout(global.name, origin->conversion->from, global.type);
    if (!doubt.empty()) report.doubts.push_back(doubt);
    if (origin->conversion->keepsBits()) continue;
    GlobalSlot& slot = *earlier_.globals[origin->index];
    Cells value{};
    if (!converter.convert(slot.cells.data(), *origin->conversion, edited.types, global.name, value.data()))
      return fileError(edited.module().origin, converter.problem());
    edited.globals[i]->assign(value);
    std::vector<std::weak_ptr<GlobalSlot>>& predecessors = edited.globals[i]->predecessors = slot.predecessors;
    std::erase_if(predecessors, [](const std::weak_ptr<GlobalSlot>& each) { return each.expired(); });
    predecessors.emplace_back(earlier_.globals[origin->index]);
    slot.assign({}); // Old code reaches the new slot through the bridge.
    report.convertedGlobals.push_back(global.name);
  }
  for (std::size_t i = 0; i < continues.size(); ++i) {
    if (!continues[i]) report.droppedGlobals.push_back(old.globals[i].name);
  }
  for (const std::string& note : converter.takeNotes()) report.doubts.push_back(note);
  return {};
}

} // namespace pxd::detail
