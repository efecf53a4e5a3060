// One pass copies the drafts, and each rule looks only at the new draft and the last few that were kept. A label that
// is kept stands between them like any other draft, so no rule reaches across a point that a jump can land on.

#include "optimize/optimizer.hpp"

#include "optimize/folding.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <unordered_map>

namespace pxd::syntax {
namespace {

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

bool isTest(Opcode opcode) { return isJump(opcode) && opcode != Opcode::jump && !usesRegion(opcode); }

class Optimizer {
public:
  Optimizer(std::uint32_t labels, Analysis& strings, Format target)
      : strings_(strings), target_(target), uses_(labels) {}

  std::vector<Draft> run(const std::vector<Draft>& drafts) {
    kept_.reserve(drafts.size());
    for (const Draft& draft : drafts) {
      if (draft.isLabel()) {
        addLabel(draft);
      } else if (reachable()) {
        isJump(draft.opcode) ? addJump(draft) : add(draft);
      }
    }
    shortenJumps();
    return std::move(kept_);
  }

private:
  /// The draft that was kept `back` drafts before the last, or a `nop`.
  const Draft& last(std::size_t back = 0) const {
    static constexpr Draft nothing{};
    return back < kept_.size() ? kept_[kept_.size() - 1 - back] : nothing;
  }
  bool reachable() const { return fallsThrough(last().opcode); }
  bool endsInInt(std::optional<std::int32_t> value) const {
    return last().opcode == Opcode::ldcInt && last().amount == value;
  }

  void addLabel(const Draft& label) {
    if (label.mark == Draft::loopLabel) {
      if (reachable()) kept_.push_back(label);
      return;
    }
    std::uint32_t& uses = uses_[label.operand];
    if (last().opcode == Opcode::jump && last().operand == label.operand) {
      kept_.pop_back();
      --uses;
    }
    if (last().opcode == Opcode::jump && isTest(last(1).opcode) && last(1).operand == label.operand) {
      // A test that only skips a `goto`, as in `if (a) break;`, becomes the opposite test.
      const std::uint32_t target = last().operand;
      kept_.pop_back();
      kept_.back().opcode = detail::negateJump(last().opcode);
      kept_.back().operand = target;
      --uses;
    }
    if (uses > 0) kept_.push_back(label);
  }

  void addJump(Draft jump) {
    if (const std::optional<bool> taken = isTest(jump.opcode) ? foldTest(kept_, jump) : std::nullopt) {
      if (!*taken) return;
      jump.opcode = Opcode::jump;
    } else if ((jump.opcode == Opcode::ifIcmpeq || jump.opcode == Opcode::ifIcmpne) && endsInInt(0)) {
      kept_.pop_back();
      jump.opcode = jump.opcode == Opcode::ifIcmpeq ? Opcode::ifeq : Opcode::ifne;
    }
    ++uses_[jump.operand];
    kept_.push_back(jump);
  }

  void add(Draft draft) {
    if (isLoad(draft.opcode) && !fixed_.empty()) replaceFixed(draft);
    if (isStore(draft.opcode)) {
      if (!fixed_.empty()) fixed_.erase(draft.operand);
      if (draft.mark == Draft::fixingStore && last().isSmallConstant()) fixed_[draft.operand] = last();
      if (draft.opcode == Opcode::istore && target_ != Format::classic && becomeIncrement(draft.operand)) return;
    }
    if (draft.opcode == Opcode::concat) {
      mergeTexts(kept_, draft, strings_);
      if (draft.operand == 1 && last().opcode == Opcode::ldcString) return;
    }
    if (foldCalculation(kept_, draft, strings_)) return;
    const bool dropsPush = draft.opcode == Opcode::pop && (last().isConstant() || isLoad(last().opcode));
    if (dropsPush || endsInInt(neutralOf(draft.opcode))) {
      kept_.pop_back();
      return;
    }
    kept_.push_back(draft);
  }

  void replaceFixed(Draft& load) const {
    const auto found = fixed_.find(load.operand);
    if (found == fixed_.end()) return;
    Draft constant = found->second;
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
    std::vector<const Draft*> landing(uses_.size());
    const Draft* next = nullptr;
    for (auto draft = kept_.rbegin(); draft != kept_.rend(); ++draft) {
      (draft->isLabel() ? landing[draft->operand] : next) = draft->isLabel() ? next : &*draft;
    }
    for (Draft& draft : kept_) {
      for (int hop = 0; hop < mostHops && isJump(draft.opcode) && !usesRegion(draft.opcode); ++hop) {
        const Draft* target = landing[draft.operand];
        if (target == nullptr) break;
        if (draft.opcode == Opcode::jump && isReturn(target->opcode)) draft.opcode = target->opcode;
        if (target->opcode != Opcode::jump) break;
        draft.operand = target->operand;
      }
    }
  }

  Analysis& strings_;
  Format target_;
  std::vector<Draft> kept_;
  std::vector<std::uint32_t> uses_;                ///< By label: the jumps that were kept.
  std::unordered_map<std::uint32_t, Draft> fixed_; ///< By slot.
};

} // namespace

void optimize(RoutineCode& code, Analysis& strings, Format target) {
  code.drafts = Optimizer(code.labels, strings, target).run(code.drafts);
}

} // namespace pxd::syntax
