// One pass copies the steps, and each rule looks only at the new step and the last few that were kept. A label that
// is kept stands between them like any other step, so no rule reaches across a place that a jump can land on.

#include "optimize/optimizer.hpp"

#include "optimize/folding.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <unordered_map>

namespace pxd::syntax {
namespace {

bool isLoad(Opcode opcode) { return opcode == Opcode::iload || opcode == Opcode::aload || opcode == Opcode::load; }

/// The int that changes nothing as the second operand.
std::optional<std::int32_t> neutralOf(Opcode opcode) {
  switch (opcode) {
  case Opcode::iadd:
  case Opcode::isub:
  case Opcode::ior:
  case Opcode::ixor:
  case Opcode::ishl:
  case Opcode::ishr: return 0;
  case Opcode::imul:
  case Opcode::idiv: return 1;
  default: return std::nullopt;
  }
}

class Optimizer {
public:
  Optimizer(std::uint32_t labels, Analysis& strings, Format target)
      : strings_(strings), target_(target), uses_(labels) {}

  std::vector<Step> run(const std::vector<Step>& steps) {
    kept_.reserve(steps.size());
    for (const Step& step : steps) {
      if (step.isLabel()) {
        addLabel(step);
      } else if (reachable()) {
        isJump(step.opcode) ? addJump(step) : add(step);
      }
    }
    shortenJumps();
    return std::move(kept_);
  }

private:
  /// The step that was kept `back` steps before the last, or a `nop`.
  const Step& last(std::size_t back = 0) const {
    static constexpr Step nothing{};
    return back < kept_.size() ? kept_[kept_.size() - 1 - back] : nothing;
  }
  bool reachable() const { return fallsThrough(last().opcode); }
  bool endsInInt(std::optional<std::int32_t> value) const {
    return last().opcode == Opcode::ldcInt && last().amount == value;
  }

  void addLabel(const Step& label) {
    if (label.mark == Step::loopLabel) {
      if (reachable()) kept_.push_back(label);
      return;
    }
    std::uint32_t& uses = uses_[label.operand];
    if (last().opcode == Opcode::jump && last().operand == label.operand) {
      kept_.pop_back();
      --uses;
    }
    if (last().opcode == Opcode::jump && isJump(last(1).opcode) && last(1).operand == label.operand) {
      // A test that only skips a `goto`, as in `if (a) break;`, becomes the opposite test.
      const std::uint32_t target = last().operand;
      kept_.pop_back();
      kept_.back().opcode = detail::negateJump(last().opcode);
      kept_.back().operand = target;
      --uses;
    }
    if (uses > 0) kept_.push_back(label);
  }

  void addJump(Step jump) {
    if (const std::optional<bool> taken = foldTest(kept_, jump)) {
      if (!*taken) return;
      jump.opcode = Opcode::jump;
    } else if ((jump.opcode == Opcode::ifIcmpeq || jump.opcode == Opcode::ifIcmpne) && endsInInt(0)) {
      kept_.pop_back();
      jump.opcode = jump.opcode == Opcode::ifIcmpeq ? Opcode::ifeq : Opcode::ifne;
    }
    ++uses_[jump.operand];
    kept_.push_back(jump);
  }

  void add(Step step) {
    if (isLoad(step.opcode) && !settled_.empty()) replaceSettled(step);
    if (isStore(step.opcode)) {
      if (!settled_.empty()) settled_.erase(step.operand);
      if (step.mark == Step::settlingStore && last().isSmallConstant()) settled_[step.operand] = last();
      if (step.opcode == Opcode::istore && target_ != Format::classic && becomeIncrement(step.operand)) return;
    }
    if (step.opcode == Opcode::concat) {
      mergeTexts(kept_, step, strings_);
      if (step.operand == 1 && last().opcode == Opcode::ldcString) return;
    }
    if (foldCalculation(kept_, step, strings_)) return;
    const bool dropsPush = step.opcode == Opcode::pop && (last().isConstant() || isLoad(last().opcode));
    if (dropsPush || endsInInt(neutralOf(step.opcode))) {
      kept_.pop_back();
      return;
    }
    kept_.push_back(step);
  }

  void replaceSettled(Step& load) const {
    const auto found = settled_.find(load.operand);
    if (found == settled_.end()) return;
    Step constant = found->second;
    constant.source = load.source;
    constant.order = load.order;
    load = constant;
  }

  bool becomeIncrement(std::uint32_t slot) {
    const Opcode opcode = last().opcode;
    if ((opcode != Opcode::iadd && opcode != Opcode::isub) || last(1).opcode != Opcode::ldcInt ||
        last(2).opcode != Opcode::iload || last(2).operand != slot)
      return false;
    const std::int32_t amount = detail::computeInt(opcode, 0, last(1).amount);
    kept_.resize(kept_.size() - 2);
    kept_.back().opcode = Opcode::iinc;
    kept_.back().amount = amount;
    return true;
  }

  /// A jump to a `goto` goes where that goes, and a `goto` to a return returns.
  void shortenJumps() {
    constexpr int mostHops = 8;
    std::vector<const Step*> landing(uses_.size());
    const Step* next = nullptr;
    for (auto step = kept_.rbegin(); step != kept_.rend(); ++step) {
      (step->isLabel() ? landing[step->operand] : next) = step->isLabel() ? next : &*step;
    }
    for (Step& step : kept_) {
      for (int hop = 0; hop < mostHops && isJump(step.opcode); ++hop) {
        const Step* target = landing[step.operand];
        if (target == nullptr) break;
        if (step.opcode == Opcode::jump && isReturn(target->opcode)) step.opcode = target->opcode;
        if (target->opcode != Opcode::jump) break;
        step.operand = target->operand;
      }
    }
  }

  Analysis& strings_;
  Format target_;
  std::vector<Step> kept_;
  std::vector<std::uint32_t> uses_;                 ///< By label: the jumps that were kept.
  std::unordered_map<std::uint32_t, Step> settled_; ///< By slot.
};

} // namespace

void optimize(RoutineCode& code, Analysis& strings, Format target) {
  code.steps = Optimizer(code.labels, strings, target).run(code.steps);
}

} // namespace pxd::syntax
