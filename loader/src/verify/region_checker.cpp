#include "verify/region_checker.hpp"

#include <fmt/core.h>

#include <set>

namespace pxd::detail {
namespace {

std::string_view nameOf(Region::Kind kind) {
  constexpr std::array<std::string_view, 10> names{"no region", "a block", "a defer",  "a cleanup",       "an atomic",
                                                   "a race",    "a sync",  "a branch", "a branch's code", "a listen"};
  return names.at(kind);
}

bool usesQueue(Opcode opcode) { return opcode >= Opcode::listen && opcode <= Opcode::heard; }

class RegionChecker {
public:
  RegionChecker(const Module& module, Proof& proof, std::uint32_t routine)
      : module_(module), proof_(proof), index_(routine), routine_(module.routines[routine]), offset_(routine_.start) {}

  void check() {
    proof_.regionAt.resize(module_.code.size(), unseen);
    checkQueues();
    arrive(routine_.start, 0);
    while (!pending_.empty()) {
      offset_ = pending_.back();
      pending_.pop_back();
      instruction_ = decode(&module_.code[offset_]);
      follow(proof_.regionAt[offset_]);
    }
  }

private:
  static constexpr std::uint32_t unseen = UINT32_MAX;

  [[noreturn]] void fail(std::string message) const { throw Problem{index_, offset_, std::move(message)}; }
  std::string_view opcodeName() const { return info(instruction_.opcode).name; }
  Region::Kind kindOf(std::uint32_t region) const { return proof_.regions[region].kind; }

  /// The runtime writes to a queue while its instance may be in the midst of any other opcode.
  void checkQueues() {
    std::set<std::uint32_t> slots;
    std::set<std::pair<std::uint32_t, std::uint32_t>> queues;
    const auto keyOf = [](const Instruction& use) { return std::pair(use.operand, use.type.erased().id()); };
    forEachInstruction(module_, routine_, [&](const Instruction& instruction, std::uint32_t start, std::uint32_t) {
      if (instruction.opcode != Opcode::listen && instruction.opcode != Opcode::listenOnce) return;
      offset_ = start;
      if (instruction.operand <= routine_.parameters.size() || !slots.insert(instruction.operand).second)
        fail("each listen needs a slot of its own, which is no parameter's");
      queues.insert(keyOf(instruction));
    });
    forEachInstruction(module_, routine_, [&](const Instruction& instruction, std::uint32_t start, std::uint32_t) {
      offset_ = start;
      if (usesSlot(instruction) && !usesQueue(instruction.opcode) && queues.contains(keyOf(instruction)))
        fail("this variable holds the events of a listen, so only hear and heard can use it");
    });
  }

  void arrive(std::uint32_t offset, std::uint32_t region) {
    if (offset == routine_.end) {
      if (region != 0)
        fail(fmt::format("this path reaches the end of '{}' inside {}; close that first", routine_.name,
                         nameOf(kindOf(region))));
      return;
    }
    std::uint32_t& known = proof_.regionAt[offset];
    if (known == unseen) {
      known = region;
      pending_.push_back(offset);
    } else if (known != region) {
      fail(fmt::format(
          "this path is inside {}, and meets one that is inside {}{}; a jump cannot enter or leave a region",
          nameOf(kindOf(region)), nameOf(kindOf(known)), kindOf(known) == kindOf(region) ? " of its own" : ""));
    }
  }

  std::uint32_t open(Region::Kind kind, std::uint32_t parent) {
    const auto number = static_cast<std::uint32_t>(proof_.regions.size());
    Region region = proof_.regions[parent];
    if (++region.depth > maxRegionDepth)
      fail(fmt::format("at most {} regions can be open in one routine", maxRegionDepth));
    region.kind = kind;
    region.parent = parent;
    region.opener = offset_;
    region.isAtomic = region.isAtomic || kind == Region::atomic || kind == Region::cleanup;
    region.isShared = region.isShared || region.hasBranches();
    if (kind == Region::body || kind == Region::cleanup) region.nearestBlock = 0;
    if (kind == Region::body) region.nearestListener = 0;
    if (kind == Region::body) region.nearestBody = number;
    if (kind == Region::block) region.nearestBlock = number;
    if (kind == Region::listener) region.nearestListener = number;
    proof_.regions.push_back(region);
    return number;
  }

  void demandInside(std::uint32_t region, Region::Kind kind) const {
    if (kindOf(region) != kind)
      fail(fmt::format("{} must stand directly inside {}, and this is inside {}", opcodeName(), nameOf(kind),
                       nameOf(kindOf(region))));
  }

  void checkStack() const {
    const StackShape& shape = proof_.shapes[static_cast<std::size_t>(proof_.stacks[offset_])];
    const bool takesName = !info(instruction_.opcode).pops.empty();
    if (instruction_.opcode != Opcode::heard && shape.depth != (takesName ? 1 : 0))
      fail(fmt::format("{} needs {}", opcodeName(),
                       takesName ? "only the event's name on the stack" : "an empty stack"));
  }

  void checkDoesNotWait() const {
    const bool calls = instruction_.opcode == Opcode::call;
    if (calls && proof_.routines[proof_.callees[instruction_.operand]].canSuspend)
      fail(fmt::format("'{}' can wait, so it cannot be called inside an atomic or a cleanup",
                       module_.routines[proof_.callees[instruction_.operand]].name));
    if (suspends(module_, instruction_))
      fail(fmt::format("{} can wait, so it cannot stand inside an atomic or a cleanup", opcodeName()));
  }

  /// The runtime runs a `race` or a `sync` with its forks and its `await` in one step.
  void followForks(std::uint32_t group) {
    const std::uint32_t first = offset_ + encodedSize(instruction_);
    for (offset_ = first; offset_ < routine_.end && !proof_.targets[offset_]; offset_ += encodedSize(instruction_)) {
      instruction_ = decode(&module_.code[offset_]);
      proof_.regionAt[offset_] = group;
      if (instruction_.opcode == Opcode::await && offset_ > first) {
        if (proof_.regions[group].isAtomic) checkDoesNotWait();
        arrive(offset_ + encodedSize(instruction_), group);
        return;
      }
      if (instruction_.opcode != Opcode::fork) break;
      arrive(instruction_.operand, open(Region::body, group));
    }
    offset_ = proof_.regions[group].opener;
    fail("one fork or more and then await must follow, with no jump to any of them");
  }

  void follow(std::uint32_t region) {
    const Opcode opcode = instruction_.opcode;
    const std::uint32_t next = offset_ + encodedSize(instruction_);
    const std::uint32_t parent = proof_.regions[region].parent;
    if (usesRegion(opcode)) checkStack();
    if (proof_.regions[region].isAtomic) checkDoesNotWait();
    if (isReturn(opcode) && region != 0)
      fail(fmt::format("this returns inside {}; close that first", nameOf(kindOf(region))));
    switch (opcode) {
    case Opcode::block: return arrive(next, open(Region::block, region));
    case Opcode::atomic: return arrive(next, open(Region::atomic, region));
    case Opcode::listen:
    case Opcode::listenOnce: return arrive(next, open(Region::listener, region));
    case Opcode::race: return followForks(open(Region::race, region));
    case Opcode::sync: return followForks(open(Region::sync, region));
    case Opcode::fork:
    case Opcode::await: fail(fmt::format("{} can only follow a race or a sync", opcodeName()));
    case Opcode::defer:
      arrive(instruction_.operand, open(Region::cleanup, region));
      return arrive(next, open(Region::deferred, region));
    case Opcode::branch:
      region = open(Region::branch, region);
      arrive(instruction_.operand, open(Region::body, region));
      return arrive(next, region);
    case Opcode::deferEnd: return demandInside(region, Region::cleanup);
    case Opcode::branchEnd: return demandInside(region, Region::body);
    case Opcode::escape:
      demandInside(region, Region::body);
      return arrive(instruction_.operand, proof_.regions[parent].parent);
    case Opcode::leave:
      if (kindOf(region) == Region::none || kindOf(region) == Region::cleanup || kindOf(region) == Region::body)
        fail(fmt::format("leave has nothing to close inside {}", nameOf(kindOf(region))));
      return arrive(next, parent);
    case Opcode::hear:
    case Opcode::heard: checkQueueUse(region); break;
    default: break;
    }
    if (isJump(opcode)) arrive(instruction_.operand, region);
    if (fallsThrough(opcode)) arrive(next, region);
  }

  void checkQueueUse(std::uint32_t region) const {
    demandInside(region, Region::listener);
    const Instruction listen = decode(&module_.code[proof_.regions[region].opener]);
    if (listen.operand != instruction_.operand || listen.type.erased() != instruction_.type.erased())
      fail(fmt::format("{} must name the variable of the listen around it", opcodeName()));
  }

  const Module& module_;
  Proof& proof_;
  std::uint32_t index_;
  const Routine& routine_;
  std::uint32_t offset_;
  Instruction instruction_;
  std::vector<std::uint32_t> pending_;
};

} // namespace

void checkRegions(const Module& module, Proof& proof, std::uint32_t routine) {
  RegionChecker(module, proof, routine).check();
}

} // namespace pxd::detail
