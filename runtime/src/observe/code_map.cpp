#include <pxd/detail/code_map.hpp>

#include <pxd/detail/locations.hpp>

#include <algorithm>
#include <set>
#include <utility>

namespace pxd::observe {
namespace {

std::pair<std::uint32_t, std::uint32_t> fileAndLine(const LineEntry& entry) { return {entry.file, entry.line}; }

} // namespace

CodeMap::CodeMap(VerifiedModule module) : module_(std::move(module)), marks_(module_.module().code.size(), plain) {
  for (std::uint32_t routine = 0; routine < module_.module().routines.size(); ++routine) findSites(routine);
  std::sort(sites_.begin(), sites_.end(),
            [](const LineEntry& a, const LineEntry& b) { return fileAndLine(a) < fileAndLine(b); });
}

/// A *run* is a stretch of opcodes from one line, and a line may have several. Its first run begins with a site. So
/// does a later one that begins a statement or the head of a loop, which an empty operand stack shows. One that only
/// finishes a call, whose arguments stand on other lines, does not.
void CodeMap::findSites(std::uint32_t routine) {
  const Routine& header = module().routines[routine];
  if (isInternal(header.name)) return;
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
    if (run == nullptr || fileAndLine(*run) != fileAndLine(*line)) {
      run = line;
      runStart = offset;
      const LineEntry* target = jumpsBack ? module().lineAt(instruction.operand) : nullptr;
      const bool leadsToOwnSite =
          target != nullptr && fileAndLine(*target) == fileAndLine(*line) && marks_[instruction.operand] == site;
      if (seen.insert(fileAndLine(*line)).second || (stack == StackId::empty && !leadsToOwnSite)) addSite(offset, line);
    }
    if (jumpsBack && instruction.operand >= runStart) addSite(instruction.operand, line);
  }
}

std::vector<std::uint32_t> CodeMap::sitesFrom(std::uint32_t file, std::uint32_t line) const {
  const auto first = std::partition_point(
      sites_.begin(), sites_.end(), [&](const LineEntry& each) { return fileAndLine(each) < std::pair(file, line); });
  std::vector<std::uint32_t> offsets;
  for (auto each = first; each != sites_.end() && each->file == file && each->line == first->line; ++each)
    offsets.push_back(each->offset);
  return offsets;
}

void CodeMap::clearBreakpoints() { std::replace(marks_.begin(), marks_.end(), breakpoint, site); }

} // namespace pxd::observe
