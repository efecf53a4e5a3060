#include "code/live_cells.hpp"

#include <algorithm>
#include <set>

namespace pxd::detail {

namespace {

/// What one segment does to the variables, and which segments can run just before it.
struct Flow {
  std::set<std::uint32_t> written;
  std::set<std::uint32_t> live;
  std::vector<std::size_t> predecessors;
};

std::vector<Flow> traceFlows(const Code& code, std::span<const Segment> segments) {
  std::vector<Flow> flows(segments.size());
  for (std::size_t index = 0; index < segments.size(); ++index) {
    const Segment& segment = segments[index];
    Flow& flow = flows[index];
    Instruction last;
    for (std::uint32_t pc = segment.start; pc < segment.end; pc += encodedSize(last)) {
      last = decode(&code.image->module().code[pc]);
      if (!usesSlot(last) || flow.written.contains(code.cellOf(last))) continue;
      for (std::uint32_t part = 0; part < last.type.width(); ++part)
        (isStore(last.opcode) ? flow.written : flow.live).insert(code.cellOf(last) + part);
    }
    const auto leadsTo = [&](std::uint32_t pc) {
      const auto next =
          std::partition_point(segments.begin(), segments.end(), [&](const Segment& each) { return each.start < pc; });
      flows[static_cast<std::size_t>(next - segments.begin())].predecessors.push_back(index);
    };
    if (segment.ending == Segment::routineEnd) continue;
    if (isJump(last.opcode)) leadsTo(last.operand);
    if (fallsThrough(last.opcode)) leadsTo(segment.end);
  }
  return flows;
}

} // namespace

std::vector<std::vector<std::uint32_t>> findLiveCells(const Code& code, std::span<const Segment> segments) {
  std::vector<Flow> flows = traceFlows(code, segments);
  std::vector<std::pair<std::size_t, std::uint32_t>> pending;
  for (std::size_t index = 0; index < flows.size(); ++index) {
    for (const std::uint32_t cell : flows[index].live) pending.emplace_back(index, cell);
  }
  while (!pending.empty()) {
    const auto [index, cell] = pending.back();
    pending.pop_back();
    for (const std::size_t earlier : flows[index].predecessors) {
      if (!flows[earlier].written.contains(cell) && flows[earlier].live.insert(cell).second)
        pending.emplace_back(earlier, cell);
    }
  }

  std::vector<std::vector<std::uint32_t>> cells;
  cells.reserve(flows.size());
  const std::vector<Variable>& variables = code.proof->variables;
  for (Flow& flow : flows) {
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const bool isHandedBack = i < code.parameterCount && code.routine->parameters[i].isReference;
      if (!variables[i].type.isCounted() && !isHandedBack) continue;
      for (std::uint32_t part = 0; part < variables[i].type.width(); ++part) flow.live.insert(code.cellOf(i) + part);
    }
    if (!code.isProgram) flow.live.insert(code.parameterCells);
    const std::uint32_t depth = code.image->verified.shape(code.stackAt(segments[cells.size()].start)).depth;
    for (std::uint32_t operand = 0; operand < depth; ++operand) flow.live.insert(code.stackBase + operand);
    cells.emplace_back(flow.live.begin(), flow.live.end());
  }
  return cells;
}

} // namespace pxd::detail
