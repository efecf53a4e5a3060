#include <pxd/detail/event_slips.hpp>
#include <pxd/detail/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

namespace pxd::detail {
namespace {

/// Each is compared with every other.
constexpr std::size_t mostEventNames = 1000;
constexpr std::size_t longestEventName = 64;

struct EventName {
  std::string_view text;
  std::size_t firstUse = 0;
  std::size_t uses = 0;
  bool isFired = false;
  bool isHeard = false;
  bool isTrigger = false;

  bool isPaired() const { return isFired && isHeard; }
  /// Of two names, the one with more of this is taken for the right one.
  auto standing() const { return std::tuple(isPaired(), uses, isTrigger, SIZE_MAX - firstUse); }
};

bool isSmallLetter(char letter) { return letter >= 'a' && letter <= 'z'; }
bool isCapital(char letter) { return letter >= 'A' && letter <= 'Z'; }
bool isAnyLetter(char letter) { return isSmallLetter(letter) || isCapital(letter); }
bool isSeparator(char letter) { return letter == ' ' || letter == '_' || letter == '-' || letter == '.'; }
bool isSameLetter(char a, char b) { return a == b || (isAnyLetter(a) && (a ^ b) == 'a' - 'A'); }

/// Whether the character tells the members of a series apart, as in `wave2`, `door_b` and `keyB`.
bool isLabel(std::string_view name, std::size_t at) {
  if (!isAnyLetter(name[at])) return !isSeparator(name[at]);
  const bool begins = at == 0 || !isAnyLetter(name[at - 1]) || (isCapital(name[at]) && isSmallLetter(name[at - 1]));
  return begins && (at + 1 == name.size() || !isSmallLetter(name[at + 1]));
}

/// Another case, or two letters swapped, is hardly ever another word. One letter more, less or other can be.
enum class Slip : std::uint8_t { none, possible, sure };

Slip slipBetween(std::string_view a, std::string_view b) {
  if (a.size() < b.size()) std::swap(a, b);
  if (a.size() - b.size() > 1) return Slip::none;
  std::size_t at = 0;
  while (at < b.size() && isSameLetter(a[at], b[at])) ++at;
  if (at == a.size()) return a.size() > 1 ? Slip::sure : Slip::none;
  if (isLabel(a, at)) return Slip::none;
  if (a.size() > b.size()) return a.size() > 3 && a.substr(at + 1) == b.substr(at) ? Slip::possible : Slip::none;
  if (isLabel(b, at)) return Slip::none;
  if (a.substr(at + 1) == b.substr(at + 1)) return a.size() > 3 && at > 0 ? Slip::possible : Slip::none;
  const bool swapped = a[at] == b[at + 1] && a[at + 1] == b[at] && a.substr(at + 2) == b.substr(at + 2);
  return swapped && a.size() > 2 ? Slip::sure : Slip::none;
}

std::vector<EventName> namesAmong(const std::vector<EventUse>& uses) {
  std::vector<EventName> names;
  std::map<std::string_view, std::size_t> known;
  for (std::size_t index = 0; index < uses.size(); ++index) {
    const EventUse& use = uses[index];
    if (use.name.size() > longestEventName || (names.size() == mostEventNames && !known.contains(use.name))) continue;
    const auto [entry, isNew] = known.emplace(use.name, names.size());
    EventName& name = isNew ? names.emplace_back(EventName{use.name, index}) : names[entry->second];
    ++name.uses;
    (use.kind == EventUse::emit ? name.isFired : name.isHeard) = true;
    name.isTrigger = name.isTrigger || use.kind == EventUse::trigger;
  }
  return names;
}

} // namespace

bool areOneSlipApart(std::string_view a, std::string_view b) { return slipBetween(a, b) != Slip::none; }

std::vector<EventSlip> findEventSlips(const std::vector<EventUse>& uses) {
  const std::vector<EventName> names = namesAmong(uses);
  std::vector<EventSlip> slips;
  for (const EventName& typed : names) {
    if (typed.isPaired()) continue;
    const auto meant = std::find_if(names.begin(), names.end(), [&](const EventName& other) {
      if (other.standing() <= typed.standing()) return false;
      const bool wouldPair = typed.isFired ? other.isHeard : other.isFired;
      return slipBetween(typed.text, other.text) >= (wouldPair ? Slip::possible : Slip::sure);
    });
    if (meant != names.end()) slips.push_back({typed.firstUse, meant->firstUse});
  }
  return slips;
}

std::string explainEventSlip(const EventUse& typed, const EventUse& meant) {
  return fmt::format("nothing here {} the event {}; did you mean {}?",
                     typed.kind == EventUse::emit ? "listens for" : "emits", quote(typed.name), quote(meant.name));
}

} // namespace pxd::detail
