#include <pxd/module.hpp>

#include <algorithm>
#include <array>

namespace pxd {

std::string_view toString(Trigger trigger) {
  constexpr std::array<std::string_view, 6> names{"never", "init", "click", "collide", "pickup", "event"};
  return names.at(static_cast<std::size_t>(trigger));
}

std::string toString(const Extern& declaration) {
  std::string text =
      (declaration.latent ? "latent " : "") + toString(declaration.result) + " " + declaration.name + "(";
  for (const Parameter& parameter : declaration.parameters) {
    if (&parameter != declaration.parameters.data()) text += ", ";
    text += toString(parameter.type);
    if (!parameter.name.empty()) text += " " + parameter.name;
  }
  return text + ")";
}

const LineEntry* Module::lineAt(std::uint32_t offset) const {
  const auto after =
      std::upper_bound(lines.begin(), lines.end(), offset,
                       [](std::uint32_t wanted, const LineEntry& entry) { return wanted < entry.offset; });
  return after == lines.begin() ? nullptr : &*std::prev(after);
}

} // namespace pxd
