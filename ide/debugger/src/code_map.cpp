#include "code_map.hpp"

#include "sources.hpp"

#include <algorithm>

namespace pxd::debug {
namespace {

std::pair<std::uint32_t, std::uint32_t> placeOf(const LineEntry& entry) { return {entry.file, entry.line}; }

} // namespace

CodeMap::CodeMap(VerifiedModule module) : module_(std::move(module)), marks_(module_.module().code.size(), plain) {
  for (std::uint32_t routine = 0; routine < module_.module().routines.size(); ++routine) findSites(routine);
  std::sort(sites_.begin(), sites_.end(),
            [](const LineEntry& a, const LineEntry& b) { return placeOf(a) < placeOf(b); });
}

/// A line's code may come in several runs. A later one is a site if it begins a statement or the head of a loop, and
/// not if it only finishes a call whose arguments stand on other lines.
void CodeMap::findSites(std::uint32_t routine) {
  const Routine& header = module().routines[routine];
  if (observe::isInternal(header.name)) return;
  const auto addSite = [&](std::uint32_t offset, const LineEntry* line) {
    if (std::exchange(marks_[offset], site) == plain && line != nullptr)
      sites_.push_back({offset, line->file, line->line});
  };
  std::set<std::pair<std::uint32_t, std::uint32_t>> seen;
  const LineEntry* run = nullptr;
  std::uint32_t runStart = 0;
  for (std::uint32_t offset = header.start; offset < header.end; ++offset) {
    const StackId stack = module_.stackAt(routine, offset);
    if (stack == StackId::unreachable) continue;
    const LineEntry* line = module().lineAt(offset);
    if (line == nullptr) {
      addSite(offset, nullptr);
      continue;
    }
    const Instruction instruction = decode(&module().code[offset]);
    const bool jumpsBack = isJump(instruction.opcode) && instruction.operand <= offset;
    if (run == nullptr || placeOf(*run) != placeOf(*line)) {
      run = line;
      runStart = offset;
      const LineEntry* target = jumpsBack ? module().lineAt(instruction.operand) : nullptr;
      const bool leadsToOwnSite =
          target != nullptr && placeOf(*target) == placeOf(*line) && marks_[instruction.operand] == site;
      if (seen.insert(placeOf(*line)).second || (stack == StackId::empty && !leadsToOwnSite)) addSite(offset, line);
    }
    if (jumpsBack && instruction.operand >= runStart) addSite(instruction.operand, line);
  }
}

std::vector<std::uint32_t> CodeMap::sitesFrom(std::uint32_t file, std::uint32_t line) const {
  const auto first = std::partition_point(sites_.begin(), sites_.end(),
                                          [&](const LineEntry& each) { return placeOf(each) < std::pair(file, line); });
  std::vector<std::uint32_t> offsets;
  for (auto each = first; each != sites_.end() && each->file == file && each->line == first->line; ++each)
    offsets.push_back(each->offset);
  return offsets;
}

void CodeMap::clearBreakpoints() { std::replace(marks_.begin(), marks_.end(), breakpoint, site); }

} // namespace pxd::debug
