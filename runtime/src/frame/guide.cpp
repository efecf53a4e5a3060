#include "frame/guide.hpp"

#include "support/compiler_hints.hpp"

#include <fmt/core.h>

namespace pxd::detail {

class Guide::ScriptTurn : private GuideParts {
public:
  ScriptTurn(Guide& guide, Turn& turn, Strand& root, Terms terms)
      : GuideParts(guide), guide_(guide), pending_(guide.pending_), turn_(turn), root_(root), script_(*root.instance),
        terms_(terms), batch_(std::exchange(turn.batch, {})) {
    const std::int64_t most = std::max(turnOpcodesOf(turn.limits), terms.budget);
    const std::uint32_t asked = timing.budgetOf(script_);
    budget_ = asked != 0 ? std::min<std::int64_t>(asked, most) : terms.budget;
    room_.left = most;
    script_.isGuided = true;
  }

  void queueDue() {
    std::uint64_t visited = 0;
    forEachStrand(root_, [&](Strand& strand) {
      ++visited;
      if (scheduler.isDue(strand)) queue(strand);
    });
    std::reverse(pending_.begin(), pending_.end());
    due_ = pending_.size();
    if (due_ > 0) turn_.toll += tolls::visiting(visited);
  }

  void goOn(Exit exit) {
    Allowance allowance{.budget = std::max<std::int64_t>(turn_.budget, 0)};
    allowance.assured = allowance.budget;
    allowance.counted = terms_.budget - allowance.budget;
    script_.carry = static_cast<std::int32_t>(std::clamp<std::int64_t>(turn_.budget, INT32_MIN, 0));
    room_.left -= allowance.counted;
    root_.ranIn = scheduler.round();
    run(root_, allowance, exit);
  }

  bool finish() {
    while (!pending_.empty()) {
      Strand& strand = *pending_.back();
      pending_.pop_back();
      const bool wasDue = pending_.size() < due_;
      due_ = std::min(due_, pending_.size());
      if (!std::exchange(strand.isQueued, false) || strand.isPaused()) continue;
      Allowance allowance =
          strand.ranIn == scheduler.round() ? Allowance{strand.budget, strand.loan, -1} : grant(strand, wasDue);
      run(strand, allowance, Exit::none);
    }
    turn_.batch = batch_;
    if (script_.state == InstanceState::ended) return wasCutShort_;
    if (root_.first != nullptr && hasOldCode_) catchUp();
    scheduler.reenter(root_);
    timing.relax(root_);
    return wasCutShort_;
  }

private:
  void queue(Strand& strand) {
    strand.isQueued = true;
    pending_.push_back(&strand);
  }

  /// Debts are paid first. That of atomic regions is also paid by the frames in which it had no turn.
  Allowance grant(Strand& strand, bool wasDue) {
    Instance& instance = *strand.instance;
    if (instance.carry > 0) interpreter.makeExact(instance);
    strand.ranIn = scheduler.round();
    const std::int64_t share =
        std::clamp<std::int64_t>(room_.left / static_cast<std::int64_t>(pending_.size() + 1), 1, budget_);
    const std::int64_t paid = std::min<std::int64_t>(share, -std::int64_t{instance.carry});
    instance.carry += static_cast<std::int32_t>(paid);
    const auto idleFrames = static_cast<std::int64_t>(counters.frame - std::min(counters.frame, strand.debtFrame + 1));
    const std::int64_t debt = idleFrames > strand.debt / budget_ ? 0 : strand.debt - idleFrames * budget_;
    const std::int64_t repaid = std::min(share - paid, debt);
    const std::int64_t budget = share - paid - repaid;
    return {budget, debt - repaid, wasDue ? std::min(budget, terms_.budget) : -1, 0, paid};
  }

  void run(Strand& strand, Allowance& allowance, Exit exit) {
    Instance& instance = *strand.instance;
    const std::uint64_t height = heightOf(instance);
    turn_.instance = &instance;
    turn_.strand = &strand;
    for (;;) {
      exit = guide_.runner_.run(turn_, allowance, room_, exit);
      if (exit != Exit::region) break;
      const std::uint64_t toll = turn_.toll;
      exit = perform(strand, allowance);
      room_.left -= static_cast<std::int64_t>(turn_.toll - toll);
      if (turn_.instance != &instance && exit != Exit::aborted) return;
      if (exit != Exit::none && exit != Exit::region) break;
    }
    if (turn_.instance == &instance) {
      if (instance.isBranch && heightOf(instance) > height) turn_.toll += tolls::walking(heightOf(instance) - height);
      exit = countWork(strand, allowance, exit);
    }
    exit == Exit::preempted ? cutShort(strand) : endings.conclude(turn_, turn_.strand->position, exit);
  }

  /// Counts what the strand has run. That may call for an audit, which may change the exit.
  Exit countWork(Strand& strand, Allowance& allowance, Exit exit) {
    Instance& instance = *strand.instance;
    strand.budget = allowance.budget;
    strand.loan = allowance.loan;
    strand.debt = std::max<std::int64_t>(allowance.loan - allowance.budget, 0);
    strand.debtFrame = counters.frame;
    hasOldCode_ = hasOldCode_ || instance.outdated;
    const auto counted = static_cast<std::uint64_t>(std::exchange(allowance.counted, 0));
    const auto count = [&](Instance& payer) {
      const std::uint64_t before = std::exchange(payer.opcodes, payer.opcodes + counted);
      if ((before ^ payer.opcodes) >= terms_.auditSpan) exit = endings.auditMemory(turn_, payer, exit);
    };
    count(instance);
    if (!instance.isBranch) return exit;
    count(script_);
    // The frame sees only the script's own debt.
    if (counted > 0) turn_.toll += tolls::region + static_cast<std::uint64_t>(-std::int64_t{instance.carry});
    return exit;
  }

  void cutShort(Strand& strand) {
    const InstanceHandle handle{strand.instance->id};
    strand.instance->markPreempted();
    wasCutShort_ = true;
    leaveTurn();
    observers.tell([&](Observer& observer) { observer.onCutShort(handle); });
  }

  void leaveTurn() {
    turn_.instance = nullptr;
    turn_.strand = nullptr;
  }

  /// Does the opcode at which the strand stands. It goes on with `none`, unless the turn is no longer its own.
  Exit perform(Strand& strand, Allowance& allowance) {
    Instance& instance = *strand.instance;
    const Activation activation = stacks.innermost(instance);
    const Instruction instruction = activation.code->instructionAt(activation.pc);
    const std::uint32_t next = activation.pc + encodedSize(instruction);
    switch (instruction.opcode) {
    case Opcode::leave: return leave(strand, activation, next);
    case Opcode::listen:
    case Opcode::listenOnce:
      mailboxes.open(turn_, strand, activation);
      instance.pc = next;
      return Exit::none;
    default: break;
    }
    if (countWork(strand, allowance, Exit::region) == Exit::aborted) return Exit::aborted;
    if (instruction.opcode == Opcode::branch) {
      instance.pc = next;
      branch(strand, activation, instruction.operand);
    } else if (instruction.opcode == Opcode::race || instruction.opcode == Opcode::sync) {
      fork(strand, activation, next);
    } else {
      endBranch(strand, activation, instruction);
    }
    if (turn_.aborted) return Exit::aborted;
    leaveTurn();
    faults.tellHandler();
    log.deliver();
    return Exit::none;
  }

  Exit leave(Strand& strand, const Activation& activation, std::uint32_t next) {
    const Region& region = activation.code->regionAt(activation.pc);
    const std::uint32_t height = heightOf(*strand.instance, activation);
    const bool isCleanup = region.kind == Region::deferred;
    const std::uint32_t depth =
        isCleanup ? activation.code->image->verified.region(region.nearestBlock).depth : region.depth;
    if (region.kind == Region::listener) mailboxes.close(turn_, strand);
    if (strand.hasBranchFrom(height, depth)) pay(unwinder.cancelBranches(strand, height, depth, "its block was left"));
    if (turn_.aborted) return Exit::aborted;
    if (isCleanup) return Exit::region;
    strand.instance->pc = next;
    return Exit::none;
  }

  /// A fault in a cleanup has been reported, and ends the whole script.
  void pay(const Unwinder::Outcome& outcome) {
    turn_.toll += outcome.toll + static_cast<std::uint64_t>(outcome.opcodes);
    if (outcome.hasFaulted) turn_.abort();
  }

  void branch(Strand& strand, const Activation& activation, std::uint32_t pc) {
    Strand* started = lifecycle.startBranch(turn_, strand, activation, pc);
    if (started == nullptr) return;
    strand.instance->markPreempted();
    queue(strand);
    queue(*started);
  }

  void fork(Strand& strand, const Activation& activation, std::uint32_t pc) {
    const auto first = static_cast<std::ptrdiff_t>(pending_.size());
    Instruction instruction = activation.code->instructionAt(pc);
    for (; instruction.opcode == Opcode::fork;
         instruction = activation.code->instructionAt(pc += encodedSize(instruction))) {
      if (Strand* started =
              turn_.aborted ? nullptr : lifecycle.startBranch(turn_, strand, activation, instruction.operand))
        queue(*started);
    }
    std::reverse(pending_.begin() + first, pending_.end());
    strand.instance->pc = pc + encodedSize(instruction);
    if (turn_.aborted) return;
    strand.instance->state = InstanceState::branching;
    strand.instance->key = {};
  }

  void endBranch(Strand& strand, const Activation& activation, const Instruction& instruction) {
    Strand& parent = *strand.parent;
    Instance& waiting = *parent.instance;
    const Code& code = *activation.code;
    const Region::Kind kind = code.image->verified.region(code.regionAt(activation.pc).parent).kind;
    const std::uint32_t height = strand.height;
    const std::uint32_t depth = strand.depth;
    const bool escapes = instruction.opcode == Opcode::escape;
    const std::string cause = log.wants(LogLevel::info) ? fmt::format("the branch in {} has {}",
                                                                      toString(describeActivation(activation, true)),
                                                                      escapes ? "jumped out" : "won the race")
                                                        : "";
    turn_.instance = &waiting;
    turn_.strand = &parent;
    turn_.toll += lifecycle.endBranch(strand);
    if (escapes) {
      pay(unwinder.leaveRegion(parent, height, depth, cause));
      if (turn_.aborted) return;
      waiting.standAt(code, instruction.operand);
      waiting.markPreempted();
      queue(parent);
      return;
    }
    if (kind == Region::race && parent.hasBranchFrom(height, depth))
      pay(unwinder.cancelBranches(parent, height, depth, cause));
    if (turn_.aborted || kind == Region::branch || waiting.state != InstanceState::branching ||
        parent.hasBranchFrom(height, depth))
      return;
    waiting.state = InstanceState::ready;
    queue(parent);
  }

  void catchUp() {
    turn_.instance = &script_;
    turn_.strand = &root_;
    interpreter.surroundings().oldCode.catchUp(turn_, root_);
    leaveTurn();
  }

  Guide& guide_;
  std::vector<Strand*>& pending_;
  Turn& turn_;
  Strand& root_;
  Instance& script_;
  Terms terms_;
  Batch batch_;
  std::int64_t budget_ = 0;
  Room room_;
  std::size_t due_ = 0; ///< So many at the bottom of `pending_` were ready when the frame began.
  bool wasCutShort_ = false;
  bool hasOldCode_ = false;
};

bool Guide::isDue(const Instance& script) const {
  Strand& root = strands.of(script);
  bool isDue = false;
  if (!root.isPaused()) forEachStrand(root, [&](const Strand& strand) { isDue = isDue || scheduler.isDue(strand); });
  return isDue;
}

// It goes across the scripts and not down each tree, so that no read waits for the one before it.
void Guide::prefetch(const Instance* chunk, std::uint64_t bits) const {
  constexpr int mostBranches = 4;
  const auto fetch = [](const Strand* strand) {
    PXD_PREFETCH(&strand->instance);
    PXD_PREFETCH(&strand->listener);
    PXD_PREFETCH(&strand->wokenIn);
    return strand;
  };
  std::array<const Strand*, InstanceStore::chunkSize> row{};
  std::size_t count = 0;
  PositionSet::forEachBit(bits, 0, [&](Position at) {
    if (chunk[at].isGuided) row[count++] = fetch(&strands.of(chunk[at]));
  });
  for (int round = 0; round <= mostBranches; ++round) {
    for (const Strand* strand : std::span(row).first(std::exchange(count, 0))) {
      PXD_PREFETCH(&strand->instance->id);
      PXD_PREFETCH(&strand->instance->cells[Instance::inlineCells - 1]);
      if (const Strand* next = round == 0 ? strand->first : strand->next) row[count++] = fetch(next);
    }
  }
}

bool Guide::giveTurn(Turn& turn, Instance& script, Terms terms) {
  ScriptTurn scriptTurn(*this, turn, strands.of(script), terms);
  scriptTurn.queueDue();
  return scriptTurn.finish();
}

bool Guide::takeOver(Turn& turn, Position position, Terms terms, Exit exit) {
  ScriptTurn scriptTurn(*this, turn, timing.attach(*turn.instance, position), terms);
  scriptTurn.goOn(exit);
  return scriptTurn.finish();
}

} // namespace pxd::detail
