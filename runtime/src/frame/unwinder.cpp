#include "frame/unwinder.hpp"

#include "host/bindings.hpp"

#include <fmt/core.h>

namespace pxd::detail {
namespace {

/// With less in the pool than twice this, no cleanup begins.
constexpr std::int64_t leastShare = 64;
constexpr std::int64_t refillOfScript = 1024;
constexpr std::int64_t costOfFault = 400;
constexpr std::int64_t smallestPool = 200'000;

} // namespace

const std::shared_ptr<const Binding>* latentBindingOf(const Activation& activation) {
  const Code& code = *activation.code;
  const std::uint32_t offset = code.opcodeBefore(activation.pc);
  const Instruction call = offset != activation.pc ? code.instructionAt(offset) : Instruction();
  const bool isLatent = call.opcode == Opcode::callHost && code.image->module().externs[call.operand].latent;
  return isLatent ? &code.image->hosts[call.operand] : nullptr;
}

Unwinder::Pool::Pool(Unwinder& unwinder, const Limits& limits)
    : unwinder_(unwinder), size_(std::max(2 * turnOpcodesOf(limits), smallestPool)) {
  if (unwinder.poolUsers_++ == 0) unwinder.pool_.left = size_;
}

void Unwinder::Pool::refill() const {
  if (unwinder_.poolUsers_ == 1)
    unwinder_.pool_.left = std::min(std::max<std::int64_t>(unwinder_.pool_.left, 0) + refillOfScript, size_);
}

DroppedCall Unwinder::interrupt(Instance& instance, Position position) {
  interpreter.makeExact(instance);
  scheduler.leave(instance, position);
  DroppedCall call;
  const auto* binding = instance.state == InstanceState::latent ? latentBindingOf(stacks.innermost(instance)) : nullptr;
  if (binding != nullptr && (*binding)->options.onCancel) call = {*binding, {instance.id, instance.key.bits}};
  if (instance.state == InstanceState::waiting) releaseString(*instance.code->image->heap, instance.key);
  instance.state = InstanceState::ready;
  instance.key = {};
  return call;
}

void Unwinder::tell(const DroppedCall& call) {
  if (call.binding != nullptr && !tellOfCancel(*call.binding, call.ticket))
    log.note(LogLevel::warning, "callback", "an onCancel handler threw an exception");
}

/// One unwinding, which begins and ends at the instance `top`.
class Unwinder::Pass : private UnwindingParts {
public:
  Pass(Unwinder& unwinder, Instance& top, std::string_view cause)
      : UnwindingParts(unwinder), unwinder_(unwinder), turn_(turns), pool_(unwinder, turn_.limits),
        poolBefore_(unwinder.pool_.left), top_(top), cause_(cause) {
    ++unwinder_.nesting_;
    turn_.instance = &top;
    turn_.strand = strands.find(top);
  }
  ~Pass() { --unwinder_.nesting_; }
  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;

  Turn& turn() { return turn_; }

  /// Goes on for as long as `isLeft()` holds of the top, or until that is taken apart.
  template <class IsLeft> Outcome run(IsLeft isLeft, bool mayTakeTopApart) {
    while (turn_.instance != &top_ || isLeft()) {
      if (!turn_.skipsCleanups) {
        if (!step()) break;
      } else if (turn_.instance != &top_ || mayTakeTopApart) {
        if (!discard()) break;
      } else {
        break;
      }
    }
    outcome_.toll += turn_.toll;
    outcome_.opcodes = unwinder_.nesting_ == 1 ? poolBefore_ - unwinder_.pool_.left : 0;
    return outcome_;
  }

  void enterLastBranch() {
    Strand& branch = *turn_.strand->last;
    const DroppedCall call = unwinder_.interrupt(*branch.instance, branch.position);
    turn_.instance = branch.instance;
    turn_.strand = &branch;
    if (log.wants(LogLevel::info))
      log.note(LogLevel::info, turn_, "cancel",
               fmt::format("its branch in {}, because {}",
                           toString(describeActivation(stacks.innermost(*branch.instance), true)), cause_));
    unwinder_.tell(call);
  }

private:
  /// These three give false once the top is gone.
  bool step() {
    Instance& instance = *turn_.instance;
    Activation activation = stacks.innermost(instance);
    const Code& code = *activation.code;
    const Region& region = code.regionAt(activation.pc);
    const bool endsBlock = region.kind == Region::deferred && region.nearestBlock != 0;
    const std::uint32_t depth = endsBlock ? code.image->verified.region(region.nearestBlock).depth : region.depth;
    ++turn_.toll;
    if (turn_.strand != nullptr && turn_.strand->hasBranchFrom(heightOf(instance, activation), depth)) {
      enterLastBranch();
    } else if (region.kind != Region::none && region.kind != Region::body) {
      close(activation, region);
    } else if (Activation caller = activation; region.kind == Region::none && moveToCaller(caller)) {
      turn_.toll += tolls::walking(code.windowCells) + releaseCells(turn_.heap, activation);
      standWithZeros(caller);
    } else {
      return takeApart();
    }
    return true;
  }

  bool discard() {
    if (turn_.strand == nullptr || turn_.strand->last == nullptr) return takeApart();
    enterLastBranch();
    return true;
  }

  bool takeApart() {
    Strand* strand = turn_.strand;
    if (strand != nullptr) mailboxes.forget(*strand);
    if (turn_.instance != &top_) {
      turn_.strand = strand->parent;
      turn_.instance = strand->parent->instance;
      turn_.toll += lifecycle.endBranch(*strand);
      return true;
    }
    turn_.toll += stacks.takeApart(turn_.heap, top_);
    if (strand != nullptr) strands.detach(*strand);
    return false;
  }

  /// Makes it the innermost activation. The operands that its offset has beyond its own `stack` are zero.
  void standWithZeros(const Activation& activation) const {
    const Code& code = *activation.code;
    const VerifiedModule& module = code.image->verified;
    Cell* operands = activation.window + code.stackBase;
    std::fill(operands + module.shape(activation.stack).depth,
              operands + module.shape(code.stackAt(activation.pc)).depth, Cell{});
    turn_.instance->window = activation.window;
    turn_.instance->standAt(code, activation.pc);
  }

  void close(const Activation& activation, const Region& region) {
    const Code& code = *activation.code;
    if (region.kind == Region::deferred && !mayRunCleanup()) return;
    forEachOperand(activation, [&](Cell cell, Type type) { release(turn_, cell, type); });
    standWithZeros({&code, region.opener, activation.window, StackId::empty});
    // A fault at the `listen` itself leaves none.
    if (region.kind == Region::listener && turn_.strand != nullptr && turn_.strand->listener != nullptr)
      mailboxes.close(turn_, *turn_.strand);
    if (region.kind == Region::deferred) runCleanup(code, code.instructionAt(region.opener).operand);
  }

  bool mayRunCleanup() {
    const Limits& limits = turn_.limits;
    if (unwinder_.nesting_ <= limits.callNesting && unwinder_.pool_.left >= 2 * leastShare) return true;
    turn_.clearAbort();
    turn_.fail(
        unwinder_.nesting_ > limits.callNesting
            ? fmt::format("its defers are skipped, because defers have stopped each other more deeply than the "
                          "callNesting limit of {}",
                          limits.callNesting)
            : fmt::format(
                  "its other defers are skipped, because defers have taken more than twice the turnOpcodes limit of {}",
                  limits.turnOpcodes));
    reportFault();
    turn_.skipsCleanups = true;
    return false;
  }

  void runCleanup(const Code& code, std::uint32_t handler) {
    const bool isAlone = turn_.outer == nullptr || turn_.outer->instance == nullptr || !turn_.function.empty();
    if (isAlone) observers.tell([&](Observer& observer) { observer.beginCall(code.image->moduleName, "(defer)"); });
    const std::uint64_t toll = turn_.toll;
    turn_.clearAbort();
    const std::int64_t share = std::min(unwinder_.pool_.left / 2, turnOpcodesOf(turn_.limits));
    const std::int64_t cost =
        turn_.skipsCleanups ? 0 : unwinder_.runner_.runCleanup(turn_, handler, share, unwinder_.pool_);
    turn_.toll = toll;
    interpreter.makeExact(*turn_.instance);
    if (turn_.fault) reportFault();
    turn_.clearAbort();
    if (isAlone) observers.tell([&](Observer& observer) { observer.endCall(static_cast<std::uint64_t>(cost)); });
  }

  void reportFault() {
    turn_.toll += faults.report(turn_);
    unwinder_.pool_.left -= costOfFault;
    outcome_.hasFaulted = true;
  }

  Unwinder& unwinder_;
  Turn turn_;
  Pool pool_;
  std::int64_t poolBefore_;
  Instance& top_;
  std::string_view cause_;
  Outcome outcome_;
};

Unwinder::Outcome Unwinder::finish(Instance& script, const DroppedCall& call, bool runsCleanups, std::string_view cause,
                                   std::string_view function) {
  script.carry = 0;
  interpreter.makeExact(script);
  Pass pass(*this, script, cause);
  pass.turn().function = function;
  pass.turn().skipsCleanups = !runsCleanups;
  tell(call);
  return pass.run([] { return true; }, true);
}

Unwinder::Outcome Unwinder::cancelBranches(Strand& parent, std::uint32_t height, std::uint32_t depth,
                                           std::string_view cause) {
  Pass pass(*this, *parent.instance, cause);
  const auto entersNext = [&] {
    if (pass.turn().skipsCleanups || !parent.hasBranchFrom(height, depth)) return false;
    pass.enterLastBranch();
    return true;
  };
  return pass.run(entersNext, false);
}

Unwinder::Outcome Unwinder::leaveRegion(Strand& strand, std::uint32_t height, std::uint32_t depth,
                                        std::string_view cause) {
  Instance& instance = *strand.instance;
  const DroppedCall call = interrupt(instance, strand.position);
  Pass pass(*this, instance, cause);
  tell(call);
  const auto isInside = [&] {
    const Activation activation = stacks.innermost(instance);
    return std::pair(heightOf(instance, activation), activation.code->regionAt(activation.pc).depth) >=
           std::pair(height, depth);
  };
  return pass.run(isInside, false);
}

} // namespace pxd::detail
