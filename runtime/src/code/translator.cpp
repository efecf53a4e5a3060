#include "code/translator.hpp"

#include "code/data_translator.hpp"
#include "code/fusion.hpp"
#include "code/op_writer.hpp"
#include "values/prices.hpp"

#include <pxd/detail/arithmetic.hpp>

#include <algorithm>
#include <array>
#include <bit>

namespace pxd::detail {
namespace {

/// The op that does an opcode's work in a form, or `nothing` if there is none.
OpKind kindOf(Opcode opcode, OpShape::Form form) {
  static constexpr auto kinds = [] {
    std::array<std::array<OpKind, OpShape::skipping>, opcodeCount> table{};
    for (auto& forms : table) forms.fill(OpKind::nothing);
    for (std::size_t kind = 0; kind < std::size(opTable); ++kind) {
      const OpShape& shape = opTable[kind].shape;
      if (shape.opcode != Opcode::nop && shape.form < OpShape::skipping)
        table.at(static_cast<std::size_t>(shape.opcode)).at(shape.form) = static_cast<OpKind>(kind);
    }
    return table;
  }();
  return kinds[static_cast<std::size_t>(opcode)][form];
}

/// The ints that pass a comparison with a constant, as a first and a last one that may wrap around. Empty if none does.
std::optional<std::pair<std::uint32_t, std::uint32_t>> rangeOf(Opcode comparison, std::int32_t constant) {
  const auto at = static_cast<std::uint32_t>(constant);
  constexpr std::uint32_t highest = INT32_MAX;
  switch (comparison) {
  case Opcode::ifIcmpeq: return {{at, at}};
  case Opcode::ifIcmpne: return {{at + 1, at - 1}};
  case Opcode::ifIcmple: return {{highest + 1, at}};
  case Opcode::ifIcmpge: return {{at, highest}};
  case Opcode::ifIcmplt: return constant == INT32_MIN ? std::nullopt : rangeOf(Opcode::ifIcmple, constant - 1);
  default: return constant == INT32_MAX ? std::nullopt : rangeOf(Opcode::ifIcmpge, constant + 1);
  }
}

bool commutes(Opcode opcode) {
  return opcode == Opcode::iadd || opcode == Opcode::imul || opcode == Opcode::iand || opcode == Opcode::ior ||
         opcode == Opcode::ixor || opcode == Opcode::fadd || opcode == Opcode::fmul;
}

/// A multiplier in the low half and a shift in the high half, with which `(n * multiplier >> shift) + (n < 0)` is
/// `n / divisor` for every int n. The divisor is 2 or more.
Cell reciprocal(std::int32_t divisor) {
  const auto wide = static_cast<std::uint64_t>(divisor);
  const auto shift = static_cast<std::uint64_t>(31 + 64 - std::countl_zero(wide - 1));
  return {((std::uint64_t{1} << shift) / wide + 1) | shift << 32};
}

class Translator {
public:
  explicit Translator(Image& image) : image_(image), module_(image.module()), out_(image), data_(image, out_) {}

  void translate(Code& code) {
    code_ = &code;
    end_ = code.routine->end;
    out_.beginRoutine(code);
    const StackTable& stacks = image_.verified.proof().stacks;
    cutIntoSegments(image_.verified, code.index, segments_);
    for (segment_ = segments_.data(); segment_ != segments_.data() + segments_.size(); ++segment_) {
      out_.begin(*segment_);
      // Where the next segment begins inside this one, the two share their ops from there on.
      const bool fallsIn =
          segment_ != &segments_.back() && segment_[1].end == segment_->end && segment_[1].ending == segment_->ending;
      stop_ = fallsIn ? segment_[1].start : segment_->end;
      for (pc_ = segment_->start; pc_ < stop_; pc_ = next_) {
        instruction_ = decode(&module_.code[pc_]);
        next_ = pc_ + encodedSize(instruction_);
        code.countedCells = code.countedCells || image_.verified.shape(stacks[pc_]).top.isCounted();
        translateOpcode();
      }
      if (fallsIn || !out_.isOpen()) continue;
      segment_->ending == Segment::routineEnd ? leave(false, code.proof->stackAtEnd) : out_.cut();
    }
    const StackId atEnd = code.proof->stackAtEnd;
    code.countedCells = code.countedCells || (atEnd != StackId::unreachable && atEnd != StackId::empty);
    out_.endRoutine();
  }

private:
  void translateOpcode() {
    const Opcode opcode = instruction_.opcode;
    const std::uint32_t operand = instruction_.operand;
    switch (opcode) {
    case Opcode::idiv:
    case Opcode::irem: divide(); break;
    case Opcode::nop: break;
    case Opcode::iconst0:
    case Opcode::iconst1:
    case Opcode::iconst2:
    case Opcode::iconst3:
    case Opcode::iconst4:
    case Opcode::iconst5: pushInt(*smallConstantOf(opcode)); break;
    case Opcode::ldcInt:
    case Opcode::ldcFloat:
    case Opcode::ldcString: out_.pushConstant(image_.constants[operand], typeOf(module_.constants[operand])); break;
    case Opcode::zero:
      instruction_.type.isVector() ? data_.pushZeroVector(instruction_.type)
                                   : out_.pushConstant({}, instruction_.type.erased());
      break;
    case Opcode::take: take(); break;
    case Opcode::iload:
    case Opcode::aload:
    case Opcode::load: out_.pushBorrowed(code_->cellOf(instruction_), instruction_.type.erased()); break;
    case Opcode::istore:
    case Opcode::astore:
    case Opcode::store: out_.store(code_->cellOf(instruction_)); break;
    case Opcode::iinc: increment(); break;
    case Opcode::dup: duplicate(); break;
    case Opcode::pop: drop(); break;
    case Opcode::jump: out_.finishWithJump({OpKind::jump}, operand); break;
    case Opcode::ifeq:
    case Opcode::ifne:
      pushInt(0);
      branch(opcode == Opcode::ifeq ? Opcode::ifIcmpeq : Opcode::ifIcmpne);
      break;
    case Opcode::ifAcmpeq:
    case Opcode::ifEqual: branchOnEquality(true); break;
    case Opcode::ifAcmpne:
    case Opcode::ifUnequal: branchOnEquality(false); break;
    case Opcode::call: call(); break;
    case Opcode::callValue: callValue(); break;
    case Opcode::callImport: callImport(); break;
    case Opcode::ireturn:
    case Opcode::areturn:
    case Opcode::returnValue: leave(true, image_.verified.shape(code_->stackAt(pc_)).below); break;
    case Opcode::returnVoid: leave(false, code_->stackAt(pc_)); break;
    case Opcode::sleep: sleep(); break;
    case Opcode::callHost: callHost(); break;
    case Opcode::setintMdl:
    case Opcode::setintParticle:
    case Opcode::setintPly:
    case Opcode::setintLight:
    case Opcode::setintCam:
      out_.finish({.kind = OpKind::setInt,
                   .a = out_.topCell() - 3,
                   .b = static_cast<std::uint32_t>(opcode) - static_cast<std::uint32_t>(Opcode::setintMdl)});
      break;
    case Opcode::intToString: concat(1); break;
    case Opcode::aadd: concat(2); break;
    case Opcode::concat: concat(operand); break;
    case Opcode::gload: loadGlobal(); break;
    case Opcode::gstore: storeGlobal(); break;
    case Opcode::mapLength:
    case Opcode::listLength: listLength(); break;
    case Opcode::structNew: data_.newStruct(instruction_.type); break;
    case Opcode::listGet: listGet(); break;
    case Opcode::set:
    case Opcode::update:
    case Opcode::listPush:
    case Opcode::listPop:
    case Opcode::listRemove: changePlace(); break;
    case Opcode::listContains: listContains(); break;
    case Opcode::irandom: randomInt(); break;
    case Opcode::spawn: spawn(); break;
    case Opcode::wait: next_ == end_ ? delegate() : out_.finish({.kind = OpKind::wait, .a = out_.topCell() - 1}); break;
    default: calculate(); break;
    }
  }

  /// Whether this opcode is the one that ends its segment, and so must become an op that does.
  bool endsSegment() const { return next_ == segment_->end && segment_->ending == Segment::opcode; }

  void calculate() {
    const Opcode opcode = instruction_.opcode;
    if (kindOf(opcode, OpShape::oneCell) != OpKind::nothing) {
      unary();
    } else if (hasPlace(opcode) || readsInside(opcode)) {
      usePlace();
    } else if (kindOf(opcode, OpShape::twoCells) == OpKind::nothing) {
      isPrivate(opcode) ? data_.calculate(instruction_) : delegate();
    } else {
      isJump(opcode) ? branch(opcode) : binary(opcode);
    }
  }

  /// For the opcodes that are too rare or too slow for their dispatch to matter.
  void delegate() { out_.finish({.kind = OpKind::delegate, .a = pc_, .k = Cell::ofPointer(code_)}); }

  void usePlace() {
    data_.usePlace(*code_, instruction_, next_ < stop_ && static_cast<Opcode>(module_.code[next_]) == Opcode::pop);
  }

  void pushInt(std::int32_t value) { out_.pushConstant(Cell::ofInt(value), Type::integer); }
  Cell globalAddress() const { return Cell::ofPointer(image_.globals[instruction_.operand]->cells.data()); }

  void compute(const Op& op, Type result) {
    out_.write(op);
    out_.pushResult(result);
  }

  void unary() {
    StackValue value = out_.pop();
    const Opcode opcode = instruction_.opcode;
    if (opcode == Opcode::ineg && value.kind == StackValue::constant) {
      pushInt(computeInt(opcode, value.value.asInt()));
      return;
    }
    compute({.kind = kindOf(opcode, OpShape::oneCell), .a = value.home, .b = out_.cellOf(value)},
            typeOfLetter(info(opcode).pushes[0]));
  }

  void binary(Opcode opcode) {
    StackValue right = out_.pop();
    StackValue left = out_.pop();
    const std::uint32_t result = left.home;
    if (left.kind == StackValue::constant && right.kind != StackValue::constant && commutes(opcode))
      std::swap(left, right);
    if (right.kind == StackValue::constant && opcode == Opcode::isub) {
      opcode = Opcode::iadd;
      right.value = Cell::ofInt(computeInt(Opcode::ineg, right.value.asInt()));
    } else if (right.kind == StackValue::constant && opcode == Opcode::fsub) {
      opcode = Opcode::fadd;
      right.value = Cell::ofFloat(-right.value.asFloat());
    }
    if (right.kind != StackValue::constant) {
      compute({.kind = kindOf(opcode, OpShape::twoCells), .a = result, .b = out_.cellOf(left), .c = right.cell},
              left.type);
    } else if (Op* product = opcode == Opcode::iadd ? out_.maker(left, OpKind::imulRK) : nullptr) {
      *product = {OpKind::multiplyAdd, 0, false, result, product->b, static_cast<std::uint32_t>(right.value.bits),
                  product->k};
      out_.pushResult(Type::integer);
    } else {
      compute({.kind = kindOf(opcode, OpShape::cellAndConstant), .a = result, .b = out_.cellOf(left), .k = right.value},
              left.type);
    }
  }

  /// Division by a constant above 1 cannot fault, so it does not end the segment.
  void divide() {
    StackValue right = out_.pop();
    StackValue left = out_.pop();
    Op op{.kind = kindOf(instruction_.opcode, OpShape::twoCells), .a = left.home, .b = out_.cellOf(left)};
    if (!endsSegment()) {
      compute({kindOf(instruction_.opcode, OpShape::cellAndConstant), 0, false, op.a, op.b,
               static_cast<std::uint32_t>(right.value.bits), reciprocal(right.value.asInt())},
              Type::integer);
    } else {
      op.c = out_.cellOf(right);
      out_.finish(op);
    }
  }

  void branch(Opcode opcode) {
    StackValue right = out_.pop();
    StackValue left = out_.pop();
    const bool constant = right.kind == StackValue::constant;
    Op op{.kind = kindOf(opcode, OpShape::twoCells), .a = out_.cellOf(left), .b = right.cell, .k = right.value};
    out_.sendAllHome();
    const Op* last = out_.lastOp();
    const bool againstZero =
        constant && right.value.bits == 0 && (opcode == Opcode::ifIcmpeq || opcode == Opcode::ifIcmpne);
    const OpKind bitTest = opcode == Opcode::ifIcmpeq ? OpKind::ifNoBits : OpKind::ifAnyBits;
    if (againstZero && out_.maker(left, OpKind::iremRK) != nullptr && std::has_single_bit(last->c)) {
      const Op remainder = out_.takeLastOp();
      op = {.kind = bitTest, .a = remainder.b, .k = {remainder.c - 1}};
    } else if (againstZero && out_.maker(left, OpKind::iandRK) != nullptr) {
      const Op mask = out_.takeLastOp();
      op = {.kind = bitTest, .a = mask.b, .k = mask.k};
    } else if (left.type == Type::real) {
      if (constant) op.kind = kindOf(opcode, OpShape::cellAndConstant);
    } else if (opcode == Opcode::ifIcmplt && left.kind == StackValue::borrowed &&
               out_.maker(right, OpKind::listLength) != nullptr) {
      op = {.kind = OpKind::ifBelowLength, .a = op.a, .b = out_.takeLastOp().b};
      op.k = takeIncrement(op.a).value_or(Cell{});
    } else if (const std::optional<Cell> increment = takeIncrement(op.a)) {
      op.kind = kindOf(opcode, constant ? OpShape::numberLoop : OpShape::cellLoop);
      if (constant) op.b = static_cast<std::uint32_t>(right.value.bits);
      op.k = *increment;
    } else if (const auto range = constant ? rangeOf(opcode, right.value.asInt()) : std::nullopt) {
      op = {.kind = OpKind::ifInRange, .a = op.a, .b = range->first, .k = {range->second - range->first}};
    } else if (op.b = out_.cellOf(right); opcode == Opcode::ifIcmpgt || opcode == Opcode::ifIcmpge) {
      op = {.kind = opcode == Opcode::ifIcmpgt ? OpKind::ifIcmpltRR : OpKind::ifIcmpleRR, .a = op.b, .b = op.a};
    }
    out_.finishWithJump(op, instruction_.operand);
  }

  /// If the last op adds a constant to this cell, removes it and gives the constant.
  std::optional<Cell> takeIncrement(std::uint32_t cell) {
    const Op* last = out_.lastOp();
    if (last == nullptr || last->kind != OpKind::iaddRK || last->a != cell || last->b != cell) return std::nullopt;
    return out_.takeLastOp().k;
  }

  void branchOnEquality(bool wanted) {
    StackValue right = out_.pop();
    StackValue left = out_.pop();
    Op op{.kind = OpKind::ifEqual, .a = left.home, .b = left.type.id(), .k = {wanted ? 1U : 0U}};
    if (left.type.info().comparesByBits()) {
      op = {OpKind::ifSameBits, 0, false, out_.cellOf(left), out_.cellOf(right), 0, op.k};
    } else {
      out_.sendHome(left);
      out_.sendHome(right);
    }
    out_.finishWithJump(op, instruction_.operand);
  }

  void take() {
    const std::uint32_t variable = code_->cellOf(instruction_);
    const std::uint32_t width = instruction_.type.width();
    out_.sendBorrowersHome(variable, width);
    for (std::uint32_t part = 0; part < width; ++part) {
      out_.write({.kind = OpKind::move, .a = out_.topCell() + part, .b = variable + part});
      out_.write({.kind = OpKind::constant, .a = variable + part});
    }
    out_.pushResult(instruction_.type.erased());
  }

  void increment() {
    const std::uint32_t variable = code_->cellOf(instruction_);
    out_.sendBorrowersHome(variable);
    out_.write({.kind = OpKind::iaddRK, .a = variable, .b = variable, .k = Cell::ofInt(instruction_.amount)});
  }

  void duplicate() {
    StackValue value = out_.pop();
    out_.push(value);
    // Classic code assigns with `dup`, `istore`, `pop`. It is a store and then a load, which is mostly dropped.
    if (next_ < stop_ && static_cast<Opcode>(module_.code[next_]) == Opcode::istore) {
      const std::uint32_t variable = code_->cellOf(decode(&module_.code[next_]));
      next_ += encodedSize(Opcode::istore);
      out_.store(variable);
      out_.pushBorrowed(variable, Type::integer);
      return;
    }
    if (value.kind == StackValue::atHome) value.kind = StackValue::borrowed;
    value.home += value.type.width();
    out_.push(value);
  }

  void drop() {
    const StackValue value = out_.pop();
    if (value.kind != StackValue::atHome || !value.type.isCounted()) return;
    out_.write({.kind = OpKind::release, .a = value.home, .c = value.type.id()});
  }

  /// For a call that pops so many values.
  CallSite& addCallSite(std::size_t operands) {
    StackId below = code_->stackAt(pc_);
    for (; operands > 0; --operands) below = image_.verified.shape(below).below;
    const std::uint32_t window = code_->stackBase + image_.verified.shape(below).depth;
    return image_.callSites.emplace_back(CallSite{nullptr, nullptr, window, next_, below, code_});
  }

  void callValue() {
    const CallSite& site = addCallSite(module_.types.membersOf(out_.topType()).size());
    out_.finish({OpKind::callValue, 0, false, site.windowOffset, out_.topCell() - 1, 0, Cell::ofPointer(&site)});
  }

  void callImport() {
    const CallSite& site = addCallSite(module_.externs[instruction_.operand].parameters.size());
    out_.finish({.kind = OpKind::callImport, .k = Cell::ofPointer(&site)});
  }

  void call() {
    const Code& callee = image_.routines[image_.verified.proof().callees[instruction_.operand]];
    CallSite& site = addCallSite(callee.parameterCount);
    const std::uint32_t window = site.windowOffset;
    site.callee = &callee;
    site.variables = callee.stackBase - callee.parameterCells - 1;
    // A window so large that it is charged never seems to fit, which sends its calls the slow way.
    const bool isCharged = callee.stackBase * sizeof(Cell) > freeBytes;
    out_.finish({OpKind::call, 0, false, window, callee.parameterCells,
                 isCharged ? std::uint32_t{INT32_MAX} : window + callee.windowCells, Cell::ofPointer(&site)});
  }

  /// `rest` is the stack under the result.
  void leave(bool withValue, StackId rest) {
    if (code_->hasReferences) {
      return out_.finish({OpKind::handBack, 0, false, code_->stackBase + image_.verified.shape(rest).depth,
                          code_->parameterCells, static_cast<std::uint32_t>(rest), Cell::ofPointer(code_)});
    }
    Op op{.kind = code_->isProgram ? OpKind::end
                  : withValue      ? OpKind::returnValue
                                   : OpKind::returnVoid,
          .b = code_->parameterCells};
    if (withValue) {
      StackValue value = out_.pop();
      if (value.type.isCounted()) out_.sendHome(value);
      op.a = out_.cellOf(value);
      op.c = value.type.width();
      if (value.type.isVector()) op.kind = OpKind::returnVector;
    }
    out_.releaseWindow();
    out_.finish(op);
  }

  void sleep() {
    if (next_ == end_) { // The routine ends before the sleep begins, which the reference interpreter sees to.
      delegate();
      return;
    }
    const StackValue time = out_.pop();
    out_.finish(
        {.kind = time.kind == StackValue::constant ? OpKind::sleepK : OpKind::sleepR, .a = time.cell, .k = time.value});
  }

  void callHost() {
    const Extern& callee = module_.externs[instruction_.operand];
    if (callee.latent) {
      delegate();
      return;
    }
    const std::span<StackValue> arguments = out_.popMany(callee.parameters.size());
    HostSite& site = image_.hostSites.emplace_back();
    site.binding = image_.hosts[instruction_.operand].get();
    site.callee = &callee;
    site.types = &image_.types;
    const bool hasData =
        callee.result.isVector() || callee.result.needsTable() ||
        std::any_of(arguments.begin(), arguments.end(), [](const StackValue& each) { return each.type.needsTable(); });
    const bool ownsArguments =
        hasData || std::any_of(arguments.begin(), arguments.end(), [](const StackValue& argument) {
          return argument.type.isCounted() && argument.kind != StackValue::borrowed;
        });
    site.cells.reserve(arguments.size());
    for (StackValue& argument : arguments) {
      if (ownsArguments && argument.type.isCounted()) out_.sendHome(argument);
      site.cells.push_back(out_.cellOf(argument));
    }
    out_.finish({.kind = hasData                       ? OpKind::hostData
                         : ownsArguments               ? OpKind::hostOwning
                         : callee.result == Type::none ? OpKind::hostVoid
                                                       : OpKind::hostValue,
                 .a = out_.topCell(),
                 .b = callee.result == Type::none ? 0U : 1U,
                 .k = Cell::ofPointer(&site)});
  }

  void concat(std::uint32_t count) {
    ConcatSite& site = image_.concatSites.emplace_back();
    site.reserve(count);
    for (StackValue& part : out_.popMany(count)) {
      if (part.type != Type::string) {
        site.push_back({part.type == Type::real ? TextPart::real : TextPart::integer, out_.cellOf(part)});
      } else if (part.kind == StackValue::constant) {
        site.push_back({TextPart::constant, 0, part.value});
      } else {
        site.push_back({part.kind == StackValue::atHome ? TextPart::owned : TextPart::borrowed, part.cell});
      }
    }
    out_.finish({.kind = OpKind::concat, .a = out_.topCell(), .k = Cell::ofPointer(&site)});
  }

  void loadGlobal() {
    const Type type = module_.globals[instruction_.operand].type;
    if (type.isVector())
      return data_.usePlace(*code_, {Opcode::get, type, 0, true, Opcode::nop, instruction_.operand}, false);
    out_.finish({.kind = type.isCounted() ? OpKind::shareGlobal : OpKind::loadGlobal,
                 .a = out_.topCell(),
                 .k = globalAddress()});
  }

  void storeGlobal() {
    const Type type = module_.globals[instruction_.operand].type;
    if (type.isCounted() || type.isVector())
      return data_.usePlace(*code_, {Opcode::set, type, 0, true, Opcode::nop, instruction_.operand}, false);
    StackValue value = out_.pop();
    out_.finish({.kind = OpKind::storeGlobal, .a = out_.cellOf(value), .k = globalAddress()});
  }

  void listLength() {
    const StackValue list = out_.pop();
    if (!endsSegment()) {
      compute({.kind = OpKind::listLength, .a = list.home, .b = list.cell}, Type::integer);
    } else {
      out_.push(list);
      delegate();
    }
  }

  void listGet() {
    StackValue index = out_.pop();
    StackValue list = out_.pop();
    const bool plain = list.kind == StackValue::borrowed;
    if (list.type.element().isVector() || (plain && list.type.element().isCounted())) {
      out_.push(list);
      out_.push(index);
      return usePlace();
    }
    if (!plain) out_.sendHome(list);
    out_.finish({plain ? OpKind::getItem : OpKind::takeItem,
                 0,
                 false,
                 list.home,
                 list.cell,
                 out_.cellOf(index),
                 {list.type.id()}});
  }

  void listContains() {
    StackValue item = out_.pop();
    const StackValue list = out_.pop();
    if (list.kind == StackValue::borrowed && item.type.info().comparesByBits()) {
      out_.finish({OpKind::containsItem, 0, false, list.home, list.cell, out_.cellOf(item)});
    } else {
      out_.push(list);
      out_.push(item);
      delegate();
    }
  }

  void randomInt() {
    StackValue high = out_.pop();
    StackValue low = out_.pop();
    out_.finish({OpKind::randomInt, 0, false, low.home, out_.cellOf(low), out_.cellOf(high)});
  }

  void spawn() {
    const SpawnTarget target = image_.spawns[instruction_.operand];
    const auto count = static_cast<std::uint32_t>(module_.routines[target.routine].parameters.size());
    StackId stack = code_->stackAt(pc_);
    for (std::uint32_t i = 0; i < count; ++i, stack = image_.verified.shape(stack).below) {
      if (!image_.verified.shape(stack).top.isCounted()) continue;
      delegate(); // If the start is refused, such an argument has to be released.
      return;
    }
    const std::uint32_t cells = image_.routines[target.routine].parameterCells;
    out_.finish({OpKind::spawn, 0, false, out_.topCell() - cells, target.program, cells,
                 Cell::ofPointer(&image_.routines[target.routine])});
  }

  void changePlace() {
    const Opcode opcode = instruction_.opcode;
    const Type type = instruction_.type.erased();
    if (instruction_.global && type == Type::integer && instruction_.combine == Opcode::iadd) {
      StackValue amount = out_.pop();
      out_.finish({.kind = OpKind::addToGlobal, .a = amount.home, .b = out_.cellOf(amount), .k = globalAddress()});
      return;
    }
    const bool changesItem = opcode == Opcode::set || opcode == Opcode::update;
    if (type.depth() != 1 || type.element().isCounted() || type.element().isVector() ||
        instruction_.indices != (changesItem ? 1 : 0) || dividesInts(instruction_.combine))
      return usePlace();
    ItemSite& site = image_.itemSites.emplace_back(ItemSite{.type = type, .combine = instruction_.combine});
    if (opcode != Opcode::listPop) {
      const std::span<StackValue> operands = out_.popMany(changesItem ? 2 : 1);
      site.index = out_.cellOf(operands.front());
      site.value = out_.cellOf(operands.back());
    }
    if (instruction_.global) {
      site.global = globalAddress().as<Cell>();
    } else {
      site.list = code_->cellOf(instruction_);
    }
    const OpKind kind = opcode == Opcode::listPush     ? OpKind::pushItem
                        : opcode == Opcode::listPop    ? OpKind::popItem
                        : opcode == Opcode::listRemove ? OpKind::removeItem
                        : opcode == Opcode::set        ? OpKind::setItem
                                                       : OpKind::updateItem;
    out_.finish({.kind = kind, .a = out_.topCell(), .k = Cell::ofPointer(&site)});
  }

  Image& image_;
  const Module& module_;
  OpWriter out_;
  DataTranslator data_;
  const Code* code_ = nullptr;
  Instruction instruction_;
  std::uint32_t pc_ = 0;
  std::uint32_t next_ = 0;
  std::uint32_t stop_ = 0; ///< Where the segment ends, or another begins inside it.
  std::uint32_t end_ = 0;
  std::vector<Segment> segments_;
  const Segment* segment_ = nullptr;
};

} // namespace

void translate(Image& image) {
  // More than usual code needs, since growing would copy them.
  image.ops.reserve(image.module().code.size() / 4);
  image.entries.reserve(image.module().code.size() / 6);
  Translator translator(image);
  for (Code& code : image.routines) translator.translate(code);
  // The ops have stopped moving, so their addresses can be taken.
  for (Code& code : image.routines) code.entry = &image.ops[image.entries[code.firstEntry].op];
  for (const Op& op : image.ops) {
    if (op.kind != OpKind::call && op.kind != OpKind::callValue && op.kind != OpKind::callImport) continue;
    CallSite& site = *op.k.as<CallSite>();
    site.resume = &op + 1;
    if (site.callee != nullptr) site.entry = site.callee->entry;
  }
  fuse(image.ops);
}

} // namespace pxd::detail
